// Phase selection as a block: a packet of LLRs for each phase candidate.
module blindrx_phase_select (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::LLR_WIDTH-1:0] s_llr_tdata,
    input  logic s_llr_tvalid,
    output logic s_llr_tready,
`ifdef BLINDRX_SEGMENT_PORTS
    input  logic [blindrx_math_pkg::bits(blindrx_design_pkg::USED)-1:0] s_cuts_tdata,
    input  logic s_cuts_tvalid,
    output logic s_cuts_tready,
    output logic [blindrx_design_pkg::ROTATION_BITS-1:0] m_turns_tdata,
    output logic m_turns_tlast,
    output logic m_turns_tvalid,
    input  logic m_turns_tready,
`endif
`ifdef BLINDRX_RETRY_INPUT
    input  logic [0:0] s_retry_tdata,
    input  logic s_retry_tvalid,
    output logic s_retry_tready,
`endif
    output logic [blindrx_pkg::EVIDENCE_WIDTH-1:0] m_evidence_tdata,
    output logic m_evidence_tlast,
    output logic m_evidence_tvalid,
    input  logic m_evidence_tready,
    output logic [blindrx_design_pkg::PHASE_WORD-1:0] m_phase_tdata,
    output logic m_phase_tlast,
    output logic m_phase_tvalid,
    input  logic m_phase_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_require #(HAS_SEGMENT_PORTS == HAS_SEGMENTS) segments_and_the_macro_BLINDRX_SEGMENT_PORTS_go_together ();

  blindrx_stream #(2 * LLR_WIDTH) llr (.clk, .rst);
  blindrx_stream #($bits(subcarrier_t)) cuts (.clk, .rst);
  blindrx_stream #(ROTATION_BITS) turns (.clk, .rst);
  blindrx_stream #(EVIDENCE_WIDTH) shown_evidence (.clk, .rst);
  blindrx_stream #(PHASE_WORD) phase (.clk, .rst);
  blindrx_stream #(1) retry (.clk, .rst);
  blindrx_trellis_loan idle_loan ();

  blindrx_from_ports #(2 * LLR_WIDTH) u_llr_port (.tdata(s_llr_tdata), .tvalid(s_llr_tvalid), .tready(s_llr_tready), .m(llr));
  blindrx_to_ports #(EVIDENCE_WIDTH) u_evidence_port (
      .s(shown_evidence), .tdata(m_evidence_tdata), .tlast(m_evidence_tlast), .tvalid(m_evidence_tvalid), .tready(m_evidence_tready)
  );
  blindrx_to_ports #(PHASE_WORD) u_phase_port (
      .s(phase), .tdata(m_phase_tdata), .tlast(m_phase_tlast), .tvalid(m_phase_tvalid), .tready(m_phase_tready)
  );
`ifdef BLINDRX_SEGMENT_PORTS
  blindrx_from_ports #($bits(subcarrier_t)) u_cuts_port (.tdata(s_cuts_tdata), .tvalid(s_cuts_tvalid), .tready(s_cuts_tready), .m(cuts));
  blindrx_to_ports #(ROTATION_BITS) u_turns_port (
      .s(turns), .tdata(m_turns_tdata), .tlast(m_turns_tlast), .tvalid(m_turns_tvalid), .tready(m_turns_tready)
  );
`else
  assign {cuts.data, cuts.last, cuts.valid, turns.ready} = '0;
`endif
`ifdef BLINDRX_RETRY_INPUT
  blindrx_from_ports u_retry_port (.tdata(s_retry_tdata), .tvalid(s_retry_tvalid), .tready(s_retry_tready), .m(retry));
`else
  assign {retry.data, retry.last, retry.valid} = '0;
`endif

  blindrx_phase_select_core u_core (
      .clk, .rst, .s_llr(llr), .s_cuts(cuts), .s_retry(retry), .m_turns(turns), .m_evidence(shown_evidence), .m_phase(phase),
      .loan(idle_loan)
  );
endmodule
