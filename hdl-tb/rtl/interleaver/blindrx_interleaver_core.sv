// Puts extrinsic LLRs, or coded bits, in transmit order, a cell a word.
module blindrx_interleaver_core #(
    parameter int WIDTH = blindrx_pkg::EXTRINSIC_WIDTH,
    parameter int BUFFERS = 1,
    // The last trellis step comes first, as from the backward recursion.
    parameter bit IS_REVERSED = 1'b0
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_coded,
    blindrx_stream.source m_sent
);
  import blindrx_design_pkg::*;

  logic [CELL_BITS-1:0][$clog2(SENT_BITS)-1:0] entries;
  logic [CELL_BITS-1:0][PERMUTATION_WIDTH-1:0] sources;

  blindrx_permutation_table #(.PORTS(CELL_BITS)) u_table (.clk, .address(entries), .data(sources));
  blindrx_permute #(
      .WIDTH(WIDTH), .BUFFERS(BUFFERS), .OUT_BITS(CELL_BITS), .OUT_WORDS(CELLS), .IS_REVERSED(IS_REVERSED)
  ) u_permute (
      .clk, .rst, .entries, .sources, .s_tdata(s_coded.data), .s_tvalid(s_coded.valid), .s_tready(s_coded.ready),
      .m_tdata(m_sent.data), .m_tlast(m_sent.last), .m_tvalid(m_sent.valid), .m_tready(m_sent.ready)
  );
endmodule
