`ifdef BLINDRX_TRACKING
// Makes each OFDM symbol's phase of the stripped angles, for each attempt. Retry k suspects the k-th largest jump of
// being a cycle slip, and unwraps it the other way.
//
// It runs through the symbols for QAM's drift, then for the mean, and then once for each attempt. An attempt's run also
// finds the next suspect.
module blindrx_unwrapper (
    input  logic clk,
    input  logic rst,
    // The three after it hold until `done`.
    input  logic start,
    input  logic is_moving,
    input  blindrx_gradient_pkg::angle_t moving_rate,
    input  blindrx_gradient_pkg::angle_t middle_angle,
    // `stripped_angle` follows `symbol` by MEMORY_LATENCY, and `log_gain` by LOG_GAIN_LATENCY.
    output blindrx_design_pkg::symbol_t symbol,
    input  blindrx_gradient_pkg::angle_t stripped_angle,
    input  blindrx_gradient_pkg::log_gain_t log_gain,
    output logic valid,
    output blindrx_schedule_pkg::attempt_t attempt,
    output logic has_slip,
    output blindrx_design_pkg::symbol_t found_symbol,
    output blindrx_gradient_pkg::motion_t motion,
    output logic done
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int LEAST_SYMBOLS_OF_A_LINE = 6;
  localparam bit FOLLOWS_DRIFT = IS_QAM && SYMBOLS >= LEAST_SYMBOLS_OF_A_LINE;
  localparam int SUSPECT_JUMP = CYCLE / 4;
  localparam int WIDTH = $bits(angle_t) + $clog2(SYMBOLS) + 2;
  localparam int TOTAL_WIDTH = WIDTH + $clog2(SYMBOLS);
  // From a symbol's read to its jump, to the sum of the jumps, and to that sum smoothed and with the rate
  localparam int JUMP_DELAY = MEMORY_LATENCY + REGISTER_LATENCY;
  localparam int SMOOTH_DELAY = JUMP_DELAY + REGISTER_LATENCY + 2 * SMOOTHING_PASSES;
  localparam int UNWRAPPED_DELAY = SMOOTH_DELAY + REGISTER_LATENCY;
  localparam int LATENCY = UNWRAPPED_DELAY + REGISTER_LATENCY;

  typedef enum logic [1:0] {IDLE, DRIFT, MEAN, ATTEMPT} run_e;
  run_e run;

  // The runs. Bit t of each of these is about the read of t cycles ago.

  logic [LATENCY:1] valids, firsts, lasts;
  logic reads, last_symbol, has_drift, has_mean, run_ends, last_attempt;

  assign run_ends = run == DRIFT ? has_drift : run == MEAN ? has_mean : lasts[LATENCY];
  assign done = run == ATTEMPT && run_ends && last_attempt;
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (.clk, .rst, .step(reads), .value(symbol), .last(last_symbol));
  blindrx_counter #(.COUNT(ATTEMPTS)) u_attempt (.clk, .rst, .step(run == ATTEMPT && run_ends), .value(attempt), .last(last_attempt));

  always_ff @(posedge clk) begin
    if (start) run <= FOLLOWS_DRIFT ? DRIFT : MEAN;
    if (run_ends) run <= run == DRIFT ? MEAN : done ? IDLE : ATTEMPT;
    reads <= start || (run_ends && !done) || (reads && !last_symbol);
    valids <= {valids[LATENCY-1:1], reads};
    firsts <= {firsts[LATENCY-1:1], symbol == '0};
    lasts <= {lasts[LATENCY-1:1], reads && last_symbol};
    if (rst) begin
      run <= IDLE;
      {reads, valids, lasts} <= '0;
    end
  end

  // The rate, and each step's jump beyond it

  angle_t drift, rate, earlier_angle, jump;

  generate if (FOLLOWS_DRIFT) begin : g_drift
    angle_t from_middle;

    always_ff @(posedge clk) from_middle <= stripped_angle - middle_angle;
    blindrx_drift u_drift (
        .clk, .rst, .valid(valids[JUMP_DELAY] && run == DRIFT), .is_last(lasts[JUMP_DELAY]), .angle(from_middle), .done(has_drift), .slope(drift)
    );
  end else begin : g_still
    logic unused_middle;
    assign unused_middle = ^middle_angle;
    assign {has_drift, drift} = '0;
  end endgenerate

  always_ff @(posedge clk) begin
    rate <= is_moving ? moving_rate : drift;
    earlier_angle <= stripped_angle;
    jump <= is_moving && !firsts[MEMORY_LATENCY] ? stripped_angle - earlier_angle - rate : '0;
  end

  // The suspects. Of two equal jumps, the earlier has the larger key.

  typedef struct packed {
    logic [$bits(angle_t)-1:0] size;
    symbol_t inverted_symbol;
  } key_t;

  key_t key, suspect, next_suspect;
  symbol_t jump_symbol;
  logic is_slip;

  blindrx_delay #(.WIDTH($bits(symbol)), .CYCLES(JUMP_DELAY)) u_jump_symbol (.clk, .rst, .d(symbol), .q(jump_symbol));
  assign is_slip = has_slip && ~jump_symbol == suspect.inverted_symbol;

  always_ff @(posedge clk) begin
    key <= '{jump < 0 ? -jump : jump, ~jump_symbol};
    if (valids[JUMP_DELAY+1] && key < suspect && key > next_suspect) next_suspect <= key;
    if (run_ends) {has_slip, suspect, next_suspect} <= {ATTEMPTS > 1 && int'(next_suspect.size) >= SUSPECT_JUMP, next_suspect, key_t'(0)};
    if (run != ATTEMPT) {has_slip, suspect, next_suspect} <= {1'b0, ~key_t'(0), key_t'(0)};
  end

  // The unwrapped angles. Inverting a jump's sign bit moves it by a whole cycle, through zero.

  logic [SMOOTHING_PASSES:0][WIDTH-1:0] smoothed;
  logic [WIDTH-1:0] jumps, ramp, unwrapped;

  always_ff @(posedge clk) begin
    jumps <= firsts[JUMP_DELAY] ? '0 : jumps + WIDTH'(signed'({jump[$bits(jump)-1] ^ is_slip, jump}));
    ramp <= firsts[SMOOTH_DELAY-1] ? '0 : ramp + WIDTH'(rate);
    unwrapped <= smoothed[SMOOTHING_PASSES] + ramp;
  end
  assign smoothed[0] = jumps;

  genvar pass;
  generate for (pass = 0; pass < SMOOTHING_PASSES; pass++) begin : g_pass
    localparam int DELAY = JUMP_DELAY + REGISTER_LATENCY + 2 * pass;
    blindrx_smoother #(.WIDTH(WIDTH)) u_smoother (.clk, .is_first(firsts[DELAY]), .is_last(lasts[DELAY]), .d(smoothed[pass]), .q(smoothed[pass+1]));
  end endgenerate

  // Less their mean, and over the number of ambiguities. A repair keeps the mean from before it.

  logic [TOTAL_WIDTH-1:0] total, usual;
  logic [WIDTH-1:0] offset;
  logic unused_usual;
  angle_t angle;
  log_gain_t log_gain_late;

  blindrx_rounded_quotient #(.WIDTH(TOTAL_WIDTH), .DIVISOR(longint'(SYMBOLS))) u_usual (
      .clk, .rst, .start(run == MEAN && lasts[LATENCY]), .dividend(total), .done(has_mean), .quotient(usual)
  );
  assign unused_usual = ^usual;
  always_ff @(posedge clk) begin
    if (valids[UNWRAPPED_DELAY] && run == MEAN) total <= total + TOTAL_WIDTH'(signed'(unwrapped));
    if (start) total <= '0;
    offset <= WIDTH'(AMBIGUITIES / 2) - WIDTH'(usual);
    angle <= angle_t'(signed'(unwrapped + offset) >>> ROTATION_BITS);
  end

  blindrx_delay #(.WIDTH($bits(log_gain)), .CYCLES(LATENCY - LOG_GAIN_LATENCY)) u_log_gain (.clk, .rst, .d(log_gain), .q(log_gain_late));
  blindrx_delay #(.WIDTH($bits(symbol)), .CYCLES(LATENCY - JUMP_DELAY)) u_found (.clk, .rst, .d(jump_symbol), .q(found_symbol));
  assign valid = valids[LATENCY] && run == ATTEMPT;
  assign motion = '{angle, log_gain_late};
endmodule
`endif
