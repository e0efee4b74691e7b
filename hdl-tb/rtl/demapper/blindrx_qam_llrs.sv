// A QAM cell's extrinsic LLRs under ROTATIONS successive phase candidates. QAM_LLRS_LATENCY.
module blindrx_qam_llrs #(
    parameter int ROTATIONS = 1,
    parameter int BITS = blindrx_design_pkg::AXIS_BITS
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::rotation_t rotation,
    input  logic [2*blindrx_pkg::WEIGHT_WIDTH-1:0] weight,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    input  logic [blindrx_design_pkg::ENERGY_WIDTH-1:0] energy,
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    output logic [ROTATIONS-1:0][1:0][BITS*blindrx_pkg::LLR_WIDTH-1:0] llrs
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int Z_WIDTH = SPECTRUM_WIDTH + WEIGHT_WIDTH + 1;
  localparam int Z_DELAY = MULTIPLY_LATENCY + NARROW_LATENCY;
  localparam int WIDTH = LEVEL_METRIC_WIDTH;

  logic [2*Z_WIDTH-1:0] exact_z;
  logic [2*ENERGY_WIDTH-1:0] z;
  logic [ENERGY_WIDTH-1:0] energy_late;
  logic [1:0][BITS-1:0][EXTRINSIC_WIDTH-1:0] z_priors, own_priors;
  rotation_t first_rotation;

  blindrx_correlate #(.Y_WIDTH(SPECTRUM_WIDTH), .WEIGHT_BITS(WEIGHT_WIDTH)) u_exact_z (.clk, .y, .weights(weight), .z(exact_z));
  blindrx_narrow #(.IN_WIDTH(Z_WIDTH), .IN_FRAC(Z_FRAC), .FORMAT(LIKELIHOOD)) u_z (.clk, .d(exact_z), .q(z));
  blindrx_delay #(.WIDTH(ROTATION_BITS), .CYCLES(Z_DELAY)) u_rotation (.clk, .rst, .d(rotation), .q(first_rotation));
  blindrx_delay #(.WIDTH(ENERGY_WIDTH + PRIOR_WORD), .CYCLES(Z_DELAY + TURN_LATENCY)) u_late (
      .clk, .rst, .d({energy, priors}), .q({energy_late, z_priors})
  );
  blindrx_delay #(.WIDTH(PRIOR_WORD), .CYCLES(LEVEL_RATIOS_LATENCY)) u_own_priors (.clk, .rst, .d(z_priors), .q(own_priors));

  genvar more, axis, place;
  generate for (more = 0; more < ROTATIONS; more++) begin : g_rotation
    logic [1:0][ENERGY_WIDTH:0] turned;

    // H is to be derotated, so z is rotated the other way.
    blindrx_turn #(.WIDTH(ENERGY_WIDTH)) u_turned (.clk, .d(z), .point(-(first_rotation + rotation_t'(more))), .turned);

    for (axis = 0; axis < 2; axis++) begin : g_axis
      logic [BITS-1:0][WIDTH-1:0] ratios, exact;

      blindrx_level_ratios #(.Z_WIDTH(ENERGY_WIDTH + 1)) u_ratios (
          .clk, .z(turned[axis]), .energy(energy_late), .priors(z_priors[axis]), .ratios
      );
      for (place = 0; place < BITS; place++) begin : g_bit
        always_ff @(posedge clk) begin
          exact[place] <= ratios[place] - (WIDTH'(signed'(own_priors[axis][place])) << (LEVEL_METRIC_FRAC - EXTRINSIC_FRAC));
        end
      end
      blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(LEVEL_METRIC_FRAC), .FORMAT(LLR_FORMAT), .PARTS(BITS)) u_llrs (
          .clk, .d(exact), .q(llrs[ROTATIONS-1-more][axis])
      );
    end
  end endgenerate
endmodule
