// Makes a block's output ports of a stream.
module blindrx_to_ports #(
    parameter int WIDTH = 1
) (
    blindrx_stream.sink s,
    output logic [WIDTH-1:0] tdata,
    output logic tlast,
    output logic tvalid,
    input  logic tready
);
  assign tdata = s.data;
  assign tlast = s.last;
  assign tvalid = s.valid;
  assign s.ready = tready;
endmodule
