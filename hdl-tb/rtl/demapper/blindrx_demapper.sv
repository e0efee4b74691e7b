// The demapper as a block: one phase candidate a pass.
module blindrx_demapper (
    input  logic clk,
    input  logic rst,
    input  logic [blindrx_design_pkg::SYMBOL_WORD-1:0] s_symbol_tdata,
    input  logic s_symbol_tvalid,
    output logic s_symbol_tready,
`ifdef BLINDRX_PRIOR_PORT
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] s_prior_tdata,
    input  logic s_prior_tvalid,
    output logic s_prior_tready,
`endif
    output logic [blindrx_design_pkg::CELL_BITS*blindrx_pkg::LLR_WIDTH-1:0] m_llr_tdata,
    output logic m_llr_tlast,
    output logic m_llr_tvalid,
    input  logic m_llr_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_require #(HAS_PRIOR_PORT != HAS_INDEPENDENT_BITS) natural_qpsk_8psk_and_qam_alone_need_the_macro_BLINDRX_PRIOR_PORT ();

  blindrx_stream #(CELL_WORD) cells (.clk, .rst);
  blindrx_stream #(CELL_BITS * LLR_WIDTH) llr (.clk, .rst);

`ifdef BLINDRX_PRIOR_PORT
  assign cells.data = {s_prior_tdata, s_symbol_tdata};
  assign cells.valid = s_symbol_tvalid && s_prior_tvalid;
  assign cells.last = 1'b0;
  assign s_symbol_tready = cells.ready && s_prior_tvalid;
  assign s_prior_tready = cells.ready && s_symbol_tvalid;
`else
  blindrx_from_ports #(CELL_WORD) u_symbol_port (.tdata(s_symbol_tdata), .tvalid(s_symbol_tvalid), .tready(s_symbol_tready), .m(cells));
`endif
  blindrx_to_ports #(CELL_BITS * LLR_WIDTH) u_llr_port (
      .s(llr), .tdata(m_llr_tdata), .tlast(m_llr_tlast), .tvalid(m_llr_tvalid), .tready(m_llr_tready)
  );

  blindrx_demapper_core u_core (.clk, .rst, .s_cell(cells), .m_llr(llr));
endmodule
