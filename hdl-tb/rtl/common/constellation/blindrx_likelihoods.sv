// Each point's log-likelihood, from z. No z is the most negative word. REGISTER_LATENCY.
module blindrx_likelihoods #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic [blindrx_design_pkg::AXES-1:0][1:0][WIDTH-1:0] z,
    output logic [blindrx_design_pkg::AMBIGUITIES-1:0][WIDTH-1:0] likelihoods
);
  import blindrx_design_pkg::*;

  genvar point;
  generate for (point = 0; point < AMBIGUITIES; point++) begin : g_point
    localparam int QUARTERS = 4 * point / AMBIGUITIES;
    logic [WIDTH-1:0] part;
    assign part = z[point%AXES][1-QUARTERS%2];
    always_ff @(posedge clk) likelihoods[point] <= QUARTERS < 2 ? part : -part;
  end endgenerate
endmodule
