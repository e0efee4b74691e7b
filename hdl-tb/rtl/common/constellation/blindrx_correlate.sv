// z = Y*conj(weight) for each of the AXES. Every point's likelihood is a part of z, or its negative.
// MULTIPLY_LATENCY.
module blindrx_correlate #(
    parameter int Y_WIDTH = 2,
    parameter int WEIGHT_BITS = 2
) (
    input  logic clk,
    input  logic [2*Y_WIDTH-1:0] y,
    input  logic [blindrx_design_pkg::AXES-1:0][2*WEIGHT_BITS-1:0] weights,
    output logic [blindrx_design_pkg::AXES-1:0][2*(Y_WIDTH+WEIGHT_BITS+1)-1:0] z
);
  genvar axis;
  generate for (axis = 0; axis < blindrx_design_pkg::AXES; axis++) begin : g_axis
    blindrx_multiply #(.A_WIDTH(Y_WIDTH), .B_WIDTH(WEIGHT_BITS), .CONJUGATE(1'b1)) u_z (
        .clk, .a(y), .b(weights[axis]), .product(z[axis])
    );
  end endgenerate
endmodule
