// Derotates a complex word: its exact product with a point's conjugate. That has POINT_FRAC more fraction bits.
// TURN_LATENCY.
module blindrx_turn #(
    parameter int WIDTH = 2,
    parameter int TURNED_WIDTH = WIDTH + blindrx_design_pkg::AXES + blindrx_design_pkg::POINT_FRAC
) (
    input  logic clk,
    input  logic [1:0][WIDTH-1:0] d,
    input  blindrx_design_pkg::rotation_t point,
    output logic [1:0][TURNED_WIDTH-1:0] turned
);
  import blindrx_design_pkg::*;

  // One bit wider, because the most negative word has no negative.
  logic [WIDTH:0] re, im;
  logic [1:0][WIDTH:0] on_axis;
  logic [1:0] quarters;

  assign quarters = 2'({point, 2'b00} >> ROTATION_BITS);
  assign re = (WIDTH + 1)'(signed'(quarters[0] ? d[0] : d[1]));
  assign im = (WIDTH + 1)'(signed'(quarters[0] ? d[1] : d[0]));
  always_ff @(posedge clk) on_axis <= {quarters[1] ? -re : re, ^quarters ? -im : im};

  generate if (HAS_DIAGONALS) begin : g_diagonals
    logic [WIDTH+1:0] wide_re, wide_im;
    logic [1:0][WIDTH+1:0] mixed;
    logic [POINT_WIDTH-1:0] gain;
    logic [1:0][WIDTH+2+POINT_WIDTH-1:0] scaled;
    logic is_diagonal;

    assign wide_re = (WIDTH + 2)'(signed'(on_axis[1]));
    assign wide_im = (WIDTH + 2)'(signed'(on_axis[0]));
    always_ff @(posedge clk) begin
      is_diagonal <= point[0];
      mixed <= is_diagonal ? {wide_re + wide_im, wide_im - wide_re} : {wide_re, wide_im};
      gain <= POINT_WIDTH'(is_diagonal ? POINT_DIAGONAL : POINT_ONE);
    end
    blindrx_scale #(.WIDTH(WIDTH + 2), .GAIN_WIDTH(POINT_WIDTH)) u_scale (.clk, .d(mixed), .gain, .q(scaled));

    logic [1:0][1:0] unused_signs;
    assign {unused_signs[1], turned[1], unused_signs[0], turned[0]} = scaled;
  end else begin : g_axes
    assign turned = on_axis;
  end endgenerate
endmodule
