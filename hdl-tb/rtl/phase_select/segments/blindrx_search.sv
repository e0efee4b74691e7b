// Finds a phase correction for each segment. A trial rotates one run of neighbouring segments by every phase
// candidate, and the other segments likewise, and keeps the pair with the most evidence. That is AMBIGUITIES^2
// hypotheses, of which a pass over the frame weighs TRELLISES. The first wins a tie.
module blindrx_search #(
    parameter int ROTATIONS = 1,
    parameter bit BORROWS = 1'b0
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.sink s_cuts,
    // Each segment's correction relative to the first segment's; and, with those applied, the evidence for each
    // phase candidate of the whole band.
    blindrx_stream.source m_turns,
    blindrx_stream.source m_evidence,
    blindrx_trellis_loan.borrower loan
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WIDTH = TRIAL_WIDTH;
  localparam int STEP_DELAY = CARRIER_LATENCY + SEGMENT_OF_LATENCY + 3 * REGISTER_LATENCY;

  typedef logic [2*ROTATION_BITS-1:0] hypothesis_t;
  typedef enum logic [2:0] {LOAD, PASS, WEIGH, SETTLE, ADOPT, CONSIDER, SEND, FINISH} state_e;
  state_e state;

  // Passes

  logic [AMBIGUITIES-1:0][2*WIDTH-1:0] llrs;
  logic [TRELLISES-1:0][2*WIDTH-1:0] chosen;
  logic [$clog2(STEPS)-1:0] step;
  logic [SEGMENT_COUNT-1:0] in_run;
  logic [1:0] unused_flips;
  logic has_llrs, has_cuts, is_granted, last_beat, last_step, is_stepping, is_ending, last_hypothesis;
  rotation_t [SEGMENT_COUNT-1:0] corrections;
  segment_t [1:0] segments;
  hypothesis_t hypothesis;
  step_beat_t unused_beat;
  cuts_t cuts;

  blindrx_stream #(EVIDENCE_WIDTH) weighed (.clk, .rst);

  blindrx_collect #(.WIDTH($bits(subcarrier_t))) u_cuts (
      .clk, .rst, .s(s_cuts), .is_full(has_cuts), .words(cuts), .used(state == FINISH)
  );
  blindrx_clipped_llrs #(.ROTATIONS(ROTATIONS), .WIDTH(WIDTH)) u_llrs (
      .clk, .rst, .s_llr, .is_full(has_llrs), .used(state == FINISH), .cuts, .step, .llrs, .segments, .flips(unused_flips)
  );
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(state == PASS), .value(unused_beat), .last(last_beat));
  blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(state == PASS && last_beat), .value(step), .last(last_step));
  blindrx_trial #(.WIDTH(WIDTH)) u_trial (
      .clk, .turns(corrections), .in_run, .first_hypothesis(hypothesis & ~hypothesis_t'(TRELLISES - 1)), .llrs, .segments, .chosen
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(STEP_DELAY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({state == PASS, last_step}), .q({is_stepping, is_ending})
  );
  blindrx_evidence #(.COUNT(TRELLISES), .BORROWS(BORROWS)) u_evidence (
      .clk, .rst, .wants(has_llrs && has_cuts), .is_granted, .step(is_stepping), .last(is_ending), .llrs(chosen),
      .m_evidence(weighed), .loan
  );
  assign weighed.ready = 1'b1;
  blindrx_counter #(.COUNT(HYPOTHESES)) u_hypothesis (.clk, .rst, .step(weighed.valid), .value(hypothesis), .last(last_hypothesis));

  // The trial's best hypothesis

  logic signed [EVIDENCE_WIDTH-1:0] weights[HYPOTHESES], weight, most;
  logic has_weight, is_over;
  hypothesis_t weight_of;
  rotation_t of_run, of_rest;

  always_ff @(posedge clk) begin
    {has_weight, weight_of, weight} <= {weighed.valid, hypothesis, weighed.data};
    if (has_weight) weights[weight_of] <= weight;
    if (has_weight && (weight_of == '0 || weight > most)) {most, of_run, of_rest} <= {weight, weight_of};
    for (int segment = 0; segment < SEGMENT_COUNT; segment++) begin
      if (state == ADOPT) corrections[segment] <= corrections[segment] + (in_run[segment] ? of_run : of_rest);
    end
    if (state == LOAD) corrections <= '0;
  end
  blindrx_runs u_runs (
      .clk, .restart(state == LOAD), .next(state == ADOPT), .is_unchanged({of_run, of_rest} == '0), .in_run, .is_over
  );

  // Results. The first segment's correction counts as the whole band's phase. The last trial has already weighed
  // each of the band's candidates, as one of its hypotheses.

  logic corrections_room, evidence_room, owes_corrections, owes_evidence;
  logic send_correction, send_evidence, last_segment, last_rotation;
  logic [EVIDENCE_WIDTH-1:0] evidence;
  segment_t segment_sent;
  rotation_t rotation, more, relative;
  hypothesis_t whole_band;

  assign send_correction = owes_corrections && corrections_room;
  assign send_evidence = owes_evidence && evidence_room;
  assign more = rotation - corrections[0];
  blindrx_counter #(.COUNT(SEGMENT_COUNT)) u_segment (.clk, .rst, .step(send_correction), .value(segment_sent), .last(last_segment));
  blindrx_counter #(.COUNT(AMBIGUITIES)) u_rotation (.clk, .rst, .step(send_evidence), .value(rotation), .last(last_rotation));

  always_ff @(posedge clk) begin
    relative <= corrections[segment_sent] - corrections[0];
    whole_band <= {of_run + more, of_rest + more};
    evidence <= weights[whole_band];
  end
  blindrx_stream_output #(.WIDTH(ROTATION_BITS), .LATENCY(REGISTER_LATENCY)) u_corrections (
      .clk, .rst, .room(corrections_room), .issue(send_correction), .issue_last(last_segment), .data(relative), .m(m_turns)
  );
  blindrx_stream_output #(.WIDTH(EVIDENCE_WIDTH), .LATENCY(2 * REGISTER_LATENCY)) u_whole_band (
      .clk, .rst, .room(evidence_room), .issue(send_evidence), .issue_last(last_rotation), .data(evidence), .m(m_evidence)
  );

  always_ff @(posedge clk) begin
    if (state == CONSIDER) {owes_corrections, owes_evidence} <= {2{is_over}};
    if (rst || (send_correction && last_segment)) owes_corrections <= 1'b0;
    if (rst || (send_evidence && last_rotation)) owes_evidence <= 1'b0;

    case (state)
      LOAD:     if (has_llrs && has_cuts && is_granted) state <= PASS;
      PASS:     if (last_beat && last_step) state <= WEIGH;
      WEIGH:    if (weighed.valid && weighed.last) state <= last_hypothesis ? SETTLE : PASS;
      SETTLE:   state <= ADOPT;
      ADOPT:    state <= CONSIDER;
      CONSIDER: state <= is_over ? SEND : PASS;
      SEND:     if (!owes_corrections && !owes_evidence) state <= FINISH;
      default:  state <= LOAD;
    endcase
    if (rst) state <= LOAD;
  end
endmodule
