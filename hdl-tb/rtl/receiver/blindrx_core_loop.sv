// The turbo loop of estimator and decoder, wired from the blocks' cores. It gains on blindrx_block_loop in
// four ways. Each pass is tagged with its purpose, so frames may interleave. One pass may serve several phase
// candidates. The decoder writes straight into the interleaver's memory. And phase selection can borrow its trellis.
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
    // With packets, the bits of every decode leave, and the parent returns a word of blindrx_packets's `m_crc` for each.
    blindrx_stream.source m_bits,
    blindrx_stream.sink s_crc,
    output blindrx_schedule_pkg::slot_t phase_slot,
    output logic awaits_crc,
    output blindrx_schedule_pkg::slot_t crc_slot,
    blindrx_stream.source m_lock_llr
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int ROTATIONS = min(TRELLISES, DEMAPPED);
  localparam int BUFFERS = min(FRAMES_IN_FLIGHT, 2);

  blindrx_stream #(CELL_WORD) cells (.clk, .rst);
  blindrx_stream #($bits(pass_e)) passes (.clk, .rst);
  blindrx_stream #(cell_llrs(ROTATIONS) * LLR_WIDTH) sent (.clk, .rst);
  blindrx_stream #(ROTATIONS * 2 * LLR_WIDTH) coded (.clk, .rst), select (.clk, .rst);
  blindrx_stream #(2 * LLR_WIDTH) decode (.clk, .rst);
  blindrx_stream #($bits(subcarrier_t)) cuts (.clk, .rst);
  blindrx_stream #(ROTATION_BITS) turns (.clk, .rst);
  blindrx_stream #(EVIDENCE_WIDTH) unread_evidence (.clk, .rst);
  blindrx_stream #(RESULT_WORD) results (.clk, .rst);
  blindrx_stream #(2 * EXTRINSIC_WIDTH) extrinsic (.clk, .rst);
  blindrx_stream #(PRIOR_WORD) interleaved (.clk, .rst), prior (.clk, .rst);
  blindrx_stream #(1) decode_is_final (.clk, .rst), result_is_final (.clk, .rst), reversed_bits (.clk, .rst);
  blindrx_stream #(1) crc (.clk, .rst), retry (.clk, .rst);
  blindrx_trellis_loan forward_trellis ();

  assign {crc.data, crc.last, crc.valid, s_crc.ready} = {s_crc.data[0], s_crc.last, s_crc.valid, crc.ready};

  blindrx_estimator_core #(.E_STEP_LANES(E_STEP_LANES), .ROTATIONS(ROTATIONS)) u_estimator (
      .clk, .rst, .s_spectrum, .s_inv_noise, .s_phase, .s_turns(turns), .s_crc(crc), .s_prior(prior), .m_cell(cells),
      .m_pass(passes), .m_cuts(cuts), .m_retry(retry), .m_channel, .phase_slot, .awaits_crc, .crc_slot
  );
  blindrx_demapper_core #(.ROTATIONS(ROTATIONS)) u_demapper (.clk, .rst, .s_cell(cells), .m_llr(sent));
  blindrx_deinterleaver_core #(.ROTATIONS(ROTATIONS)) u_deinterleaver (.clk, .rst, .s_sent(sent), .m_coded(coded));
  blindrx_router u_router (
      .clk, .rst, .s_coded(coded), .s_pass(passes), .m_select(select), .m_decode(decode), .m_lock(m_lock_llr),
      .m_is_final(decode_is_final)
  );
  blindrx_phase_select_core #(.ROTATIONS(ROTATIONS), .BORROWS(SHARES_TRELLIS)) u_phase_select (
      .clk, .rst, .s_llr(select), .s_cuts(cuts), .s_retry(retry), .m_turns(turns), .m_evidence(unread_evidence), .m_phase,
      .loan(forward_trellis)
  );
  assign unread_evidence.ready = 1'b1;
  blindrx_bcjr_core #(.BUFFERS(BUFFERS), .LENDS(SHARES_TRELLIS)) u_bcjr (
      .clk, .rst, .s_llr(decode), .m_result(results), .loan(forward_trellis)
  );

  // The extrinsic LLRs go back, except those of an attempt's last decode. Without packets, only that one's bits go out.

  logic is_final, is_taken;

  blindrx_queue u_is_final (.clk, .rst, .s(decode_is_final), .m(result_is_final));
  assign is_final = result_is_final.data;
  assign {extrinsic.data, reversed_bits.data} = results.data;
  assign {extrinsic.last, reversed_bits.last} = {2{results.last}};
  blindrx_fork u_results (
      .clk, .rst, .chosen({!is_final, is_final || HAS_PACKETS}), .s_valid(results.valid && result_is_final.valid),
      .s_ready(is_taken), .m_valid({extrinsic.valid, reversed_bits.valid}), .m_ready({extrinsic.ready, reversed_bits.ready})
  );
  assign results.ready = result_is_final.valid && is_taken;
  assign result_is_final.ready = results.valid && results.ready && results.last;

  blindrx_interleaver_core #(.BUFFERS(BUFFERS), .IS_REVERSED(1'b1)) u_interleaver (
      .clk, .rst, .s_coded(extrinsic), .m_sent(interleaved)
  );
  blindrx_feedback_gate u_gate (
      .clk, .rst, .has_crc(s_crc.valid && s_crc.ready), .crc(s_crc.data), .s_prior(interleaved), .m_prior(prior)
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
