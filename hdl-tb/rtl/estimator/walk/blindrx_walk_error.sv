// The Kalman filter's innovation at one subcarrier. The per-subcarrier estimate `lone` has a phase ambiguity, so it
// is rotated to the phase candidate nearest the taps' prediction, and the prediction is subtracted. WALK_ERROR_LATENCY.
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
  localparam int ESTIMATE_WIDTH = CHANNEL_WIDTH + 1;
  localparam int Z_WIDTH = ESTIMATE_WIDTH + PREDICTION_BITS + 1;
  localparam int ROTATED_WIDTH = ESTIMATE_WIDTH + AXES + POINT_FRAC;

  logic [2*PREDICTION_BITS-1:0] prediction, prediction_late;
  logic [AXES-1:0][2*PREDICTION_BITS-1:0] weights;
  logic [AXES-1:0][2*Z_WIDTH-1:0] z;
  logic [2*ESTIMATE_WIDTH-1:0] estimate_late;
  logic [2*ROTATED_WIDTH-1:0] rotated;
  rotation_t point;

  blindrx_narrow #(.IN_WIDTH(WALK_RESPONSE_WIDTH), .IN_FRAC(WALK_RESPONSE_FRAC), .FORMAT(WALK_PREDICTION)) u_prediction (
      .clk, .d(response), .q(prediction)
  );
  blindrx_axes #(.FORMAT(WALK_PREDICTION)) u_axes (.clk, .rst, .weight(prediction), .weights);
  blindrx_correlate #(.Y_WIDTH(ESTIMATE_WIDTH), .WEIGHT_BITS(PREDICTION_BITS)) u_z (.clk, .y(lone), .weights, .z);
  blindrx_nearest #(.WIDTH(Z_WIDTH)) u_nearest (.clk, .z, .point);

  blindrx_delay #(.WIDTH($bits(lone)), .CYCLES(MULTIPLY_LATENCY + NEAREST_LATENCY)) u_estimate (
      .clk, .rst, .d(lone), .q(estimate_late)
  );
  blindrx_turn #(.WIDTH(ESTIMATE_WIDTH)) u_rotated (.clk, .d(estimate_late), .point, .turned(rotated));

  blindrx_delay #(.WIDTH($bits(prediction)), .CYCLES(MULTIPLY_LATENCY + NEAREST_LATENCY + TURN_LATENCY)) u_late (
      .clk, .rst, .d(weights[0]), .q(prediction_late)
  );
  blindrx_add #(
      .A_WIDTH(ROTATED_WIDTH), .A_FRAC(CHANNEL_FRAC + POINT_FRAC), .B_WIDTH(PREDICTION_BITS),
      .B_FRAC(frac_of(WALK_PREDICTION)), .SUBTRACT(1'b1), .FORMAT(WALK_ERROR)
  ) u_error (.clk, .a(rotated), .b(prediction_late), .q(error));
endmodule
