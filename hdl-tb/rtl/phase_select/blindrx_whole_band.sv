// Weighs the phase candidates of the whole band as their LLRs arrive, ROTATIONS to a packet.
module blindrx_whole_band #(
    parameter int ROTATIONS = 1,
    parameter bit BORROWS = 1'b0
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.source m_evidence,
    blindrx_trellis_loan.borrower loan
);
  import blindrx_design_pkg::*;

  logic [$clog2(STEPS)-1:0] unused_step;
  logic is_open, is_busy, is_granted, take, last_beat, last_step, is_given;
  step_beat_t unused_beat;

  assign take = s_llr.valid && is_open && is_granted;
  assign s_llr.ready = is_open && is_granted && last_beat;
  assign is_given = m_evidence.valid && m_evidence.ready && m_evidence.last;

  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(take), .value(unused_beat), .last(last_beat));
  blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(take && last_beat), .value(unused_step), .last(last_step));
  always_ff @(posedge clk) begin
    if (take) is_busy <= 1'b1;
    if (take && last_beat && last_step) is_open <= 1'b0;
    if (rst || is_given) {is_open, is_busy} <= 2'b10;
  end

  blindrx_evidence #(.COUNT(ROTATIONS), .BORROWS(BORROWS)) u_evidence (
      .clk, .rst, .wants(is_busy || s_llr.valid), .is_granted, .step(take), .last(last_step), .llrs(s_llr.data), .m_evidence, .loan
  );
endmodule
