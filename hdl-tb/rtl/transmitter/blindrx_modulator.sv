`ifdef BLINDRX_TRANSMITTER
// From the cells' labels to DAC words: the mapper, the inverse FFT and the cyclic prefix.
// With its parts swapped before and after, an FFT is the inverse one.
module blindrx_modulator (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_labels,
    blindrx_stream.source m_dac
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int STAGES = $clog2(SUBCARRIERS);

  typedef logic [STAGES-1:0] bin_t;

  // Load

  logic [1:0][TX_FFT_WIDTH-1:0] point, word;
  logic is_free, is_used, map, last_bin, load, load_last;
  bin_t mapped, bin, load_address;

  assign bin = mapped + bin_t'(FIRST_BIN);
  assign is_used = USED_BINS_ROM[bin];
  assign s_labels.ready = is_free && is_used;
  assign map = is_free && (s_labels.valid || !is_used);
  blindrx_counter #(.COUNT(SUBCARRIERS)) u_mapped (.clk, .rst, .step(map), .value(mapped), .last(last_bin));

  always_ff @(posedge clk) begin
    point <= is_used ? POINTS_ROM[s_labels.data] : '0;
    for (int i = 0; i < STAGES; i++) load_address[i] <= bin[STAGES-1-i];
    {load, load_last} <= rst ? '0 : {map, map && last_bin};
  end

  // Unload

  logic [bits(PREFIX+SUBCARRIERS)-1:0] place;
  logic [bits(SYMBOLS)-1:0] unused_symbol;
  logic [2*DAC_WIDTH-1:0] sample;
  logic is_done, room, unload, last_place, last_symbol;

  assign unload = is_done && room;
  blindrx_counter #(.COUNT(PREFIX + SUBCARRIERS)) u_place (.clk, .rst, .step(unload), .value(place), .last(last_place));
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (
      .clk, .rst, .step(unload && last_place), .value(unused_symbol), .last(last_symbol)
  );

  blindrx_fft #(.FORMAT(TX_FFT_FORMAT), .TWIDDLE(TX_TWIDDLE_FORMAT), .TWIDDLES(TX_TWIDDLE_ROM)) u_fft (
      .clk, .rst, .is_free, .claim(map && last_bin), .load, .load_last, .load_address, .load_data({point[0], point[1]}),
      .is_done, .bin(bin_t'(place - $bits(place)'(PREFIX))), .last_bin(unload && last_place), .word
  );
  blindrx_narrow #(.IN_WIDTH(TX_FFT_WIDTH), .IN_FRAC(TX_FFT_FRAC), .FORMAT(DAC_FORMAT)) u_dac (
      .clk, .d({word[0], word[1]}), .q(sample)
  );
  // A whole symbol waits here, and feeds the DAC while the next is transformed.
  blindrx_output #(.WIDTH(2 * DAC_WIDTH), .LATENCY(FFT_READ_LATENCY + NARROW_LATENCY), .SPARE(PREFIX + SUBCARRIERS)) u_output (
      .clk, .rst, .room, .issue(unload), .issue_last(last_place && last_symbol), .data(sample),
      .m_tdata(m_dac.data), .m_tlast(m_dac.last), .m_tvalid(m_dac.valid), .m_tready(m_dac.ready)
  );
endmodule
`endif
