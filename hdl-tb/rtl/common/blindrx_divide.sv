// An unsigned word over a constant, by multiplying with its reciprocal. divide_latency(DIVISOR).
module blindrx_divide #(
    parameter int WIDTH   = 2,
    parameter int DIVISOR = 1
) (
    input  logic clk,
    input  logic [WIDTH-1:0] dividend,
    output logic [WIDTH-1:0] quotient,
    output logic [blindrx_math_pkg::bits(DIVISOR)-1:0] remainder
);
  localparam int REST_WIDTH = $bits(remainder);

  generate if (blindrx_latency_pkg::divide_latency(DIVISOR) == 0) begin : g_shift
    logic unused_clk;
    assign unused_clk = clk;
    assign quotient = dividend >> $clog2(DIVISOR);
    assign remainder = REST_WIDTH'(dividend) & REST_WIDTH'(DIVISOR - 1);
  end else begin : g_multiply
    // With this many fraction bits, a reciprocal that is rounded up is exact for every dividend.
    localparam int SHIFT = WIDTH + $clog2(DIVISOR);
    localparam longint RECIPROCAL = ((64'sd1 << SHIFT) + longint'(DIVISOR) - 1) / longint'(DIVISOR);

    logic [WIDTH-1:0] estimate, held;
    logic [REST_WIDTH-1:0] low_bits, low_bits_late, multiple;

    always_ff @(posedge clk) begin
      estimate <= WIDTH'(((SHIFT + WIDTH)'(dividend) * (SHIFT + WIDTH)'(RECIPROCAL)) >> SHIFT);
      low_bits <= REST_WIDTH'(dividend);

      held <= estimate;
      multiple <= REST_WIDTH'(blindrx_math_pkg::index_product(int'(estimate), DIVISOR, REST_WIDTH));
      low_bits_late <= low_bits;

      quotient <= held;
      remainder <= low_bits_late - multiple;
    end
  end endgenerate
endmodule
