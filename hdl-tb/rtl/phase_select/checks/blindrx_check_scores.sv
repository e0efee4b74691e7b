`ifdef BLINDRX_PARITY_CHECKS
// Scores every hypothesis on the parity checks. From `start`, it reads the frame's steps once, and then gives the
// scores by choice and then by pattern, without a gap.
module blindrx_check_scores (
    input  logic clk,
    input  logic rst,
    input  logic start,
    output logic is_idle,
    output logic [$clog2(blindrx_design_pkg::STEPS)-1:0] step,
    // CHECK_READ_LATENCY after `step`.
    input  blindrx_checks_pkg::check_llr_t [blindrx_design_pkg::DEMAPPED-1:0][1:0] llrs,
    input  blindrx_design_pkg::segment_t [1:0] segments,
    input  logic [1:0] flips,
    output logic valid,
    output blindrx_checks_pkg::check_score_t score
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_checks_pkg::*;

  localparam int READ_STEPS = CHECKS > 0 ? SPAN_STEPS + (CHECKS - 1) * PERIOD_STEPS : 1;
  localparam int REST_CYCLES = CHECK_CYCLES - PERIOD_STEPS;
  localparam int SUM_LATENCY = MEMORY_LATENCY + REGISTER_LATENCY;
  localparam int TRANSFORM_LATENCY = PATTERNS - 1 + SEGMENT_COUNT;

  typedef enum logic [2:0] {CLEAR, IDLE, READ, REST, DRAIN, TRANSFORM} state_e;
  state_e state;

  // Reads. A step completes a check once the window is full, and then once in each period.

  logic [$clog2(SPAN_STEPS+PERIOD_STEPS)-1:0] missing_steps;
  logic [bits(READ_STEPS)-1:0] read_step;
  logic [bits(REST_CYCLES)-1:0] unused_rested;
  logic reads, ends_check, last_step, is_rested, shift, completes;

  assign reads = state == READ;
  assign is_idle = state == IDLE;
  assign ends_check = missing_steps == '0;
  assign step = $bits(step)'(read_step);
  blindrx_counter #(.COUNT(READ_STEPS)) u_step (.clk, .rst, .step(reads), .value(read_step), .last(last_step));
  blindrx_counter #(.COUNT(max(REST_CYCLES, 1))) u_rest (.clk, .rst, .step(state == REST), .value(unused_rested), .last(is_rested));
  always_ff @(posedge clk) begin
    if (reads) missing_steps <= ends_check ? $bits(missing_steps)'(PERIOD_STEPS - 1) : missing_steps - 1'b1;
    if (state == IDLE) missing_steps <= $bits(missing_steps)'(SPAN_STEPS - 1);
  end
  blindrx_delay #(.WIDTH(2), .CYCLES(CHECK_READ_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({reads, ends_check}), .q({shift, completes})
  );

  coded_bit_t [1:0] coded_bits;

  genvar place, digit;
  generate for (place = 0; place < 2; place++) begin : g_bit
    belief_t [DEMAPPED-1:0] beliefs;

    for (digit = 0; digit < DEMAPPED; digit++) begin : g_digit
      check_llr_t llr;
      assign llr = llrs[digit][place];
      assign beliefs[digit] = {llr[MAGNITUDE_WIDTH], ~MAGNITUDE_WIDTH'(llr[MAGNITUDE_WIDTH] ? -llr : llr)};
    end
    always_ff @(posedge clk) coded_bits[place] <= {segments[place], flips[place], beliefs};
  end endgenerate

  // The sums, and their transform

  belief_t [SEGMENT_COUNT-1:0][DEMAPPED-1:0] parts;
  logic [bits(CHOICES)-1:0] choice;
  logic has_parts, is_summed, visits, last_pattern, last_choice;
  pattern_t bin, pattern, index;
  check_score_t sum;

  assign visits = state == CLEAR || state == TRANSFORM;
  blindrx_counter #(.COUNT(PATTERNS)) u_pattern (.clk, .rst, .step(visits), .value(pattern), .last(last_pattern));
  blindrx_counter #(.COUNT(CHOICES)) u_choice (.clk, .rst, .step(visits && last_pattern), .value(choice), .last(last_choice));

  blindrx_check_parts u_parts (.clk, .rst, .shift, .completes, .coded_bits, .valid(has_parts), .parts, .bin);
  blindrx_check_sums u_sums (
      .clk, .rst, .valid(has_parts), .parts, .bin, .complete(is_summed), .clear(state == CLEAR), .read(state == TRANSFORM),
      .choice, .pattern, .sum
  );
  blindrx_delay #(.WIDTH(SEGMENT_COUNT), .CYCLES(SUM_LATENCY)) u_index (
      .clk, .rst, .d(state == TRANSFORM ? pattern : '0), .q(index)
  );
  blindrx_walsh_hadamard #(.STAGES(SEGMENT_COUNT), .WIDTH(CHECK_SCORE_WIDTH)) u_transform (
      .clk, .rst, .index, .d(CHECKS > 0 ? sum : '0), .q(score)
  );
  blindrx_delay #(.CYCLES(SUM_LATENCY + TRANSFORM_LATENCY), .CLEAR(1'b1)) u_valid (.clk, .rst, .d(state == TRANSFORM), .q(valid));

  always_ff @(posedge clk) begin
    case (state)
      CLEAR:   if (last_pattern && last_choice) state <= IDLE;
      IDLE:    if (start) state <= CHECKS > 0 ? READ : TRANSFORM;
      READ:    if (last_step) state <= DRAIN; else if (ends_check && REST_CYCLES > 0) state <= REST;
      REST:    if (is_rested) state <= READ;
      DRAIN:   if (is_summed) state <= TRANSFORM;
      default: if (last_pattern && last_choice) state <= CLEAR;
    endcase
    if (rst) state <= CLEAR;
  end
endmodule
`endif
