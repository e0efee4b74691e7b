// A subcarrier's H*2/sigma^2, after H has been turned back by `rotation`. From CHANNEL_LATENCY to WEIGHT_LATENCY.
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

  localparam int TURNED_WIDTH = CHANNEL_WIDTH + AXES + POINT_FRAC;
  localparam int SCALED_WIDTH = CHANNEL_WIDTH + INV_NOISE_WIDTH;

  logic [2*TURNED_WIDTH-1:0] turned;
  logic [2*SCALED_WIDTH-1:0] scaled;
  logic [2*WEIGHT_WIDTH-1:0] weight;
  channel_t rotated;

  blindrx_turn #(.WIDTH(CHANNEL_WIDTH)) u_turned (.clk, .d(channel), .point(rotation), .turned);
  blindrx_narrow #(.IN_WIDTH(TURNED_WIDTH), .IN_FRAC(CHANNEL_FRAC + POINT_FRAC), .FORMAT(CHANNEL_FORMAT)) u_rotated (
      .clk, .d(turned), .q(rotated)
  );
  blindrx_scale #(.WIDTH(CHANNEL_WIDTH), .GAIN_WIDTH(INV_NOISE_WIDTH)) u_scaled (
      .clk, .d(rotated), .gain(inv_noise), .q(scaled)
  );
  blindrx_narrow #(.IN_WIDTH(SCALED_WIDTH), .IN_FRAC(CHANNEL_FRAC + INV_NOISE_FRAC), .FORMAT(WEIGHT_FORMAT)) u_weight (
      .clk, .d(scaled), .q(weight)
  );
  blindrx_axes u_axes (.clk, .rst, .weight, .weights);
endmodule
