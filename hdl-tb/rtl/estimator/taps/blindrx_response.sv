// The exact sum of taps times their words of the basis, which arrive a group a cycle. It follows the last
// group by RESPONSE_LATENCY.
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

  localparam int RAY_WIDTH = WIDTH + BASIS_WIDTH + 1;

  logic [TAP_LANES-1:0][2*RAY_WIDTH-1:0] rays;
  logic first;

  genvar lane;
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    blindrx_multiply #(.A_WIDTH(WIDTH), .B_WIDTH(BASIS_WIDTH)) u_ray (.clk, .a(taps[lane]), .b(basis[lane]), .product(rays[lane]));
  end endgenerate
  blindrx_delay #(.CYCLES(MULTIPLY_LATENCY)) u_first (.clk, .rst, .d(first_group), .q(first));
  blindrx_accumulate #(.WIDTH(RAY_WIDTH), .LANES(TAP_LANES), .TOTAL_WIDTH(response_width(WIDTH))) u_sum (
      .clk, .rst, .first(first || TAP_GROUPS == 1), .terms(rays), .total(response)
  );
endmodule
