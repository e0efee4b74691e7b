// The wrapping metrics of blindrx_trellis equal those of the textbook recursion, for the code (5,7), any LLRs,
// any stalls and packets of any length.
//
// The textbook's metrics are kept less state 0's, whose growth is checked step by step. They are proved to stay
// far inside their words, so they are those of unbounded integers.
//
// The step is proved from a state whose metric 0 is zero. That loses nothing: `holds` reads only differences of
// the wrapping metrics, and blindrx_shift_proof shows that a constant added to all of them changes no difference.
module blindrx_trellis_proof #(
    parameter bit BACKWARD = 1'b0,
    parameter int IN_WIDTH = blindrx_pkg::LLR_WIDTH,
    // A multiple of 4. With less than the word's range, the wrapping metrics may be narrower.
    parameter int MOST_LLR = 1 << (IN_WIDTH - 1)
) (
    input  logic clk,
    input  logic resets,
    input  logic step,
    input  logic last,
    input  logic [1:0][IN_WIDTH-1:0] any_llrs,
    output logic assumed,
    output logic holds
);
  import blindrx_pkg::*;

  localparam int WIDTH = METRIC_WIDTH - (LLR_WIDTH - IN_WIDTH);
  // The labels of (5,7), by shift register.
  localparam int LABELS[8] = '{0, 3, 1, 2, 3, 0, 2, 1};
  // The two states that share both their neighbours of the step before differ in this bit.
  localparam int TWIN = BACKWARD ? 1 : 2;

  typedef logic signed [IN_WIDTH+3:0] integer_t;
  localparam integer_t LARGEST_LLR = integer_t'(MOST_LLR);

  function automatic logic is_allowed(logic signed [IN_WIDTH-1:0] llr);
    return integer_t'(llr) >= -LARGEST_LLR && integer_t'(llr) <= LARGEST_LLR;
  endfunction

  // Low only in the first cycle.
  logic has_begun;
  logic rst;
  logic [1:0][IN_WIDTH-1:0] llrs;
  logic [3:0][WIDTH-1:0] metrics;
  logic [WIDTH:0] offset;
  logic [1:0] barred;

  assign rst = resets || !has_begun;
  assign llrs = is_allowed(any_llrs[1]) && is_allowed(any_llrs[0]) ? any_llrs : '0;
  blindrx_trellis #(.BACKWARD(BACKWARD), .IN_WIDTH(IN_WIDTH), .MOST_LLR(MOST_LLR)) u_trellis (
      .clk, .rst, .step, .last, .llrs, .resumes(1'b0), .checkpoint('0), .inputs(), .gammas(), .metrics, .barred, .offset
  );

  // The textbook, two cycles behind the inputs

  logic [1:0][1:0][IN_WIDTH-1:0] late_llrs;
  logic [1:0] late_step, late_last;
  integer_t own[4], next[4], shown[4], gammas[4], growth;
  logic [3:0] reached, next_reached, shown_reached;
  logic shows_step;

  // A branch costs the |LLR| of each bit that it contradicts.
  function automatic integer_t cost(logic signed [IN_WIDTH-1:0] llr, int label_bit);
    if (label_bit == 0) return llr < 0 ? -integer_t'(llr) : 0;
    return llr > 0 ? integer_t'(llr) : 0;
  endfunction

  always_comb begin
    for (int label = 0; label < 4; label++) gammas[label] = -cost(late_llrs[1][1], label / 2) - cost(late_llrs[1][0], label % 2);
    next_reached = '0;
    for (int state = 0; state < 4; state++) next[state] = 0;
    for (int register = 0; register < 8; register++) begin
      automatic int from = BACKWARD ? register / 2 : register % 4;
      automatic int to = BACKWARD ? register % 4 : register / 2;
      automatic integer_t path = own[from] + gammas[LABELS[register]];
      if (reached[from] && (!next_reached[to] || path > next[to])) next[to] = path;
      if (reached[from]) next_reached[to] = 1'b1;
    end
  end

  always_ff @(posedge clk) begin
    has_begun <= 1'b1;
    late_llrs <= {late_llrs[0], llrs};
    late_last <= {late_last[0], last};
    late_step <= rst ? '0 : {late_step[0], step};
    for (int state = 0; state < 4; state++) begin
      shown[state] <= own[state];
      if (late_step[1]) own[state] <= next[state] - next[0];
    end
    if (late_step[1]) reached <= next_reached;
    if (rst || (late_step[1] && late_last[1])) reached <= 4'b0001;
    if (rst) own[0] <= 0;
    {shows_step, shown_reached, growth} <= {late_step[1] && !rst, reached, next[0]};
  end

  // The claim, and what the induction needs beside it

  logic is_equal, is_in_step;

  always_comb begin
    is_equal = !shows_step || integer_t'(signed'(offset)) == growth;
    is_in_step = own[0] == 0 && u_trellis.unreached != (BACKWARD ? 2'b01 : 2'b10);
    is_in_step &= {u_trellis.advance, u_trellis.weighs} == late_step;
    is_in_step &= ({u_trellis.finishes, u_trellis.ends} & late_step) == (late_last & late_step);
    is_in_step &= u_trellis.last_beat && !u_trellis.will_resume && !u_trellis.is_resuming;
    for (int place = 0; place < 2; place++) begin
      is_in_step &= u_trellis.quantised[place] == WIDTH'(signed'(late_llrs[0][place]));
      is_in_step &= is_allowed(late_llrs[0][place]) && (!late_step[1] || is_allowed(late_llrs[1][place]));
    end
    for (int label = 0; label < 4; label++) begin
      if (late_step[1]) is_in_step &= integer_t'(signed'(u_trellis.gamma[label])) == gammas[label];
    end
    for (int state = 0; state < 4; state++) begin
      automatic integer_t wrapped = integer_t'(signed'(u_trellis.running[state] - u_trellis.running[0]));

      if (shows_step) is_equal &= shown_reached[state] == ((2'(state) & barred) == '0);
      if (shows_step && shown_reached[state]) is_equal &= integer_t'(signed'(metrics[state])) == shown[state];

      is_in_step &= reached[state] == ((2'(state) & u_trellis.unreached) == '0);
      if (reached[state]) is_in_step &= wrapped == own[state];
      for (int other = 0; other < 4; other++) begin
        // The true bounds are 8 and 12 quarters. Some slack makes the solver's work far easier.
        automatic integer_t most = (other == (state ^ TWIN) ? 10 : 15) * (LARGEST_LLR / 4);
        if (reached[state] && reached[other]) is_in_step &= own[state] - own[other] <= most;
      end
    end
  end
  assign assumed = !has_begun || u_trellis.running[0] == '0;
  assign holds = !has_begun || (is_equal && is_in_step);
endmodule
