`ifdef BLINDRX_QAM
// Each OFDM symbol's 2/sigma^2, from the sum of its cells' misfits.
module blindrx_symbol_noise (
    input  logic clk,
    input  logic rst,
    input  logic start,
    // To a blindrx_symbol_sums, and back
    output logic read,
    input  logic is_last_read,
    input  logic [blindrx_gradient_pkg::BAND_SUM_WIDTH-1:0] misfit,
    output logic valid,
    output logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] inv_noise,
    output logic done
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int LATENCY = 3 * REGISTER_LATENCY + LOGARITHM_LATENCY + EXPONENTIAL_LATENCY;

  log_t log_misfit, log_inv_noise;

  always_ff @(posedge clk) begin
    read <= !rst && (start || (read && !is_last_read));
    log_inv_noise <= log_t'(MISFIT_OFFSET) - log_misfit;
  end
  blindrx_fine_logarithm #(.WIDTH(BAND_SUM_WIDTH)) u_logarithm (.clk, .sum(misfit), .logarithm(log_misfit));
  blindrx_exponential #(
      .LEAST_LOG(MISFIT_OFFSET - (BAND_SUM_WIDTH - 1) * OCTAVE), .MOST_LOG(MISFIT_OFFSET), .FORMAT(INV_NOISE_FORMAT)
  ) u_inv_noise (.clk, .rst, .logarithm(log_inv_noise), .d(2'd1), .q(inv_noise));
  blindrx_delay #(.WIDTH(2), .CYCLES(LATENCY), .CLEAR(1'b1)) u_flags (.clk, .rst, .d({read, read && is_last_read}), .q({valid, done}));
endmodule
`endif
