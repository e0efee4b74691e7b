// Keeps the latest packet of each slot. With `start`, it sends that of `read_slot`.
module blindrx_replay #(
    parameter int WIDTH = 1,
    parameter int WORDS = 1
) (
    input  logic clk,
    input  logic rst,
    input  logic write,
    input  blindrx_schedule_pkg::slot_t write_slot,
    input  logic [WIDTH-1:0] write_data,
    output logic is_written_last,
    input  logic start,
    output logic is_busy,
    // These hold while it is busy. The flag goes above each word.
    input  blindrx_schedule_pkg::slot_t read_slot,
    input  logic flag,
    blindrx_stream.source m
);
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int DEPTH = SLOTS * 2 ** bits(WORDS);

  typedef logic [$clog2(DEPTH)-1:0] address_t;

  logic [bits(WORDS)-1:0] write_word, read_word;
  logic [WIDTH-1:0] word;
  logic room, read, last_read, flag_late;

  assign read = is_busy && room;
  always_ff @(posedge clk) is_busy <= !rst && (start || (is_busy && !(read && last_read)));

  blindrx_counter #(.COUNT(WORDS)) u_written (.clk, .rst, .step(write), .value(write_word), .last(is_written_last));
  blindrx_counter #(.COUNT(WORDS)) u_read (.clk, .rst, .step(read), .value(read_word), .last(last_read));
  blindrx_ram #(.WIDTH(WIDTH), .DEPTH(DEPTH)) u_memory (
      .clk, .write, .write_address(address_t'({write_slot, write_word})), .write_data,
      .read_address(address_t'({read_slot, read_word})), .read_data(word)
  );
  blindrx_delay #(.CYCLES(MEMORY_LATENCY)) u_flag (.clk, .rst, .d(flag), .q(flag_late));
  blindrx_stream_output #(.WIDTH(WIDTH + 1), .LATENCY(MEMORY_LATENCY)) u_output (
      .clk, .rst, .room, .issue(read), .issue_last(last_read), .data({flag_late, word}), .m
  );
endmodule
