`ifdef BLINDRX_PARITY_CHECKS
// Chooses the candidate with the most evidence, and the earlier of two equal ones. A retry passes over the one
// without any rotation, which has just failed. A second round through the candidates then looks for a rival: one
// that differs from the winner only by a rotation of the whole band, and comes within the margin of it.
module blindrx_check_choice (
    input  logic clk,
    input  logic rst,
    input  logic is_retry,
    input  logic has_evidence,
    input  logic [blindrx_pkg::EVIDENCE_WIDTH-1:0] weight,
    // The candidate in turn, from a blindrx_candidates.
    input  blindrx_checks_pkg::candidate_t candidate,
    output logic next,
    // For one cycle, once every result is on its way.
    output logic done,
    blindrx_stream.source m_turns,
    blindrx_stream.source m_evidence,
    blindrx_stream.source m_phase
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_checks_pkg::*;

  typedef enum logic [2:0] {WEIGH, REVIEW, SETTLE, SEND_PHASE, SEND_TURNS} state_e;
  state_e state;

  logic [CANDIDATES-1:0][EVIDENCE_WIDTH-1:0] weights;
  logic [bits(CANDIDATES)-1:0] unused_rank;
  logic signed [EVIDENCE_WIDTH-1:0] most;
  logic evidence_room, review, last_rank, is_eligible, has_winner;
  candidate_t winner;

  assign review = state == REVIEW && evidence_room;
  assign next = has_evidence || review;
  assign is_eligible = !is_retry || candidate != '0;
  blindrx_counter #(.COUNT(CANDIDATES)) u_rank (.clk, .rst, .step(next), .value(unused_rank), .last(last_rank));

  always_ff @(posedge clk) begin
    if (next) weights <= {weight, weights[CANDIDATES-1:1]};
    if (has_evidence && is_eligible && (!has_winner || signed'(weight) > most)) {has_winner, most, winner} <= {1'b1, weight, candidate};
    if (rst || done) has_winner <= 1'b0;
  end
  blindrx_stream_output #(.WIDTH(EVIDENCE_WIDTH), .LATENCY(0)) u_evidence (
      .clk, .rst, .room(evidence_room), .issue(review), .issue_last(last_rank), .data(weights[0]), .m(m_evidence)
  );

  // Rivals

  logic [EVIDENCE_WIDTH-1:0] margin;
  logic is_turned_whole, is_rival, resolved;
  rotation_t difference;

  always_comb begin
    difference = candidate[0] - winner[0];
    is_turned_whole = difference != '0;
    for (int segment = 1; segment < SEGMENT_COUNT; segment++) is_turned_whole &= candidate[segment] - winner[segment] == difference;
  end
  always_ff @(posedge clk) begin
    margin <= most - weights[0];
    is_rival <= review && is_eligible && is_turned_whole;
    if (is_rival && longint'(margin) < PHASE_MARGIN) resolved <= 1'b0;
    if (state == WEIGH) resolved <= 1'b1;
  end

  // Results

  logic phase_room, turns_room, send_phase, send_turn, last_segment;
  rotation_t relative;
  segment_t segment_sent;

  assign send_phase = state == SEND_PHASE && phase_room;
  assign send_turn = state == SEND_TURNS && turns_room;
  assign done = send_turn && last_segment;
  blindrx_counter #(.COUNT(SEGMENT_COUNT)) u_segment (.clk, .rst, .step(send_turn), .value(segment_sent), .last(last_segment));
  always_ff @(posedge clk) relative <= winner[segment_sent] - winner[0];

  blindrx_stream_output #(.WIDTH(PHASE_WORD), .LATENCY(0)) u_phase (
      .clk, .rst, .room(phase_room), .issue(send_phase), .issue_last(1'b1), .data({resolved, winner[0]}), .m(m_phase)
  );
  blindrx_stream_output #(.WIDTH(ROTATION_BITS), .LATENCY(REGISTER_LATENCY)) u_turns (
      .clk, .rst, .room(turns_room), .issue(HAS_SEGMENTS && send_turn), .issue_last(last_segment), .data(relative), .m(m_turns)
  );

  always_ff @(posedge clk) begin
    case (state)
      WEIGH:      if (has_evidence && last_rank) state <= REVIEW;
      REVIEW:     if (review && last_rank) state <= SETTLE;
      SETTLE:     state <= SEND_PHASE;
      SEND_PHASE: if (send_phase) state <= SEND_TURNS;
      default:    if (done) state <= WEIGH;
    endcase
    if (rst) state <= WEIGH;
  end
endmodule
`endif
