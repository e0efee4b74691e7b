// The max-log BCJR decoder. It runs forward as a packet arrives, and then backward, so its results come last step
// first. With two buffers, one packet runs forward while another runs backward.
//
// With checkpoints, the forward recursion runs a second time, one window ahead of the backward one.
module blindrx_bcjr_core #(
    parameter int BUFFERS = 1,
    parameter bit LENDS = 1'b0
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.source m_result,
    blindrx_trellis_loan.lender loan
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WINDOW_BUFFERS = HAS_CHECKPOINTS ? 2 : BUFFERS;
  localparam int LLR_DELAY = REGISTER_LATENCY + MEMORY_LATENCY;

  typedef logic [$clog2(STEPS)-1:0] step_t;
  typedef logic [$clog2(WINDOW_STEPS)-1:0] offset_t;
  typedef logic [STATE_LANES*METRIC_WIDTH-1:0] metrics_t;

  // Forward

  logic [2*LLR_WIDTH-1:0] stored_llrs;
  logic can_store, store, window_ends, write_buffer, alpha_write, alpha_buffer;
  offset_t stored_step, alpha_step;
  step_beat_t stored_beat, alpha_beat;
  metrics_t forward_metrics;

  blindrx_forward #(.BUFFERS(BUFFERS), .LENDS(LENDS)) u_forward (
      .clk, .rst, .s_llr, .loan, .can_store, .store, .window_ends, .stored_step, .stored_beat, .stored_llrs,
      .metrics(forward_metrics)
  );
  blindrx_delay #(.WIDTH(2 + $bits({stored_step, stored_beat})), .CYCLES(TRELLIS_LATENCY)) u_alpha_write (
      .clk, .rst, .d({store, write_buffer, stored_step, stored_beat}), .q({alpha_write, alpha_buffer, alpha_step, alpha_beat})
  );

  // Backward

  logic can_go_back, room, go_back, last_beat, step_ends, last_back, is_first_of_window, read_buffer;
  step_beat_t beat;
  step_t gone_back;

  assign go_back = can_go_back && room;
  assign step_ends = go_back && last_beat;
  assign is_first_of_window = HAS_CHECKPOINTS ? offset_t'(gone_back) == offset_t'(STEPS - 1) : last_back;
  blindrx_buffers #(.BUFFERS(WINDOW_BUFFERS), .LINGER(REGISTER_LATENCY)) u_windows (
      .clk, .rst, .filled(window_ends), .emptied(step_ends && is_first_of_window), .can_write(can_store),
      .can_read(can_go_back), .write_buffer, .read_buffer
  );
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(go_back), .value(beat), .last(last_beat));
  blindrx_counter #(.COUNT(STEPS)) u_gone_back (.clk, .rst, .step(step_ends), .value(gone_back), .last(last_back));

  logic [2*LLR_WIDTH-1:0] llrs;
  logic [2*METRIC_WIDTH-1:0] inputs;
  logic [4*(METRIC_WIDTH+1)-1:0] gammas;
  logic [METRIC_WIDTH:0] unused_offset;
  logic [CODE_MEMORY-1:0] alphas_barred, betas_barred;
  logic step_back, last_step_back, back_buffer, fetch_buffer;
  step_beat_t back_beat, fetch_beat, path_beat;
  step_t back_step, fetch_step;
  metrics_t alphas, betas;

  always_ff @(posedge clk) {back_step, back_beat, back_buffer} <= {step_t'(STEPS - 1) - gone_back, beat, read_buffer};
  blindrx_packet_ram #(.WIDTH(2 * LLR_WIDTH), .WORDS(WINDOW_STEPS), .BUFFERS(WINDOW_BUFFERS)) u_llrs (
      .clk, .write(store), .write_buffer, .write_word(stored_step), .write_data(stored_llrs),
      .read_buffer(back_buffer), .read_word(offset_t'(back_step)), .read_data(llrs)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(LLR_DELAY), .CLEAR(1'b1)) u_back_flags (
      .clk, .rst, .d({go_back, last_back}), .q({step_back, last_step_back})
  );
  blindrx_trellis #(.BACKWARD(1'b1)) u_backward (
      .clk, .rst, .step(step_back), .last(last_step_back), .llrs, .resumes(1'b0), .checkpoint('0), .inputs, .gammas,
      .metrics(betas), .barred(betas_barred), .offset(unused_offset)
  );

  blindrx_delay #(.WIDTH($bits({back_step, back_beat}) + 1), .CYCLES(TRELLIS_LATENCY)) u_fetch (
      .clk, .rst, .d({back_step, back_beat, back_buffer}), .q({fetch_step, fetch_beat, fetch_buffer})
  );
  blindrx_metric_ram #(.STEP_COUNT(WINDOW_STEPS), .BUFFERS(WINDOW_BUFFERS)) u_alphas (
      .clk, .write(alpha_write), .write_buffer(alpha_buffer), .write_step(alpha_step), .write_beat(alpha_beat),
      .write_metrics(forward_metrics), .read_buffer(fetch_buffer), .read_step(offset_t'(fetch_step)), .read_beat(fetch_beat),
      .read_metrics(alphas)
  );
  blindrx_delay #(.WIDTH(CODE_MEMORY + $bits(beat)), .CYCLES(MEMORY_LATENCY)) u_alphas_barred (
      .clk, .rst, .d({{CODE_MEMORY{1'b1}} >> fetch_step, fetch_beat}), .q({alphas_barred, path_beat})
  );

  // Results

  logic [6*(METRIC_WIDTH+2)-1:0] best;
  logic [2*METRIC_WIDTH-1:0] inputs_late;
  logic [2*EXTRINSIC_WIDTH-1:0] extrinsic;
  logic payload_bit;

  blindrx_best_paths u_best_paths (.clk, .rst, .beat(path_beat), .alphas, .alphas_barred, .betas, .betas_barred, .gammas, .best);
  blindrx_delay #(.WIDTH($bits(inputs)), .CYCLES(BEST_PATHS_LATENCY)) u_inputs (.clk, .rst, .d(inputs), .q(inputs_late));
  blindrx_step_output u_step_output (.clk, .rst, .best, .inputs(inputs_late), .extrinsic, .payload_bit);
  blindrx_stream_output #(.WIDTH(RESULT_WORD), .LATENCY(LLR_DELAY + TRELLIS_LATENCY + STEP_OUTPUT_LATENCY)) u_output (
      .clk, .rst, .room, .issue(step_ends), .issue_last(last_back), .data({extrinsic, payload_bit}), .m(m_result)
  );
endmodule
