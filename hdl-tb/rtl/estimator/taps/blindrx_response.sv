// The frequency response at one subcarrier: the exact sum of tap * basis word. The taps arrive TAP_LANES a cycle,
// and the sum follows the last of them by RESPONSE_LATENCY.
module blindrx_response #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic first_group,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][2*WIDTH-1:0] taps,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][2*blindrx_pkg::BASIS_WIDTH-1:0] basis,
    output logic [2*blindrx_design_pkg::response_width(WIDTH)-1:0] response
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int PRODUCT_WIDTH = WIDTH + BASIS_WIDTH + 1;

  logic [TAP_LANES-1:0][2*PRODUCT_WIDTH-1:0] products;
  logic first;

  genvar lane;
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    blindrx_multiply #(.A_WIDTH(WIDTH), .B_WIDTH(BASIS_WIDTH)) u_product (
        .clk, .a(taps[lane]), .b(basis[lane]), .product(products[lane])
    );
  end endgenerate
  blindrx_delay #(.CYCLES(MULTIPLY_LATENCY)) u_first (.clk, .rst, .d(first_group), .q(first));
  blindrx_accumulate #(.WIDTH(PRODUCT_WIDTH), .LANES(TAP_LANES), .TOTAL_WIDTH(response_width(WIDTH))) u_sum (
      .clk, .rst, .first(first || TAP_GROUPS == 1), .terms(products), .total(response)
  );
endmodule
