// Takes the phase candidate `rotation` out of an H. TURN_LATENCY + NARROW_LATENCY.
module blindrx_derotate (
    input  logic clk,
    input  blindrx_design_pkg::channel_t channel,
    input  blindrx_design_pkg::rotation_t rotation,
    output blindrx_design_pkg::channel_t derotated
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  localparam int EXACT_WIDTH = CHANNEL_WIDTH + AXES + POINT_FRAC;

  logic [2*EXACT_WIDTH-1:0] exact;

  blindrx_turn #(.WIDTH(CHANNEL_WIDTH)) u_exact (.clk, .d(channel), .point(rotation), .turned(exact));
  blindrx_narrow #(.IN_WIDTH(EXACT_WIDTH), .IN_FRAC(CHANNEL_FRAC + POINT_FRAC), .FORMAT(CHANNEL_FORMAT)) u_derotated (
      .clk, .d(exact), .q(derotated)
  );
endmodule
