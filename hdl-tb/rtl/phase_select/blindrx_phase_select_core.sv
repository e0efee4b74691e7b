// Resolves the phase ambiguity. It weighs the phase candidates of the whole band, or searches those of each
// segment, and then decides. A packet of LLRs holds ROTATIONS candidates side by side.
module blindrx_phase_select_core #(
    parameter int ROTATIONS = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.sink s_cuts,
    blindrx_stream.source m_turns,
    blindrx_stream.source m_evidence,
    blindrx_stream.source m_phase
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  // No parent may have a stream of this name, since some versions of Verilator would connect the parent's.
  blindrx_stream #(EVIDENCE_WIDTH) evidence (.clk, .rst);

  generate if (HAS_SEGMENTS) begin : g_segments
    blindrx_search #(.ROTATIONS(ROTATIONS)) u_search (.clk, .rst, .s_llr, .s_cuts, .m_turns, .m_evidence(evidence));
  end else begin : g_whole_band
    logic [$clog2(STEPS)-1:0] unused_step;
    logic take, last_step;

    assign take = s_llr.valid && s_llr.ready;
    blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(take), .value(unused_step), .last(last_step));
    always_ff @(posedge clk) begin
      if (take && last_step) s_llr.ready <= 1'b0;
      if (rst || (evidence.valid && evidence.ready && evidence.last)) s_llr.ready <= 1'b1;
    end
    blindrx_evidence #(.COUNT(ROTATIONS)) u_evidence (
        .clk, .rst, .step(take), .last(last_step), .llrs(s_llr.data), .m_evidence(evidence)
    );
    assign {s_cuts.ready, m_turns.data, m_turns.last, m_turns.valid} = '0;
  end endgenerate

  blindrx_decision u_decision (.clk, .rst, .s_evidence(evidence), .m_evidence, .m_phase);
endmodule
