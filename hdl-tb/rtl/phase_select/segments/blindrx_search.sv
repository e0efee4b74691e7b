// Turns each run of segments against the rest, and keeps what has the most evidence. A trial weighs ORDER^2
// hypotheses, TRELLISES in each lap of the frame. The first wins a tie.
module blindrx_search #(
    parameter int ROTATIONS = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.sink s_cuts,
    // Each segment's turn against the first one's, and with those, the evidence for each rotation of the whole band.
    blindrx_stream.source m_turns,
    blindrx_stream.source m_evidence
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WIDTH = min(LLR_WIDTH, $clog2(MOST_SEGMENT_LLR + 1) + 1);
  localparam int STEP_DELAY = CARRIER_LATENCY + SEGMENT_OF_LATENCY + 3 * REGISTER_LATENCY;

  typedef logic [2*CELL_BITS-1:0] hypothesis_t;
  typedef enum logic [2:0] {LOAD, LAP, WEIGH, SETTLE, ADOPT, CONSIDER, SEND, FINISH} state_e;
  state_e state;

  // Laps

  logic [ORDER-1:0][2*WIDTH-1:0] llrs;
  logic [TRELLISES-1:0][2*WIDTH-1:0] chosen;
  logic [$clog2(STEPS)-1:0] step;
  logic [SEGMENT_COUNT-1:0] in_run;
  logic has_llrs, has_cuts, last_step, is_stepping, is_ending, last_hypothesis;
  point_t [SEGMENT_COUNT-1:0] turns;
  segment_t [1:0] segments;
  hypothesis_t hypothesis;
  cuts_t cuts;

  blindrx_stream #(EVIDENCE_WIDTH) weighed (.clk, .rst);

  blindrx_collect #(.WIDTH($bits(subcarrier_t))) u_cuts (
      .clk, .rst, .s(s_cuts), .is_full(has_cuts), .words(cuts), .used(state == FINISH)
  );
  blindrx_clipped_llrs #(.ROTATIONS(ROTATIONS), .WIDTH(WIDTH)) u_llrs (
      .clk, .rst, .s_llr, .is_full(has_llrs), .used(state == FINISH), .cuts, .step, .llrs, .segments
  );
  blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(state == LAP), .value(step), .last(last_step));
  blindrx_trial #(.WIDTH(WIDTH)) u_trial (
      .clk, .turns, .in_run, .first_hypothesis(hypothesis & ~hypothesis_t'(TRELLISES - 1)), .llrs, .segments, .chosen
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(STEP_DELAY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({state == LAP, last_step}), .q({is_stepping, is_ending})
  );
  blindrx_evidence #(.COUNT(TRELLISES), .IN_WIDTH(WIDTH)) u_evidence (
      .clk, .rst, .step(is_stepping), .last(is_ending), .llrs(chosen), .m_evidence(weighed)
  );
  assign weighed.ready = 1'b1;
  blindrx_counter #(.COUNT(HYPOTHESES)) u_hypothesis (.clk, .rst, .step(weighed.valid), .value(hypothesis), .last(last_hypothesis));

  // The trial's best hypothesis

  logic signed [EVIDENCE_WIDTH-1:0] weights[HYPOTHESES], weight, most;
  logic has_weight, is_over;
  hypothesis_t weight_of;
  point_t of_run, of_rest;

  always_ff @(posedge clk) begin
    {has_weight, weight_of, weight} <= {weighed.valid, hypothesis, weighed.data};
    if (has_weight) weights[weight_of] <= weight;
    if (has_weight && (weight_of == '0 || weight > most)) {most, of_run, of_rest} <= {weight, weight_of};
    for (int segment = 0; segment < SEGMENT_COUNT; segment++) begin
      if (state == ADOPT) turns[segment] <= turns[segment] + (in_run[segment] ? of_run : of_rest);
    end
    if (state == LOAD) turns <= '0;
  end
  blindrx_runs u_runs (
      .clk, .restart(state == LOAD), .next(state == ADOPT), .is_unchanged({of_run, of_rest} == '0), .in_run, .is_over
  );

  // Results. The first segment's turn stays with the whole band, whose rotations are hypotheses of the last trial.

  logic turns_room, evidence_room, owes_turns, owes_evidence, send_turn, send_evidence, last_segment, last_rotation;
  logic [EVIDENCE_WIDTH-1:0] evidence;
  segment_t segment_sent;
  point_t rotation, more, relative;
  hypothesis_t whole_band;

  assign send_turn = owes_turns && turns_room;
  assign send_evidence = owes_evidence && evidence_room;
  assign more = rotation - turns[0];
  blindrx_counter #(.COUNT(SEGMENT_COUNT)) u_segment (.clk, .rst, .step(send_turn), .value(segment_sent), .last(last_segment));
  blindrx_counter #(.COUNT(ORDER)) u_rotation (.clk, .rst, .step(send_evidence), .value(rotation), .last(last_rotation));

  always_ff @(posedge clk) begin
    relative <= turns[segment_sent] - turns[0];
    whole_band <= {of_run + more, of_rest + more};
    evidence <= weights[whole_band];
  end
  blindrx_stream_output #(.WIDTH(CELL_BITS), .LATENCY(REGISTER_LATENCY)) u_turns (
      .clk, .rst, .room(turns_room), .issue(send_turn), .issue_last(last_segment), .data(relative), .m(m_turns)
  );
  blindrx_stream_output #(.WIDTH(EVIDENCE_WIDTH), .LATENCY(2 * REGISTER_LATENCY)) u_whole_band (
      .clk, .rst, .room(evidence_room), .issue(send_evidence), .issue_last(last_rotation), .data(evidence), .m(m_evidence)
  );

  always_ff @(posedge clk) begin
    if (state == CONSIDER) {owes_turns, owes_evidence} <= {2{is_over}};
    if (rst || (send_turn && last_segment)) owes_turns <= 1'b0;
    if (rst || (send_evidence && last_rotation)) owes_evidence <= 1'b0;

    case (state)
      LOAD:     if (has_llrs && has_cuts) state <= LAP;
      LAP:      if (last_step) state <= WEIGH;
      WEIGH:    if (weighed.valid && weighed.last) state <= last_hypothesis ? SETTLE : LAP;
      SETTLE:   state <= ADOPT;
      ADOPT:    state <= CONSIDER;
      CONSIDER: state <= is_over ? SEND : LAP;
      SEND:     if (!owes_turns && !owes_evidence) state <= FINISH;
      default:  state <= LOAD;
    endcase
    if (rst) state <= LOAD;
  end
endmodule
