// Puts LLRs in the code's order, a trellis step a word, with phase candidate 0 lowest. Two buffers let
// passes follow without a gap.
module blindrx_deinterleaver_core #(
    parameter int ROTATIONS = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_sent,
    blindrx_stream.source m_coded
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  logic [1:0][$clog2(CODED_BITS)-1:0] entries;
  logic [1:0][PERMUTATION_WIDTH-1:0] sources;

  blindrx_permutation_table #(.DEINTERLEAVES(1'b1)) u_table (.clk, .address(entries), .data(sources));
  blindrx_permute #(.WIDTH(LLR_WIDTH), .BUFFERS(2), .IN_BITS(CELL_BITS), .IN_WORDS(CELLS), .ROTATIONS(ROTATIONS)) u_permute (
      .clk, .rst, .entries, .sources, .s_tdata(s_sent.data), .s_tvalid(s_sent.valid), .s_tready(s_sent.ready),
      .m_tdata(m_coded.data), .m_tlast(m_coded.last), .m_tvalid(m_coded.valid), .m_tready(m_coded.ready)
  );
endmodule
