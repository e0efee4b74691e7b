// A natural QPSK or 8PSK cell's extrinsic LLRs under ROTATIONS successive phase candidates. POINT_LLRS_LATENCY.
module blindrx_point_llrs #(
    parameter int ROTATIONS = 1
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::point_t rotation,
    input  logic [2*blindrx_pkg::WEIGHT_WIDTH-1:0] weight,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    output logic [ROTATIONS-1:0][blindrx_design_pkg::CELL_BITS-1:0][blindrx_pkg::LLR_WIDTH-1:0] llrs
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int Z_WIDTH = SPECTRUM_WIDTH + WEIGHT_WIDTH + 1;
  localparam int WIDTH = point_metric_width(Z_WIDTH);
  localparam int EXACT_WIDTH = WIDTH + 1;
  localparam int Z_DELAY = DIAGONAL_LATENCY + MULTIPLY_LATENCY;

  // The nth point whose bit `position` is `value`.
  function automatic int nth_point(int position, int value, int n);
    int seen = 0;
    int found = 0;
    for (int point = 0; point < ORDER; point++) begin
      if (int'(label_bit(point, position)) == value) begin
        if (seen == n) found = point;
        seen++;
      end
    end
    return found;
  endfunction

  logic [AXES-1:0][2*WEIGHT_WIDTH-1:0] weights;
  logic [2*SPECTRUM_WIDTH-1:0] y_late;
  logic [AXES-1:0][2*Z_WIDTH-1:0] z;
  logic [CELL_BITS-1:0][EXTRINSIC_WIDTH-1:0] z_priors, own_priors;
  point_t first_rotation;

  blindrx_axes u_axes (.clk, .rst, .weight, .weights);
  blindrx_delay #(.WIDTH($bits(y)), .CYCLES(DIAGONAL_LATENCY)) u_y (.clk, .rst, .d(y), .q(y_late));
  blindrx_correlate #(.Y_WIDTH(SPECTRUM_WIDTH), .WEIGHT_BITS(WEIGHT_WIDTH)) u_z (.clk, .y(y_late), .weights, .z);
  blindrx_delay #(.WIDTH(CELL_BITS), .CYCLES(Z_DELAY + REGISTER_LATENCY)) u_rotation (.clk, .rst, .d(rotation), .q(first_rotation));
  blindrx_delay #(.WIDTH(PRIOR_WORD), .CYCLES(Z_DELAY)) u_z_priors (.clk, .rst, .d(priors), .q(z_priors));
  blindrx_delay #(.WIDTH(PRIOR_WORD), .CYCLES(POINT_METRICS_LATENCY + CELL_BITS - 1)) u_own_priors (
      .clk, .rst, .d(z_priors), .q(own_priors)
  );

  genvar more, position, value, n;
  generate for (more = 0; more < ROTATIONS; more++) begin : g_rotation
    logic [ORDER-1:0][WIDTH-1:0] metrics;
    logic [CELL_BITS-1:0][EXACT_WIDTH-1:0] exact;

    blindrx_point_metrics #(.Z_WIDTH(Z_WIDTH)) u_metrics (
        .clk, .z, .priors(z_priors), .rotation(first_rotation + point_t'(more)), .metrics
    );

    for (position = 0; position < CELL_BITS; position++) begin : g_bit
      localparam int PLACE = CELL_BITS - 1 - position;
      logic [1:0][WIDTH-1:0] best;

      for (value = 0; value < 2; value++) begin : g_value
        logic [ORDER/2-1:0][WIDTH-1:0] members;
        for (n = 0; n < ORDER / 2; n++) begin : g_member
          localparam int POINT = nth_point(position, value, n);
          assign members[n] = metrics[POINT];
        end
        blindrx_max_tree #(.WIDTH(WIDTH), .LEVELS(CELL_BITS - 1)) u_best (.clk, .values(members), .largest(best[value]));
      end
      always_ff @(posedge clk) begin
        exact[PLACE] <= EXACT_WIDTH'(signed'(best[0])) - EXACT_WIDTH'(signed'(best[1]))
            - (EXACT_WIDTH'(signed'(own_priors[PLACE])) << PRIOR_SHIFT);
      end
    end

    blindrx_narrow #(.IN_WIDTH(EXACT_WIDTH), .IN_FRAC(POINT_METRIC_FRAC), .FORMAT(LLR_FORMAT), .PARTS(CELL_BITS)) u_llrs (
        .clk, .d(exact), .q(llrs[ROTATIONS-1-more])
    );
  end endgenerate
endmodule
