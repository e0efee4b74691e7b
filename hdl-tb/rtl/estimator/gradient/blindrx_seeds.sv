`ifdef BLINDRX_GRADIENT_STEPS
// The START_ANGLES values of H that the start tries on each subcarrier. They have the amplitude that its pooled
// power gives, and their angles span one phase ambiguity evenly.
module blindrx_seeds (
    input  logic clk,
    input  logic rst,
    // Each subcarrier's power over the window, in order. The other inputs hold until `done`.
    input  logic has_power,
    input  logic [blindrx_gradient_pkg::SYMBOLS_SUM_WIDTH-1:0] power,
    input  logic signed [blindrx_gradient_pkg::OFFSET_WIDTH-1:0] offset,
    input  blindrx_schedule_pkg::slot_t slot,
    output blindrx_schedule_pkg::estimate_t seed,
    output logic done
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int BEATS = max(POOL_SIZE, START_ANGLES);
  localparam int HALF_GAP = CYCLE / AMBIGUITIES / (2 * START_ANGLES);
  localparam int LEAST_LOG = window_bound(STEPPED * STEP_GAIN_WIDTH, OFFSET_WIDTH, 1'b0) >>> 1;
  localparam int MOST_LOG = (window_bound(STEPPED * STEP_GAIN_WIDTH, OFFSET_WIDTH, 1'b1) + (POOLED_WIDTH - 1) * OCTAVE) >>> 1;
  localparam int AMPLITUDE_LATENCY = REGISTER_LATENCY + EXPONENTIAL_LATENCY;

  logic [bits(BEATS)-1:0] beat;
  logic [CHANNEL_WIDTH-1:0] amplitude;
  logic valid, last;
  log_t log_power, log_amplitude;
  subcarrier_t subcarrier;

  blindrx_pool #(.BEATS(BEATS)) u_pool (.clk, .rst, .write(has_power), .sum(power), .valid, .last, .beat, .subcarrier, .logarithm(log_power));
  always_ff @(posedge clk) log_amplitude <= (log_power + log_t'(offset)) >>> 1;
  blindrx_exponential #(.LEAST_LOG(LEAST_LOG), .MOST_LOG(MOST_LOG), .FORMAT(CHANNEL_FORMAT)) u_amplitude (
      .clk, .rst, .logarithm(log_amplitude), .d(2'd1), .q(amplitude)
  );

  logic [START_ANGLES-1:0][2*CIS_WIDTH-1:0] phasors;

  genvar k;
  generate for (k = 0; k < START_ANGLES; k++) begin : g_angle
    // It is less than a quarter cycle from zero.
    localparam int ANGLE = (2 * k + 1 - START_ANGLES) * HALF_GAP;
    localparam int SIZE = ANGLE < 0 ? -ANGLE : ANGLE;
    localparam logic signed [PHASOR_WIDTH-1:0] COSINE = COSINE_ROM[SIZE];
    localparam logic signed [PHASOR_WIDTH-1:0] SINE = COSINE_ROM[CYCLE/4-SIZE];

    assign phasors[k] = {CIS_WIDTH'(COSINE), ANGLE < 0 ? -CIS_WIDTH'(SINE) : CIS_WIDTH'(SINE)};
  end endgenerate

  logic [2*CIS_WIDTH-1:0] phasor;
  logic [2*(CIS_WIDTH+CHANNEL_WIDTH)-1:0] exact;
  logic write;
  bank_t angle, write_bank;
  subcarrier_t write_subcarrier;
  channel_t channel;

  blindrx_delay #(.WIDTH($bits(bank_t)), .CYCLES(AMPLITUDE_LATENCY - REGISTER_LATENCY)) u_angle (.clk, .rst, .d(bank_t'(beat)), .q(angle));
  always_ff @(posedge clk) phasor <= phasors[angle];
  blindrx_scale #(.WIDTH(CIS_WIDTH), .GAIN_WIDTH(CHANNEL_WIDTH)) u_exact (.clk, .d(phasor), .gain(amplitude), .q(exact));
  blindrx_narrow #(.IN_WIDTH(CIS_WIDTH + CHANNEL_WIDTH), .IN_FRAC(PHASOR_FRAC + CHANNEL_FRAC), .FORMAT(CHANNEL_FORMAT)) u_channel (
      .clk, .d(exact), .q(channel)
  );
  blindrx_delay #(.WIDTH(2 + $bits({angle, subcarrier})), .CYCLES(AMPLITUDE_LATENCY + SCALE_LATENCY + NARROW_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({valid && int'(beat) < START_ANGLES, last, bank_t'(beat), subcarrier}), .q({write, done, write_bank, write_subcarrier})
  );
  assign seed = '{write, slot, write_bank, write_subcarrier, channel};
endmodule
`endif
