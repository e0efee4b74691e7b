// An AXI4-Stream inside the receiver. Only some streams have a use for `last`.
//
// Define BLINDRX_ASSERTIONS in a simulation to hold every stream to its rules. `clk` and `rst` serve only that.
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off UNDRIVEN
interface blindrx_stream #(
    parameter int WIDTH = 1
) (
    input logic clk,
    input logic rst
);
  logic [WIDTH-1:0] data;
  logic last;
  logic valid;
  logic ready;

  modport source(output data, last, valid, input ready);
  modport sink(input data, last, valid, output ready);

`ifdef BLINDRX_ASSERTIONS
  bit has_been_reset = 1'b0;
  logic was_waiting;
  logic [WIDTH:0] waiting_word;

  always @(posedge clk) begin
    if (has_been_reset && !rst) begin
      valid_is_known: assert (!$isunknown(valid));
      valid_holds_until_ready: assert (!was_waiting || valid);
      data_holds_until_ready: assert (!was_waiting || {last, data} === waiting_word);
    end
    if (rst) has_been_reset <= 1'b1;
    was_waiting <= !rst && valid && !ready;
    waiting_word <= {last, data};
  end
`endif
endinterface
// verilator lint_on UNDRIVEN
// verilator lint_on UNUSEDSIGNAL
