// The whole phase-aware receiver: ADC samples in; phase, channel and bits out, and with packets their bytes.
module blindrx_receiver #(
    parameter int E_STEP_LANES = blindrx_design_pkg::LANE_COUNT,
    // 1 instantiates the stand-alone blocks, not their cores. They take one frame and one phase candidate at a time.
    parameter bit FROM_BLOCKS = blindrx_design_pkg::FITS_THE_BLOCKS
) (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::ADC_WIDTH-1:0] s_adc_tdata,
    input  logic s_adc_tvalid,
    output logic s_adc_tready,
`ifdef BLINDRX_FRAME_MARKER
    input  logic s_adc_tuser,
    output logic m_bits_tuser,
`endif
`ifdef BLINDRX_LEVEL
    output logic [blindrx_pkg::GAIN_WIDTH+blindrx_pkg::INV_NOISE_WIDTH-1:0] m_level_tdata,
    output logic m_level_tlast,
    output logic m_level_tvalid,
    input  logic m_level_tready,
`else
    input  logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] s_inv_noise_tdata,
    input  logic s_inv_noise_tvalid,
    output logic s_inv_noise_tready,
`endif
`ifdef BLINDRX_LOCK
    output logic [blindrx_pkg::SCORE_WIDTH:0] m_verdict_tdata,
    output logic m_verdict_tlast,
    output logic m_verdict_tvalid,
    input  logic m_verdict_tready,
`endif
`ifdef BLINDRX_DEFRAMER
    output logic [7:0] m_bytes_tdata,
    // High with every byte of a packet that has failed its CRC.
    output logic m_bytes_tuser,
    output logic m_bytes_tlast,
    output logic m_bytes_tvalid,
    input  logic m_bytes_tready,
    output logic [blindrx_design_pkg::PACKET_VERDICT_WORD-1:0] m_verdict_tdata,
    output logic m_verdict_tlast,
    output logic m_verdict_tvalid,
    input  logic m_verdict_tready,
`endif
    output logic [blindrx_design_pkg::PHASE_WORD-1:0] m_phase_tdata,
    output logic m_phase_tlast,
    output logic m_phase_tvalid,
    input  logic m_phase_tready,
    output logic [2*blindrx_pkg::CHANNEL_WIDTH-1:0] m_channel_tdata,
    output logic m_channel_tlast,
    output logic m_channel_tvalid,
    input  logic m_channel_tready,
    output logic [0:0] m_bits_tdata,
    output logic m_bits_tlast,
    output logic m_bits_tvalid,
    input  logic m_bits_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_stream #(2 * ADC_WIDTH) adc (.clk, .rst), aligned (.clk, .rst);
  blindrx_stream #(2 * BIN_BITS) demodulated (.clk, .rst);
  blindrx_stream #(2 * SPECTRUM_WIDTH) spectrum (.clk, .rst);
  blindrx_stream #(INV_NOISE_WIDTH) inv_noise (.clk, .rst);
  blindrx_stream #(PHASE_WORD) chosen_phase (.clk, .rst), phase_to_port (.clk, .rst), phase_onward (.clk, .rst);
  blindrx_stream #(PHASE_WORD) phase (.clk, .rst);
  blindrx_stream #($bits(channel_t)) channel (.clk, .rst);
  blindrx_stream #(2 * LLR_WIDTH) lock_llr (.clk, .rst);
  blindrx_stream #(2) checked (.clk, .rst);
  blindrx_stream #(1) every_decode (.clk, .rst), decoded (.clk, .rst), truncated_to_bits (.clk, .rst), truncated_to_lock (.clk, .rst);

  // The front end

  blindrx_from_ports #(2 * ADC_WIDTH) u_adc_port (.tdata(s_adc_tdata), .tvalid(s_adc_tvalid), .tready(s_adc_tready), .m(adc));
`ifdef BLINDRX_FRAME_MARKER
  blindrx_stream #(1) is_short (.clk, .rst);

  blindrx_aligner u_aligner (.clk, .rst, .s_adc(adc), .is_marked(s_adc_tuser), .m_adc(aligned), .m_short(is_short));
  blindrx_tap_off u_short (.clk, .rst, .s(is_short), .m(truncated_to_bits), .m_copy(truncated_to_lock));
  assign m_bits_tuser = truncated_to_bits.data;
