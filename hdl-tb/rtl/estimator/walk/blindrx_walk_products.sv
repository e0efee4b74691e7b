// The walk's TAP_LANES complex products, from multipliers of its own or from the projection's. TAP_PRODUCT_LATENCY.
module blindrx_walk_products #(
    parameter int A_WIDTH = 2,
    parameter int B_WIDTH = 2,
    parameter int WIDTH = A_WIDTH + B_WIDTH + 1
) (
    input  logic clk,
    input  logic is_walking,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][A_WIDTH-1:0] a,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][B_WIDTH-1:0] b,
    output logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][WIDTH-1:0] products,
    blindrx_multiplier_loan.borrower loan
);
  import blindrx_design_pkg::*;

  always_ff @(posedge clk) loan.is_lent <= is_walking;

  genvar lane, part;
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    if (SHARES_MULTIPLIERS) begin : g_borrowed
      for (part = 0; part < 2; part++) begin : g_part
        assign loan.a[lane][part] = LOAN_A_WIDTH'(signed'(a[lane][part]));
        assign loan.b[lane][part] = LOAN_B_WIDTH'(signed'(b[lane][part]));
        assign products[lane][part] = WIDTH'(loan.products[lane][part]);
      end
    end else begin : g_own
      blindrx_multiply #(.A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH)) u_product (.clk, .a(a[lane]), .b(b[lane]), .product(products[lane]));
    end
  end endgenerate
endmodule
