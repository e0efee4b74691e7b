// The exact real part of a*conj(b). MULTIPLY_LATENCY.
module blindrx_dot #(
    parameter int A_WIDTH = 2,
    parameter int B_WIDTH = 2,
    parameter int WIDTH   = A_WIDTH + B_WIDTH + 1
) (
    input  logic                    clk,
    input  logic [1:0][A_WIDTH-1:0] a,
    input  logic [1:0][B_WIDTH-1:0] b,
    output logic [       WIDTH-1:0] dot
);
  logic [1:0][WIDTH-2:0] products;
  logic signed [WIDTH-2:0] re_re, im_im;

  blindrx_product #(.A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH)) u_re (.a(a[1]), .b(b[1]), .product(products[1]));
  blindrx_product #(.A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH)) u_im (.a(a[0]), .b(b[0]), .product(products[0]));

  always_ff @(posedge clk) begin
    {re_re, im_im} <= products;
    dot <= WIDTH'(re_re) + WIDTH'(im_im);
  end
endmodule
