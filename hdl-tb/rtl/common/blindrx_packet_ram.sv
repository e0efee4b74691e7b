// A RAM for one or two packets of WORDS words, addressed by buffer and word. blindrx_buffers says which buffer
// is whose. MEMORY_LATENCY.
module blindrx_packet_ram #(
    parameter int WIDTH = 1,
    parameter int WORDS = 2,
    parameter int BUFFERS = 1
) (
    input  logic clk,
    input  logic write,
    input  logic write_buffer,
    input  logic [$clog2(WORDS)-1:0] write_word,
    input  logic [WIDTH-1:0] write_data,
    input  logic read_buffer,
    input  logic [$clog2(WORDS)-1:0] read_word,
    output logic [WIDTH-1:0] read_data
);
  typedef logic [$clog2(BUFFERS*WORDS)-1:0] address_t;

  // The buffer is the lowest bit, so that no address goes unused, whatever WORDS is.
  function automatic address_t address(logic [$clog2(WORDS)-1:0] word, logic buffer);
    return BUFFERS == 2 ? address_t'({word, buffer}) : address_t'(word);
  endfunction

  blindrx_ram #(.WIDTH(WIDTH), .DEPTH(BUFFERS * WORDS)) u_ram (
      .clk, .write, .write_address(address(write_word, write_buffer)), .write_data,
      .read_address(address(read_word, read_buffer)), .read_data
  );
endmodule
