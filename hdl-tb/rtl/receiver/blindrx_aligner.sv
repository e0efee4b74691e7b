// Makes whole frames of samples whose first is marked.
//
// Samples between a frame's end and the next marker are dropped. A marker that comes early waits while
// zeros fill up the frame before it, and that frame's word of `m_short` is 1.
module blindrx_aligner (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s_adc,
    input  logic is_marked,
    blindrx_stream.source m_adc,
    blindrx_stream.source m_short
);
  import blindrx_pkg::*;

  localparam int SAMPLES = SYMBOLS * (SUBCARRIERS + PREFIX);

  logic [$clog2(SAMPLES)-1:0] unused_sample;
  logic in_frame, padding, sample_room, flag_room, room, write, last_sample;

  assign room = sample_room && flag_room;
  assign padding = in_frame && s_adc.valid && is_marked;
  assign write = room && s_adc.valid && (in_frame || is_marked);
  assign s_adc.ready = room && !padding;

  blindrx_counter #(.COUNT(SAMPLES)) u_sample (.clk, .rst, .step(write), .value(unused_sample), .last(last_sample));
  always_ff @(posedge clk) begin
    if (write) in_frame <= !last_sample;
    if (rst) in_frame <= 1'b0;
  end

  blindrx_fifo #(.WIDTH(2 * ADC_WIDTH)) u_samples (
      .clk, .rst, .write, .write_data(padding ? '0 : s_adc.data), .room(sample_room),
      .m_tdata(m_adc.data), .m_tvalid(m_adc.valid), .m_tready(m_adc.ready)
  );
  // It has a word for each frame that can be on its way to the outputs.
  blindrx_fifo #(.DEPTH(32)) u_flags (
      .clk, .rst, .write(write && last_sample), .write_data(padding), .room(flag_room),
      .m_tdata(m_short.data), .m_tvalid(m_short.valid), .m_tready(m_short.ready)
  );
  assign m_adc.last = 1'b0;
  assign m_short.last = 1'b1;
endmodule
