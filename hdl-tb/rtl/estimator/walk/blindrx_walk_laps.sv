// The order of the walk's work. In the first lap, which learns the taps, the walks take each step together,
// so that they fill each other's waits. Then each is scored in a lap of its own, and the best one is emitted.
module blindrx_walk_laps (
    input  logic clk,
    input  logic rst,
    input  logic active,
    input  logic has_best,
    input  blindrx_walk_pkg::walk_t best,
    input  logic finish,
    output blindrx_walk_pkg::beat_t beat
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_walk_pkg::*;

  localparam int REST_CYCLES = max(STEP_CYCLES - WALK_COUNT * TAP_GROUPS, 0);

  typedef enum logic [2:0] {IDLE, LEARN, REST, SCORE, CHOOSE, EMIT, DRAIN} lap_e;
  lap_e lap, after_step;

  logic [bits(REST_CYCLES)-1:0] unused_rested;
  logic learns, scores, emits, last_group, last_walk, last_step, is_rested, visit_ends, next_walk, next_step;
  tap_group_t group;
  walk_t walk;
  subcarrier_t step;

  assign {learns, scores, emits} = {lap == LEARN, lap == SCORE, lap == EMIT};
  assign visit_ends = (learns || scores || emits) && last_group;
  assign next_walk = visit_ends && (learns || (scores && last_step));
  assign next_step = visit_ends && (!learns || last_walk);

  blindrx_counter #(.COUNT(TAP_GROUPS)) u_group (.clk, .rst, .step(learns || scores || emits), .value(group), .last(last_group));
  blindrx_counter #(.COUNT(WALK_COUNT)) u_walk (.clk, .rst, .step(next_walk), .value(walk), .last(last_walk));
  blindrx_counter #(.COUNT(USED)) u_step (.clk, .rst, .step(next_step), .value(step), .last(last_step));
  blindrx_counter #(.COUNT(max(REST_CYCLES, 1))) u_rest (.clk, .rst, .step(lap == REST), .value(unused_rested), .last(is_rested));

  assign after_step = REST_CYCLES > 0 ? REST : last_step ? SCORE : LEARN;

  always_ff @(posedge clk) begin
    case (lap)
      IDLE:    if (active) lap <= LEARN;
      LEARN:   if (next_step) lap <= after_step;
      REST:    if (is_rested) lap <= step == '0 ? SCORE : LEARN;
      SCORE:   if (next_walk && last_walk) lap <= CHOOSE;
      CHOOSE:  if (has_best) lap <= EMIT;
      EMIT:    if (next_step && last_step) lap <= DRAIN;
      default: if (finish) lap <= IDLE;
    endcase
    beat <= '{learns, scores, emits, emits ? best : walk, step, group, last_group, last_step};
    if (rst) begin
      lap <= IDLE;
      {beat.learns, beat.scores, beat.emits} <= '0;
    end
  end
endmodule
