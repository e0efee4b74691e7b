// A butterfly each cycle: a + W*b and a - W*b. BUTTERFLY_LATENCY.
module blindrx_radix2 #(
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::FFT_FORMAT,
    parameter blindrx_pkg::format_t TWIDDLE = blindrx_pkg::TWIDDLE_FORMAT,
    parameter int WORD_WIDTH = blindrx_math_pkg::width_of(FORMAT),
    parameter int TWIDDLE_BITS = blindrx_math_pkg::width_of(TWIDDLE)
) (
    input  logic clk,
    input  logic rst,
    input  logic halve,
    input  logic [2*WORD_WIDTH-1:0] a,
    input  logic [2*WORD_WIDTH-1:0] b,
    input  logic [2*TWIDDLE_BITS-1:0] twiddle,
    output logic [2*WORD_WIDTH-1:0] sum,
    output logic [2*WORD_WIDTH-1:0] difference
);
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int PRODUCT_WIDTH = WORD_WIDTH + TWIDDLE_BITS + 1;
  localparam int A_SHIFT = max(frac_of(TWIDDLE), 0);
  localparam int PRODUCT_SHIFT = A_SHIFT - frac_of(TWIDDLE);
  localparam int WIDTH = max(WORD_WIDTH + A_SHIFT, PRODUCT_WIDTH + PRODUCT_SHIFT) + 1;

  logic [1:0][WORD_WIDTH-1:0] a_late;
  logic [1:0][PRODUCT_WIDTH-1:0] product;
  logic [3:0][WIDTH-1:0] exact;
  logic [3:0][WIDTH:0] doubled;

  blindrx_multiply #(.A_WIDTH(WORD_WIDTH), .B_WIDTH(TWIDDLE_BITS)) u_product (.clk, .a(b), .b(twiddle), .product);
  blindrx_delay #(.WIDTH(2 * WORD_WIDTH), .CYCLES(MULTIPLY_LATENCY)) u_a (.clk, .rst, .d(a), .q(a_late));

  genvar part;
  generate for (part = 0; part < 2; part++) begin : g_part
    logic [WIDTH-1:0] upper, twiddled;
    assign upper = WIDTH'(signed'(a_late[part])) << A_SHIFT;
    assign twiddled = WIDTH'(signed'(product[part])) << PRODUCT_SHIFT;
    always_ff @(posedge clk) begin
      exact[2+part] <= upper + twiddled;
      exact[part] <= upper - twiddled;
    end
  end endgenerate
  generate for (part = 0; part < 4; part++) begin : g_doubled
    assign doubled[part] = halve ? {exact[part][WIDTH-1], exact[part]} : {exact[part], 1'b0};
  end endgenerate

  blindrx_narrow #(.IN_WIDTH(WIDTH + 1), .IN_FRAC(frac_of(FORMAT) + A_SHIFT + 1), .FORMAT(FORMAT), .PARTS(4)) u_results (
      .clk, .d(doubled), .q({sum, difference})
  );
endmodule
