// The frequency response at one subcarrier: the exact sum of tap * basis word. The taps come TAP_LANES a cycle, and
// their products TAP_PRODUCT_LATENCY later. The sum follows the last of the taps by RESPONSE_LATENCY.
module blindrx_response #(
    // Of a tap.
    parameter int WIDTH = 2,
    parameter int PRODUCT_WIDTH = WIDTH + blindrx_pkg::BASIS_WIDTH + 1
) (
    input  logic clk,
    input  logic rst,
    input  logic first_group,
    input  logic [blindrx_design_pkg::TAP_LANES-1:0][2*PRODUCT_WIDTH-1:0] products,
    output logic [2*blindrx_design_pkg::response_width(WIDTH)-1:0] response
);
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  logic first;

  blindrx_delay #(.CYCLES(TAP_PRODUCT_LATENCY)) u_first (.clk, .rst, .d(first_group), .q(first));
  blindrx_accumulate #(.WIDTH(PRODUCT_WIDTH), .LANES(TAP_LANES), .TOTAL_WIDTH(response_width(WIDTH))) u_sum (
      .clk, .rst, .first(first || TAP_GROUPS == 1), .terms(products), .total(response)
  );
endmodule
