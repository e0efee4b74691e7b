// The reference receiver, renamed reference_receiver, with the quirk that quirk.hex names by number.
// One build serves every quirk. The order is that of QUIRKS in test_stream_rules.py.
module blindrx_receiver
  import blindrx_pkg::*;
(
    input  logic                       clk,
    input  logic                       rst,
    input  logic [    2*ADC_WIDTH-1:0] s_adc_tdata,
    input  logic                       s_adc_tvalid,
    output logic                       s_adc_tready,
    input  logic [INV_NOISE_WIDTH-1:0] s_inv_noise_tdata,
    input  logic                       s_inv_noise_tvalid,
    output logic                       s_inv_noise_tready,
    output logic [                2:0] m_phase_tdata,
    output logic                       m_phase_tlast,
    output logic                       m_phase_tvalid,
    input  logic                       m_phase_tready,
    output logic [2*CHANNEL_WIDTH-1:0] m_channel_tdata,
    output logic                       m_channel_tlast,
    output logic                       m_channel_tvalid,
    input  logic                       m_channel_tready,
    output logic [                0:0] m_bits_tdata,
    output logic                       m_bits_tlast,
    output logic                       m_bits_tvalid,
    input  logic                       m_bits_tready
);
  typedef enum int {
    READY_WAITS_FOR_VALID,
    VALID_FALLS_WITH_RESET,
    VALID_WAITS_FOR_READY,
    LAST_WORD_WAITS_FOR_READY,
    VALID_WAITS_FOR_ANOTHER_READY,
    VALID_WITHDRAWN,
    DATA_CHANGES,
    VALID_IN_RESET,
    VALID_OUTLASTS_RESET,
    DATA_READ_WITHOUT_VALID,
    INPUT_LEFT,
    FINISHES_EARLY,
    FAILS_AT_THE_END
  } quirk_e;

  int chosen[1];
  quirk_e quirk;
  initial $readmemh("quirk.hex", chosen);
  assign quirk = quirk_e'(chosen[0]);

  logic [2*CHANNEL_WIDTH-1:0] channel;
  logic inv_noise_valid, inv_noise_ready, adc_ready, phase_valid, channel_valid, bits_valid;
  logic channel_shown, bits_shown;
  logic bits_waited = 1'b0, phase_waited = 1'b0, inv_noise_taken = 1'b0, ever_reset = 1'b0;

  reference_receiver u_reference (
      .s_adc_tready(adc_ready),
      .s_inv_noise_tvalid(inv_noise_valid),
      .s_inv_noise_tready(inv_noise_ready),
      .m_phase_tvalid(phase_valid),
      .m_channel_tdata(channel),
      .m_channel_tvalid(channel_valid),
      .m_channel_tready(m_channel_tready && channel_shown),
      .m_bits_tvalid(bits_valid),
      .m_bits_tready(m_bits_tready && bits_shown),
      .*
  );

  always @(posedge clk) begin
    ever_reset <= ever_reset || rst;
    bits_waited <= m_bits_tvalid && !m_bits_tready;
    phase_waited <= ever_reset && phase_valid && !m_phase_tready;
    inv_noise_taken <= !rst && (inv_noise_taken ? !inv_noise_ready : s_inv_noise_tvalid);
    if (quirk == FINISHES_EARLY && !rst && bits_valid) $finish;
  end
  final if (quirk == FAILS_AT_THE_END) $error("a check of the user's own");

  always_comb begin
    s_adc_tready = adc_ready;
    s_inv_noise_tready = inv_noise_ready;
    inv_noise_valid = s_inv_noise_tvalid;
    m_phase_tvalid = phase_valid;
    m_channel_tdata = channel;
    channel_shown = 1'b1;
    bits_shown = 1'b1;
    case (quirk)
      READY_WAITS_FOR_VALID: s_adc_tready = adc_ready && s_adc_tvalid;
      VALID_FALLS_WITH_RESET: bits_shown = !rst;
      VALID_WAITS_FOR_READY: bits_shown = m_bits_tready;
      LAST_WORD_WAITS_FOR_READY: channel_shown = m_channel_tready || !m_channel_tlast;
      VALID_WAITS_FOR_ANOTHER_READY: channel_shown = m_phase_tready;
      VALID_WITHDRAWN: bits_shown = !bits_waited;
      DATA_CHANGES: m_channel_tdata = m_channel_tready ? channel : ~channel;
      VALID_IN_RESET: m_phase_tvalid = phase_valid || rst;
      VALID_OUTLASTS_RESET: m_phase_tvalid = phase_valid || phase_waited;
      DATA_READ_WITHOUT_VALID: begin
        s_inv_noise_tready = !inv_noise_taken;
        inv_noise_valid = inv_noise_taken;
      end
      INPUT_LEFT: s_inv_noise_tready = 1'b0;
      default: ;
    endcase
  end
  assign m_channel_tvalid = channel_valid && channel_shown;
  assign m_bits_tvalid = bits_valid && bits_shown;
endmodule
