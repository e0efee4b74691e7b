// The rotation of Z that is nearest to the taps' prediction, less that prediction. WALK_ERROR_LATENCY.
module blindrx_walk_error (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_walk_pkg::WALK_RESPONSE_WIDTH-1:0] response,
    // NARROW_LATENCY + DIAGONAL_LATENCY after the response. One bit wider than H, since it may be a conjugate.
    input  logic [2*(blindrx_pkg::CHANNEL_WIDTH+1)-1:0] lone,
    output logic [2*blindrx_walk_pkg::ERROR_WIDTH-1:0] error
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_walk_pkg::*;

  localparam int PREDICTION_BITS = width_of(WALK_PREDICTION);
  localparam int LONE_WIDTH = CHANNEL_WIDTH + 1;
  localparam int Z_WIDTH = LONE_WIDTH + PREDICTION_BITS + 1;
  localparam int TURNED_WIDTH = LONE_WIDTH + AXES + POINT_FRAC;

  logic [2*PREDICTION_BITS-1:0] prediction, prediction_late;
  logic [AXES-1:0][2*PREDICTION_BITS-1:0] weights;
  logic [AXES-1:0][2*Z_WIDTH-1:0] z;
  logic [2*LONE_WIDTH-1:0] lone_late;
  logic [2*TURNED_WIDTH-1:0] turned;
  point_t point;

  blindrx_narrow #(.IN_WIDTH(WALK_RESPONSE_WIDTH), .IN_FRAC(WALK_RESPONSE_FRAC), .FORMAT(WALK_PREDICTION)) u_prediction (
      .clk, .d(response), .q(prediction)
  );
  blindrx_axes #(.FORMAT(WALK_PREDICTION)) u_axes (.clk, .rst, .weight(prediction), .weights);
  blindrx_correlate #(.Y_WIDTH(LONE_WIDTH), .WEIGHT_BITS(PREDICTION_BITS)) u_z (.clk, .y(lone), .weights, .z);
  blindrx_nearest #(.WIDTH(Z_WIDTH)) u_nearest (.clk, .z, .point);

  blindrx_delay #(.WIDTH($bits(lone)), .CYCLES(MULTIPLY_LATENCY + NEAREST_LATENCY)) u_lone (.clk, .rst, .d(lone), .q(lone_late));
  blindrx_turn #(.WIDTH(LONE_WIDTH)) u_turned (.clk, .d(lone_late), .point, .turned);

  blindrx_delay #(.WIDTH($bits(prediction)), .CYCLES(MULTIPLY_LATENCY + NEAREST_LATENCY + TURN_LATENCY)) u_late (
      .clk, .rst, .d(weights[0]), .q(prediction_late)
  );
  blindrx_add #(
      .A_WIDTH(TURNED_WIDTH), .A_FRAC(CHANNEL_FRAC + POINT_FRAC), .B_WIDTH(PREDICTION_BITS),
      .B_FRAC(frac_of(WALK_PREDICTION)), .SUBTRACT(1'b1), .FORMAT(WALK_ERROR)
  ) u_error (.clk, .a(turned), .b(prediction_late), .q(error));
endmodule
