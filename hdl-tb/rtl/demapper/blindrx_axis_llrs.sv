// A BPSK or Gray QPSK cell's LLRs under ROTATIONS successive phase candidates. Each LLR and its negative are
// quantised apart, since neither rounding nor saturation is symmetric. AXIS_LLRS_LATENCY.
module blindrx_axis_llrs #(
    parameter int ROTATIONS = 1,
    parameter int COUNT = blindrx_design_pkg::cell_llrs(ROTATIONS)
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::point_t rotation,
    input  logic [2*blindrx_pkg::WEIGHT_WIDTH-1:0] weight,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    output logic [COUNT-1:0][blindrx_pkg::LLR_WIDTH-1:0] llrs
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int Z_WIDTH = SPECTRUM_WIDTH + WEIGHT_WIDTH + 1;
  // For QPSK, |Re z +- Im z| is at most twice the largest product, so it fits where z does.
  localparam int WIDTH = Z_WIDTH + int'(ORDER == 2);

  logic [1:0][Z_WIDTH-1:0] z;
  logic [WIDTH-1:0] re, im, sum, difference;
  logic [COUNT-1:0][WIDTH-1:0] exact;
  point_t rotation_late;

  blindrx_correlate #(.Y_WIDTH(SPECTRUM_WIDTH), .WEIGHT_BITS(WEIGHT_WIDTH)) u_z (.clk, .y, .weights(weight), .z);
  blindrx_delay #(.WIDTH(CELL_BITS), .CYCLES(MULTIPLY_LATENCY + REGISTER_LATENCY)) u_rotation (
      .clk, .rst, .d(rotation), .q(rotation_late)
  );

  assign re = WIDTH'(signed'(z[1]));
  assign im = WIDTH'(signed'(z[0]));
  always_ff @(posedge clk) begin
    sum <= ORDER == 2 ? re << 1 : re + im;
    difference <= re - im;
  end

  // The next candidate moves the LLRs one place along the ring of sum, difference, -sum and -difference. BPSK has no difference.
  genvar place;
  generate for (place = 0; place < COUNT; place++) begin : g_place
    point_t on_ring;
    logic [WIDTH-1:0] magnitude;

    assign on_ring = rotation_late + point_t'(place);
    assign magnitude = ORDER == 4 && on_ring[0] ? difference : sum;
    always_ff @(posedge clk) exact[COUNT-1-place] <= on_ring[CELL_BITS-1] ? -magnitude : magnitude;
  end endgenerate

  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(Z_FRAC), .FORMAT(LLR_FORMAT), .PARTS(COUNT)) u_llrs (.clk, .d(exact), .q(llrs));
endmodule
