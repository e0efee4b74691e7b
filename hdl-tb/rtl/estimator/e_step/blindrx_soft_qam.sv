// The expected symbol of QAM, one axis at a time. SOFT_QAM_LATENCY, and a cycle more for `power`.
module blindrx_soft_qam #(
    parameter int Z_WIDTH = 2,
    parameter int BITS = blindrx_design_pkg::AXIS_BITS
) (
    input  logic clk,
    input  logic rst,
    input  logic [2*Z_WIDTH-1:0] z,
    input  logic [blindrx_design_pkg::ENERGY_WIDTH-1:0] energy,
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    output logic [1:0][blindrx_design_pkg::SYMBOL_WIDTH-1:0] symbol,
    output logic [blindrx_pkg::SOFT_WIDTH:0] power
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  logic [1:0][ENERGY_WIDTH-1:0] parts;
  logic [ENERGY_WIDTH-1:0] energy_late;
  logic [1:0][BITS*EXTRINSIC_WIDTH-1:0] priors_late;
  logic [1:0][SOFT_WIDTH-1:0] levels, squares;

  blindrx_narrow #(.IN_WIDTH(Z_WIDTH), .IN_FRAC(Z_FRAC), .FORMAT(LIKELIHOOD)) u_parts (.clk, .d(z), .q(parts));
  always_ff @(posedge clk) begin
    {energy_late, priors_late} <= {energy, priors};
    power <= $bits(power)'(signed'(squares[1])) + $bits(power)'(signed'(squares[0]));
  end

  genvar axis, place;
  generate for (axis = 0; axis < 2; axis++) begin : g_axis
    logic [BITS*LEVEL_METRIC_WIDTH-1:0] ratios;
    logic [BITS-1:0][POSTERIOR_WIDTH-1:0] posteriors;
    logic [BITS-1:0][SOFT_WIDTH:0] soft_bits;

    blindrx_level_ratios #(.Z_WIDTH(ENERGY_WIDTH)) u_ratios (
        .clk, .z(parts[axis]), .energy(energy_late), .priors(priors_late[axis]), .ratios
    );
    blindrx_narrow #(.IN_WIDTH(LEVEL_METRIC_WIDTH), .IN_FRAC(LEVEL_METRIC_FRAC), .FORMAT(POSTERIOR_FORMAT), .PARTS(BITS)) u_posteriors (
        .clk, .d(ratios), .q(posteriors)
    );
    for (place = 0; place < BITS; place++) begin : g_bit
      blindrx_lookup #(.TABLE(TANH_TABLE), .IN_WIDTH(POSTERIOR_WIDTH), .IN_FRAC(POSTERIOR_FRAC)) u_tanh (
          .clk, .x(posteriors[place]), .value(soft_bits[place])
      );
    end
    blindrx_soft_level u_level (.clk, .rst, .soft_bits, .level(levels[axis]), .square(squares[axis]));
    assign symbol[axis] = SYMBOL_WIDTH'(signed'(levels[axis])) << (SYMBOL_FRAC - SOFT_FRAC);
  end endgenerate
endmodule
