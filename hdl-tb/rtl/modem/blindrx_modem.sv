`ifdef BLINDRX_MODEM
// The whole modem: packets to a DAC, and a free-running ADC to packets.
module blindrx_modem (
    input  logic clk,
    input  logic rst,

    input  logic [7:0] s_bytes_tdata,
    input  logic s_bytes_tvalid,
    output logic s_bytes_tready,
    // Raise tready once for each sample. While tvalid is low, send silence.
    output logic [2*blindrx_pkg::DAC_WIDTH-1:0] m_dac_tdata,
    output logic m_dac_tlast,
    output logic m_dac_tvalid,
    input  logic m_dac_tready,

    // It has no tready. A sample that finds no room is lost, and sets `overrun` until that is cleared.
    input  logic [2*blindrx_pkg::ADC_WIDTH-1:0] s_adc_tdata,
    input  logic s_adc_tvalid,
    output logic overrun,
    input  logic clear_overrun,
    // Only the packets that have passed their CRC.
    output logic [7:0] m_bytes_tdata,
    output logic m_bytes_tlast,
    output logic m_bytes_tvalid,
    input  logic m_bytes_tready,
    // For one cycle, each guess: whether it has passed, above the synchroniser's word for it.
    output logic [blindrx_sync_pkg::GUESS_WIDTH:0] report,
    output logic report_valid
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_sync_pkg::GUESS_WIDTH;

  blindrx_transmitter u_transmitter (.*);

  logic [2*ADC_WIDTH-1:0] sample, frame_sample;
  logic has_sample, takes_sample, frame_valid, frame_ready, unused_frame_last, unused_guess_last;
  blindrx_stream #(GUESS_WIDTH) guess (.clk, .rst), queued_guess (.clk, .rst);
  blindrx_stream #(1) verdict (.clk, .rst), queued_verdict (.clk, .rst);

  always_ff @(posedge clk) begin
    {sample, has_sample} <= {s_adc_tdata, s_adc_tvalid && !rst};
    overrun <= !rst && ((has_sample && !takes_sample) || (overrun && !clear_overrun));
  end

  blindrx_synchroniser u_synchroniser (
      .clk, .rst, .s_adc_tdata(sample), .s_adc_tvalid(has_sample), .s_adc_tready(takes_sample),
      .s_verdict_tdata(queued_verdict.data), .s_verdict_tvalid(queued_verdict.valid), .s_verdict_tready(queued_verdict.ready),
      .m_guess_tdata(guess.data), .m_guess_tlast(unused_guess_last), .m_guess_tvalid(guess.valid), .m_guess_tready(guess.ready),
      .m_frame_tdata(frame_sample), .m_frame_tlast(unused_frame_last), .m_frame_tvalid(frame_valid), .m_frame_tready(frame_ready)
  );

  logic [PACKET_VERDICT_WORD-2:0] unused_decodes;
  logic has_failed, bytes_valid;

  // verilator lint_off PINCONNECTEMPTY
  blindrx_receiver u_receiver (
      .clk, .rst, .s_adc_tdata(frame_sample), .s_adc_tvalid(frame_valid), .s_adc_tready(frame_ready),
      .m_bytes_tdata, .m_bytes_tuser(has_failed), .m_bytes_tlast, .m_bytes_tvalid(bytes_valid), .m_bytes_tready(m_bytes_tready || has_failed),
      .m_verdict_tdata({verdict.data, unused_decodes}), .m_verdict_tlast(verdict.last), .m_verdict_tvalid(verdict.valid),
      .m_verdict_tready(verdict.ready),
      .m_level_tdata(), .m_level_tlast(), .m_level_tvalid(), .m_level_tready(1'b1),
      .m_phase_tdata(), .m_phase_tlast(), .m_phase_tvalid(), .m_phase_tready(1'b1),
      .m_channel_tdata(), .m_channel_tlast(), .m_channel_tvalid(), .m_channel_tready(1'b1),
      .m_bits_tdata(), .m_bits_tlast(), .m_bits_tvalid(), .m_bits_tready(1'b1)
  );
  // verilator lint_on PINCONNECTEMPTY
  assign m_bytes_tvalid = bytes_valid && !has_failed;

  // Each queue holds all the guesses in flight, and a guess is there long before its verdict.
  blindrx_queue #(.WIDTH(1)) u_verdicts (.clk, .rst, .s(verdict), .m(queued_verdict));
  blindrx_queue #(.WIDTH(GUESS_WIDTH)) u_guesses (.clk, .rst, .s(guess), .m(queued_guess));
  assign guess.last = 1'b1;
  assign queued_guess.ready = verdict.valid && verdict.ready;

  always_ff @(posedge clk) {report, report_valid} <= {verdict.data, queued_guess.data, queued_guess.ready && !rst};
endmodule
`endif
