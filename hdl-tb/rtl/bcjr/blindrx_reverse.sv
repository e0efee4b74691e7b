// Takes a word for each trellis step, last step first, and gives them back in natural order. Its caller
// adds the blindrx_output, so that each part of a word can go to a stream of its own.
module blindrx_reverse #(
    parameter int WIDTH = 1,
    parameter int BUFFERS = 1
) (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s,
    input  logic room,
    output logic issue,
    output logic last_step,
    // The steps after the payload's last are the code's tail.
    output logic in_payload,
    output logic last_of_payload,
    // MEMORY_LATENCY after `issue`.
    output logic [WIDTH-1:0] data
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  typedef logic [$clog2(STEPS)-1:0] step_t;

  logic write, can_read, write_buffer, read_buffer;
  step_t write_step, read_step;

  assign write = s.valid && s.ready;
  assign issue = can_read && room;
  assign last_of_payload = read_step == step_t'(PAYLOAD_BITS - 1);

  blindrx_buffers #(.BUFFERS(BUFFERS)) u_buffers (
      .clk, .rst, .filled(write && s.last), .emptied(issue && last_step), .can_write(s.ready), .can_read, .write_buffer,
      .read_buffer
  );
  blindrx_counter #(.COUNT(STEPS)) u_read (.clk, .rst, .step(issue), .value(read_step), .last(last_step));
  blindrx_packet_ram #(.WIDTH(WIDTH), .WORDS(STEPS), .BUFFERS(BUFFERS)) u_memory (
      .clk, .write, .write_buffer, .write_word(write_step), .write_data(s.data),
      .read_buffer, .read_word(read_step), .read_data(data)
  );

  always_ff @(posedge clk) begin
    if (write) write_step <= write_step - 1'b1;
    if (rst || (write && s.last)) write_step <= step_t'(STEPS - 1);
    if (issue && last_of_payload) in_payload <= 1'b0;
    if (rst || (issue && last_step)) in_payload <= 1'b1;
  end
endmodule
