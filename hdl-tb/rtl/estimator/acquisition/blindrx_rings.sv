`ifdef BLINDRX_QAM
// Only QAM's innermost and outermost points lie near the diagonals. This tells them by their power, against the
// subcarrier's pooled mean. From `start`, it first reads the whole frame to find those means.
module blindrx_rings (
    input  logic clk,
    input  logic rst,
    input  logic start,
    output logic is_reading,
    output blindrx_design_pkg::symbol_t own_symbol,
    output blindrx_design_pkg::subcarrier_t own_subcarrier,
    output logic complete,
    // Of any read. `y` follows it by LEVELLED_LATENCY, and the verdicts by STRIPPED_LATENCY - REGISTER_LATENCY.
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    output logic is_inner,
    output logic is_outer
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  // In eighths of the mean.
  localparam int INNER = ORDER == 16 ? 4 : 1;
  localparam int OUTER = ORDER == 16 ? 11 : 13;
  localparam int POWER_DELAY = LEVELLED_LATENCY + POWER_LATENCY + NARROW_LATENCY;

  logic [2*SPECTRUM_WIDTH:0] exact;
  logic signed [MOMENT_WIDTH-1:0] power;

  blindrx_power #(.WIDTH(SPECTRUM_WIDTH)) u_exact (.clk, .d(y), .power(exact));
  blindrx_narrow #(.IN_WIDTH($bits(exact)), .IN_FRAC(2 * SPECTRUM_FRAC), .FORMAT(MOMENT_FORMAT), .PARTS(1)) u_power (
      .clk, .d(exact), .q(power)
  );

  // The means

  logic [SYMBOLS_SUM_WIDTH-1:0] sum;
  logic [bits(POOL_SIZE)-1:0] unused_beat;
  logic [MOMENT_WIDTH-1:0] new_mean;
  logic last_symbol, last_subcarrier, restart, has_sum, has_log, is_last_log, write;
  subcarrier_t pooled_subcarrier, write_subcarrier;
  log_t log_sum, log_mean;

  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (.clk, .rst, .step(is_reading), .value(own_symbol), .last(last_symbol));
  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(is_reading && last_symbol), .value(own_subcarrier), .last(last_subcarrier));
  blindrx_delay #(.CYCLES(POWER_DELAY)) u_restart (.clk, .rst, .d(own_symbol == '0), .q(restart));
  blindrx_delay #(.CYCLES(POWER_DELAY + REGISTER_LATENCY), .CLEAR(1'b1)) u_has_sum (.clk, .rst, .d(is_reading && last_symbol), .q(has_sum));
  always_ff @(posedge clk) begin
    is_reading <= !rst && (start || (is_reading && !(last_symbol && last_subcarrier)));
    sum <= (restart ? '0 : sum) + SYMBOLS_SUM_WIDTH'(power);
    log_mean <= log_sum + log_t'(POOLED_POWER_OFFSET);
  end
  blindrx_pool u_pool (
      .clk, .rst, .write(has_sum), .sum, .valid(has_log), .last(is_last_log), .beat(unused_beat), .subcarrier(pooled_subcarrier),
      .logarithm(log_sum)
  );
  blindrx_exponential #(
      .LEAST_LOG(POOLED_POWER_OFFSET), .MOST_LOG(POOLED_POWER_OFFSET + (POOLED_WIDTH - 1) * OCTAVE), .FORMAT(MOMENT_FORMAT)
  ) u_mean (.clk, .rst, .logarithm(log_mean), .d(2'd1), .q(new_mean));
  blindrx_delay #(.WIDTH(2 + $bits(subcarrier)), .CYCLES(REGISTER_LATENCY + EXPONENTIAL_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({has_log, is_last_log, pooled_subcarrier}), .q({write, complete, write_subcarrier})
  );

  // The verdicts

  logic [MOMENT_WIDTH-1:0] stored;
  logic signed [MOMENT_WIDTH+3:0] mean, eighths, least_outer, most_inner;
  subcarrier_t read_subcarrier;

  blindrx_delay #(.WIDTH($bits(subcarrier)), .CYCLES(POWER_DELAY - REGISTER_LATENCY - MEMORY_LATENCY)) u_read (
      .clk, .rst, .d(subcarrier), .q(read_subcarrier)
  );
  blindrx_ram #(.WIDTH(MOMENT_WIDTH), .DEPTH(USED)) u_means (
      .clk, .write, .write_address(write_subcarrier), .write_data(new_mean), .read_address(read_subcarrier), .read_data(stored)
  );
  assign mean = $bits(mean)'(signed'(stored));
  assign eighths = $bits(mean)'(power) << 3;
  always_ff @(posedge clk) begin
    least_outer <= (mean << 3) + (mean << $clog2(OUTER - 9)) + mean;
    most_inner <= mean << $clog2(INNER);
    {is_outer, is_inner} <= {eighths > least_outer, eighths < most_inner};
  end
endmodule
`endif
