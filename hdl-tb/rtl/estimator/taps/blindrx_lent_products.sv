// The projection's TAP_LANES complex products. With LENDS, the multipliers are the walk's during a loan.
// TAP_PRODUCT_LATENCY.
module blindrx_lent_products #(
    parameter int A_WIDTH = 2,
    parameter int B_WIDTH = 2,
    parameter bit CONJUGATE = 1'b0,
    parameter bit LENDS = 1'b0,
    parameter int WIDTH = A_WIDTH + B_WIDTH + 1
) (
    input  logic clk,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][A_WIDTH-1:0] a,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][B_WIDTH-1:0] b,
    output logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][WIDTH-1:0] products,
    blindrx_multiplier_loan.lender loan
);
  import blindrx_design_pkg::*;

  genvar lane, part;
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    if (LENDS) begin : g_shared
      logic [1:0][LOAN_A_WIDTH-1:0] left;
      logic [1:0][LOAN_B_WIDTH-1:0] right;
      logic [1:0][LOAN_A_WIDTH+LOAN_B_WIDTH:0] product;

      for (part = 0; part < 2; part++) begin : g_part
        // Swapping the parts of a and of the product conjugates b.
        localparam int SWAPPED = CONJUGATE ? 1 - part : part;

        always_ff @(posedge clk) begin
          left[part] <= loan.is_lent ? loan.a[lane][part] : LOAN_A_WIDTH'(signed'(a[lane][SWAPPED]));
          right[part] <= loan.is_lent ? loan.b[lane][part] : LOAN_B_WIDTH'(signed'(b[lane][part]));
        end
        assign products[lane][part] = WIDTH'(product[SWAPPED]);
      end
      blindrx_multiply #(.A_WIDTH(LOAN_A_WIDTH), .B_WIDTH(LOAN_B_WIDTH)) u_product (.clk, .a(left), .b(right), .product);
      assign loan.products[lane] = product;
    end else begin : g_own
      logic [2*A_WIDTH-1:0] left;
      logic [2*B_WIDTH-1:0] right;

      blindrx_delay #(.WIDTH($bits({left, right})), .CYCLES(blindrx_latency_pkg::LOAN_LATENCY)) u_operands (
          .clk, .rst(1'b0), .d({a[lane], b[lane]}), .q({left, right})
      );
      blindrx_multiply #(.A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .CONJUGATE(CONJUGATE)) u_product (
          .clk, .a(left), .b(right), .product(products[lane])
      );
    end
  end endgenerate
endmodule
