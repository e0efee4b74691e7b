// Puts LLRs in the code's order. Two buffers let phase selection's passes follow without a gap.
module blindrx_deinterleaver
  import blindrx_pkg::*;
(
    input  logic clk,
    input  logic rst,
    input  logic [2*LLR_WIDTH-1:0] s_sent_tdata,
    input  logic s_sent_tvalid,
    output logic s_sent_tready,
    output logic [2*LLR_WIDTH-1:0] m_coded_tdata,
    output logic m_coded_tlast,
    output logic m_coded_tvalid,
    input  logic m_coded_tready
);
  blindrx_permute #(.WIDTH(LLR_WIDTH), .BUFFERS(2), .TABLE(DEINTERLEAVER_ROM)) u_permute (
      .clk, .rst, .s_tdata(s_sent_tdata), .s_tvalid(s_sent_tvalid), .s_tready(s_sent_tready),
      .m_tdata(m_coded_tdata), .m_tlast(m_coded_tlast), .m_tvalid(m_coded_tvalid), .m_tready(m_coded_tready)
  );
endmodule
