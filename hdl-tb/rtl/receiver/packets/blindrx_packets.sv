`ifdef BLINDRX_DEFRAMER
// Checks each decode's CRC, and keeps each frame's latest results. Once a frame has passed its CRC or taken its
// last decode, and every frame before it has left, those results leave.
module blindrx_packets #(
    // The slots that frames take in turn.
    parameter int USED_SLOTS = 1
) (
    input  logic clk,
    input  logic rst,
    // Every phase on its way to the estimator, and every decode's bits, each with its frame's slot.
    blindrx_stream.sink s_phase,
    blindrx_stream.source m_phase_onward,
    input  blindrx_schedule_pkg::slot_t phase_slot,
    blindrx_stream.sink s_bits,
    input  logic awaits_crc,
    input  blindrx_schedule_pkg::slot_t crc_slot,
    // {the decode is its attempt's last, crc_ok}
    blindrx_stream.source m_crc,
    blindrx_stream.source m_phase,
    blindrx_stream.source m_verdict,
    // Above each bit and each byte is a flag that the CRC has failed.
    blindrx_stream.source m_bits,
    blindrx_stream.source m_bytes
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  typedef struct packed {
    logic is_finished;
    logic crc_ok;
    logic [PACKET_VERDICT_WORD-2:0] decodes;
    // The decodes of this attempt.
    logic [bits(TURBO_ITERATIONS)-1:0] turbo;
  } record_t;

  record_t [SLOTS-1:0] records;
  logic [SLOTS-1:0][PHASE_WORD-1:0] phases;

  // A slot's next frame begins with a phase, which waits until the frame before has left.

  assign {m_phase_onward.data, m_phase_onward.last} = {s_phase.data, s_phase.last};
  assign m_phase_onward.valid = s_phase.valid && !records[phase_slot].is_finished;
  assign s_phase.ready = m_phase_onward.ready && !records[phase_slot].is_finished;
  always_ff @(posedge clk) if (s_phase.valid && s_phase.ready) phases[phase_slot] <= s_phase.data;

  // The deframer takes one decode at a time.

  logic [7:0] octet;
  logic is_open, bits_ready, take_bit, last_bit, has_octet, last_octet, has_bits, has_bytes, has_crc, crc_ok, is_checked;
  logic [1:0] unused_lasts;
  record_t checked;

  assign is_open = awaits_crc && !has_bits;
  assign s_bits.ready = is_open && bits_ready;
  assign take_bit = s_bits.valid && s_bits.ready;

  blindrx_deframer u_deframer (
      .clk, .rst,
      .s_bits_tdata(s_bits.data), .s_bits_tvalid(s_bits.valid && is_open), .s_bits_tready(bits_ready),
      .m_bytes_tdata(octet), .m_bytes_tlast(unused_lasts[0]), .m_bytes_tvalid(has_octet), .m_bytes_tready(1'b1),
      .m_crc_tdata(crc_ok), .m_crc_tlast(unused_lasts[1]), .m_crc_tvalid(has_crc), .m_crc_tready(is_checked)
  );

  logic ends_attempt;

  assign checked = records[crc_slot];
  assign ends_attempt = int'(checked.turbo) == TURBO_ITERATIONS - 1;
  assign {m_crc.data, m_crc.last, m_crc.valid} = {ends_attempt, crc_ok, 1'b1, has_crc && has_bits && has_bytes};
  assign is_checked = m_crc.valid && m_crc.ready;

  always_ff @(posedge clk) begin
    if (take_bit && last_bit) has_bits <= 1'b1;
    if (has_octet && last_octet) has_bytes <= 1'b1;
    if (rst || is_checked) {has_bits, has_bytes} <= '0;
  end

  // The oldest frame's results

  logic [bits(USED_SLOTS)-1:0] turn;
  logic phase_room, verdict_room, bits_are_busy, bytes_are_busy, start, is_leaving, has_left, unused_wrap;
  record_t leaving;
  slot_t oldest;

  assign oldest = slot_t'(turn);
  assign leaving = records[oldest];
  assign has_left = is_leaving && !bits_are_busy && !bytes_are_busy;
  blindrx_counter #(.COUNT(USED_SLOTS)) u_oldest (.clk, .rst, .step(has_left), .value(turn), .last(unused_wrap));

  always_ff @(posedge clk) begin
    start <= !rst && leaving.is_finished && !start && !is_leaving && phase_room && verdict_room;
    is_leaving <= !rst && (start || (is_leaving && !has_left));
    if (is_checked) begin
      records[crc_slot].is_finished <= crc_ok || int'(checked.decodes) == MOST_DECODES - 1;
      records[crc_slot].crc_ok <= crc_ok;
      records[crc_slot].decodes <= checked.decodes + 1'b1;
      records[crc_slot].turbo <= ends_attempt ? '0 : checked.turbo + 1'b1;
    end
    if (has_left) records[oldest] <= '0;
    if (rst) records <= '0;
  end

  logic unused_fields;
  assign unused_fields = ^{checked, leaving};

  blindrx_stream_output #(.WIDTH(PHASE_WORD), .LATENCY(0)) u_phase (
      .clk, .rst, .room(phase_room), .issue(start), .issue_last(1'b1), .data(phases[oldest]), .m(m_phase)
  );
  blindrx_stream_output #(.WIDTH(PACKET_VERDICT_WORD), .LATENCY(0)) u_verdict (
      .clk, .rst, .room(verdict_room), .issue(start), .issue_last(1'b1), .data({leaving.crc_ok, leaving.decodes}), .m(m_verdict)
  );
  blindrx_replay #(.WORDS(PAYLOAD_BITS)) u_bits (
      .clk, .rst, .write(take_bit), .write_slot(crc_slot), .write_data(s_bits.data), .is_written_last(last_bit), .start,
      .is_busy(bits_are_busy), .read_slot(oldest), .flag(!leaving.crc_ok), .m(m_bits)
  );
  blindrx_replay #(.WIDTH(8), .WORDS(PACKET_BYTES)) u_bytes (
      .clk, .rst, .write(has_octet), .write_slot(crc_slot), .write_data(octet), .is_written_last(last_octet), .start,
      .is_busy(bytes_are_busy), .read_slot(oldest), .flag(!leaving.crc_ok), .m(m_bytes)
  );
endmodule
`endif
