`ifdef BLINDRX_GRADIENT_STEPS
// Each OFDM symbol's sum over the band, of PARTS moments. They arrive a row of LANES symbols at a time. After the
// sweep, each `read` gives the next symbol's sums, 2 cycles later.
module blindrx_symbol_sums #(
    parameter int LANES = 1,
    parameter int PARTS = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic add,
    input  logic is_first_subcarrier,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    input  logic [LANES-1:0][PARTS-1:0][blindrx_pkg::MOMENT_WIDTH-1:0] moments,
    input  logic read,
    output logic is_last_read,
    output logic [PARTS*blindrx_gradient_pkg::BAND_SUM_WIDTH-1:0] sums
);
  import blindrx_math_pkg::*;
  import blindrx_gradient_pkg::*;

  typedef logic [PARTS-1:0][BAND_SUM_WIDTH-1:0] sums_t;

  logic [$bits(row)-1:0] read_row, address;
  logic [bits(LANES)-1:0] read_lane, lane_late;
  sums_t [LANES-1:0] stored, fetched;

  blindrx_symbol_counter #(.LANES(LANES)) u_read (.clk, .rst, .step(read), .row(read_row), .lane(read_lane), .last(is_last_read));
  assign address = add ? row : read_row;
  always_ff @(posedge clk) begin
    {fetched, lane_late} <= {stored, read_lane};
    sums <= fetched[lane_late];
  end

  genvar lane, part;
  generate for (lane = 0; lane < LANES; lane++) begin : g_lane
    sums_t totals[ROWS], added;

    assign stored[lane] = totals[address];
    for (part = 0; part < PARTS; part++) begin : g_part
      assign added[part] = (is_first_subcarrier ? '0 : stored[lane][part]) + BAND_SUM_WIDTH'(signed'(moments[lane][part]));
    end
    always_ff @(posedge clk) if (add) totals[address] <= added;
  end endgenerate
endmodule
`endif
