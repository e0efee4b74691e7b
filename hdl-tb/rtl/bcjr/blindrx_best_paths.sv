// The best whole path through one trellis step, for each value of each of its bits: 0 and 1 are the label's bits,
// and 2 is the input. Where there is no path, it gives the most negative word. That follows the step's last beat
// by BEST_PATHS_LATENCY.
module blindrx_best_paths #(
    parameter int LANES = blindrx_design_pkg::STATE_LANES,
    // Three metrics add up to more than its most negative word.
    parameter int WIDTH = blindrx_pkg::METRIC_WIDTH + 2
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::step_beat_t beat,
    input  logic [LANES-1:0][blindrx_pkg::METRIC_WIDTH-1:0] alphas,
    input  logic [blindrx_pkg::CODE_MEMORY-1:0] alphas_barred,
    input  logic [LANES-1:0][blindrx_pkg::METRIC_WIDTH-1:0] betas,
    input  logic [blindrx_pkg::CODE_MEMORY-1:0] betas_barred,
    input  logic [3:0][blindrx_pkg::METRIC_WIDTH:0] gammas,
    output logic [2:0][1:0][WIDTH-1:0] best
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam logic [WIDTH-1:0] NO_PATH = {1'b1, {(WIDTH - 1) {1'b0}}};
  localparam logic [WIDTH-2:0] NO_SUM = {1'b1, {(WIDTH - 2) {1'b0}}};

  // The nth branch with this input and this lane_label, or -1.
  function automatic int nth_branch(int input_bit, int label, int n);
    int seen = 0;
    int found = -1;
    for (int branch = input_bit * LANES; branch < (input_bit + 1) * LANES; branch++) begin
      if (lane_label(branch) == label) begin
        if (seen == n) found = branch;
        seen++;
      end
    end
    return found;
  endfunction

  // The metrics at each branch's two ends

  logic [2*LANES-1:0][WIDTH-2:0] sums;
  logic [2*LANES-1:0] is_barred;
  logic [CODE_MEMORY-1:0] first_state;

  assign first_state = STEP_BEATS > 1 ? CODE_MEMORY'(beat) << $clog2(LANES) : '0;

  genvar branch, input_bit, label, n, which, value;
  generate for (branch = 0; branch < 2 * LANES; branch++) begin : g_branch
    logic [CODE_MEMORY:0] register;

    assign register = {1'(branch / LANES), first_state | CODE_MEMORY'(branch % LANES)};
    assign is_barred[branch] = |(register[CODE_MEMORY-1:0] & alphas_barred) || |(register[CODE_MEMORY:1] & betas_barred);
    assign sums[branch] = (WIDTH - 1)'(signed'(alphas[branch%LANES])) + (WIDTH - 1)'(signed'(betas[branch/2]));
  end endgenerate

  // Branches with the same input and label are a class. They share their branch metric, so only the best needs it.

  logic [1:0][3:0][WIDTH-1:0] classes;
  logic [3:0][METRIC_WIDTH:0] gammas_late;

  blindrx_delay #(.WIDTH($bits(gammas)), .CYCLES(CLASS_LATENCY - REGISTER_LATENCY)) u_gammas (.clk, .rst, .d(gammas), .q(gammas_late));

  generate for (input_bit = 0; input_bit < 2; input_bit++) begin : g_input
    for (label = 0; label < 4; label++) begin : g_label
      localparam int FIRST = nth_branch(input_bit, label, 0);

      logic [WIDTH-2:0] largest;
      logic is_none;

      if (FIRST < 0) begin : g_empty
        assign {is_none, largest} = {1'b1, NO_SUM};
      end else if (CLASS_LEVELS == 0) begin : g_single
        assign {is_none, largest} = {is_barred[FIRST], sums[FIRST]};
      end else begin : g_several
        logic [2**CLASS_LEVELS-1:0][WIDTH-2:0] members;
        for (n = 0; n < 2 ** CLASS_LEVELS; n++) begin : g_member
          localparam int BRANCH = nth_branch(input_bit, label, n);
          always_ff @(posedge clk) members[n] <= is_barred[BRANCH] ? NO_SUM : sums[BRANCH];
        end
        blindrx_max_tree #(.WIDTH(WIDTH - 1), .LEVELS(CLASS_LEVELS)) u_largest (.clk, .values(members), .largest);
        assign is_none = largest == NO_SUM;
      end

      always_ff @(posedge clk) begin
        classes[input_bit][label] <= is_none ? NO_PATH : WIDTH'(signed'(largest)) + WIDTH'(signed'(gammas_late[label]));
      end
    end
  end endgenerate

  // The best of the beat, and then of the step

  logic [2:0] flips;
  logic is_first;

  blindrx_delay #(.WIDTH(3), .CYCLES(BEST_PATHS_LATENCY - REGISTER_LATENCY)) u_beat (
      .clk, .rst, .d({beat == '0, beat_label(beat)}), .q({is_first, flips[1:0]})
  );
  assign flips[2] = 1'b0;

  generate for (which = 0; which < 3; which++) begin : g_bit
    logic [1:0][WIDTH-1:0] of_beat;

    for (value = 0; value < 2; value++) begin : g_value
      logic [3:0][WIDTH-1:0] members;

      for (n = 0; n < 4; n++) begin : g_member
        // Neighbours differ in the input, so that the label's two bits share their first comparisons.
        localparam int LABEL = which == 2 ? n : which == 1 ? 2 * value + n / 2 : n / 2 * 2 + value;
        assign members[n] = classes[which == 2 ? value : n%2][LABEL];
      end
      blindrx_max_tree #(.WIDTH(WIDTH), .LEVELS(2)) u_best (.clk, .values(members), .largest(of_beat[value]));

      if (STEP_BEATS == 1) begin : g_whole
        logic unused_beat;
        assign unused_beat = is_first ^ flips[which];
        assign best[which][value] = of_beat[value];
      end else begin : g_folded
        logic signed [WIDTH-1:0] rival, most;
        assign rival = flips[which] ? of_beat[1-value] : of_beat[value];
        always_ff @(posedge clk) if (is_first || rival > most) most <= rival;
        assign best[which][value] = most;
      end
    end
  end endgenerate
endmodule
