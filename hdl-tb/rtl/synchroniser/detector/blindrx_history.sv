`ifdef BLINDRX_SYNCHRONISER
// A delay of LENGTH words, which begins with zeros: read n gives word n - LENGTH, after MEMORY_LATENCY.
// Word n may be written with its read, or later.
module blindrx_history #(
    parameter int WIDTH  = 1,
    parameter int LENGTH = 1
) (
    input  logic clk,
    input  logic rst,
    input  logic read,
    input  logic write,
    input  logic [WIDTH-1:0] d,
    output logic [WIDTH-1:0] q
);
  import blindrx_latency_pkg::*;

  // One word more, so that none is read as it is written.
  localparam int DEPTH = LENGTH + 1;

  typedef logic [$clog2(DEPTH)-1:0] address_t;

  address_t read_address, write_address;
  logic [WIDTH-1:0] word;
  logic wraps, has_wrapped, is_written;

  blindrx_counter #(.COUNT(DEPTH)) u_read (.clk, .rst, .step(read), .value(read_address), .last(wraps));
  always_ff @(posedge clk) begin
    if (write) write_address <= write_address == address_t'(LENGTH) ? '0 : write_address + 1'b1;
    if (wraps) has_wrapped <= 1'b1;
    if (rst) {write_address, has_wrapped} <= {address_t'(LENGTH), 1'b0};
  end

  blindrx_ram #(.WIDTH(WIDTH), .DEPTH(DEPTH)) u_ram (
      .clk, .write, .write_address, .write_data(d), .read_address, .read_data(word)
  );
  blindrx_delay #(.CYCLES(MEMORY_LATENCY)) u_is_written (.clk, .rst, .d(wraps || has_wrapped), .q(is_written));
  assign q = is_written ? word : '0;
endmodule
`endif
