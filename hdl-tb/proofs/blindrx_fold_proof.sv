// A folded blindrx_trellis gives the metrics of the parallel one, for any LLRs, any stalls and packets of any length.
//
// parallel_trellis is the same source, built from a package without folding. It takes a step with the folded one's
// last beat, so it has that step's earlier metrics for as long as the folded one works on them.
module blindrx_fold_proof #(
    parameter bit BACKWARD = 1'b0,
    parameter int IN_WIDTH = blindrx_pkg::LLR_WIDTH
) (
    input  logic clk,
    input  logic resets,
    input  logic step,
    input  logic next_last,
    input  logic [1:0][IN_WIDTH-1:0] next_llrs,
    output logic holds
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  localparam int WIDTH = METRIC_WIDTH - (LLR_WIDTH - IN_WIDTH);
  localparam int HALF = STATE_LANES / 2;
  localparam int STAGES = $clog2(STEP_BEATS);

  typedef logic [WIDTH:0] wide_t;

  // `has_begun` is low only in the first cycle. Between its beats, the folded trellis sees any LLRs.
  logic has_begun, rst, last;
  logic [1:0][IN_WIDTH-1:0] llrs;
  step_beat_t beat;

  assign rst = resets || !has_begun;
  always_ff @(posedge clk) begin
    has_begun <= 1'b1;
    beat <= rst ? '0 : beat + step_beat_t'(step);
    if (step && &beat) {last, llrs} <= {next_last, next_llrs};
  end

  blindrx_trellis #(.BACKWARD(BACKWARD), .IN_WIDTH(IN_WIDTH)) folded (
      .clk, .rst, .step, .last, .llrs(step ? llrs : next_llrs), .resumes(1'b0), .checkpoint('0), .inputs(), .gammas(),
      .metrics(), .barred(), .offset()
  );
  parallel_trellis #(.BACKWARD(BACKWARD), .IN_WIDTH(IN_WIDTH)) whole (
      .clk, .rst, .step(step && &beat), .last, .llrs, .resumes(1'b0), .checkpoint('0), .inputs(), .gammas(), .metrics(),
      .barred(), .offset()
  );

  // The state in a lane of a beat, on the earlier or the later side of its branches.
  function automatic int state_in(bit is_later, int own_beat, int lane);
    return is_later ? lane / HALF * STATE_COUNT / 2 + own_beat * HALF + lane % HALF : own_beat * STATE_LANES + lane;
  endfunction

  // The claim

  logic shows_beat, is_equal;
  step_beat_t shown_beat;
  wide_t first_offset, offset;

  always_ff @(posedge clk) {shows_beat, shown_beat, first_offset} <= {folded.advance && !rst, folded.beat, offset};
  assign offset = shows_beat && shown_beat == '0 ? folded.offset : first_offset;

  always_comb begin
    is_equal = folded.barred == whole.barred && folded.inputs == whole.inputs && (!(&shown_beat) || offset == whole.offset);
    for (int label = 0; label < 4; label++) is_equal &= folded.gammas[label] == whole.gammas[2'(label)^beat_label(shown_beat)];
    for (int own = 0; own < STEP_BEATS; own++) begin
      for (int lane = 0; lane < STATE_LANES; lane++) begin
        if (shown_beat == own) is_equal &= folded.metrics[lane] == whole.metrics[state_in(BACKWARD, own, lane)];
      end
    end
  end

  // The induction needs to know that the two pipelines are in step

  logic is_in_step;

  always_comb begin
    is_in_step = folded.weighed_beat + step_beat_t'(folded.weighs) == beat
        && folded.beat + step_beat_t'(folded.advance) == folded.weighed_beat
        && whole.weighs == (folded.weighs && &folded.weighed_beat)
        && whole.advance == (folded.advance && &folded.beat)
        && {whole.last_beat, folded.last_beat, folded.unused_last_weighed} == {1'b1, &folded.beat, &folded.weighed_beat}
        && folded.unreached == whole.unreached
        && {folded.will_resume, folded.is_resuming, whole.will_resume, whole.is_resuming} == '0;
    if (folded.weighs) is_in_step &= folded.quantised == whole.quantised && folded.ends == whole.ends;
    if (folded.advance) is_in_step &= folded.quantised_late == whole.quantised_late && folded.finishes == whole.finishes;
    for (int place = 0; place < 2; place++) begin
      if ((folded.weighs || folded.weighed_beat != '0) && !whole.weighs) begin
        is_in_step &= whole.quantised[place] == WIDTH'(signed'(llrs[place]));
      end
    end
    for (int label = 0; label < 4; label++) begin
      if (folded.advance) is_in_step &= folded.gamma[label] == whole.gamma[2'(label)^beat_label(folded.beat)];
      if ((folded.advance || folded.beat != '0) && !whole.advance) begin
        is_in_step &= whole.gamma[label] == whole.penalty[1][label/2] + whole.penalty[0][label%2];
      end
    end
  end

  // It also needs to know which metric each of the folded trellis's registers holds

  // Follows a word that leaves a stage of the shuffle back to the beat and the lane that made it. Beats count from
  // this step's first. The result is an index of `metrics`.
  function automatic int source_of(int stage, bit is_upper, int own_beat, int lane);
    for (int own = stage; own > 0; own--) begin
      int place = BACKWARD ? own - 1 : STAGES - own;
      bit crosses;

      if (!is_upper) own_beat -= 2 ** place;
      crosses = BACKWARD ? !1'(own_beat >> place) : 1'((own_beat - 1) >> place);
      is_upper ^= crosses;
      if (is_upper) own_beat -= 2 ** place;
    end
    return (own_beat > 0 ? STATE_COUNT : 0) + state_in(!BACKWARD, (own_beat - 1) & (STEP_BEATS - 1), int'(is_upper) * HALF + lane);
  endfunction

  // Those before this step, and above them those after it.
  wide_t [2*STATE_COUNT-1:0] metrics;
  logic [STEP_BEATS-1:0] is_in_place;
  logic knows_state_0;

  for (genvar state = 0; state < STATE_COUNT; state++) begin : g_state
    assign metrics[state] = whole.running[state];
    assign metrics[STATE_COUNT+state] = whole.unreached == '0 && signed'(whole.g_lane[state].lead) < 0
        ? whole.g_lane[state].candidate_1 : whole.g_lane[state].candidate_0;
  end
  assign knows_state_0 = folded.beat == '0 || (folded.previous == metrics[0] && offset == metrics[STATE_COUNT] - metrics[0]);

  for (genvar now = 0; now < STEP_BEATS; now++) begin : g_beat
    logic [STAGES:0] of_stage;

    always_comb begin
      of_stage[0] = 1'b1;
      for (int lane = 0; lane < STATE_LANES; lane++) of_stage[0] &= folded.running[lane] == metrics[source_of(0, lane >= HALF, now, lane%HALF)];
    end
    for (genvar stage = 1; stage <= STAGES; stage++) begin : g_stage
      localparam int DELAY = 2 ** (BACKWARD ? stage - 1 : STAGES - stage);

      wide_t [DELAY-1:0][HALF-1:0] uppers, lowers;

      for (genvar age = 0; age < DELAY; age++) begin : g_age
        for (genvar lane = 0; lane < HALF; lane++) begin : g_lane
          localparam int UPPER = source_of(stage - 1, 1'b1, now - 1 - age, lane);
          localparam int LOWER = source_of(stage, 1'b0, now - 1 - age + DELAY, lane);
          assign {uppers[age][lane], lowers[age][lane]} = {metrics[UPPER], metrics[LOWER]};
        end
      end
      assign of_stage[stage] = folded.u_shuffle.g_stage[stage].g_commutator.upper_line == uppers
          && folded.u_shuffle.g_stage[stage].g_commutator.lower_line == lowers;
    end
    assign is_in_place[now] = &of_stage;
  end

  assign holds = !has_begun || ((!shows_beat || is_equal) && is_in_step && knows_state_0 && is_in_place[folded.beat]);
endmodule
