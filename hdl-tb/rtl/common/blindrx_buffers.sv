// Who owns which of one or two packet buffers: the writer fills them in turn, the reader follows.
module blindrx_buffers #(
    parameter int BUFFERS = 2,
    // How long the reader's pipeline goes on reading after `emptied`. The writer waits that long.
    parameter int LINGER  = 0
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
  logic [LINGER:0] since_emptied, lingering;

  assign lingering = since_emptied & ~({(LINGER + 1) {1'b1}} << LINGER);
  assign can_write = !full[write_buffer] && lingering == '0;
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
    since_emptied <= (LINGER + 1)'({lingering, emptied});
    if (rst) {full, write_buffer, read_buffer, since_emptied} <= '0;
  end
endmodule
