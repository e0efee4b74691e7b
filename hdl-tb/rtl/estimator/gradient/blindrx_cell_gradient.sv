`ifdef BLINDRX_GRADIENT_STEPS
// One cell's gradient Y*conj(E) - H*Q, where E and Q are the expected symbol and its expected power. From that come
// its pulls on the symbol's gain and phase, and its misfit, the expected |Y - H*symbol|^2.
//
// The inputs come as a blindrx_fetch gives them. Counted from its read, `gradient` comes at GRADIENT_LATENCY, and
// the other outputs at MOMENTS_LATENCY.
module blindrx_cell_gradient (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::channel_t cell_channel,
    input  logic [blindrx_design_pkg::AXES-1:0][1:0][blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    input  logic [blindrx_design_pkg::ENERGY_WIDTH-1:0] energy,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    // H without its slope, at GRADIENT_LATENCY.
    input  blindrx_design_pkg::channel_t channel,
    output logic [1:0][blindrx_pkg::GRADIENT_WIDTH-1:0] gradient,
    output logic [1:0][blindrx_pkg::MOMENT_WIDTH-1:0] pulls,
    output logic [blindrx_pkg::MOMENT_WIDTH-1:0] misfit
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int TERM_LATENCY = CELL_LATENCY + E_STEP_LATENCY;
  // Of H*Q.
  localparam int X_WIDTH = IS_QAM ? GRADIENT_WIDTH : CHANNEL_WIDTH;
  localparam int X_FRAC = IS_QAM ? GRADIENT_FRAC : CHANNEL_FRAC;

  // The gradient

  logic [AXES-1:0][1:0][E_WEIGHT_WIDTH-1:0] held_weights;
  logic [ENERGY_WIDTH-1:0] held_energy;
  logic [2*TERM_WIDTH-1:0] term;
  logic [SOFT_WIDTH:0] power;
  logic [1:0][X_WIDTH-1:0] expected, expected_late;
  channel_t early_channel, late_channel;

  genvar axis, part;
  generate for (axis = 0; axis < AXES; axis++) begin : g_axis
    always_ff @(posedge clk) held_weights[axis] <= {E_WEIGHT_WIDTH'(signed'(weights[axis][1])), E_WEIGHT_WIDTH'(signed'(weights[axis][0]))};
  end endgenerate
  always_ff @(posedge clk) held_energy <= energy;
  blindrx_expectation u_e_step (.clk, .rst, .y, .weights(held_weights), .energy(held_energy), .priors, .is_hard(1'b0), .term, .power);
  blindrx_delay #(.WIDTH($bits(channel)), .CYCLES(TERM_LATENCY - MULTIPLY_LATENCY - CELL_CHANNEL_LATENCY)) u_early_channel (
      .clk, .rst, .d(cell_channel), .q(early_channel)
  );

  generate if (IS_QAM) begin : g_qam
    logic [2*(CHANNEL_WIDTH+SOFT_WIDTH+1)-1:0] exact;

    blindrx_scale #(.WIDTH(CHANNEL_WIDTH), .GAIN_WIDTH(SOFT_WIDTH + 1)) u_exact (.clk, .d(early_channel), .gain(power), .q(exact));
    blindrx_narrow #(.IN_WIDTH($bits(exact) / 2), .IN_FRAC(CHANNEL_FRAC + SOFT_FRAC), .FORMAT(GRADIENT_FORMAT)) u_expected (
        .clk, .d(exact), .q(expected)
    );
  end else begin : g_psk
    logic unused_power;
    assign unused_power = ^power;
    blindrx_delay #(.WIDTH($bits(channel)), .CYCLES(MULTIPLY_LATENCY)) u_expected (.clk, .rst, .d(early_channel), .q(expected));
  end endgenerate

  blindrx_add #(
      .A_WIDTH(TERM_WIDTH), .A_FRAC(SPECTRUM_FRAC + SYMBOL_FRAC), .B_WIDTH(X_WIDTH), .B_FRAC(X_FRAC), .SUBTRACT(1'b1),
      .FORMAT(GRADIENT_FORMAT)
  ) u_gradient (.clk, .a(term), .b(expected), .q(gradient));

  // The pulls: gradient*conj(H)

  localparam int PULL_WIDTH = GRADIENT_WIDTH + CHANNEL_WIDTH + 1;

  logic [2*PULL_WIDTH-1:0] exact_pulls;
  logic [2*MOMENT_WIDTH-1:0] early_pulls;

  blindrx_multiply #(.A_WIDTH(GRADIENT_WIDTH), .B_WIDTH(CHANNEL_WIDTH), .CONJUGATE(1'b1)) u_exact_pulls (
      .clk, .a(gradient), .b(channel), .product(exact_pulls)
  );
  blindrx_narrow #(.IN_WIDTH(PULL_WIDTH), .IN_FRAC(GRADIENT_FRAC + CHANNEL_FRAC), .FORMAT(MOMENT_FORMAT)) u_early_pulls (
      .clk, .d(exact_pulls), .q(early_pulls)
  );
  blindrx_delay #(.WIDTH($bits(pulls)), .CYCLES(2 * REGISTER_LATENCY)) u_pulls (.clk, .rst, .d(early_pulls), .q(pulls));

  // The misfit: |Y|^2 - Re((H*Q + 2*gradient)*conj(H))

  localparam int SUM_BITS_BELOW = max(X_FRAC, GRADIENT_FRAC - 1);
  localparam int SUM_BITS = max(X_WIDTH - X_FRAC, GRADIENT_WIDTH - GRADIENT_FRAC + 1) + 1 + SUM_BITS_BELOW;
  localparam int FITTED_FRAC = SUM_BITS_BELOW + CHANNEL_FRAC;
  localparam int FRAC = max(FITTED_FRAC, 2 * SPECTRUM_FRAC);
  localparam int WIDTH = max(SUM_BITS + CHANNEL_WIDTH - FITTED_FRAC, 2 * (SPECTRUM_WIDTH - SPECTRUM_FRAC)) + 2 + FRAC;

  logic [1:0][SUM_BITS-1:0] sum;
  logic [2*SPECTRUM_WIDTH-1:0] y_late;
  logic [2*SPECTRUM_WIDTH:0] y_power;
  logic [SUM_BITS+CHANNEL_WIDTH:0] fitted;
  logic [WIDTH-1:0] exact_misfit;

  blindrx_delay #(.WIDTH($bits(expected)), .CYCLES(ADD_LATENCY)) u_expected_late (.clk, .rst, .d(expected), .q(expected_late));
  generate for (part = 0; part < 2; part++) begin : g_part
    always_ff @(posedge clk) begin
      sum[part] <= (SUM_BITS'(signed'(expected_late[part])) << (SUM_BITS_BELOW - X_FRAC))
          + (SUM_BITS'(signed'(gradient[part])) << (SUM_BITS_BELOW - GRADIENT_FRAC + 1));
    end
  end endgenerate
  blindrx_delay #(.WIDTH($bits(channel)), .CYCLES(MULTIPLY_LATENCY + ADD_LATENCY + REGISTER_LATENCY)) u_late_channel (
      .clk, .rst, .d(early_channel), .q(late_channel)
  );
  blindrx_dot #(.A_WIDTH(SUM_BITS), .B_WIDTH(CHANNEL_WIDTH)) u_fitted (.clk, .a(sum), .b(late_channel), .dot(fitted));
  blindrx_delay #(.WIDTH($bits(y)), .CYCLES(GRADIENT_LATENCY + REGISTER_LATENCY - CELL_LATENCY)) u_y (.clk, .rst, .d(y), .q(y_late));
  blindrx_power #(.WIDTH(SPECTRUM_WIDTH)) u_y_power (.clk, .d(y_late), .power(y_power));
  always_ff @(posedge clk) begin
    exact_misfit <= (WIDTH'(y_power) << (FRAC - 2 * SPECTRUM_FRAC)) - (WIDTH'(signed'(fitted)) << (FRAC - FITTED_FRAC));
  end
  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(FRAC), .FORMAT(MOMENT_FORMAT), .PARTS(1)) u_misfit (.clk, .d(exact_misfit), .q(misfit));
endmodule
`endif