`else
  assign {aligned.data, aligned.valid, adc.ready} = {adc.data, adc.valid, aligned.ready};
  assign {truncated_to_bits.data, truncated_to_bits.valid, truncated_to_lock.data, truncated_to_lock.valid} = 4'b0101;
`endif

  blindrx_demod u_demod (
      .clk, .rst,
      .s_adc_tdata(aligned.data), .s_adc_tvalid(aligned.valid), .s_adc_tready(aligned.ready),
      .m_spectrum_tdata(demodulated.data), .m_spectrum_tlast(demodulated.last), .m_spectrum_tvalid(demodulated.valid), .m_spectrum_tready(demodulated.ready)
  );

`ifdef BLINDRX_LEVEL
  blindrx_stream #(GAIN_WIDTH + INV_NOISE_WIDTH) level (.clk, .rst), level_to_port (.clk, .rst), level_onward (.clk, .rst);

  blindrx_level u_level (
      .clk, .rst,
      .s_bins_tdata(demodulated.data), .s_bins_tvalid(demodulated.valid), .s_bins_tready(demodulated.ready),
      .m_level_tdata(level.data), .m_level_tlast(level.last), .m_level_tvalid(level.valid), .m_level_tready(level.ready),
      .m_spectrum_tdata(spectrum.data), .m_spectrum_tlast(spectrum.last), .m_spectrum_tvalid(spectrum.valid), .m_spectrum_tready(spectrum.ready)
  );
  blindrx_tap_off #(GAIN_WIDTH + INV_NOISE_WIDTH) u_level_to_port (.clk, .rst, .s(level), .m(level_onward), .m_copy(level_to_port));
  blindrx_to_ports #(GAIN_WIDTH + INV_NOISE_WIDTH) u_level_port (
      .s(level_to_port), .tdata(m_level_tdata), .tlast(m_level_tlast), .tvalid(m_level_tvalid), .tready(m_level_tready)
  );
  assign {inv_noise.data, inv_noise.valid} = {INV_NOISE_WIDTH'(level_onward.data), level_onward.valid};
  assign level_onward.ready = inv_noise.ready;
`else
  blindrx_from_ports #(INV_NOISE_WIDTH) u_inv_noise_port (.tdata(s_inv_noise_tdata), .tvalid(s_inv_noise_tvalid), .tready(s_inv_noise_tready), .m(inv_noise));
  assign {spectrum.data, spectrum.valid, demodulated.ready} = {demodulated.data, demodulated.valid, spectrum.ready};
`endif

  // The estimator and the decoder

  blindrx_schedule_pkg::slot_t phase_slot, crc_slot;
  logic awaits_crc;

  generate if (FROM_BLOCKS) begin : g_blocks
    blindrx_block_loop #(.E_STEP_LANES(E_STEP_LANES)) u_loop (
        .clk, .rst, .s_spectrum(spectrum), .s_inv_noise(inv_noise), .m_phase(chosen_phase), .s_phase(phase),
        .m_channel(channel), .m_bits(every_decode), .s_crc(checked), .phase_slot, .awaits_crc, .crc_slot, .m_lock_llr(lock_llr)
    );
  end else begin : g_cores
    blindrx_core_loop #(.E_STEP_LANES(E_STEP_LANES)) u_loop (
        .clk, .rst, .s_spectrum(spectrum), .s_inv_noise(inv_noise), .m_phase(chosen_phase), .s_phase(phase),
        .m_channel(channel), .m_bits(every_decode), .s_crc(checked), .phase_slot, .awaits_crc, .crc_slot, .m_lock_llr(lock_llr)
    );
  end endgenerate

`ifdef BLINDRX_DEFRAMER
  blindrx_stream #(2) flagged_bits (.clk, .rst);
  blindrx_stream #(9) flagged_bytes (.clk, .rst);
  blindrx_stream #(PACKET_VERDICT_WORD) verdict (.clk, .rst);

  blindrx_packets #(.USED_SLOTS(FROM_BLOCKS ? 1 : FRAMES_IN_FLIGHT)) u_packets (
      .clk, .rst, .s_phase(chosen_phase), .m_phase_onward(phase_onward), .phase_slot, .s_bits(every_decode), .awaits_crc,
      .crc_slot, .m_crc(checked), .m_phase(phase_to_port), .m_verdict(verdict), .m_bits(flagged_bits), .m_bytes(flagged_bytes)
  );
  assign {decoded.data, decoded.last, decoded.valid} = {flagged_bits.data[0], flagged_bits.last, flagged_bits.valid};
  assign flagged_bits.ready = decoded.ready;
  blindrx_to_ports #(9) u_bytes_port (
      .s(flagged_bytes), .tdata({m_bytes_tuser, m_bytes_tdata}), .tlast(m_bytes_tlast), .tvalid(m_bytes_tvalid), .tready(m_bytes_tready)
  );
  blindrx_to_ports #(PACKET_VERDICT_WORD) u_verdict_port (
      .s(verdict), .tdata(m_verdict_tdata), .tlast(m_verdict_tlast), .tvalid(m_verdict_tvalid), .tready(m_verdict_tready)
  );
