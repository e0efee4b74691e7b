`ifdef BLINDRX_PARITY_CHECKS
// The search on parity checks. It scores every phase candidate of every segment, and the trellis then weighs the
// best CANDIDATES of those hypotheses, TRELLISES in a pass.
module blindrx_check_search #(
    parameter int ROTATIONS = 1,
    parameter bit BORROWS = 1'b0
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.sink s_cuts,
    blindrx_stream.sink s_retry,
    blindrx_stream.source m_turns,
    blindrx_stream.source m_evidence,
    blindrx_stream.source m_phase,
    blindrx_trellis_loan.borrower loan
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_checks_pkg::*;

  localparam int PASSES = CANDIDATES / TRELLISES;
  localparam format_t CHECK_FORMAT = format_of(MAGNITUDE_WIDTH + 1, CHECK_FRAC, rounding_of(METRIC_FORMAT), WRAP);

  typedef logic [$clog2(STEPS)-1:0] step_t;
  typedef enum logic [2:0] {LOAD, SCORE, BORROW, PASS, WEIGH, CHOOSE} state_e;
  state_e state;

  // The inputs

  logic [2*DEMAPPED*TRIAL_WIDTH-1:0] clipped;
  logic [1:0] read_flips, flips;
  logic has_llrs, has_cuts, has_retry, is_retry, is_idle, start, done;
  check_llr_t [DEMAPPED-1:0][1:0] llrs;
  segment_t [1:0] read_segments, segments;
  step_t scored_step, weighed_step;
  cuts_t cuts;

  generate if (HAS_SEGMENTS) begin : g_cuts
    blindrx_collect #(.WIDTH($bits(subcarrier_t))) u_cuts (.clk, .rst, .s(s_cuts), .is_full(has_cuts), .words(cuts), .used(done));
  end else begin : g_whole_band
    assign {s_cuts.ready, has_cuts, cuts} = {2'b01, cuts_t'(0)};
  end endgenerate

  assign start = state == LOAD && is_idle && has_llrs && has_cuts && has_retry;
  assign has_retry = !TAKES_RETRIES || s_retry.valid;
  always_ff @(posedge clk) begin
    s_retry.ready <= !rst && TAKES_RETRIES && start;
    if (start) is_retry <= TAKES_RETRIES && s_retry.data;
  end

  blindrx_clipped_llrs #(.ROTATIONS(ROTATIONS), .WIDTH(TRIAL_WIDTH)) u_llrs (
      .clk, .rst, .s_llr, .is_full(has_llrs), .used(done), .cuts, .step(state == SCORE ? scored_step : weighed_step),
      .llrs(clipped), .segments(read_segments), .flips(read_flips)
  );
  blindrx_narrow #(.IN_WIDTH(TRIAL_WIDTH), .IN_FRAC(LLR_FRAC), .FORMAT(CHECK_FORMAT), .PARTS(2 * DEMAPPED)) u_quantised (
      .clk, .d(clipped), .q(llrs)
  );
  always_ff @(posedge clk) {segments, flips} <= {read_segments, read_flips};

  // The candidates

  logic has_score, has_candidates, next;
  check_score_t score;
  candidate_t [TRELLISES-1:0] candidates;

  blindrx_check_scores u_scores (
      .clk, .rst, .start, .is_idle, .step(scored_step), .llrs, .segments, .flips, .valid(has_score), .score
  );
  blindrx_candidates u_candidates (
      .clk, .rst, .clear(state == LOAD), .cuts, .valid(has_score), .score, .complete(has_candidates), .next, .firsts(candidates)
  );

  // Their evidence

  logic [TRELLISES-1:0][1:0][TRIAL_WIDTH-1:0] chosen;
  logic [bits(PASSES)-1:0] unused_pass;
  logic is_granted, last_beat, last_step, last_pass, is_stepping, is_ending, pass_ends;
  step_beat_t unused_beat;

  blindrx_stream #(EVIDENCE_WIDTH) weighed (.clk, .rst);

  assign weighed.ready = 1'b1;
  assign pass_ends = weighed.valid && weighed.last;
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(state == PASS), .value(unused_beat), .last(last_beat));
  blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(state == PASS && last_beat), .value(weighed_step), .last(last_step));
  blindrx_counter #(.COUNT(PASSES)) u_pass (.clk, .rst, .step(pass_ends), .value(unused_pass), .last(last_pass));
  blindrx_delay #(.WIDTH(2), .CYCLES(CHECK_READ_LATENCY + 2 * REGISTER_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({state == PASS, last_step}), .q({is_stepping, is_ending})
  );

  genvar own, place;
  generate for (own = 0; own < TRELLISES; own++) begin : g_hypothesis
    for (place = 0; place < 2; place++) begin : g_bit
      logic signed [MAGNITUDE_WIDTH:0] llr;
      logic [bits(DEMAPPED)-1:0] digit;
      logic is_flipped;
      rotation_t rotation;

      assign rotation = candidates[own][segments[place]];
      assign digit = $bits(digit)'(rotation) & $bits(digit)'(DEMAPPED - 1);
      always_ff @(posedge clk) begin
        {llr, is_flipped} <= {llrs[digit][place], flips[place] && rotation[DIGIT_BITS]};
        chosen[own][place] <= (is_flipped ? -TRIAL_WIDTH'(llr) : TRIAL_WIDTH'(llr)) << CHECK_SHIFT;
      end
    end
  end endgenerate

  blindrx_evidence #(.COUNT(TRELLISES), .BORROWS(BORROWS)) u_evidence (
      .clk, .rst, .wants(state == BORROW || state == PASS || state == WEIGH), .is_granted, .step(is_stepping), .last(is_ending),
      .llrs(chosen), .m_evidence(weighed), .loan
  );
  blindrx_check_choice u_choice (
      .clk, .rst, .is_retry, .has_evidence(weighed.valid), .weight(weighed.data), .candidate(candidates[0]), .next, .done,
      .m_turns, .m_evidence, .m_phase
  );

  always_ff @(posedge clk) begin
    case (state)
      LOAD:    if (start) state <= SCORE;
      SCORE:   if (has_candidates) state <= BORROW;
      BORROW:  if (is_granted) state <= PASS;
      PASS:    if (last_beat && last_step) state <= WEIGH;
      WEIGH:   if (pass_ends) state <= last_pass ? CHOOSE : PASS;
      default: if (done) state <= LOAD;
    endcase
    if (rst) state <= LOAD;
  end
endmodule
`endif
