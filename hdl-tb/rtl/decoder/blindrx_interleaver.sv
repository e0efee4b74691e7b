// Puts extrinsic LLRs in the order sent.
module blindrx_interleaver
  import blindrx_pkg::*;
(
    input  logic clk,
    input  logic rst,
    input  logic [2*EXTRINSIC_WIDTH-1:0] s_coded_tdata,
    input  logic s_coded_tvalid,
    output logic s_coded_tready,
    output logic [2*EXTRINSIC_WIDTH-1:0] m_sent_tdata,
    output logic m_sent_tlast,
    output logic m_sent_tvalid,
    input  logic m_sent_tready
);
  blindrx_permute #(.WIDTH(EXTRINSIC_WIDTH), .BUFFERS(1), .TABLE(INTERLEAVER_ROM)) u_permute (
      .clk, .rst, .s_tdata(s_coded_tdata), .s_tvalid(s_coded_tvalid), .s_tready(s_coded_tready),
      .m_tdata(m_sent_tdata), .m_tlast(m_sent_tlast), .m_tvalid(m_sent_tvalid), .m_tready(m_sent_tready)
  );
endmodule
