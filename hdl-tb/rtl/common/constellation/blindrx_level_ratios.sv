// The a-posteriori LLRs of one axis of QAM, by max-log. Level v has the metric z*v - energy*v^2/2, less the priors
// of those bits of its label that are 1. The LLRs have LEVEL_METRIC_FRAC fraction bits. LEVEL_RATIOS_LATENCY.
module blindrx_level_ratios #(
    parameter int Z_WIDTH = 2,
    parameter int BITS = blindrx_design_pkg::AXIS_BITS,
    parameter int WIDTH = blindrx_design_pkg::LEVEL_METRIC_WIDTH
) (
    input  logic clk,
    input  logic [Z_WIDTH-1:0] z,
    input  logic [blindrx_design_pkg::ENERGY_WIDTH-1:0] energy,
    input  logic [BITS-1:0][blindrx_pkg::EXTRINSIC_WIDTH-1:0] priors,
    output logic [BITS-1:0][WIDTH-1:0] ratios
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  localparam int LEVELS = 2 ** BITS;
  localparam int ENERGY_SHIFT = LEVEL_METRIC_FRAC - frac_of(LIKELIHOOD) - LEVEL_SHIFT;
  localparam int Z_LEVEL_SHIFT = ENERGY_SHIFT + BITS + 1;
  localparam int PENALTY_WIDTH = EXTRINSIC_WIDTH + 2;

  typedef logic [WIDTH-1:0] metric_t;

  // The level with this Gray label, counted from the lowest.
  function automatic int level_of(int label);
    return label ^ (label >> 1) ^ (label >> 2);
  endfunction

  // By a constant below 64, from adders.
  function automatic metric_t times(metric_t value, logic [5:0] factor);
    metric_t product = '0;
    for (int place = 0; place < 6; place++) product += factor[place] ? value << place : '0;
    return product;
  endfunction

  metric_t [LEVELS-1:0] metrics;

  genvar label, place, value, n;
  generate for (label = 0; label < LEVELS; label++) begin : g_label
    // v is ODD / LEVELS.
    localparam int ODD = 2 * level_of(label) + 1 - LEVELS;
    localparam int SIZE = ODD < 0 ? -ODD : ODD;

    logic signed [PENALTY_WIDTH-1:0] ones, penalty;
    metric_t linear, square;

    always_comb begin
      ones = '0;
      for (int own = 0; own < BITS; own++) if (1'(label >> own)) ones += PENALTY_WIDTH'(signed'(priors[own]));
    end
    always_ff @(posedge clk) begin
      linear <= times(WIDTH'(signed'(z)), 6'(SIZE)) << Z_LEVEL_SHIFT;
      square <= times(WIDTH'(signed'(energy)), 6'(SIZE * SIZE)) << ENERGY_SHIFT;
      penalty <= ones;
      metrics[label] <= (ODD < 0 ? -linear : linear) - square - (WIDTH'(penalty) << (LEVEL_METRIC_FRAC - EXTRINSIC_FRAC));
    end
  end endgenerate

  generate for (place = 0; place < BITS; place++) begin : g_bit
    metric_t [1:0] best;

    for (value = 0; value < 2; value++) begin : g_value
      metric_t [LEVELS/2-1:0] members;
      for (n = 0; n < LEVELS / 2; n++) begin : g_member
        localparam int LABEL = (n >> place << (place + 1)) + (value << place) + n % 2 ** place;
        assign members[n] = metrics[LABEL];
      end
      blindrx_max_tree #(.WIDTH(WIDTH), .LEVELS(BITS - 1)) u_best (.clk, .values(members), .largest(best[value]));
    end
    always_ff @(posedge clk) ratios[place] <= best[0] - best[1];
  end endgenerate
endmodule
