// The exact sum of terms of PARTS parts, which arrive LANES a cycle, since the cycle with `first`.
// Latency $clog2(LANES) + 1.
module blindrx_accumulate #(
    parameter int WIDTH = 2,
    parameter int LANES = 1,
    parameter int PARTS = 2,
    parameter int TOTAL_WIDTH = WIDTH + $clog2(LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic first,
    input  logic [LANES-1:0][PARTS-1:0][WIDTH-1:0] terms,
    output logic [PARTS-1:0][TOTAL_WIDTH-1:0] total
);
  logic restart;

  blindrx_delay #(.CYCLES($clog2(LANES))) u_restart (.clk, .rst, .d(first), .q(restart));

  genvar part, lane;
  generate for (part = 0; part < PARTS; part++) begin : g_part
    logic [LANES-1:0][WIDTH-1:0] values;
    logic [WIDTH+$clog2(LANES)-1:0] sum;

    for (lane = 0; lane < LANES; lane++) begin : g_lane
      assign values[lane] = terms[lane][part];
    end
    blindrx_sum_tree #(.WIDTH(WIDTH), .COUNT(LANES)) u_sum (.clk, .values, .sum);
    always_ff @(posedge clk) total[part] <= (restart ? '0 : total[part]) + TOTAL_WIDTH'(signed'(sum));
  end endgenerate
endmodule
