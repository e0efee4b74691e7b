// Counts from 0 to COUNT-1 and wraps.
module blindrx_counter #(
    parameter int COUNT = 2,
    parameter int WIDTH = COUNT > 1 ? $clog2(COUNT) : 1
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             step,
    output logic [WIDTH-1:0] value,
    output logic             last
);
  // `last` is a register, because it steers the next counter of a chain.
  always_ff @(posedge clk) begin
    if (rst || COUNT == 1 || (step && last)) begin
      value <= '0;
      last  <= COUNT == 1;
    end else if (step) begin
      value <= value + 1'b1;
      last  <= value == WIDTH'(COUNT - 2);
    end
  end
endmodule
