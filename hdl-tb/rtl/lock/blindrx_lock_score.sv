`ifdef BLINDRX_LOCK
// The log-likelihood ratio of a codeword to random bits, by a log-MAP forward recursion whose metrics wrap
// round. It has 8 fraction bits. A step has STEP_BEATS beats, each of which takes three cycles, so `step` must come
// that far apart.
module blindrx_lock_score #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic step,
    input  logic last,
    input  blindrx_design_pkg::step_beat_t beat,
    // Each LLR as a sign above a magnitude of at most 24 quarters.
    input  logic [1:0][5:0] llrs,
    // The score holds from `complete` until `clear`, and no step may come meanwhile.
    output logic complete,
    input  logic clear,
    output logic signed [WIDTH-1:0] score
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  // From a quarter, and from the table's step, to the score's LSB.
  localparam int QUARTER_SHIFT = 6;
  localparam int ADDRESS_SHIFT = 4;
  // Each of the last CODE_MEMORY + 1 steps can part two candidates by less than 13.
  localparam int WRAP_WIDTH = $clog2((CODE_MEMORY + 1) * 13 * 256) + 1;
  localparam int LN_2 = int'(SOFTPLUS_ROM[0]);

  typedef logic signed [WRAP_WIDTH-1:0] metric_t;
  typedef logic [$clog2(SOFTPLUS_DEPTH)-1:0] address_t;

  logic [7:0] softplus[SOFTPLUS_DEPTH] = SOFTPLUS_ROM;

  // Branch metrics, and each bit's normaliser ln(1 + exp(-|LLR|)), which makes its two probabilities add up to 1

  metric_t [1:0][1:0] penalty;
  metric_t [3:0] gamma;
  logic [1:0][7:0] normalisers;
  logic [1:0] flips;

  assign flips = beat_label(beat);

  genvar i;
  generate for (i = 0; i < 2; i++) begin : g_llr
    metric_t cost;
    assign cost = metric_t'(llrs[i][4:0]) << QUARTER_SHIFT;
    assign penalty[i] = llrs[i][5] ^ flips[i] ? {metric_t'(0), cost} : {cost, metric_t'(0)};
    always_ff @(posedge clk) if (step) normalisers[i] <= softplus[address_t'(llrs[i][4:0]) << (QUARTER_SHIFT - ADDRESS_SHIFT)];
  end endgenerate
  genvar label;
  generate for (label = 0; label < 4; label++) begin : g_gamma
    always_ff @(posedge clk) gamma[label] <= -(penalty[1][label/2] + penalty[0][label%2]);
  end endgenerate

  // The recursion

  metric_t [STATE_LANES-1:0] alphas, current;
  logic [CODE_MEMORY-1:0] unreached;
  logic advance, add, ended, last_beat;
  step_beat_t running_beat;

  blindrx_delay #(.CYCLES(3), .CLEAR(1'b1)) u_advance (.clk, .rst, .d(step), .q(advance));
  blindrx_delay #(.CYCLES(2), .CLEAR(1'b1)) u_add (.clk, .rst, .d(advance && running_beat == '0), .q(add));
  blindrx_delay #(.CYCLES(5), .CLEAR(1'b1)) u_ended (.clk, .rst, .d(step && last), .q(ended));
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(advance), .value(running_beat), .last(last_beat));
  blindrx_state_shuffle #(.WIDTH(WRAP_WIDTH)) u_shuffle (.clk, .rst, .advance, .beat(running_beat), .d(alphas), .q(current));

  genvar state;
  generate for (state = 0; state < STATE_LANES; state++) begin : g_state
    localparam int LABEL_0 = lane_label(2 * state);
    localparam int LABEL_1 = lane_label(2 * state + 1);

    metric_t candidate_0, candidate_1, held_0, held_1, lead, distance, larger;
    address_t address;

    assign candidate_0 = current[2*state%STATE_LANES] + gamma[LABEL_0];
    assign candidate_1 = current[(2*state+1)%STATE_LANES] + gamma[LABEL_1];
    // |lead| in the table's steps, rounded up.
    assign distance = lead < 0 ? -(lead >>> ADDRESS_SHIFT) : (lead + metric_t'(2 ** ADDRESS_SHIFT - 1)) >>> ADDRESS_SHIFT;

    always_ff @(posedge clk) begin
      {held_0, held_1} <= {candidate_0, candidate_1};
      lead <= candidate_0 - candidate_1;

      // Until every state is reachable, only the first branch can come from one that is.
      larger <= unreached == '0 && lead < 0 ? held_1 : held_0;
      address <= unreached == '0 && int'(distance) < SOFTPLUS_DEPTH ? address_t'(distance) : address_t'(SOFTPLUS_DEPTH - 1);

      if (advance) alphas[state] <= larger + metric_t'(softplus[address]);
      if (rst) alphas[state] <= '0;
    end
  end endgenerate

  // The score: what each step adds to state 0, less the two bits' normalisers, and ln 2 for each parity bit

  metric_t previous, offset, rest, rest_late;

  always_ff @(posedge clk) begin
    if (advance && last_beat) unreached <= unreached >> 1;
    // Each normaliser was rounded down, so one more LSB is subtracted for it.
    rest <= metric_t'(LN_2 - 2) - metric_t'(normalisers[1]) - metric_t'(normalisers[0]);
    rest_late <= rest;
    previous <= current[0];
    offset <= alphas[0] - previous + rest_late;
    if (add) score <= score + WIDTH'(offset);
    if (ended) complete <= 1'b1;
    if (rst || clear) {unreached, score, complete} <= {{CODE_MEMORY{1'b1}}, WIDTH'(CODE_MEMORY * LN_2), 1'b0};
  end
endmodule
`endif
