`ifdef BLINDRX_TRACKING
// Makes steps of a symbol's pulls. Each is its pull over the band's sum of |H|^2, within an eighth of a cycle.
module blindrx_pull_steps (
    input  logic clk,
    input  logic rst,
    // Each subcarrier's H, once in a sweep. The sum's logarithm has settled by the end of the sweep's pulls.
    input  logic has_channel,
    input  logic is_first_subcarrier,
    input  blindrx_design_pkg::channel_t channel,
    // The steps follow by EXPONENTIAL_LATENCY - MEMORY_LATENCY + REGISTER_LATENCY.
    input  logic [blindrx_gradient_pkg::PULLS*blindrx_gradient_pkg::BAND_SUM_WIDTH-1:0] pulls,
    output blindrx_gradient_pkg::angle_t [blindrx_gradient_pkg::PULLS-1:0] steps
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int MOMENT_DELAY = POWER_LATENCY + NARROW_LATENCY;
  localparam int SETTLED = DEROTATED_LATENCY + MOMENT_DELAY + 2 * REGISTER_LATENCY + LOGARITHM_LATENCY + MEMORY_LATENCY;
  localparam format_t STEP_FORMAT = blindrx_math_pkg::format_of($bits(angle_t), 0, HALF_UP, SATURATE);
  localparam angle_t MOST_STEP = angle_t'(CYCLE / 8);

  blindrx_require #(SETTLED <= MOMENTS_LATENCY) the_logarithm_is_there_before_the_pulls ();

  logic [2*CHANNEL_WIDTH:0] exact;
  logic [MOMENT_WIDTH-1:0] power;
  logic [BAND_SUM_WIDTH-1:0] total;
  logic add, restart;
  log_t log_total, log_scale;
  angle_t [PULLS-1:0] unlimited;

  blindrx_power #(.WIDTH(CHANNEL_WIDTH)) u_exact (.clk, .d(channel), .power(exact));
  blindrx_narrow #(.IN_WIDTH($bits(exact)), .IN_FRAC(2 * CHANNEL_FRAC), .FORMAT(MOMENT_FORMAT), .PARTS(1)) u_power (
      .clk, .d(exact), .q(power)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(MOMENT_DELAY)) u_flags (.clk, .rst, .d({has_channel, is_first_subcarrier}), .q({add, restart}));
  always_ff @(posedge clk) begin
    if (add) total <= (restart ? '0 : total) + BAND_SUM_WIDTH'(signed'(power));
    log_scale <= log_t'(PULL_OFFSET) - log_total;
  end
  blindrx_fine_logarithm #(.WIDTH(BAND_SUM_WIDTH)) u_logarithm (.clk, .sum(total), .logarithm(log_total));
  blindrx_exponential #(
      .LEAST_LOG(PULL_OFFSET - (BAND_SUM_WIDTH - 1) * OCTAVE), .MOST_LOG(PULL_OFFSET), .IN_WIDTH(BAND_SUM_WIDTH),
      .FORMAT(STEP_FORMAT), .PARTS(PULLS)
  ) u_steps (.clk, .rst, .logarithm(log_scale), .d(pulls), .q(unlimited));

  genvar part;
  generate for (part = 0; part < PULLS; part++) begin : g_part
    angle_t step;
    assign step = unlimited[part];
    always_ff @(posedge clk) steps[part] <= step > MOST_STEP ? MOST_STEP : step < -MOST_STEP ? -MOST_STEP : step;
  end endgenerate
endmodule
`endif
