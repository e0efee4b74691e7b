`ifdef BLINDRX_LEVEL
// 16*log2 of a signed sum, which counts as 1 if it is less. It takes a cycle for each leading zero.
module blindrx_logarithm #(
    parameter int WIDTH = 2,
    parameter int LOG_WIDTH = 2
) (
    input  logic clk,
    input  logic start,
    input  logic [WIDTH-1:0] sum,
    // From the cycle after `start`. The logarithm follows a cycle later.
    output logic is_done,
    output logic [LOG_WIDTH-1:0] logarithm
);
  import blindrx_pkg::*;

  localparam int MANTISSA_BITS = $clog2(LOGARITHM_DEPTH);
  localparam int TOP = WIDTH - 2 + MANTISSA_BITS;

  logic [4:0] entries[LOGARITHM_DEPTH] = LOGARITHM_ROM;
  logic [TOP:0] shifted;
  logic [LOG_WIDTH-5:0] octaves;

  assign is_done = shifted[TOP] || octaves == '0;

  always_ff @(posedge clk) begin
    if (start) begin
      shifted <= sum[WIDTH-1] ? '0 : {sum[WIDTH-2:0], MANTISSA_BITS'(0)};
      octaves <= $bits(octaves)'(WIDTH - 2);
    end else if (!is_done) begin
      shifted <= shifted << 1;
      octaves <= octaves - 1'b1;
    end
    logarithm <= {octaves, 4'd0} + LOG_WIDTH'(entries[shifted[TOP-1-:MANTISSA_BITS]]);
  end
endmodule
`endif
