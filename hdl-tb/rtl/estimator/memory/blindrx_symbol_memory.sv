// A word for each OFDM symbol of each slot. It is written in order, and read a row at a time. MEMORY_LATENCY.
module blindrx_symbol_memory #(
    parameter int WIDTH = 1,
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic write,
    input  blindrx_schedule_pkg::slot_t write_slot,
    input  logic [WIDTH-1:0] write_data,
    input  blindrx_schedule_pkg::slot_t slot,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    output logic [LANES-1:0][WIDTH-1:0] words
);
  import blindrx_math_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int DEPTH = SLOTS * 2 ** bits(ROWS);

  typedef logic [$clog2(DEPTH)-1:0] address_t;

  logic [bits(ROWS)-1:0] write_row;
  logic [bits(LANES)-1:0] lane;
  logic unused_last;

  blindrx_symbol_counter #(.LANES(LANES)) u_symbol (.clk, .rst, .step(write), .row(write_row), .lane, .last(unused_last));

  genvar bank;
  generate for (bank = 0; bank < LANES; bank++) begin : g_bank
    blindrx_ram #(.WIDTH(WIDTH), .DEPTH(DEPTH)) u_bank (
        .clk, .write(write && lane == bank), .write_address(address_t'({write_slot, write_row})), .write_data,
        .read_address(address_t'({slot, row})), .read_data(words[bank])
    );
  end endgenerate
endmodule
