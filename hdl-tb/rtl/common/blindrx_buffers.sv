// Who owns which of one or two packet buffers: the writer fills them in turn, the reader follows.
module blindrx_buffers #(
    parameter int BUFFERS = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic filled,
    input  logic emptied,
    output logic can_write,
    output logic can_read,
    output logic write_buffer,
    output logic read_buffer
);
  logic [1:0] full;

  assign can_write = !full[write_buffer];
  assign can_read  = full[read_buffer];

  always_ff @(posedge clk) begin
    if (filled) begin
      full[write_buffer] <= 1'b1;
      write_buffer <= BUFFERS == 2 && !write_buffer;
    end
    if (emptied) begin
      full[read_buffer] <= 1'b0;
      read_buffer <= BUFFERS == 2 && !read_buffer;
    end
    if (rst) {full, write_buffer, read_buffer} <= '0;
  end
endmodule
