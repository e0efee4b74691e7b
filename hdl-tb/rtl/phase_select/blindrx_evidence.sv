// Weighs COUNT hypotheses at once, each with a forward recursion, and then gives their evidence, lowest first.
// No step may come between a packet's last and the end of its evidence.
module blindrx_evidence #(
    parameter int COUNT = 1,
    parameter int IN_WIDTH = blindrx_pkg::LLR_WIDTH
) (
    input logic clk,
    input logic rst,
    input logic step,
    input logic last,
    input logic [COUNT-1:0][2*IN_WIDTH-1:0] llrs,
    blindrx_stream.source m_evidence
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WIDTH = METRIC_WIDTH - (LLR_WIDTH - IN_WIDTH);
  localparam int SUM_BITS = EVIDENCE_WIDTH - (LLR_WIDTH - IN_WIDTH);

  // The sums move down as they are given, and zeros follow them in.
  logic [COUNT:0][SUM_BITS-1:0] sums;
  logic [bits(COUNT)-1:0] unused_given;
  logic add, ends, give;

  assign sums[COUNT] = '0;
  assign give = m_evidence.valid && m_evidence.ready;
  assign m_evidence.data = EVIDENCE_WIDTH'(signed'(sums[0]));

  blindrx_delay #(.WIDTH(2), .CYCLES(TRELLIS_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({step, step && last}), .q({add, ends})
  );
  blindrx_counter #(.COUNT(COUNT)) u_given (.clk, .rst, .step(give), .value(unused_given), .last(m_evidence.last));
  always_ff @(posedge clk) m_evidence.valid <= !rst && (ends || (m_evidence.valid && !(give && m_evidence.last)));

  genvar own;
  generate for (own = 0; own < COUNT; own++) begin : g_hypothesis
    logic [2*WIDTH-1:0] unused_inputs;
    logic [4*(WIDTH+1)-1:0] unused_gammas;
    logic [2**CODE_MEMORY*WIDTH-1:0] unused_metrics;
    logic [CODE_MEMORY-1:0] unused_barred;
    logic [WIDTH:0] offset;
    logic signed [WIDTH:0] gain;
    logic [SUM_BITS-1:0] sum;

    blindrx_trellis #(.IN_WIDTH(IN_WIDTH)) u_forward (
        .clk, .rst, .step, .last, .llrs(llrs[own]), .inputs(unused_inputs), .gammas(unused_gammas),
        .metrics(unused_metrics), .barred(unused_barred), .offset
    );
    always_ff @(posedge clk) begin
      gain <= offset;
      if (add) sum <= sum + SUM_BITS'(gain);
      if (give) sum <= sums[own+1];
      if (rst) sum <= '0;
    end
    assign sums[own] = sum;
  end endgenerate
endmodule
