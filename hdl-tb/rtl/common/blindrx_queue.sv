// A FIFO between two streams, each of whose words is a packet. It holds at least DEPTH-2 of them.
module blindrx_queue #(
    parameter int WIDTH = 1,
    parameter int DEPTH = 16
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s,
    blindrx_stream.source m
);
  blindrx_fifo #(.WIDTH(WIDTH), .DEPTH(DEPTH)) u_fifo (
      .clk, .rst, .write(s.valid && s.ready), .write_data(s.data), .room(s.ready),
      .m_tdata(m.data), .m_tvalid(m.valid), .m_tready(m.ready)
  );
  assign m.last = 1'b1;
endmodule
