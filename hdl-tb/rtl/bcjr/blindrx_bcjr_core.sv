// The max-log BCJR decoder. It runs forward as a packet arrives, and then backward, a step a cycle each way.
// So its results come last step first. With two buffers, one packet runs forward while another runs backward.
module blindrx_bcjr_core #(
    parameter int BUFFERS = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_llr,
    blindrx_stream.source m_result
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int STATES = 2 ** CODE_MEMORY;
  localparam int LLR_DELAY = REGISTER_LATENCY + MEMORY_LATENCY;

  typedef logic [$clog2(STEPS)-1:0] step_t;

  logic take, last_taken, can_go_back, room, go_back, last_back, write_buffer, read_buffer;
  step_t taken, gone_back;

  assign take = s_llr.valid && s_llr.ready;
  assign go_back = can_go_back && room;
  blindrx_buffers #(.BUFFERS(BUFFERS), .LINGER(REGISTER_LATENCY)) u_buffers (
      .clk, .rst, .filled(take && last_taken), .emptied(go_back && last_back), .can_write(s_llr.ready),
      .can_read(can_go_back), .write_buffer, .read_buffer
  );
  blindrx_counter #(.COUNT(STEPS)) u_taken (.clk, .rst, .step(take), .value(taken), .last(last_taken));
  blindrx_counter #(.COUNT(STEPS)) u_gone_back (.clk, .rst, .step(go_back), .value(gone_back), .last(last_back));

  // Forward. State 0's normalised metric is zero, so it is not stored.

  logic [STATES-1:0][METRIC_WIDTH-1:0] forward_metrics;
  logic [2*METRIC_WIDTH-1:0] unused_inputs;
  logic [4*(METRIC_WIDTH+1)-1:0] unused_gammas;
  logic [CODE_MEMORY-1:0] unused_barred;
  logic [METRIC_WIDTH:0] unused_forward_offset, unused_backward_offset;
  logic [METRIC_WIDTH-1:0] unused_zero;
  logic alpha_write, alpha_buffer;
  step_t alpha_step;

  blindrx_trellis u_forward (
      .clk, .rst, .step(take), .last(last_taken), .llrs(s_llr.data), .inputs(unused_inputs), .gammas(unused_gammas),
      .metrics(forward_metrics), .barred(unused_barred), .offset(unused_forward_offset)
  );
  assign unused_zero = forward_metrics[0];
  blindrx_delay #(.WIDTH(2 + $bits(step_t)), .CYCLES(TRELLIS_LATENCY)) u_alpha_write (
      .clk, .rst, .d({take, taken, write_buffer}), .q({alpha_write, alpha_step, alpha_buffer})
  );

  // Backward

  logic [2*LLR_WIDTH-1:0] llrs;
  logic [STATES-1:1][METRIC_WIDTH-1:0] alphas;
  logic [STATES*METRIC_WIDTH-1:0] betas;
  logic [2*METRIC_WIDTH-1:0] inputs;
  logic [4*(METRIC_WIDTH+1)-1:0] gammas;
  logic [CODE_MEMORY-1:0] alphas_barred, betas_barred;
  logic [2*EXTRINSIC_WIDTH-1:0] extrinsic;
  logic step_back, last_step_back, payload_bit, back_buffer, fetch_buffer;
  step_t back_step, fetch_step;

  always_ff @(posedge clk) {back_step, back_buffer} <= {step_t'(STEPS - 1) - gone_back, read_buffer};
  blindrx_packet_ram #(.WIDTH(2 * LLR_WIDTH), .WORDS(STEPS), .BUFFERS(BUFFERS)) u_llrs (
      .clk, .write(take), .write_buffer, .write_word(taken), .write_data(s_llr.data),
      .read_buffer(back_buffer), .read_word(back_step), .read_data(llrs)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(LLR_DELAY), .CLEAR(1'b1)) u_back_flags (
      .clk, .rst, .d({go_back, last_back}), .q({step_back, last_step_back})
  );
  blindrx_trellis #(.BACKWARD(1'b1)) u_backward (
      .clk, .rst, .step(step_back), .last(last_step_back), .llrs, .inputs, .gammas, .metrics(betas), .barred(betas_barred),
      .offset(unused_backward_offset)
  );

  blindrx_delay #(.WIDTH($bits(step_t) + 1), .CYCLES(TRELLIS_LATENCY)) u_fetch (
      .clk, .rst, .d({back_step, back_buffer}), .q({fetch_step, fetch_buffer})
  );
  blindrx_packet_ram #(.WIDTH($bits(alphas)), .WORDS(STEPS), .BUFFERS(BUFFERS)) u_alphas (
      .clk, .write(alpha_write), .write_buffer(alpha_buffer), .write_word(alpha_step),
      .write_data(forward_metrics[STATES-1:1]), .read_buffer(fetch_buffer), .read_word(fetch_step), .read_data(alphas)
  );
  blindrx_delay #(.WIDTH(CODE_MEMORY), .CYCLES(MEMORY_LATENCY)) u_alphas_barred (
      .clk, .rst, .d({CODE_MEMORY{1'b1}} >> fetch_step), .q(alphas_barred)
  );

  blindrx_step_output u_step_output (
      .clk, .rst, .alphas({alphas, METRIC_WIDTH'(0)}), .alphas_barred, .betas, .betas_barred, .gammas, .inputs,
      .extrinsic, .payload_bit
  );
  blindrx_stream_output #(.WIDTH(RESULT_WORD), .LATENCY(LLR_DELAY + TRELLIS_LATENCY + STEP_OUTPUT_LATENCY)) u_output (
      .clk, .rst, .room, .issue(go_back), .issue_last(last_back), .data({extrinsic, payload_bit}), .m(m_result)
  );
endmodule
