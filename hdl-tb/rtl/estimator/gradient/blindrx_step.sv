`ifdef BLINDRX_GRADIENT_STEPS
// One subcarrier's value plus the sum of its terms times the window's gain. The terms arrive LANES a cycle. The result
// is quantised twice, as in blindrx_maximisation, and follows the last row by step_latency(LANES).
module blindrx_step #(
    parameter int LANES = 1,
    parameter int WIDTH = 2,
    parameter int FRAC = 0,
    // The place of `gain` in a word of WINDOW_ROM.
    parameter int GAIN_PLACE = 0
) (
    input  logic clk,
    input  logic rst,
    input  logic first_row,
    input  logic [LANES-1:0][2*WIDTH-1:0] terms,
    // {word, exponent}. It holds for the whole sweep.
    input  logic [blindrx_gradient_pkg::STEP_GAIN_WIDTH-1:0] gain,
    // ADD_LATENCY before the results.
    input  blindrx_design_pkg::channel_t value,
    output logic [2*blindrx_pkg::UPDATE_WIDTH-1:0] update,
    output blindrx_design_pkg::channel_t channel
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int LEAST_EXPONENT = window_bound(GAIN_PLACE, EXPONENT_WIDTH, 1'b0);
  localparam int MOST_SHIFT = window_bound(GAIN_PLACE, EXPONENT_WIDTH, 1'b1) - LEAST_EXPONENT;
  localparam int TOTAL_WIDTH = WIDTH + $clog2(SYMBOLS);
  localparam int STEP_WIDTH = SUM_WIDTH + BASIS_WIDTH;

  logic [BASIS_WIDTH-1:0] word;
  logic [EXPONENT_WIDTH-1:0] exponent;
  logic [bits(MOST_SHIFT+1)-1:0] shift;
  logic [2*TOTAL_WIDTH-1:0] total;
  logic [2*SUM_WIDTH-1:0] sum;
  logic [2*STEP_WIDTH-1:0] step;

  assign {word, exponent} = gain;
  always_ff @(posedge clk) shift <= $bits(shift)'(exponent - EXPONENT_WIDTH'(LEAST_EXPONENT));

  blindrx_accumulate #(.WIDTH(WIDTH), .LANES(LANES), .TOTAL_WIDTH(TOTAL_WIDTH)) u_total (.clk, .rst, .first(first_row), .terms, .total);
  blindrx_shift_narrow #(.IN_WIDTH(TOTAL_WIDTH), .IN_FRAC(FRAC - LEAST_EXPONENT), .MOST_SHIFT(MOST_SHIFT), .FORMAT(SUM_FORMAT)) u_sum (
      .clk, .d(total), .shift, .q(sum)
  );
  blindrx_scale #(.WIDTH(SUM_WIDTH), .GAIN_WIDTH(BASIS_WIDTH)) u_step (.clk, .d(sum), .gain(word), .q(step));
  blindrx_add #(
      .A_WIDTH(CHANNEL_WIDTH), .A_FRAC(CHANNEL_FRAC), .B_WIDTH(STEP_WIDTH), .B_FRAC(SUM_FRAC + BASIS_FRAC), .FORMAT(UPDATE_FORMAT)
  ) u_update (.clk, .a(value), .b(step), .q(update));
  blindrx_add #(
      .A_WIDTH(CHANNEL_WIDTH), .A_FRAC(CHANNEL_FRAC), .B_WIDTH(STEP_WIDTH), .B_FRAC(SUM_FRAC + BASIS_FRAC), .FORMAT(CHANNEL_FORMAT)
  ) u_channel (.clk, .a(value), .b(step), .q(channel));
endmodule
`endif
