`ifdef BLINDRX_LOCK
// The lock verdict. A packet of LLRs is taken at a step a cycle, and scored at a beat in three cycles.
module blindrx_lock (
    input  logic clk,
    input  logic rst,
    input  logic [1:0][blindrx_pkg::LLR_WIDTH-1:0] s_llr_tdata,
    input  logic s_llr_tvalid,
    output logic s_llr_tready,
    input  logic [blindrx_design_pkg::PHASE_WORD-1:0] s_phase_tdata,
    input  logic s_phase_tvalid,
    output logic s_phase_tready,
    output logic [blindrx_pkg::SCORE_WIDTH:0] m_verdict_tdata,
    output logic m_verdict_tlast,
    output logic m_verdict_tvalid,
    input  logic m_verdict_tready
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int SUM_FRAC_BITS = 8;
  // A coded bit moves the score by less than 8.
  localparam int SUM_BITS = $clog2(CODED_BITS) + 4 + SUM_FRAC_BITS;
  localparam int THRESHOLD = 12;
  localparam int MOST_QUARTERS = 24;

  // Each LLR's magnitude is cut to quarters, and clipped.

  localparam int UP = max(2 - LLR_FRAC, 0);
  localparam int DOWN = max(LLR_FRAC - 2, 0);
  localparam int QUARTERS_WIDTH = LLR_WIDTH + UP + 5;

  logic [1:0][5:0] coarse;

  genvar i;
  generate for (i = 0; i < 2; i++) begin : g_llr
    logic [LLR_WIDTH-1:0] llr, magnitude;
    logic [QUARTERS_WIDTH-1:0] quarters;
    logic negative;

    assign llr = s_llr_tdata[i];
    assign quarters = QUARTERS_WIDTH'(magnitude) << UP >> DOWN;
    always_ff @(posedge clk) begin
      negative <= llr[LLR_WIDTH-1];
      magnitude <= llr[LLR_WIDTH-1] ? -llr : llr;
      coarse[i] <= {negative, quarters < QUARTERS_WIDTH'(MOST_QUARTERS) ? 5'(quarters) : 5'(MOST_QUARTERS)};
    end
  end endgenerate

  localparam int COARSE_LATENCY = 2 * REGISTER_LATENCY;

  logic [1:0][5:0] queued, llrs;
  logic [$clog2(STEPS)-1:0] unused_step;
  logic [1:0] resting;
  logic write, has_llrs, take, last_beat, last_step, step, last, is_scoring;
  step_beat_t taken_beat, beat;

  blindrx_delay #(.CYCLES(COARSE_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d(s_llr_tvalid && s_llr_tready), .q(write)
  );
  blindrx_fifo #(.WIDTH(12), .DEPTH(2 ** $clog2(STEPS + 8)), .SLACK(COARSE_LATENCY + 1)) u_llrs (
      .clk, .rst, .write, .write_data(coarse), .room(s_llr_tready),
      .m_tdata(queued), .m_tvalid(has_llrs), .m_tready(take && last_beat)
  );

  assign take = has_llrs && is_scoring && resting == '0;
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(take), .value(taken_beat), .last(last_beat));
  blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(take && last_beat), .value(unused_step), .last(last_step));

  logic signed [SUM_BITS-1:0] sum;
  logic complete, give;

  always_ff @(posedge clk) begin
    {llrs, last, beat, step} <= {queued, last_step && last_beat, taken_beat, take};
    resting <= {resting[0], take};
    if (take && last_beat && last_step) is_scoring <= 1'b0;
    if (give) is_scoring <= 1'b1;
    if (rst) {step, resting, is_scoring} <= 4'b0001;
  end
  blindrx_lock_score #(.WIDTH(SUM_BITS)) u_score (.clk, .rst, .step, .last, .beat, .llrs, .complete, .clear(give), .score(sum));

  logic [SCORE_WIDTH-1:0] score;
  logic resolved, room, locked;
  rotation_t unused_rotation;

  assign {resolved, unused_rotation} = s_phase_tdata;
  assign s_phase_tready = complete && room;
  assign give = s_phase_tvalid && s_phase_tready;
  always_ff @(posedge clk) locked <= resolved && sum > SUM_BITS'(THRESHOLD << SUM_FRAC_BITS);
  blindrx_narrow #(.IN_WIDTH(SUM_BITS), .IN_FRAC(SUM_FRAC_BITS), .FORMAT(SCORE_FORMAT), .PARTS(1)) u_narrow (
      .clk, .d(sum), .q(score)
  );
  blindrx_output #(.WIDTH(SCORE_WIDTH + 1), .LATENCY(NARROW_LATENCY)) u_output (
      .clk, .rst, .room, .issue(give), .issue_last(1'b1), .data({locked, score}),
      .m_tdata(m_verdict_tdata), .m_tlast(m_verdict_tlast), .m_tvalid(m_verdict_tvalid), .m_tready(m_verdict_tready)
  );
endmodule
`endif
