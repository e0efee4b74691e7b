// Passes on a word a frame, and keeps a copy for a port. So the frame can go on before the port is read.
module blindrx_tap_off #(
    parameter int WIDTH = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s,
    blindrx_stream.source m,
    blindrx_stream.source m_copy
);
  blindrx_stream #(WIDTH) copy (.clk, .rst);

  blindrx_fork u_fork (
      .clk, .rst, .chosen(2'b11), .s_valid(s.valid), .s_ready(s.ready), .m_valid({m.valid, copy.valid}),
      .m_ready({m.ready, copy.ready})
  );
  assign {m.data, m.last, copy.data, copy.last} = {2{s.data, s.last}};
  blindrx_queue #(.WIDTH(WIDTH)) u_queue (.clk, .rst, .s(copy), .m(m_copy));
endmodule
