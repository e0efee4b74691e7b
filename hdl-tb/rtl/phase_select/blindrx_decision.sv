// Takes each phase candidate's evidence, and decides after the last. The lower candidate wins a tie.
module blindrx_decision (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_evidence,
    blindrx_stream.source m_evidence,
    blindrx_stream.source m_phase
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  logic signed [EVIDENCE_WIDTH-1:0] evidence, best, runner_up;
  logic [EVIDENCE_WIDTH-1:0] margin;
  logic evidence_room, phase_room, take, last_rotation, is_new, resolved;
  rotation_t rotation, weighed, winner, winner_late;

  assign s_evidence.ready = evidence_room && phase_room;
  assign take = s_evidence.valid && s_evidence.ready;
  blindrx_counter #(.COUNT(AMBIGUITIES)) u_rotation (.clk, .rst, .step(take), .value(rotation), .last(last_rotation));

  always_ff @(posedge clk) begin
    {is_new, weighed, evidence} <= {take, rotation, s_evidence.data};
    if (is_new) begin
      if (weighed == '0 || evidence > best) {best, runner_up, winner} <= {evidence, best, weighed};
      else if (weighed == rotation_t'(1) || evidence > runner_up) runner_up <= evidence;
    end
    margin <= best - runner_up;
    resolved <= longint'(margin) >= PHASE_MARGIN;
  end
  blindrx_delay #(.WIDTH(ROTATION_BITS), .CYCLES(2 * REGISTER_LATENCY)) u_winner (.clk, .rst, .d(winner), .q(winner_late));

  blindrx_stream_output #(.WIDTH(EVIDENCE_WIDTH), .LATENCY(REGISTER_LATENCY)) u_evidence (
      .clk, .rst, .room(evidence_room), .issue(take), .issue_last(last_rotation), .data(evidence), .m(m_evidence)
  );
  blindrx_stream_output #(.WIDTH(PHASE_WORD), .LATENCY(4 * REGISTER_LATENCY)) u_phase (
      .clk, .rst, .room(phase_room), .issue(take && last_rotation), .issue_last(1'b1),
      .data({resolved, resolved ? winner_late : rotation_t'(0)}), .m(m_phase)
  );
endmodule
