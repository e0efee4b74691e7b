// One recursion of the max-log BCJR, forward or backward. A step takes STEP_BEATS cycles with `step`, in which
// `last` and `llrs` stay the same. blindrx_state_shuffle says which states a beat has. TRELLIS_LATENCY.
//
// The metrics in the loop wrap round, which leaves their differences right and keeps the
// subtraction of state 0's metric out of the critical path.
module blindrx_trellis #(
    parameter bit BACKWARD = 1'b0,
    parameter int LANES    = blindrx_design_pkg::STATE_LANES,
    // Clipped LLRs lack some top bits, and the metrics then need as many fewer.
    parameter int IN_WIDTH = blindrx_pkg::LLR_WIDTH,
    parameter int WIDTH    = blindrx_pkg::METRIC_WIDTH - (blindrx_pkg::LLR_WIDTH - IN_WIDTH),
    // No LLR's magnitude is larger, in LSBs.
    parameter longint MOST_LLR = 64'sd1 << (blindrx_math_pkg::min(IN_WIDTH, blindrx_pkg::LLR_WIDTH) - 1)
) (
    input  logic clk,
    input  logic rst,
    input  logic step,
    input  logic last,
    input  logic [2*IN_WIDTH-1:0] llrs,
    // A step with `resumes` goes on from the metrics in `checkpoint`, which comes two cycles after each beat.
    input  logic resumes,
    input  logic [LANES-1:0][WIDTH-1:0] checkpoint,
    // The step's LLRs in the metric's format, and the beat's branch metrics by lane_label.
    output logic [1:0][WIDTH-1:0] inputs,
    output logic [3:0][WIDTH:0] gammas,
    // The metrics before the step, less state 0's. A state is reachable if it has no bit of `barred`.
    output logic [LANES-1:0][WIDTH-1:0] metrics,
    output logic [blindrx_pkg::CODE_MEMORY-1:0] barred,
    // With a step's first beat: what the step added to state 0's metric.
    output logic [WIDTH:0] offset
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  localparam format_t FORMAT = resized(METRIC_FORMAT, WIDTH);

  // Two candidates differ by a normalised metric and a branch metric at most. They also differ by no more than
  // the LLRs of CODE_MEMORY + 1 steps, which may take fewer bits.
  localparam int COARSER = max(LLR_FRAC - METRIC_FRAC, 0);
  localparam longint MOST_INPUT = (((MOST_LLR - 1) >> COARSER) + 1) << max(METRIC_FRAC - LLR_FRAC, 0);
  localparam int LOOP_WIDTH = min(WIDTH, $clog2(2 * (longint'(CODE_MEMORY) + 1) * MOST_INPUT + 1)) + 1;

  typedef logic [LOOP_WIDTH-1:0] wide_t;

  // Branch metrics

  logic [1:0][WIDTH-1:0] quantised, quantised_late;
  logic [1:0] flips;
  logic weighs, ends, unused_last_weighed;
  wide_t [1:0][1:0] penalty;
  wide_t [3:0] gamma;
  step_beat_t weighed_beat;

  blindrx_narrow #(.IN_WIDTH(IN_WIDTH), .IN_FRAC(LLR_FRAC), .FORMAT(FORMAT)) u_inputs (
      .clk, .d(llrs), .q(quantised)
  );
  always_ff @(posedge clk) {weighs, ends} <= {step && !rst, last};
  blindrx_counter #(.COUNT(STEP_BEATS)) u_weighed (.clk, .rst, .step(weighs), .value(weighed_beat), .last(unused_last_weighed));
  assign flips = beat_label(weighed_beat);

  genvar i, label, lane;
  generate for (i = 0; i < 2; i++) begin : g_penalty
    wide_t llr, cost;
    assign llr = $bits(llr)'(signed'(quantised[i]));
    assign cost = llr[LOOP_WIDTH-1] ? llr : -llr;
    assign penalty[i] = llr[LOOP_WIDTH-1] ^ flips[i] ? {wide_t'(0), cost} : {cost, wide_t'(0)};
  end endgenerate
  generate for (label = 0; label < 4; label++) begin : g_gamma
    always_ff @(posedge clk) begin
      gamma[label] <= penalty[1][label/2] + penalty[0][label%2];
      gammas[label] <= (WIDTH + 1)'(signed'(gamma[label]));
    end
  end endgenerate

  // Add, compare and select

  wide_t [LANES-1:0] running, shuffled, current;
  wide_t previous, reference;
  logic [CODE_MEMORY-1:0] unreached;
  logic advance, finishes, will_resume, is_resuming, first_beat, last_beat;
  step_beat_t beat;

  always_ff @(posedge clk) begin
    {advance, finishes} <= {weighs && !rst, ends};
    {will_resume, is_resuming} <= {step && resumes && !rst, will_resume};
  end
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(advance), .value(beat), .last(last_beat));
  blindrx_state_shuffle #(.BACKWARD(BACKWARD), .WIDTH(LOOP_WIDTH)) u_shuffle (.clk, .rst, .advance, .beat, .d(running), .q(shuffled));
  assign first_beat = STEP_BEATS == 1 || beat == '0;
  assign reference = first_beat ? current[0] : previous;

  generate for (lane = 0; lane < LANES; lane++) begin : g_lane
    // The state's two branches, and the lanes at their other ends.
    localparam int BRANCH_0 = BACKWARD ? lane : 2 * lane;
    localparam int BRANCH_1 = BACKWARD ? lane + LANES : 2 * lane + 1;
    localparam int OTHER_0 = BACKWARD ? BRANCH_0 / 2 : BRANCH_0 % LANES;
    localparam int OTHER_1 = BACKWARD ? BRANCH_1 / 2 : BRANCH_1 % LANES;
    localparam int LABEL_0 = lane_label(BRANCH_0);
    localparam int LABEL_1 = lane_label(BRANCH_1);

    wide_t candidate_0, candidate_1, lead;
    assign current[lane] = is_resuming ? $bits(lead)'(signed'(checkpoint[lane])) : shuffled[lane];
    assign candidate_0 = current[OTHER_0] + gamma[LABEL_0];
    assign candidate_1 = current[OTHER_1] + gamma[LABEL_1];
    assign lead = candidate_0 - candidate_1;

    // Until every state is reachable, only the first branch can come from one that is.
    always_ff @(posedge clk) begin
      if (rst) running[lane] <= '0;
      else if (advance) running[lane] <= unreached == '0 && signed'(lead) < 0 ? candidate_1 : candidate_0;
      metrics[lane] <= WIDTH'(signed'(current[lane] - reference));
    end
  end endgenerate

  always_ff @(posedge clk) begin
    if (advance && last_beat) unreached <= finishes ? '1 : BACKWARD ? unreached << 1 : unreached >> 1;
    if (will_resume) unreached <= '0;
    if (rst) unreached <= '1;
    {quantised_late, inputs} <= {quantised, quantised_late};
    {barred, previous} <= {unreached, reference};
  end

  assign offset = (WIDTH + 1)'(signed'(running[0] - previous));
endmodule
