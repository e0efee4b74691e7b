// The decoder as a block, with its results in natural order. Its two outputs advance together, so neither may
// wait for the other's end.
module blindrx_bcjr (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::LLR_WIDTH-1:0] s_llr_tdata,
    input  logic s_llr_tvalid,
    output logic s_llr_tready,
    output logic [2*blindrx_pkg::EXTRINSIC_WIDTH-1:0] m_extrinsic_tdata,
    output logic m_extrinsic_tlast,
    output logic m_extrinsic_tvalid,
    input  logic m_extrinsic_tready,
    output logic [0:0] m_bits_tdata,
    output logic m_bits_tlast,
    output logic m_bits_tvalid,
    input  logic m_bits_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  blindrx_stream #(2 * LLR_WIDTH) llr (.clk, .rst);
  blindrx_stream #(RESULT_WORD) results (.clk, .rst);
  blindrx_trellis_loan idle_loan ();

  logic [2*EXTRINSIC_WIDTH-1:0] extrinsic;
  logic extrinsic_room, bits_room, issue, last_step, in_payload, last_of_payload, payload_bit;

  blindrx_from_ports #(2 * LLR_WIDTH) u_llr_port (.tdata(s_llr_tdata), .tvalid(s_llr_tvalid), .tready(s_llr_tready), .m(llr));
  blindrx_bcjr_core u_core (.clk, .rst, .s_llr(llr), .m_result(results), .loan(idle_loan));
  blindrx_reverse #(.WIDTH(RESULT_WORD)) u_reverse (
      .clk, .rst, .s(results), .room(extrinsic_room && bits_room), .issue, .last_step, .in_payload, .last_of_payload,
      .data({extrinsic, payload_bit})
  );
  blindrx_output #(.WIDTH(2 * EXTRINSIC_WIDTH), .LATENCY(MEMORY_LATENCY)) u_extrinsic_output (
      .clk, .rst, .room(extrinsic_room), .issue, .issue_last(last_step), .data(extrinsic),
      .m_tdata(m_extrinsic_tdata), .m_tlast(m_extrinsic_tlast), .m_tvalid(m_extrinsic_tvalid), .m_tready(m_extrinsic_tready)
  );
  blindrx_output #(.LATENCY(MEMORY_LATENCY)) u_bits_output (
      .clk, .rst, .room(bits_room), .issue(issue && in_payload), .issue_last(last_of_payload), .data(payload_bit),
      .m_tdata(m_bits_tdata), .m_tlast(m_bits_tlast), .m_tvalid(m_bits_tvalid), .m_tready(m_bits_tready)
  );
endmodule
