// The loop of estimator and decoder, from the blocks as the vectors describe them. So any one can be replaced.
module blindrx_block_loop #(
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

  blindrx_stream #(SYMBOL_WORD) symbol (.clk, .rst);
  blindrx_stream #($bits(pass_e)) passes (.clk, .rst);
  blindrx_stream #(CELL_BITS * LLR_WIDTH) sent (.clk, .rst);
  blindrx_stream #(2 * LLR_WIDTH) coded (.clk, .rst), select (.clk, .rst), decode (.clk, .rst);
  blindrx_stream #(EVIDENCE_WIDTH) unread_evidence (.clk, .rst);
  blindrx_stream #(2 * EXTRINSIC_WIDTH) extrinsic (.clk, .rst), fed_back (.clk, .rst);
  blindrx_stream #(PRIOR_WORD) interleaved (.clk, .rst), needed (.clk, .rst), prior (.clk, .rst), demapper_prior (.clk, .rst);
  blindrx_stream #(1) decode_is_final (.clk, .rst), decided (.clk, .rst);
`ifdef BLINDRX_SEGMENT_PORTS
  blindrx_stream #($bits(subcarrier_t)) cuts (.clk, .rst);
  blindrx_stream #(ROTATION_BITS) turns (.clk, .rst);
`endif
`ifdef BLINDRX_RETRY_INPUT
  blindrx_stream #(1) retry (.clk, .rst);
`endif

  logic has_crc;

  assign has_crc = s_crc.valid && s_crc.ready;
  assign {phase_slot, awaits_crc, crc_slot} = {blindrx_schedule_pkg::slot_t'(0), 1'b1, blindrx_schedule_pkg::slot_t'(0)};
`ifndef BLINDRX_DEFRAMER
  assign s_crc.ready = 1'b0;
`endif

  blindrx_estimator #(.E_STEP_LANES(E_STEP_LANES)) u_estimator (
      .clk, .rst,
      .s_spectrum_tdata(s_spectrum.data), .s_spectrum_tvalid(s_spectrum.valid), .s_spectrum_tready(s_spectrum.ready),
      .s_inv_noise_tdata(s_inv_noise.data), .s_inv_noise_tvalid(s_inv_noise.valid), .s_inv_noise_tready(s_inv_noise.ready),
      .s_phase_tdata(s_phase.data), .s_phase_tvalid(s_phase.valid), .s_phase_tready(s_phase.ready),
      .s_prior_tdata(prior.data), .s_prior_tvalid(prior.valid), .s_prior_tready(prior.ready),
`ifdef BLINDRX_SEGMENT_PORTS
      .s_turns_tdata(turns.data), .s_turns_tvalid(turns.valid), .s_turns_tready(turns.ready),
      .m_cuts_tdata(cuts.data), .m_cuts_tlast(cuts.last), .m_cuts_tvalid(cuts.valid), .m_cuts_tready(cuts.ready),
`endif
`ifdef BLINDRX_DEFRAMER
      .s_crc_tdata(s_crc.data[0]), .s_crc_tvalid(s_crc.valid), .s_crc_tready(s_crc.ready),
`endif
`ifdef BLINDRX_RETRY_OUTPUT
      .m_retry_tdata(retry.data), .m_retry_tlast(retry.last), .m_retry_tvalid(retry.valid), .m_retry_tready(retry.ready),
`endif
      .m_symbol_tdata(symbol.data), .m_symbol_tlast(symbol.last), .m_symbol_tvalid(symbol.valid), .m_symbol_tready(symbol.ready),
      .m_channel_tdata(m_channel.data), .m_channel_tlast(m_channel.last), .m_channel_tvalid(m_channel.valid), .m_channel_tready(m_channel.ready)
  );
  blindrx_demapper u_demapper (
      .clk, .rst,
      .s_symbol_tdata(symbol.data), .s_symbol_tvalid(symbol.valid), .s_symbol_tready(symbol.ready),
`ifdef BLINDRX_PRIOR_PORT
      .s_prior_tdata(demapper_prior.data), .s_prior_tvalid(demapper_prior.valid), .s_prior_tready(demapper_prior.ready),
`endif
      .m_llr_tdata(sent.data), .m_llr_tlast(sent.last), .m_llr_tvalid(sent.valid), .m_llr_tready(sent.ready)
  );
  blindrx_deinterleaver u_deinterleaver (
      .clk, .rst,
      .s_sent_tdata(sent.data), .s_sent_tvalid(sent.valid), .s_sent_tready(sent.ready),
      .m_coded_tdata(coded.data), .m_coded_tlast(coded.last), .m_coded_tvalid(coded.valid), .m_coded_tready(coded.ready)
  );
  blindrx_phase_select u_phase_select (
      .clk, .rst,
      .s_llr_tdata(select.data), .s_llr_tvalid(select.valid), .s_llr_tready(select.ready),
`ifdef BLINDRX_SEGMENT_PORTS
      .s_cuts_tdata(cuts.data), .s_cuts_tvalid(cuts.valid), .s_cuts_tready(cuts.ready),
      .m_turns_tdata(turns.data), .m_turns_tlast(turns.last), .m_turns_tvalid(turns.valid), .m_turns_tready(turns.ready),
`endif
`ifdef BLINDRX_RETRY_INPUT
      .s_retry_tdata(retry.data), .s_retry_tvalid(retry.valid), .s_retry_tready(retry.ready),
`endif
      .m_evidence_tdata(unread_evidence.data), .m_evidence_tlast(unread_evidence.last), .m_evidence_tvalid(unread_evidence.valid), .m_evidence_tready(unread_evidence.ready),
      .m_phase_tdata(m_phase.data), .m_phase_tlast(m_phase.last), .m_phase_tvalid(m_phase.valid), .m_phase_tready(m_phase.ready)
  );
  blindrx_bcjr u_bcjr (
      .clk, .rst,
      .s_llr_tdata(decode.data), .s_llr_tvalid(decode.valid), .s_llr_tready(decode.ready),
      .m_extrinsic_tdata(extrinsic.data), .m_extrinsic_tlast(extrinsic.last), .m_extrinsic_tvalid(extrinsic.valid), .m_extrinsic_tready(extrinsic.ready),
      .m_bits_tdata(decided.data), .m_bits_tlast(decided.last), .m_bits_tvalid(decided.valid), .m_bits_tready(decided.ready)
  );
  blindrx_interleaver u_interleaver (
      .clk, .rst,
      .s_coded_tdata(fed_back.data), .s_coded_tvalid(fed_back.valid), .s_coded_tready(fed_back.ready),
      .m_sent_tdata(interleaved.data), .m_sent_tlast(interleaved.last), .m_sent_tvalid(interleaved.valid), .m_sent_tready(interleaved.ready)
  );

  // A frame's first passes go to phase selection, and the rest to the decoder.

  pass_e pass;
  logic unused_has_priors;

  blindrx_pass_counter u_pass (
      .clk, .rst, .next(passes.valid && passes.ready), .has_crc, .crc_ok(s_crc.data[0]), .is_known(passes.valid), .pass,
      .has_priors(unused_has_priors)
  );
  assign {passes.data, passes.last} = {pass, 1'b1};
  blindrx_router u_router (
      .clk, .rst, .s_coded(coded), .s_pass(passes), .m_select(select), .m_decode(decode), .m_lock(m_lock_llr),
      .m_is_final(decode_is_final)
  );
  assign unread_evidence.ready = 1'b1;
`ifdef BLINDRX_RETRY_INPUT
`ifndef BLINDRX_RETRY_OUTPUT
  blindrx_retry_counter u_retry (.clk, .rst, .has_crc, .crc(s_crc.data), .m_retry(retry));
`endif
`endif

  // The extrinsic LLRs go back, except those of an attempt's last decode. Without packets, only that one's bits go out.

  logic [bits(TURBO_ITERATIONS)-1:0] unused_count;
  logic last_decode, final_bits, final_extrinsic, is_routed;

  blindrx_counter #(.COUNT(TURBO_ITERATIONS)) u_decodes (
      .clk, .rst, .step(decided.valid && decided.ready && decided.last), .value(unused_count), .last(last_decode)
  );
  assign final_bits = HAS_PACKETS || last_decode;

  blindrx_stream #(1) extrinsic_is_final (.clk, .rst);

  blindrx_queue #(.DEPTH(4)) u_is_final (.clk, .rst, .s(decode_is_final), .m(extrinsic_is_final));
  assign is_routed = extrinsic_is_final.valid;
  assign final_extrinsic = TURBO_ITERATIONS == 1 || extrinsic_is_final.data;
  assign {fed_back.data, fed_back.last} = {extrinsic.data, extrinsic.last};
  assign fed_back.valid = extrinsic.valid && is_routed && !final_extrinsic;
  assign extrinsic.ready = is_routed && (final_extrinsic || fed_back.ready);
  assign extrinsic_is_final.ready = extrinsic.valid && extrinsic.ready && extrinsic.last;

  assign {m_bits.data, m_bits.last, m_bits.valid} = {decided.data, decided.last, decided.valid && final_bits};
  assign decided.ready = !final_bits || m_bits.ready;

  blindrx_feedback_gate u_gate (.clk, .rst, .has_crc, .crc(s_crc.data), .s_prior(interleaved), .m_prior(needed));
  blindrx_prior_replay u_priors (
      .clk, .rst, .has_crc, .crc_ok(s_crc.data[0]), .s_prior(needed), .m_estimator(prior), .m_demapper(demapper_prior)
  );
`ifndef BLINDRX_PRIOR_PORT
  assign demapper_prior.ready = 1'b0;
`endif
endmodule
