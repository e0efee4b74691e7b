// A subcarrier's weight H*2/sigma^2, with H first derotated by the phase candidate `rotation`. Counted from the
// read, `channel` comes at CHANNEL_LATENCY and `weights` at WEIGHT_LATENCY.
module blindrx_weight (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::channel_t channel,
    input  blindrx_design_pkg::point_t rotation,
    // TURN_LATENCY + NARROW_LATENCY after `channel`.
    input  logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] inv_noise,
    output logic [blindrx_design_pkg::AXES-1:0][2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  localparam int EXACT_WIDTH = CHANNEL_WIDTH + AXES + POINT_FRAC;
  localparam int SCALED_WIDTH = CHANNEL_WIDTH + INV_NOISE_WIDTH;

  logic [2*EXACT_WIDTH-1:0] exact;
  logic [2*SCALED_WIDTH-1:0] scaled;
  logic [2*WEIGHT_WIDTH-1:0] weight;
  channel_t derotated;

  blindrx_turn #(.WIDTH(CHANNEL_WIDTH)) u_exact (.clk, .d(channel), .point(rotation), .turned(exact));
  blindrx_narrow #(.IN_WIDTH(EXACT_WIDTH), .IN_FRAC(CHANNEL_FRAC + POINT_FRAC), .FORMAT(CHANNEL_FORMAT)) u_derotated (
      .clk, .d(exact), .q(derotated)
  );
  blindrx_scale #(.WIDTH(CHANNEL_WIDTH), .GAIN_WIDTH(INV_NOISE_WIDTH)) u_scaled (
      .clk, .d(derotated), .gain(inv_noise), .q(scaled)
  );
  blindrx_narrow #(.IN_WIDTH(SCALED_WIDTH), .IN_FRAC(CHANNEL_FRAC + INV_NOISE_FRAC), .FORMAT(WEIGHT_FORMAT)) u_weight (
      .clk, .d(scaled), .q(weight)
  );
  blindrx_axes u_axes (.clk, .rst, .weight, .weights);
endmodule
