// Weighs COUNT hypotheses at once, each with a forward recursion, and then gives their evidence, lowest first.
// `step` comes for each beat, as for blindrx_trellis. None may come between a packet's last and the end of its evidence.
module blindrx_evidence #(
    parameter int COUNT = 1,
    // The first trellis is the decoder's.
    parameter bit BORROWS = 1'b0
) (
    input  logic clk,
    input  logic rst,
    // Steps may come while both are high. `wants` must hold until the last evidence.
    input  logic wants,
    output logic is_granted,
    input  logic step,
    input  logic last,
    input  logic [COUNT-1:0][1:0][blindrx_design_pkg::TRIAL_WIDTH-1:0] llrs,
    blindrx_stream.source m_evidence,
    blindrx_trellis_loan.borrower loan
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WIDTH = METRIC_WIDTH - (LLR_WIDTH - TRIAL_WIDTH);
  localparam int SUM_BITS = EVIDENCE_WIDTH - (LLR_WIDTH - TRIAL_WIDTH);

  assign is_granted = !BORROWS || loan.grant;
  assign {loan.request, loan.step, loan.last} = {wants, step, last};
  assign loan.llrs = {FORWARD_LLR_WIDTH'(signed'(llrs[0][1])), FORWARD_LLR_WIDTH'(signed'(llrs[0][0]))};

  // The sums move down as they are given, and zeros follow them in.
  logic [COUNT:0][SUM_BITS-1:0] sums;
  logic [bits(COUNT)-1:0] unused_given;
  logic add, ends, give, last_beat;
  step_beat_t beat;

  assign sums[COUNT] = '0;
  assign give = m_evidence.valid && m_evidence.ready;
  assign m_evidence.data = EVIDENCE_WIDTH'(signed'(sums[0]));

  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step, .value(beat), .last(last_beat));
  blindrx_delay #(.WIDTH(2), .CYCLES(TRELLIS_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({step && beat == '0, step && last && last_beat}), .q({add, ends})
  );
  blindrx_counter #(.COUNT(COUNT)) u_given (.clk, .rst, .step(give), .value(unused_given), .last(m_evidence.last));
  always_ff @(posedge clk) m_evidence.valid <= !rst && (ends || (m_evidence.valid && !(give && m_evidence.last)));

  genvar own;
  generate for (own = 0; own < COUNT; own++) begin : g_hypothesis
    logic [WIDTH:0] offset;
    logic signed [WIDTH:0] gain;
    logic [SUM_BITS-1:0] sum;

    if (BORROWS && own == 0) begin : g_borrowed
      assign offset = $bits(offset)'(signed'(loan.offset));
    end else begin : g_own
      logic [2*WIDTH-1:0] unused_inputs;
      logic [4*(WIDTH+1)-1:0] unused_gammas;
      logic [STATE_LANES*WIDTH-1:0] unused_metrics;
      logic [CODE_MEMORY-1:0] unused_barred;

      blindrx_trellis #(.IN_WIDTH(TRIAL_WIDTH), .MOST_LLR(MOST_TRIAL_LLR)) u_forward (
          .clk, .rst, .step, .last, .llrs(llrs[own]), .resumes(1'b0), .checkpoint('0), .inputs(unused_inputs),
          .gammas(unused_gammas), .metrics(unused_metrics), .barred(unused_barred), .offset
      );
    end
    always_ff @(posedge clk) begin
      gain <= offset;
      if (add) sum <= sum + SUM_BITS'(gain);
      if (give) sum <= sums[own+1];
      if (rst) sum <= '0;
    end
    assign sums[own] = sum;
  end endgenerate
endmodule
