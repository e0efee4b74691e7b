// The expected symbol of natural QPSK or 8PSK: the sum of the points, weighted by their probabilities. SOFTMAX_LATENCY.
module blindrx_softmax #(
    parameter int Z_WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic [blindrx_design_pkg::AXES-1:0][2*Z_WIDTH-1:0] z,
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    output logic [1:0][blindrx_design_pkg::SYMBOL_WIDTH-1:0] symbol
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WIDTH = point_metric_width(Z_WIDTH);

  // Each point's share is its unnormalised probability: exp(its log posterior - the largest log posterior).

  logic [ORDER-1:0][WIDTH-1:0] metrics, metrics_late;
  logic [WIDTH-1:0] best;
  logic [ORDER-1:0][POSTERIOR_WIDTH-1:0] posteriors;
  logic [ORDER-1:0][SOFT_WIDTH-1:0] shares, shares_late, probabilities;
  logic [SOFT_WIDTH+CELL_BITS-1:0] total;
  logic [SOFT_WIDTH-1:0] normaliser;
  logic [ORDER:0] unused_signs;

  blindrx_point_metrics #(.Z_WIDTH(Z_WIDTH)) u_metrics (.clk, .z, .priors, .rotation('0), .metrics);
  blindrx_max_tree #(.WIDTH(WIDTH), .LEVELS(CELL_BITS)) u_best (.clk, .values(metrics), .largest(best));
  blindrx_delay #(.WIDTH($bits(metrics)), .CYCLES(CELL_BITS)) u_metrics_late (.clk, .rst, .d(metrics), .q(metrics_late));

  genvar point;
  generate for (point = 0; point < ORDER; point++) begin : g_share
    blindrx_lookup #(.TABLE(EXP_TABLE), .IN_WIDTH(POSTERIOR_WIDTH), .IN_FRAC(POSTERIOR_FRAC)) u_exp (
        .clk, .x(posteriors[point]), .value({unused_signs[point], shares[point]})
    );
  end endgenerate

  blindrx_sum_tree #(.WIDTH(SOFT_WIDTH), .COUNT(ORDER)) u_total (.clk, .values(shares), .sum(total));
  blindrx_lookup #(.TABLE(RECIPROCAL_TABLE), .IN_WIDTH($bits(total)), .IN_FRAC(SOFT_FRAC)) u_normaliser (
      .clk, .x(total), .value({unused_signs[ORDER], normaliser})
  );
  blindrx_delay #(.WIDTH($bits(shares)), .CYCLES(CELL_BITS + LOOKUP_LATENCY)) u_shares_late (
      .clk, .rst, .d(shares), .q(shares_late)
  );

  // The complex operators serve two points each.
  generate for (point = 0; point < ORDER; point += 2) begin : g_pair
    logic [4*SOFT_WIDTH-1:0] scaled;

    blindrx_add #(
        .A_WIDTH(WIDTH), .A_FRAC(POINT_METRIC_FRAC), .B_WIDTH(WIDTH), .B_FRAC(POINT_METRIC_FRAC), .SUBTRACT(1'b1),
        .FORMAT(POSTERIOR_FORMAT)
    ) u_posteriors (.clk, .a(metrics_late[point+:2]), .b({best, best}), .q(posteriors[point+:2]));
    blindrx_scale #(.WIDTH(SOFT_WIDTH), .GAIN_WIDTH(SOFT_WIDTH)) u_scaled (
        .clk, .d(shares_late[point+:2]), .gain(normaliser), .q(scaled)
    );
    blindrx_narrow #(.IN_WIDTH(2 * SOFT_WIDTH), .IN_FRAC(2 * SOFT_FRAC), .FORMAT(SOFT_FORMAT)) u_probabilities (
        .clk, .d(scaled), .q(probabilities[point+:2])
    );
  end endgenerate

  // The mean. Opposite points differ only in sign, so each pair needs just the difference of its probabilities.

  localparam int DIFFERENCE_WIDTH = SOFT_WIDTH + 2;

  logic [ORDER/2-1:0][DIFFERENCE_WIDTH-1:0] differences;
  logic [1:0][DIFFERENCE_WIDTH-1:0] axial, axial_late, diagonal;
  logic [2*(DIFFERENCE_WIDTH+POINT_WIDTH)-1:0] diagonal_scaled;
  logic [1:0][SOFT_WIDTH-1:0] mean;

  generate for (point = 0; point < ORDER / 2; point++) begin : g_difference
    assign differences[point] =
        DIFFERENCE_WIDTH'(signed'(probabilities[point])) - DIFFERENCE_WIDTH'(signed'(probabilities[point+ORDER/2]));
  end endgenerate
  always_ff @(posedge clk) begin
    axial <= {differences[0], differences[ORDER/4]};
    axial_late <= axial;
    diagonal <= HAS_DIAGONALS ? {differences[1] - differences[ORDER/2-1], differences[1] + differences[ORDER/2-1]} : '0;
  end
  blindrx_scale #(.WIDTH(DIFFERENCE_WIDTH), .GAIN_WIDTH(POINT_WIDTH)) u_diagonal (
      .clk, .d(diagonal), .gain(POINT_WIDTH'(POINT_DIAGONAL)), .q(diagonal_scaled)
  );
  blindrx_add #(
      .A_WIDTH(DIFFERENCE_WIDTH), .A_FRAC(SOFT_FRAC), .B_WIDTH(DIFFERENCE_WIDTH + POINT_WIDTH), .B_FRAC(SOFT_FRAC + POINT_FRAC),
      .FORMAT(SOFT_FORMAT)
  ) u_mean (.clk, .a(axial_late), .b(diagonal_scaled), .q(mean));

  assign symbol[1] = SYMBOL_WIDTH'(signed'(mean[1])) << (SYMBOL_FRAC - SOFT_FRAC);
  assign symbol[0] = SYMBOL_WIDTH'(signed'(mean[0])) << (SYMBOL_FRAC - SOFT_FRAC);
endmodule
