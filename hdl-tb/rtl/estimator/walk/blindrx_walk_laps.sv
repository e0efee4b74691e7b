// Sequences the walks' passes over the band. In the first pass, which learns the taps, the walks are interleaved
// step by step, to hide the latency of a Kalman update. Then each walk is scored in a pass of its own, and a last
// pass gives the best walk's H. If a restart may need the runner-up's, one more pass gives that.
module blindrx_walk_laps (
    input  logic clk,
    input  logic rst,
    input  logic active,
    input  logic has_best,
    input  blindrx_walk_pkg::walk_t best,
    input  blindrx_walk_pkg::walk_t runner_up,
    input  logic finish,
    output blindrx_walk_pkg::beat_t beat
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_walk_pkg::*;

  localparam int REST_CYCLES = max(STEP_CYCLES - WALK_COUNT * TAP_GROUPS, 0);

  typedef enum logic [2:0] {IDLE, LEARN, REST, SCORE, CHOOSE, EMIT, EMIT_RUNNER_UP, DRAIN} state_e;
  state_e state, after_step;

  logic [bits(REST_CYCLES)-1:0] unused_rested;
  logic learns, scores, emits, is_runner_up, last_group, last_walk, last_step, is_rested, visit_ends, next_walk, next_step;
  tap_group_t group;
  walk_t walk;
  subcarrier_t step;

  assign is_runner_up = KEEPS_RUNNER_UP && state == EMIT_RUNNER_UP;
  assign {learns, scores, emits} = {state == LEARN, state == SCORE, state == EMIT || is_runner_up};
  assign visit_ends = (learns || scores || emits) && last_group;
  assign next_walk = visit_ends && (learns || (scores && last_step));
  assign next_step = visit_ends && (!learns || last_walk);

  blindrx_counter #(.COUNT(TAP_GROUPS)) u_group (.clk, .rst, .step(learns || scores || emits), .value(group), .last(last_group));
  blindrx_counter #(.COUNT(WALK_COUNT)) u_walk (.clk, .rst, .step(next_walk), .value(walk), .last(last_walk));
  blindrx_counter #(.COUNT(USED)) u_step (.clk, .rst, .step(next_step), .value(step), .last(last_step));
  blindrx_counter #(.COUNT(max(REST_CYCLES, 1))) u_rest (.clk, .rst, .step(state == REST), .value(unused_rested), .last(is_rested));

  assign after_step = REST_CYCLES > 0 ? REST : last_step ? SCORE : LEARN;

  always_ff @(posedge clk) begin
    case (state)
      IDLE:    if (active) state <= LEARN;
      LEARN:   if (next_step) state <= after_step;
      REST:    if (is_rested) state <= step == '0 ? SCORE : LEARN;
      SCORE:   if (next_walk && last_walk) state <= CHOOSE;
      CHOOSE:  if (has_best) state <= EMIT;
      EMIT:    if (next_step && last_step) state <= KEEPS_RUNNER_UP ? EMIT_RUNNER_UP : DRAIN;
      EMIT_RUNNER_UP: if (next_step && last_step) state <= DRAIN;
      default: if (finish) state <= IDLE;
    endcase
    beat <= '{learns, scores, emits, is_runner_up, is_runner_up ? runner_up : emits ? best : walk, step, group, last_group, last_step};
    if (rst) begin
      state <= IDLE;
      {beat.learns, beat.scores, beat.emits} <= '0;
    end
  end
endmodule
