// The turbo loop of estimator and decoder, wired from the blocks' cores. It is faster than blindrx_block_loop in
// three ways. Each pass is tagged with its purpose, so frames may interleave. One pass may serve several phase
// candidates. And the decoder writes straight into the interleaver's memory.
module blindrx_core_loop #(
    parameter int E_STEP_LANES = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_spectrum,
    blindrx_stream.sink s_inv_noise,
    // The chosen phase leaves on `m_phase`, and the parent returns it on `s_phase`.
    blindrx_stream.source m_phase,
    blindrx_stream.sink s_phase,
    blindrx_stream.source m_channel,
    blindrx_stream.source m_bits,
    blindrx_stream.source m_lock_llr
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int ROTATIONS = min(TRELLISES, ORDER);
  localparam int BUFFERS = min(FRAMES_IN_FLIGHT, 2);

  blindrx_stream #(CELL_WORD) cells (.clk, .rst);
  blindrx_stream #($bits(pass_e)) passes (.clk, .rst);
  blindrx_stream #(cell_llrs(ROTATIONS) * LLR_WIDTH) sent (.clk, .rst);
  blindrx_stream #(ROTATIONS * 2 * LLR_WIDTH) coded (.clk, .rst), select (.clk, .rst);
  blindrx_stream #(2 * LLR_WIDTH) decode (.clk, .rst);
  blindrx_stream #($bits(subcarrier_t)) cuts (.clk, .rst);
  blindrx_stream #(CELL_BITS) turns (.clk, .rst);
  blindrx_stream #(EVIDENCE_WIDTH) unread_evidence (.clk, .rst);
  blindrx_stream #(RESULT_WORD) results (.clk, .rst);
  blindrx_stream #(2 * EXTRINSIC_WIDTH) extrinsic (.clk, .rst);
  blindrx_stream #(PRIOR_WORD) prior (.clk, .rst);
  blindrx_stream #(1) decode_is_final (.clk, .rst), result_is_final (.clk, .rst), reversed_bits (.clk, .rst);

  blindrx_estimator_core #(.E_STEP_LANES(E_STEP_LANES), .ROTATIONS(ROTATIONS)) u_estimator (
      .clk, .rst, .s_spectrum, .s_inv_noise, .s_phase, .s_turns(turns), .s_prior(prior), .m_cell(cells), .m_pass(passes),
      .m_cuts(cuts), .m_channel
  );
  blindrx_demapper_core #(.ROTATIONS(ROTATIONS)) u_demapper (.clk, .rst, .s_cell(cells), .m_llr(sent));
  blindrx_deinterleaver_core #(.ROTATIONS(ROTATIONS)) u_deinterleaver (.clk, .rst, .s_sent(sent), .m_coded(coded));
  blindrx_router u_router (
      .clk, .rst, .s_coded(coded), .s_pass(passes), .m_select(select), .m_decode(decode), .m_lock(m_lock_llr),
      .m_is_final(decode_is_final)
  );
  blindrx_phase_select_core #(.ROTATIONS(ROTATIONS)) u_phase_select (
      .clk, .rst, .s_llr(select), .s_cuts(cuts), .m_turns(turns), .m_evidence(unread_evidence), .m_phase
  );
  assign unread_evidence.ready = 1'b1;
  blindrx_bcjr_core #(.BUFFERS(BUFFERS)) u_bcjr (.clk, .rst, .s_llr(decode), .m_result(results));

  // The last decode's bits go out, and the others' extrinsic LLRs go back.

  logic has_result, is_final;

  blindrx_queue u_is_final (.clk, .rst, .s(decode_is_final), .m(result_is_final));
  assign has_result = results.valid && result_is_final.valid;
  assign is_final = result_is_final.data;
  assign {extrinsic.data, reversed_bits.data} = results.data;
  assign {extrinsic.last, reversed_bits.last} = {2{results.last}};
  assign {extrinsic.valid, reversed_bits.valid} = {has_result && !is_final, has_result && is_final};
  assign results.ready = result_is_final.valid && (is_final ? reversed_bits.ready : extrinsic.ready);
  assign result_is_final.ready = results.valid && results.ready && results.last;

  blindrx_interleaver_core #(.BUFFERS(BUFFERS), .IS_REVERSED(1'b1)) u_interleaver (
      .clk, .rst, .s_coded(extrinsic), .m_sent(prior)
  );

  logic room, issue, unused_last_step, in_payload, last_of_payload, payload_bit;

  blindrx_reverse #(.BUFFERS(BUFFERS)) u_reverse (
      .clk, .rst, .s(reversed_bits), .room, .issue, .last_step(unused_last_step), .in_payload, .last_of_payload,
      .data(payload_bit)
  );
  blindrx_stream_output #(.LATENCY(MEMORY_LATENCY)) u_bits (
      .clk, .rst, .room, .issue(issue && in_payload), .issue_last(last_of_payload), .data(payload_bit), .m(m_bits)
  );
endmodule
