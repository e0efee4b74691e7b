// The expected symbol of BPSK or Gray QPSK, from each bit's tanh(posterior/2). SOFT_BITS_LATENCY.
module blindrx_soft_bits #(
    parameter int Z_WIDTH = 2
) (
    input  logic clk,
    input  logic [1:0][Z_WIDTH-1:0] z,
    input  logic [blindrx_design_pkg::CELL_BITS-1:0][blindrx_pkg::EXTRINSIC_WIDTH-1:0] priors,
    output logic [1:0][blindrx_design_pkg::SYMBOL_WIDTH-1:0] symbol
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  // For QPSK, |Re z +- Im z| is at most twice the largest product: half of what Z_WIDTH bits hold.
  localparam int WIDTH = max(Z_WIDTH + Z_SHIFT + (ORDER == 2 ? 2 : 0), EXTRINSIC_WIDTH + PRIOR_SHIFT + 1);
  localparam int SHIFT = SYMBOL_FRAC - SOFT_FRAC - 1;

  logic [WIDTH-1:0] re, im;
  logic [CELL_BITS-1:0][SYMBOL_WIDTH-1:0] soft_bits;

  assign re = WIDTH'(signed'(z[1])) << Z_SHIFT;
  assign im = WIDTH'(signed'(z[0])) << Z_SHIFT;

  genvar place;
  generate for (place = 0; place < CELL_BITS; place++) begin : g_bit
    logic [WIDTH-1:0] prior, llr;
    logic [POSTERIOR_WIDTH-1:0] posterior;
    logic signed [SOFT_WIDTH:0] value;

    assign prior = WIDTH'(signed'(priors[place])) << PRIOR_SHIFT;
    always_ff @(posedge clk) llr <= (ORDER == 2 ? re << 1 : place == 1 ? re + im : re - im) + prior;
    blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(POINT_METRIC_FRAC), .FORMAT(POSTERIOR_FORMAT), .PARTS(1)) u_posterior (
        .clk, .d(llr), .q(posterior)
    );
    blindrx_lookup #(.TABLE(TANH_TABLE), .IN_WIDTH(POSTERIOR_WIDTH), .IN_FRAC(POSTERIOR_FRAC)) u_tanh (
        .clk, .x(posterior), .value
    );
    assign soft_bits[place] = SYMBOL_WIDTH'(value);
  end endgenerate

  // For BPSK both indices name its one bit, so the real part is that soft bit, and the imaginary part is zero.
  assign symbol[1] = (soft_bits[CELL_BITS-1] + soft_bits[0]) << SHIFT;
  assign symbol[0] = (soft_bits[CELL_BITS-1] - soft_bits[0]) << SHIFT;
endmodule
