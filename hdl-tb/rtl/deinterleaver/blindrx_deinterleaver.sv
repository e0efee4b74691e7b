// The deinterleaver as a block: one phase candidate a pass.
module blindrx_deinterleaver (
    input  logic clk,
    input  logic rst,
    input  logic [blindrx_design_pkg::CELL_BITS*blindrx_pkg::LLR_WIDTH-1:0] s_sent_tdata,
    input  logic s_sent_tvalid,
    output logic s_sent_tready,
    output logic [2*blindrx_pkg::LLR_WIDTH-1:0] m_coded_tdata,
    output logic m_coded_tlast,
    output logic m_coded_tvalid,
    input  logic m_coded_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_stream #(CELL_BITS * LLR_WIDTH) sent (.clk, .rst);
  blindrx_stream #(2 * LLR_WIDTH) coded (.clk, .rst);

  blindrx_from_ports #(CELL_BITS * LLR_WIDTH) u_sent_port (.tdata(s_sent_tdata), .tvalid(s_sent_tvalid), .tready(s_sent_tready), .m(sent));
  blindrx_to_ports #(2 * LLR_WIDTH) u_coded_port (
      .s(coded), .tdata(m_coded_tdata), .tlast(m_coded_tlast), .tvalid(m_coded_tvalid), .tready(m_coded_tready)
  );

  blindrx_deinterleaver_core u_core (.clk, .rst, .s_sent(sent), .m_coded(coded));
endmodule
