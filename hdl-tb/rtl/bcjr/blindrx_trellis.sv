// One recursion of the max-log BCJR, forward or backward, a step a cycle. TRELLIS_LATENCY.
//
// The metrics in the loop wrap round, which leaves their differences right and keeps the
// subtraction of state 0's metric out of the critical path.
module blindrx_trellis #(
    parameter bit BACKWARD = 1'b0,
    parameter int STATES   = 2 ** blindrx_pkg::CODE_MEMORY,
    // Clipped LLRs lack some top bits, and the metrics then need as many fewer.
    parameter int IN_WIDTH = blindrx_pkg::LLR_WIDTH,
    parameter int WIDTH    = blindrx_pkg::METRIC_WIDTH - (blindrx_pkg::LLR_WIDTH - IN_WIDTH)
) (
    input  logic clk,
    input  logic rst,
    input  logic step,
    input  logic last,
    input  logic [2*IN_WIDTH-1:0] llrs,
    // The step's LLRs in the metric's format, and its branch metrics by label.
    output logic [1:0][WIDTH-1:0] inputs,
    output logic [3:0][WIDTH:0] gammas,
    // The metrics before the step, less state 0's. A state is reachable if it has no bit of `barred`.
    output logic [STATES-1:0][WIDTH-1:0] metrics,
    output logic [blindrx_pkg::CODE_MEMORY-1:0] barred,
    // What the step added to state 0's metric.
    output logic [WIDTH:0] offset
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;

  localparam format_t FORMAT = resized(METRIC_FORMAT, WIDTH);

  // Two candidates differ by a normalised metric and a branch metric at most.
  typedef logic [WIDTH:0] wide_t;

  logic [1:0][WIDTH-1:0] quantised, quantised_late;
  wide_t [1:0][1:0] penalty;
  wide_t [3:0] gamma;
  wide_t [STATES-1:0] running;
  wide_t previous;
  logic [CODE_MEMORY-1:0] unreached;
  logic advance, finish;

  blindrx_narrow #(.IN_WIDTH(IN_WIDTH), .IN_FRAC(LLR_FRAC), .FORMAT(FORMAT)) u_inputs (
      .clk, .d(llrs), .q(quantised)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(2), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({step, step && last}), .q({advance, finish})
  );

  genvar i;
  generate for (i = 0; i < 2; i++) begin : g_penalty
    wide_t llr;
    assign llr = $bits(llr)'(signed'(quantised[i]));
    assign penalty[i] = llr[WIDTH] ? {wide_t'(0), llr} : {-llr, wide_t'(0)};
  end endgenerate
  genvar label;
  generate for (label = 0; label < 4; label++) begin : g_gamma
    always_ff @(posedge clk) gamma[label] <= penalty[1][label/2] + penalty[0][label%2];
  end endgenerate

  genvar state;
  generate for (state = 0; state < STATES; state++) begin : g_state
    // The shift registers of the state's two branches, and the states at their other ends.
    localparam int REGISTER_0 = BACKWARD ? state : 2 * state;
    localparam int REGISTER_1 = BACKWARD ? state + STATES : 2 * state + 1;
    localparam int OTHER_0 = BACKWARD ? REGISTER_0 / 2 : REGISTER_0 % STATES;
    localparam int OTHER_1 = BACKWARD ? REGISTER_1 / 2 : REGISTER_1 % STATES;
    localparam int LABEL_0 = branch_label(REGISTER_0);
    localparam int LABEL_1 = branch_label(REGISTER_1);

    wide_t candidate_0, candidate_1, lead;
    assign candidate_0 = running[OTHER_0] + gamma[LABEL_0];
    assign candidate_1 = running[OTHER_1] + gamma[LABEL_1];
    assign lead = candidate_0 - candidate_1;

    // Until every state is reachable, only the first branch can come from one that is.
    always_ff @(posedge clk) begin
      if (rst) running[state] <= '0;
      else if (advance) running[state] <= unreached == '0 && signed'(lead) < 0 ? candidate_1 : candidate_0;
      metrics[state] <= WIDTH'(running[state] - running[0]);
    end
  end endgenerate

  always_ff @(posedge clk) begin
    if (rst || finish) unreached <= '1;
    else if (advance) unreached <= BACKWARD ? unreached << 1 : unreached >> 1;
    {quantised_late, inputs} <= {quantised, quantised_late};
    {gammas, barred, previous} <= {gamma, unreached, running[0]};
  end

  assign offset = running[0] - previous;
endmodule
