// The decoder's forward recursion. It gives each window's LLRs and metrics to the backward one. One trellis serves
// a packet as it arrives, the replay of its windows, and any loan to phase selection.
module blindrx_forward #(
    parameter int BUFFERS = 1,
    parameter bit LENDS = 1'b0,
    parameter int METRICS_WIDTH = blindrx_design_pkg::STATE_LANES * blindrx_pkg::METRIC_WIDTH
) (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s_llr,
    blindrx_trellis_loan.lender loan,
    // A beat of a window. `metrics` follows it by TRELLIS_LATENCY.
    input  logic can_store,
    output logic store,
    output logic window_ends,
    output logic [$clog2(blindrx_design_pkg::WINDOW_STEPS)-1:0] stored_step,
    output blindrx_design_pkg::step_beat_t stored_beat,
    output logic [2*blindrx_pkg::LLR_WIDTH-1:0] stored_llrs,
    output logic [METRICS_WIDTH-1:0] metrics
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  // The trellis stays with its user until that lets go of it. Older work comes first.

  logic wants_intake, wants_replay, wants_loan, has_intake, has_replay, has_loan;

  assign wants_loan = LENDS && loan.request;
  assign loan.grant = has_loan;

  generate if (HAS_CHECKPOINTS || LENDS) begin : g_arbiter
    always_ff @(posedge clk) begin
      if (({has_replay, has_loan, has_intake} & {wants_replay, wants_loan, wants_intake}) == '0) begin
        has_replay <= wants_replay;
        has_loan <= wants_loan && !wants_replay;
        has_intake <= wants_intake && !wants_loan && !wants_replay;
      end
      if (rst) {has_replay, has_loan, has_intake} <= '0;
    end
  end else begin : g_one_user
    logic unused_wants;
    assign unused_wants = ^{wants_intake, wants_replay, wants_loan};
    assign {has_replay, has_loan, has_intake} = 3'b001;
  end endgenerate

  // The packet as it arrives

  logic [$clog2(STEPS)-1:0] taken_step;
  logic can_take, take, last_beat, last_step, packet_ends, is_in_packet;
  step_beat_t taken_beat;

  assign wants_intake = is_in_packet || (s_llr.valid && can_take);
  assign take = s_llr.valid && can_take && has_intake;
  assign s_llr.ready = can_take && has_intake && last_beat;
  assign packet_ends = take && last_beat && last_step;

  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(take), .value(taken_beat), .last(last_beat));
  blindrx_counter #(.COUNT(STEPS)) u_step (.clk, .rst, .step(take && last_beat), .value(taken_step), .last(last_step));
  always_ff @(posedge clk) is_in_packet <= !rst && (is_in_packet || take) && !packet_ends;

  // The windows

  logic [METRICS_WIDTH-1:0] checkpoint;
  logic last_stored, resumes;

  generate if (HAS_CHECKPOINTS) begin : g_checkpoints
    logic last_stored_beat, unused_last;

    blindrx_checkpoints #(.BUFFERS(BUFFERS)) u_checkpoints (
        .clk, .rst, .can_take, .take, .take_last(last_beat && last_step), .taken_step, .taken_beat, .taken_llrs(s_llr.data),
        .metrics, .wants_trellis(wants_replay), .may_replay(has_replay && can_store), .window_ends, .step(store),
        .last(last_stored), .llrs(stored_llrs), .resumes, .checkpoint
    );
    assign window_ends = store && last_stored_beat && last_stored;
    blindrx_counter #(.COUNT(STEP_BEATS)) u_stored_beat (.clk, .rst, .step(store), .value(stored_beat), .last(last_stored_beat));
    blindrx_counter #(.COUNT(WINDOW_STEPS)) u_stored_step (
        .clk, .rst(rst || window_ends), .step(store && last_stored_beat), .value(stored_step), .last(unused_last)
    );
  end else begin : g_one_window
    assign {can_take, store, last_stored, window_ends} = {can_store, take, last_step, packet_ends};
    assign {stored_step, stored_beat, stored_llrs} = {taken_step, taken_beat, s_llr.data};
    assign {wants_replay, resumes, checkpoint} = '0;
  end endgenerate

  // The trellis

  logic [1:0][LLR_WIDTH-1:0] own_llrs;
  logic [2*FORWARD_LLR_WIDTH-1:0] widened;
  logic [2*METRIC_WIDTH-1:0] unused_inputs;
  logic [4*(METRIC_WIDTH+1)-1:0] unused_gammas;
  logic [CODE_MEMORY-1:0] unused_barred;
  logic is_lent, is_replay;

  assign {is_lent, is_replay} = {LENDS && has_loan, HAS_CHECKPOINTS && has_replay};
  assign own_llrs = is_replay ? stored_llrs : s_llr.data;
  assign widened = {FORWARD_LLR_WIDTH'(signed'(own_llrs[1])), FORWARD_LLR_WIDTH'(signed'(own_llrs[0]))};

  blindrx_trellis #(.IN_WIDTH(FORWARD_LLR_WIDTH), .WIDTH(METRIC_WIDTH)) u_trellis (
      .clk, .rst, .step(is_lent ? loan.step : take || store), .last(is_lent ? loan.last : is_replay ? last_stored : last_step),
      .llrs(is_lent ? loan.llrs : widened), .resumes(is_replay && resumes), .checkpoint, .inputs(unused_inputs),
      .gammas(unused_gammas), .metrics, .barred(unused_barred), .offset(loan.offset)
  );
endmodule
