// Resolves the phase ambiguity. It weighs the phase candidates of the whole band, or searches those of each
// segment, and then decides. A packet of LLRs holds ROTATIONS candidates side by side.
module blindrx_phase_select_core #(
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
  import blindrx_design_pkg::*;

  // No parent may have a stream of this name, since some versions of Verilator would connect the parent's.
  blindrx_stream #(EVIDENCE_WIDTH) evidence (.clk, .rst);

  generate if (HAS_CHECKS) begin : g_checks
`ifdef BLINDRX_PARITY_CHECKS
    blindrx_check_search #(.ROTATIONS(ROTATIONS), .BORROWS(BORROWS)) u_search (
        .clk, .rst, .s_llr, .s_cuts, .s_retry, .m_turns, .m_evidence, .m_phase, .loan
    );
`endif
  end else begin : g_trellis
    if (HAS_SEGMENTS) begin : g_segments
      blindrx_search #(.ROTATIONS(ROTATIONS), .BORROWS(BORROWS)) u_search (
          .clk, .rst, .s_llr, .s_cuts, .m_turns, .m_evidence(evidence), .loan
      );
    end else begin : g_whole_band
      blindrx_whole_band #(.ROTATIONS(ROTATIONS), .BORROWS(BORROWS)) u_whole_band (.clk, .rst, .s_llr, .m_evidence(evidence), .loan);
      assign {s_cuts.ready, m_turns.data, m_turns.last, m_turns.valid} = '0;
    end
    blindrx_decision u_decision (.clk, .rst, .s_evidence(evidence), .m_evidence, .m_phase);
    assign s_retry.ready = 1'b0;
  end endgenerate
endmodule
