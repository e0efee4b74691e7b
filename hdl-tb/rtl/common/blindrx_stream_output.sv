// blindrx_output, for a pipeline that ends in a stream.
module blindrx_stream_output #(
    parameter int WIDTH   = 1,
    parameter int LATENCY = 1
) (
    input  logic clk,
    input  logic rst,
    output logic room,
    input  logic issue,
    input  logic issue_last,
    input  logic [WIDTH-1:0] data,
    blindrx_stream.source m
);
  blindrx_output #(.WIDTH(WIDTH), .LATENCY(LATENCY)) u_output (
      .clk, .rst, .room, .issue, .issue_last, .data,
      .m_tdata(m.data), .m_tlast(m.last), .m_tvalid(m.valid), .m_tready(m.ready)
  );
endmodule
