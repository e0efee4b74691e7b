// The M-step: the mean of one subcarrier's E-step terms, which arrive LANES a cycle. The mean is quantised twice:
// as `update` for the projection, and as `channel` for use as it is. Both follow the last row by mean_latency(LANES).
module blindrx_maximisation #(
    parameter int LANES = 1
) (
    input  logic clk,
    input  logic rst,
    input  logic first_row,
    input  logic [LANES-1:0][1:0][blindrx_design_pkg::TERM_WIDTH-1:0] terms,
    output logic [2*blindrx_pkg::UPDATE_WIDTH-1:0] update,
    output blindrx_design_pkg::channel_t channel
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  localparam int WIDTH = TERM_WIDTH + $clog2(SYMBOLS);
  localparam int MEAN_WIDTH = SUM_WIDTH + BASIS_WIDTH;

  logic [1:0][WIDTH-1:0] total;
  logic [2*SUM_WIDTH-1:0] sum;
  logic [2*MEAN_WIDTH-1:0] mean;

  blindrx_accumulate #(.WIDTH(TERM_WIDTH), .LANES(LANES), .TOTAL_WIDTH(WIDTH)) u_total (
      .clk, .rst, .first(first_row), .terms, .total
  );
  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(SPECTRUM_FRAC + SYMBOL_FRAC - MEAN_EXPONENT), .FORMAT(SUM_FORMAT)) u_sum (
      .clk, .d(total), .q(sum)
  );
  blindrx_scale #(.WIDTH(SUM_WIDTH), .GAIN_WIDTH(BASIS_WIDTH)) u_mean (
      .clk, .d(sum), .gain(BASIS_WIDTH'(MEAN_GAIN)), .q(mean)
  );
  blindrx_narrow #(.IN_WIDTH(MEAN_WIDTH), .IN_FRAC(SUM_FRAC + BASIS_FRAC), .FORMAT(UPDATE_FORMAT)) u_update (
      .clk, .d(mean), .q(update)
  );
  blindrx_narrow #(.IN_WIDTH(MEAN_WIDTH), .IN_FRAC(SUM_FRAC + BASIS_FRAC), .FORMAT(CHANNEL_FORMAT)) u_channel (
      .clk, .d(mean), .q(channel)
  );
endmodule
