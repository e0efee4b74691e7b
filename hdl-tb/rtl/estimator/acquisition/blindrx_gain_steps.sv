`ifdef BLINDRX_TRACKING
// Each OFDM symbol's gain, from its power as the frame arrives. The gains are left alone unless the power takes a step.
module blindrx_gain_steps (
    input  logic clk,
    input  logic rst,
    input  logic y_valid,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    output logic is_last_cell,
    // For one cycle. From then on, a symbol's log gain follows it by LOG_GAIN_LATENCY, and its factor by GAIN_LATENCY.
    output logic complete,
    input  blindrx_design_pkg::symbol_t symbol,
    output blindrx_gradient_pkg::log_gain_t log_gain,
    output logic [blindrx_pkg::PHASOR_WIDTH-1:0] factor
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int MOMENT_DELAY = REGISTER_LATENCY + POWER_LATENCY + NARROW_LATENCY;
  // A sign bit, and a logarithm of the largest sum.
  localparam int LOG_BITS = $clog2(BAND_SUM_WIDTH * OCTAVE) + 1;
  localparam int TOTAL_WIDTH = LOG_BITS + $clog2(SYMBOLS);

  // The logarithm of each symbol's power

  logic [2*SPECTRUM_WIDTH-1:0] held;
  logic [2*SPECTRUM_WIDTH:0] exact;
  logic [MOMENT_WIDTH-1:0] power;
  logic [BAND_SUM_WIDTH-1:0] sum;
  logic last_subcarrier, last_symbol, add, restart, has_log, is_last_log, unused_high_bits;
  subcarrier_t subcarrier;
  symbol_t unused_symbol, logged_symbol;
  log_t logarithm;

  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(y_valid), .value(subcarrier), .last(last_subcarrier));
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (.clk, .rst, .step(y_valid && last_subcarrier), .value(unused_symbol), .last(last_symbol));
  assign is_last_cell = last_subcarrier && last_symbol;

  blindrx_power #(.WIDTH(SPECTRUM_WIDTH)) u_exact (.clk, .d(held), .power(exact));
  blindrx_narrow #(.IN_WIDTH($bits(exact)), .IN_FRAC(2 * SPECTRUM_FRAC), .FORMAT(MOMENT_FORMAT), .PARTS(1)) u_power (
      .clk, .d(exact), .q(power)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(MOMENT_DELAY)) u_flags (.clk, .rst, .d({y_valid, subcarrier == '0}), .q({add, restart}));
  always_ff @(posedge clk) begin
    held <= y;
    if (add) sum <= (restart ? '0 : sum) + BAND_SUM_WIDTH'(signed'(power));
  end
  blindrx_fine_logarithm #(.WIDTH(BAND_SUM_WIDTH)) u_logarithm (.clk, .sum, .logarithm);
  blindrx_delay #(.CYCLES(MOMENT_DELAY + REGISTER_LATENCY + LOGARITHM_LATENCY), .CLEAR(1'b1)) u_has_log (
      .clk, .rst, .d(y_valid && last_subcarrier), .q(has_log)
  );
  blindrx_counter #(.COUNT(SYMBOLS)) u_logged (.clk, .rst, .step(has_log), .value(logged_symbol), .last(is_last_log));

  // Their mean, and their steps

  logic signed [LOG_BITS-1:0] own, previous, change, stored, excess;
  logic [TOTAL_WIDTH-1:0] total, usual;
  logic is_first, has_change, has_step, begins_mean;

  assign own = LOG_BITS'(logarithm);
  assign is_first = logged_symbol == '0;
  assign unused_high_bits = ^{logarithm, usual};

  always_ff @(posedge clk) begin
    if (has_log) {previous, total} <= {own, (is_first ? '0 : total) + TOTAL_WIDTH'(own)};
    {has_change, change} <= {has_log && !is_first, own - previous};
    if (has_change && (int'(change) > LEAST_GAIN_STEP || int'(change) < -LEAST_GAIN_STEP)) has_step <= 1'b1;
    if (has_log && is_first) has_step <= 1'b0;
    begins_mean <= !rst && has_log && is_last_log;
  end
  blindrx_rounded_quotient #(.WIDTH(TOTAL_WIDTH), .DIVISOR(longint'(SYMBOLS))) u_usual (
      .clk, .rst, .start(begins_mean), .dividend(total), .done(complete), .quotient(usual)
  );

  // A symbol's gain

  blindrx_ram #(.WIDTH(LOG_BITS), .DEPTH(2 ** $bits(symbol))) u_logarithms (
      .clk, .write(has_log), .write_address(logged_symbol), .write_data(own), .read_address(symbol), .read_data(stored)
  );
  always_ff @(posedge clk) begin
    excess <= stored - LOG_BITS'(usual);
    log_gain <= has_step ? limited_log_gain(log_t'(excess) >>> 1) : '0;
  end
  blindrx_exponential #(.LEAST_LOG(-MOST_LOG_GAIN), .MOST_LOG(-LEAST_LOG_GAIN), .IN_WIDTH(PHASOR_WIDTH), .IN_FRAC(PHASOR_FRAC)) u_factor (
      .clk, .rst, .logarithm(-log_t'(log_gain)), .d(COSINE_ROM[0]), .q(factor)
  );
endmodule
`endif
