// Makes a stream of a block's input ports.
module blindrx_from_ports #(
    parameter int WIDTH = 1
) (
    input  logic [WIDTH-1:0] tdata,
    input  logic tvalid,
    output logic tready,
    blindrx_stream.source m
);
  assign m.data = tdata;
  assign m.last = 1'b0;
  assign m.valid = tvalid;
  assign tready = m.ready;
endmodule
