// The interleaver with AXI4-Stream ports: codeword order in, transmission order out.
module blindrx_interleaver (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::EXTRINSIC_WIDTH-1:0] s_coded_tdata,
    input  logic s_coded_tvalid,
    output logic s_coded_tready,
    output logic [blindrx_design_pkg::PRIOR_WORD-1:0] m_sent_tdata,
    output logic m_sent_tlast,
    output logic m_sent_tvalid,
    input  logic m_sent_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_stream #(2 * EXTRINSIC_WIDTH) coded (.clk, .rst);
  blindrx_stream #(PRIOR_WORD) sent (.clk, .rst);

  blindrx_from_ports #(2 * EXTRINSIC_WIDTH) u_coded_port (.tdata(s_coded_tdata), .tvalid(s_coded_tvalid), .tready(s_coded_tready), .m(coded));
  blindrx_to_ports #(PRIOR_WORD) u_sent_port (
      .s(sent), .tdata(m_sent_tdata), .tlast(m_sent_tlast), .tvalid(m_sent_tvalid), .tready(m_sent_tready)
  );

  blindrx_interleaver_core u_core (.clk, .rst, .s_coded(coded), .m_sent(sent));
endmodule
