`ifdef BLINDRX_SYNCHRONISER
// The sum of the last LENGTH signed words, for each of PARTS. MOVING_SUM_LATENCY.
module blindrx_moving_sum #(
    parameter int WIDTH = 2,
    parameter int LENGTH = 1,
    parameter int TOTAL_WIDTH = WIDTH + $clog2(LENGTH),
    parameter int PARTS = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  logic [PARTS-1:0][WIDTH-1:0] d,
    output logic [PARTS-1:0][TOTAL_WIDTH-1:0] sum
);
  import blindrx_latency_pkg::*;

  logic [PARTS-1:0][WIDTH-1:0] newest, oldest;
  logic [PARTS-1:0][TOTAL_WIDTH-1:0] change;
  logic add;

  blindrx_history #(.WIDTH(PARTS * WIDTH), .LENGTH(LENGTH)) u_terms (.clk, .rst, .read(valid), .write(valid), .d, .q(oldest));
  blindrx_delay #(.WIDTH(PARTS * WIDTH), .CYCLES(MEMORY_LATENCY)) u_newest (.clk, .rst, .d, .q(newest));
  blindrx_delay #(.CYCLES(MEMORY_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_add (.clk, .rst, .d(valid), .q(add));

  always_ff @(posedge clk) begin
    for (int part = 0; part < PARTS; part++) begin
      change[part] <= TOTAL_WIDTH'(signed'(newest[part])) - TOTAL_WIDTH'(signed'(oldest[part]));
      if (add) sum[part] <= sum[part] + change[part];
    end
    if (rst) sum <= '0;
  end
endmodule
`endif
