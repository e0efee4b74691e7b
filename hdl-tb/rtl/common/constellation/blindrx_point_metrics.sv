// Each point's log posterior up to a constant, under the phase candidate `rotation`: its log-likelihood,
// less the priors of those bits of its label that are 1. POINT_METRICS_LATENCY.
module blindrx_point_metrics #(
    parameter int Z_WIDTH = 2,
    parameter int WIDTH = blindrx_design_pkg::point_metric_width(Z_WIDTH)
) (
    input  logic clk,
    input  logic [blindrx_design_pkg::AXES-1:0][2*Z_WIDTH-1:0] z,
    input  logic [blindrx_design_pkg::CELL_BITS-1:0][blindrx_pkg::EXTRINSIC_WIDTH-1:0] priors,
    // A cycle after `z`.
    input  blindrx_design_pkg::point_t rotation,
    output logic [blindrx_pkg::ORDER-1:0][WIDTH-1:0] metrics
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  localparam int PENALTY_WIDTH = EXTRINSIC_WIDTH + 2;

  logic [ORDER-1:0][Z_WIDTH-1:0] likelihoods;

  blindrx_likelihoods #(.WIDTH(Z_WIDTH)) u_likelihoods (.clk, .z, .likelihoods);

  genvar point;
  generate for (point = 0; point < ORDER; point++) begin : g_point
    logic signed [PENALTY_WIDTH-1:0] ones, penalty;
    point_t source;

    always_comb begin
      ones = '0;
      for (int position = 0; position < CELL_BITS; position++) begin
        if (label_bit(point, position)) ones += PENALTY_WIDTH'(signed'(priors[CELL_BITS-1-position]));
      end
    end
    assign source = point_t'(point) - rotation;

    always_ff @(posedge clk) begin
      penalty <= ones;
      metrics[point] <= (WIDTH'(signed'(likelihoods[source])) << Z_SHIFT) - (WIDTH'(penalty) << PRIOR_SHIFT);
    end
  end endgenerate
endmodule