`else
  logic unused_slots;

  blindrx_tap_off #(PHASE_WORD) u_phase_to_port (.clk, .rst, .s(chosen_phase), .m(phase_onward), .m_copy(phase_to_port));
  assign {decoded.data, decoded.last, decoded.valid} = {every_decode.data, every_decode.last, every_decode.valid};
  assign every_decode.ready = decoded.ready;
  assign {checked.data, checked.last, checked.valid} = '0;
  assign unused_slots = ^{phase_slot, awaits_crc, crc_slot};
`endif

  blindrx_to_ports #(PHASE_WORD) u_phase_port (
      .s(phase_to_port), .tdata(m_phase_tdata), .tlast(m_phase_tlast), .tvalid(m_phase_tvalid), .tready(m_phase_tready)
  );
  blindrx_to_ports #($bits(channel_t)) u_channel_port (
      .s(channel), .tdata(m_channel_tdata), .tlast(m_channel_tlast), .tvalid(m_channel_tvalid), .tready(m_channel_tready)
  );

  assign {m_bits_tdata, m_bits_tlast, m_bits_tvalid} = {decoded.data, decoded.last, decoded.valid && truncated_to_bits.valid};
  assign decoded.ready = m_bits_tready && truncated_to_bits.valid;
  assign truncated_to_bits.ready = m_bits_tready && decoded.valid && decoded.last;

  // Lock detection. A truncated, zero-padded frame never locks.

`ifdef BLINDRX_LOCK
  blindrx_stream #(PHASE_WORD) lock_phase (.clk, .rst);
  blindrx_stream #(1 + SCORE_WIDTH) verdict (.clk, .rst);

  blindrx_tap_off #(PHASE_WORD) u_lock_phase (.clk, .rst, .s(phase_onward), .m(phase), .m_copy(lock_phase));
  blindrx_lock u_lock (
      .clk, .rst,
      .s_llr_tdata(lock_llr.data), .s_llr_tvalid(lock_llr.valid), .s_llr_tready(lock_llr.ready),
      .s_phase_tdata(lock_phase.data), .s_phase_tvalid(lock_phase.valid), .s_phase_tready(lock_phase.ready),
      .m_verdict_tdata(verdict.data), .m_verdict_tlast(verdict.last), .m_verdict_tvalid(verdict.valid), .m_verdict_tready(verdict.ready)
  );
  assign m_verdict_tdata = {verdict.data[SCORE_WIDTH] && !truncated_to_lock.data, SCORE_WIDTH'(verdict.data)};
  assign {m_verdict_tlast, m_verdict_tvalid} = {verdict.last, verdict.valid && truncated_to_lock.valid};
  assign verdict.ready = m_verdict_tready && truncated_to_lock.valid;
  assign truncated_to_lock.ready = m_verdict_tready && verdict.valid;
`else
  assign {phase.data, phase.valid, phase_onward.ready} = {phase_onward.data, phase_onward.valid, phase.ready};
  assign {lock_llr.ready, truncated_to_lock.ready} = '1;
`endif
endmodule
