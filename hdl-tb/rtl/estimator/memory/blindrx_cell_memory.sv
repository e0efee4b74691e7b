// A word for each cell of several frames. It is written in transmit order, and read a row at a time:
// row r of a subcarrier is OFDM symbols r*LANES and up. Lanes past the frame's end read zero.
// CELL_MEMORY_LATENCY.
module blindrx_cell_memory #(
    parameter int WIDTH = 1,
    parameter int LANES = 1,
    parameter int BUFFERS = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic write,
    input  logic [blindrx_math_pkg::bits(BUFFERS)-1:0] write_buffer,
    input  logic [WIDTH-1:0] write_data,
    input  logic [blindrx_math_pkg::bits(BUFFERS)-1:0] buffer,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    // Everything reads as zero unless this is set.
    input  logic enable,
    output logic [LANES-1:0][WIDTH-1:0] cells
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int DEPTH = BUFFERS * ROWS * USED;
  localparam int LAST_LANE = (SYMBOLS - 1) % LANES;

  // A line is one row of one buffer.
  typedef logic [bits(BUFFERS*ROWS)-1:0] line_t;
  typedef logic [$clog2(DEPTH)-1:0] address_t;

  function automatic line_t line_of(int own_buffer, int own_row);
    return line_t'(index_product(own_row, BUFFERS, bits(BUFFERS + 1)) + (BUFFERS > 1 ? own_buffer : 0));
  endfunction

  function automatic address_t address_of(line_t line, subcarrier_t own_subcarrier);
    return address_t'(index_product(int'(line), USED, bits(USED + 1)) + int'(own_subcarrier));
  endfunction

  // Writes

  logic [bits(LANES)-1:0] lane, lane_late;
  logic [bits(ROWS)-1:0] write_row;
  logic [WIDTH-1:0] data_late;
  logic last_subcarrier, symbol_ends, unused_last, write_late;
  subcarrier_t write_subcarrier;
  address_t write_address;

  assign symbol_ends = write && last_subcarrier;
  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(write), .value(write_subcarrier), .last(last_subcarrier));
  blindrx_symbol_counter #(.LANES(LANES)) u_symbol (.clk, .rst, .step(symbol_ends), .row(write_row), .lane, .last(unused_last));
  always_ff @(posedge clk) begin
    {write_late, lane_late, data_late} <= {write, lane, write_data};
    write_address <= address_of(line_of(int'(write_buffer), int'(write_row)), write_subcarrier);
  end

  // Reads

  line_t read_line;
  subcarrier_t read_subcarrier;
  address_t read_address;
  logic enabled, enabled_past_end;

  always_ff @(posedge clk) begin
    read_line <= line_of(int'(buffer), int'(row));
    read_subcarrier <= subcarrier;
    read_address <= address_of(read_line, read_subcarrier);
  end
  blindrx_delay #(.WIDTH(2), .CYCLES(CELL_MEMORY_LATENCY - REGISTER_LATENCY)) u_enabled (
      .clk, .rst, .d({enable, enable && int'(row) != ROWS - 1}), .q({enabled, enabled_past_end})
  );

  genvar bank;
  generate for (bank = 0; bank < LANES; bank++) begin : g_bank
    logic [WIDTH-1:0] stored;
    blindrx_ram #(.WIDTH(WIDTH), .DEPTH(DEPTH)) u_bank (
        .clk, .write(write_late && lane_late == bank), .write_address, .write_data(data_late), .read_address,
        .read_data(stored)
    );
    always_ff @(posedge clk) cells[bank] <= (bank > LAST_LANE ? enabled_past_end : enabled) ? stored : '0;
  end endgenerate
endmodule
