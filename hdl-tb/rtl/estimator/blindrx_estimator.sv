// The estimator as a block: one frame at a time, and a pass of symbols for each phase candidate.
module blindrx_estimator #(
    // OFDM symbols that the E-step takes at once.
    parameter int E_STEP_LANES = blindrx_design_pkg::LANE_COUNT
) (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] s_spectrum_tdata,
    input  logic s_spectrum_tvalid,
    output logic s_spectrum_tready,
    input  logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] s_inv_noise_tdata,
    input  logic s_inv_noise_tvalid,
    output logic s_inv_noise_tready,
    input  logic [blindrx_design_pkg::PHASE_WORD-1:0] s_phase_tdata,
    input  logic s_phase_tvalid,
    output logic s_phase_tready,
    input  logic [blindrx_design_pkg::PRIOR_WORD-1:0] s_prior_tdata,
    input  logic s_prior_tvalid,
    output logic s_prior_tready,
`ifdef BLINDRX_SEGMENT_PORTS
    input  logic [blindrx_design_pkg::ROTATION_BITS-1:0] s_turns_tdata,
    input  logic s_turns_tvalid,
    output logic s_turns_tready,
    output logic [blindrx_math_pkg::bits(blindrx_design_pkg::USED)-1:0] m_cuts_tdata,
    output logic m_cuts_tlast,
    output logic m_cuts_tvalid,
    input  logic m_cuts_tready,
`endif
`ifdef BLINDRX_DEFRAMER
    input  logic [0:0] s_crc_tdata,
    input  logic s_crc_tvalid,
    output logic s_crc_tready,
`endif
`ifdef BLINDRX_RETRY_OUTPUT
    output logic [0:0] m_retry_tdata,
    output logic m_retry_tlast,
    output logic m_retry_tvalid,
    input  logic m_retry_tready,
`endif
    output logic [blindrx_design_pkg::SYMBOL_WORD-1:0] m_symbol_tdata,
    output logic m_symbol_tlast,
    output logic m_symbol_tvalid,
    input  logic m_symbol_tready,
    output logic [2*blindrx_pkg::CHANNEL_WIDTH-1:0] m_channel_tdata,
    output logic m_channel_tlast,
    output logic m_channel_tvalid,
    input  logic m_channel_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_require #(HAS_SEGMENT_PORTS == HAS_SEGMENTS) segments_and_the_macro_BLINDRX_SEGMENT_PORTS_go_together ();

  blindrx_stream #(2 * SPECTRUM_WIDTH) spectrum (.clk, .rst);
  blindrx_stream #(INV_NOISE_WIDTH) inv_noise (.clk, .rst);
  blindrx_stream #(PHASE_WORD) phase (.clk, .rst);
  blindrx_stream #(ROTATION_BITS) turns (.clk, .rst);
  blindrx_stream #(PRIOR_WORD) prior (.clk, .rst);
  blindrx_stream #(CELL_WORD) cells (.clk, .rst);
  blindrx_stream #($bits(pass_e)) passes (.clk, .rst);
  blindrx_stream #($bits(subcarrier_t)) cuts (.clk, .rst);
  blindrx_stream #($bits(channel_t)) channel (.clk, .rst);
  blindrx_stream #(1) crc (.clk, .rst), retry (.clk, .rst);

  blindrx_from_ports #(2 * SPECTRUM_WIDTH) u_spectrum_port (.tdata(s_spectrum_tdata), .tvalid(s_spectrum_tvalid), .tready(s_spectrum_tready), .m(spectrum));
  blindrx_from_ports #(INV_NOISE_WIDTH) u_inv_noise_port (.tdata(s_inv_noise_tdata), .tvalid(s_inv_noise_tvalid), .tready(s_inv_noise_tready), .m(inv_noise));
  blindrx_from_ports #(PHASE_WORD) u_phase_port (.tdata(s_phase_tdata), .tvalid(s_phase_tvalid), .tready(s_phase_tready), .m(phase));
  blindrx_from_ports #(PRIOR_WORD) u_prior_port (.tdata(s_prior_tdata), .tvalid(s_prior_tvalid), .tready(s_prior_tready), .m(prior));
  blindrx_to_ports #($bits(channel_t)) u_channel_port (
      .s(channel), .tdata(m_channel_tdata), .tlast(m_channel_tlast), .tvalid(m_channel_tvalid), .tready(m_channel_tready)
  );
`ifdef BLINDRX_SEGMENT_PORTS
  blindrx_from_ports #(ROTATION_BITS) u_turns_port (.tdata(s_turns_tdata), .tvalid(s_turns_tvalid), .tready(s_turns_tready), .m(turns));
  blindrx_to_ports #($bits(subcarrier_t)) u_cuts_port (
      .s(cuts), .tdata(m_cuts_tdata), .tlast(m_cuts_tlast), .tvalid(m_cuts_tvalid), .tready(m_cuts_tready)
  );
`else
  assign {turns.data, turns.last, turns.valid, cuts.ready} = '0;
`endif
`ifdef BLINDRX_DEFRAMER
  blindrx_from_ports u_crc_port (.tdata(s_crc_tdata), .tvalid(s_crc_tvalid), .tready(s_crc_tready), .m(crc));
`else
  assign {crc.data, crc.last, crc.valid} = '0;
`endif
`ifdef BLINDRX_RETRY_OUTPUT
  blindrx_to_ports u_retry_port (.s(retry), .tdata(m_retry_tdata), .tlast(m_retry_tlast), .tvalid(m_retry_tvalid), .tready(m_retry_tready));
`else
  assign retry.ready = 1'b1;
`endif

  blindrx_schedule_pkg::slot_t unused_phase_slot, unused_crc_slot;
  logic unused_awaits_crc;

  assign {m_symbol_tdata, m_symbol_tlast, m_symbol_tvalid} = {SYMBOL_WORD'(cells.data), cells.last, cells.valid};
  assign cells.ready = m_symbol_tready;
  assign passes.ready = 1'b1;

  blindrx_estimator_core #(.E_STEP_LANES(E_STEP_LANES), .ONE_AT_A_TIME(1'b1)) u_core (
      .clk, .rst, .s_spectrum(spectrum), .s_inv_noise(inv_noise), .s_phase(phase), .s_turns(turns), .s_crc(crc),
      .s_prior(prior), .m_cell(cells), .m_pass(passes), .m_cuts(cuts), .m_retry(retry), .m_channel(channel),
      .phase_slot(unused_phase_slot), .awaits_crc(unused_awaits_crc), .crc_slot(unused_crc_slot)
  );
endmodule
