`ifdef BLINDRX_SYNCHRONISER
// Each FFT bin's magnitude, summed over the symbols of a frame.
module blindrx_bin_levels #(
    parameter int WIDTH = blindrx_pkg::SYNC_FFT_WIDTH + $clog2(blindrx_pkg::SYMBOLS)
) (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s_frame,
    // For one cycle. From then until the next frame, `level` follows `address` by MEMORY_LATENCY.
    output logic done,
    input  blindrx_sync_pkg::shift_t address,
    output logic [WIDTH-1:0] level
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_sync_pkg::*;

  // Load. The cyclic prefix is written too, and the symbol's last samples overwrite it.

  logic [$clog2(SYMBOL_SAMPLES)-1:0] place;
  logic [2*ADC_WIDTH-1:0] sample;
  logic [2*SYNC_FFT_WIDTH-1:0] loaded, word;
  logic take, last_place, load, load_last;
  shift_t time_index, reversed, load_address;

  assign take = s_frame.valid && s_frame.ready;
  assign time_index = shift_t'(place - $bits(place)'(PREFIX));
  always_comb for (int i = 0; i < BIN_INDEX_BITS; i++) reversed[i] = time_index[BIN_INDEX_BITS-1-i];
  always_ff @(posedge clk) sample <= s_frame.data;

  blindrx_counter #(.COUNT(SYMBOL_SAMPLES)) u_place (.clk, .rst, .step(take), .value(place), .last(last_place));
  blindrx_narrow #(.IN_WIDTH(ADC_WIDTH), .IN_FRAC(ADC_FRAC), .FORMAT(SYNC_FFT_FORMAT)) u_load (.clk, .d(sample), .q(loaded));
  blindrx_delay #(.WIDTH(2 + BIN_INDEX_BITS), .CYCLES(REGISTER_LATENCY + NARROW_LATENCY), .CLEAR(1'b1)) u_loads (
      .clk, .rst, .d({take, take && last_place, reversed}), .q({load, load_last, load_address})
  );

  // Unload

  logic [bits(SYMBOLS)-1:0] symbol;
  logic [SYNC_FFT_WIDTH-1:0] magnitude;
  logic unload, last_bin, last_symbol;
  shift_t bin;

  blindrx_counter #(.COUNT(SUBCARRIERS)) u_bin (.clk, .rst, .step(unload), .value(bin), .last(last_bin));
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (.clk, .rst, .step(unload && last_bin), .value(symbol), .last(last_symbol));
  blindrx_fft #(.FORMAT(SYNC_FFT_FORMAT), .TWIDDLE(SYNC_TWIDDLE_FORMAT), .TWIDDLES(SYNC_TWIDDLE_ROM)) u_fft (
      .clk, .rst, .is_free(s_frame.ready), .claim(take && last_place), .load, .load_last, .load_address, .load_data(loaded),
      .is_done(unload), .bin, .last_bin(unload && last_bin), .word
  );
  blindrx_magnitude #(.WIDTH(SYNC_FFT_WIDTH)) u_magnitude (.clk, .d(word), .magnitude);

  // Sum

  localparam int READ_DELAY = FFT_READ_LATENCY + MAGNITUDE_LATENCY - MEMORY_LATENCY;
  localparam int WRITE_DELAY = MEMORY_LATENCY + REGISTER_LATENCY;

  logic [WIDTH-1:0] sum;
  logic read, write, is_first;
  shift_t read_bin, write_bin;

  blindrx_delay #(.WIDTH(1 + BIN_INDEX_BITS), .CYCLES(READ_DELAY), .CLEAR(1'b1)) u_reads (
      .clk, .rst, .d({unload, bin}), .q({read, read_bin})
  );
  blindrx_delay #(.WIDTH(1 + BIN_INDEX_BITS), .CYCLES(WRITE_DELAY), .CLEAR(1'b1)) u_writes (
      .clk, .rst, .d({read, read_bin}), .q({write, write_bin})
  );
  blindrx_delay #(.CYCLES(READ_DELAY + MEMORY_LATENCY)) u_is_first (.clk, .rst, .d(symbol == '0), .q(is_first));
  blindrx_delay #(.CYCLES(READ_DELAY + WRITE_DELAY), .CLEAR(1'b1)) u_done (
      .clk, .rst, .d(unload && last_bin && last_symbol), .q(done)
  );

  always_ff @(posedge clk) sum <= (is_first ? '0 : level) + WIDTH'(magnitude);
  blindrx_ram #(.WIDTH(WIDTH), .DEPTH(SUBCARRIERS)) u_levels (
      .clk, .write, .write_address(write_bin), .write_data(sum), .read_address(read ? read_bin : address), .read_data(level)
  );
endmodule
`endif
