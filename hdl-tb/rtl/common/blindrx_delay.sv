// A delay line. Valid flags ask for CLEAR; data goes without, so that it can sit in shift LUTs.
module blindrx_delay #(
    parameter int WIDTH  = 1,
    parameter int CYCLES = 1,
    parameter bit CLEAR  = 1'b0
) (
    input  logic             clk,
    input  logic             rst,
    input  logic [WIDTH-1:0] d,
    output logic [WIDTH-1:0] q
);
  generate if (CYCLES == 0) begin : g_wire
    logic unused_clocking;
    assign unused_clocking = clk ^ rst;
    assign q = d;
  end else begin : g_line
    logic [CYCLES-1:0][WIDTH-1:0] line;
    always_ff @(posedge clk) begin
      line <= (CYCLES * WIDTH)'({line, d});
      if (CLEAR && rst) line <= '0;
    end
    assign q = line[CYCLES-1];
  end endgenerate
endmodule
