// The time of each OFDM symbol of a row, for H's slope. Without a slope they are zero. REGISTER_LATENCY.
module blindrx_times #(
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    output logic [LANES-1:0][blindrx_pkg::BASIS_WIDTH-1:0] times
);
`ifdef BLINDRX_SLOPE
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;

  logic [BASIS_WIDTH-1:0] entries[SYMBOLS] = TIME_ROM;

  genvar lane;
  generate for (lane = 0; lane < LANES; lane++) begin : g_lane
    int symbol;
    assign symbol = index_product(int'(row), LANES, bits(LANES + 1)) + lane;
    always_ff @(posedge clk) times[lane] <= symbol < SYMBOLS ? entries[symbol] : '0;
  end endgenerate
`else
  logic unused_inputs;
  assign unused_inputs = ^{clk, row};
  assign times = '0;
`endif
endmodule
