// The E-step for one cell: Y*conj(expected symbol). With `is_hard`, the symbol is the likeliest point. E_STEP_LATENCY.
module blindrx_expectation (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    input  logic [blindrx_design_pkg::AXES-1:0][2*blindrx_design_pkg::E_WEIGHT_WIDTH-1:0] weights,
    input  logic [blindrx_design_pkg::ENERGY_WIDTH-1:0] energy,
    // MULTIPLY_LATENCY after `y`.
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    // EXPECTED_LATENCY after the priors.
    input  logic is_hard,
    output logic [2*blindrx_design_pkg::TERM_WIDTH-1:0] term,
    // For QAM, the expected |symbol|^2. It comes MULTIPLY_LATENCY before `term`.
    output logic [blindrx_pkg::SOFT_WIDTH:0] power
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int Z_WIDTH = SPECTRUM_WIDTH + E_WEIGHT_WIDTH + 1;
  // Hard decisions are made only in the START sweep, whose small weights leave z within this width.
  localparam int HARD_WIDTH = min(Z_WIDTH, SPECTRUM_WIDTH + AXES + POINT_FRAC + 1);

  typedef logic [SYMBOL_WIDTH-1:0] part_t;

  // The real part of a point, in the expected symbol's format.
  function automatic part_t cosine(rotation_t point);
    logic [2:0] eighths = 3'({point, 3'b000} >> ROTATION_BITS);
    part_t one = part_t'(POINT_ONE) << (SYMBOL_FRAC - POINT_FRAC);
    part_t diagonal = part_t'(POINT_DIAGONAL) << (SYMBOL_FRAC - POINT_FRAC);
    case (eighths)
      3'd0: return one;
      3'd4: return -one;
      3'd1, 3'd7: return diagonal;
      3'd3, 3'd5: return -diagonal;
      default: return '0;
    endcase
  endfunction

  logic [AXES-1:0][1:0][Z_WIDTH-1:0] z;
  logic [AXES-1:0][1:0][HARD_WIDTH-1:0] hard_z;
  logic [2*SPECTRUM_WIDTH-1:0] y_late;
  part_t [1:0] expected, hard, symbol;
  rotation_t nearest, nearest_late;

  blindrx_correlate #(.Y_WIDTH(SPECTRUM_WIDTH), .WEIGHT_BITS(E_WEIGHT_WIDTH)) u_z (.clk, .y, .weights, .z);

  generate if (IS_QAM) begin : g_qam
    logic [ENERGY_WIDTH-1:0] energy_late;

    blindrx_delay #(.WIDTH(ENERGY_WIDTH), .CYCLES(MULTIPLY_LATENCY)) u_energy (.clk, .rst, .d(energy), .q(energy_late));
    blindrx_soft_qam #(.Z_WIDTH(Z_WIDTH)) u_expected (.clk, .rst, .z, .energy(energy_late), .priors, .symbol(expected), .power);
  end else begin : g_psk
    logic unused_energy;
    assign unused_energy = ^energy;
    assign power = '0;

    if (HAS_INDEPENDENT_BITS) begin : g_bits
      blindrx_soft_bits #(.Z_WIDTH(Z_WIDTH)) u_expected (.clk, .z, .priors, .symbol(expected));
    end else begin : g_points
      blindrx_softmax #(.Z_WIDTH(Z_WIDTH)) u_expected (.clk, .rst, .z, .priors, .symbol(expected));
    end
  end endgenerate

  genvar axis;
  generate for (axis = 0; axis < AXES; axis++) begin : g_axis
    assign hard_z[axis] = {HARD_WIDTH'(z[axis][1]), HARD_WIDTH'(z[axis][0])};
  end endgenerate
  blindrx_nearest #(.WIDTH(HARD_WIDTH)) u_nearest (.clk, .z(hard_z), .point(nearest));
  blindrx_delay #(.WIDTH(ROTATION_BITS), .CYCLES(EXPECTED_LATENCY - NEAREST_LATENCY)) u_nearest_late (
      .clk, .rst, .d(nearest), .q(nearest_late)
  );
  assign hard = {cosine(nearest_late), AMBIGUITIES == 2 ? part_t'(0) : cosine(nearest_late - rotation_t'(AMBIGUITIES / 4))};

  always_ff @(posedge clk) symbol <= is_hard ? hard : expected;

  blindrx_delay #(.WIDTH(2 * SPECTRUM_WIDTH), .CYCLES(E_STEP_LATENCY - MULTIPLY_LATENCY)) u_y (
      .clk, .rst, .d(y), .q(y_late)
  );
  blindrx_multiply #(.A_WIDTH(SPECTRUM_WIDTH), .B_WIDTH(SYMBOL_WIDTH), .CONJUGATE(1'b1)) u_term (
      .clk, .a(y_late), .b(symbol), .product(term)
  );
endmodule
