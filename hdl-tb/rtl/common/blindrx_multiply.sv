// The exact complex product a*b, or a*conj(b). Part 1 is the real one. Latency 2.
module blindrx_multiply #(
    parameter  int A_WIDTH   = 2,
    parameter  int B_WIDTH   = 2,
    parameter  bit CONJUGATE = 1'b0,
    localparam int WIDTH     = A_WIDTH + B_WIDTH + 1
) (
    input  logic                    clk,
    input  logic [1:0][A_WIDTH-1:0] a,
    input  logic [1:0][B_WIDTH-1:0] b,
    output logic [1:0][  WIDTH-1:0] product
);
  logic signed [WIDTH-2:0] re_re, im_im, im_re, re_im;

  always_ff @(posedge clk) begin
    re_re <= signed'(a[1]) * signed'(b[1]);
    im_im <= signed'(a[0]) * signed'(b[0]);
    im_re <= signed'(a[0]) * signed'(b[1]);
    re_im <= signed'(a[1]) * signed'(b[0]);
    product[1] <= CONJUGATE ? WIDTH'(re_re) + WIDTH'(im_im) : WIDTH'(re_re) - WIDTH'(im_im);
    product[0] <= CONJUGATE ? WIDTH'(im_re) - WIDTH'(re_im) : WIDTH'(im_re) + WIDTH'(re_im);
  end
endmodule
