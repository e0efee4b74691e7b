// A weight for each of the AXES: as it is and, for 8PSK, rotated by 45 degrees. DIAGONAL_LATENCY.
module blindrx_axes #(
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::WEIGHT_FORMAT
) (
    input  logic clk,
    input  logic rst,
    input  logic [1:0][blindrx_math_pkg::width_of(FORMAT)-1:0] weight,
    output logic [blindrx_design_pkg::AXES-1:0][1:0][blindrx_math_pkg::width_of(FORMAT)-1:0] weights
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WIDTH = width_of(FORMAT);

  blindrx_delay #(.WIDTH(2 * WIDTH), .CYCLES(DIAGONAL_LATENCY)) u_axial (.clk, .rst, .d(weight), .q(weights[0]));

  generate if (HAS_DIAGONALS) begin : g_diagonal
    logic [WIDTH:0] re, im;
    logic [1:0][WIDTH:0] mixed;
    logic [2*(WIDTH+1+POINT_WIDTH)-1:0] scaled;

    assign re = (WIDTH + 1)'(signed'(weight[1]));
    assign im = (WIDTH + 1)'(signed'(weight[0]));
    always_ff @(posedge clk) mixed <= {re - im, re + im};

    blindrx_scale #(.WIDTH(WIDTH + 1), .GAIN_WIDTH(POINT_WIDTH)) u_scale (
        .clk, .d(mixed), .gain(POINT_WIDTH'(POINT_DIAGONAL)), .q(scaled)
    );
    blindrx_narrow #(
        .IN_WIDTH(WIDTH + 1 + POINT_WIDTH), .IN_FRAC(frac_of(FORMAT) + POINT_FRAC), .FORMAT(FORMAT)
    ) u_narrow (.clk, .d(scaled), .q(weights[AXES-1]));
  end endgenerate
endmodule
