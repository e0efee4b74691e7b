// The exact product of a complex word and a real gain. Latency 1.
module blindrx_scale #(
    parameter int WIDTH      = 2,
    parameter int GAIN_WIDTH = 2
) (
    input  logic                             clk,
    input  logic [1:0][           WIDTH-1:0] d,
    input  logic      [      GAIN_WIDTH-1:0] gain,
    output logic [1:0][WIDTH+GAIN_WIDTH-1:0] q
);
  always_ff @(posedge clk) begin
    q[1] <= signed'(d[1]) * signed'(gain);
    q[0] <= signed'(d[0]) * signed'(gain);
  end
endmodule
