// Cyclic prefix removal and FFT. The OFDM symbols go to the FFT units round-robin, and a FIFO holds the samples
// that arrive while none is free.
module blindrx_demod (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::ADC_WIDTH-1:0] s_adc_tdata,
    input  logic s_adc_tvalid,
    output logic s_adc_tready,
    output logic [2*blindrx_design_pkg::BIN_BITS-1:0] m_spectrum_tdata,
    output logic m_spectrum_tlast,
    output logic m_spectrum_tvalid,
    input  logic m_spectrum_tready
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int STAGES = $clog2(SUBCARRIERS);
  localparam int FACTOR_WIDTH = STAGES % 2 == 1 ? TWIDDLE_WIDTH : 2;

  typedef logic [STAGES-1:0] address_t;
  typedef logic [bits(FFT_UNITS)-1:0] unit_t;

  logic [FFT_UNITS-1:0] is_free, is_done;

  // Load

  logic [2*ADC_WIDTH-1:0] queued, sample;
  logic [2*FFT_WIDTH-1:0] loaded;
  logic [bits(PREFIX+SUBCARRIERS)-1:0] place;
  logic queued_valid, take, last_place, load, load_last, unused_last_filled;
  address_t time_index, reversed, load_address;
  unit_t filling_unit, loader;

  blindrx_fifo #(.WIDTH(2 * ADC_WIDTH), .DEPTH(SUBCARRIERS)) u_queue (
      .clk, .rst, .write(s_adc_tvalid && s_adc_tready), .write_data(s_adc_tdata), .room(s_adc_tready),
      .m_tdata(queued), .m_tvalid(queued_valid), .m_tready(is_free[filling_unit])
  );
  blindrx_counter #(.COUNT(PREFIX + SUBCARRIERS)) u_place (.clk, .rst, .step(take), .value(place), .last(last_place));
  blindrx_counter #(.COUNT(FFT_UNITS)) u_filling_unit (
      .clk, .rst, .step(take && last_place), .value(filling_unit), .last(unused_last_filled)
  );

  // The cyclic prefix needs no logic to drop it: it is written too, and the symbol's last samples overwrite it.
  assign take = queued_valid && is_free[filling_unit];
  assign time_index = STAGES'(place - $bits(place)'(PREFIX));
  always_comb for (int i = 0; i < STAGES; i++) reversed[i] = time_index[STAGES-1-i];

  always_ff @(posedge clk) sample <= queued;
  blindrx_narrow #(.IN_WIDTH(ADC_WIDTH), .IN_FRAC(ADC_FRAC), .FORMAT(FFT_FORMAT)) u_load (.clk, .d(sample), .q(loaded));
  blindrx_delay #(.WIDTH(2 + STAGES + bits(FFT_UNITS)), .CYCLES(REGISTER_LATENCY + NARROW_LATENCY), .CLEAR(1'b1)) u_loads (
      .clk, .rst, .d({take, take && last_place, reversed, filling_unit}), .q({load, load_last, load_address, loader})
  );

  // Unload. With empty subcarriers, the negative frequencies come first, and DC is left out.

  logic [bits(SYMBOLS)-1:0] unused_symbol;
  logic unload, room, last_subcarrier, last_symbol, unused_last_drained;
  subcarrier_t subcarrier;
  address_t bin;
  unit_t draining_unit, draining_unit_late;

  assign unload = is_done[draining_unit] && room;
  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(unload), .value(subcarrier), .last(last_subcarrier));
  blindrx_counter #(.COUNT(FFT_UNITS)) u_draining_unit (
      .clk, .rst, .step(unload && last_subcarrier), .value(draining_unit), .last(unused_last_drained)
  );
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (
      .clk, .rst, .step(unload && last_subcarrier), .value(unused_symbol), .last(last_symbol)
  );
`ifdef BLINDRX_CARRIER_LIST
  address_t carriers[USED] = CARRIERS_ROM;
  subcarrier_t next_subcarrier;

  assign next_subcarrier = rst || (unload && last_subcarrier) ? '0 : subcarrier + subcarrier_t'(unload);
  always_ff @(posedge clk) bin <= carriers[next_subcarrier];
`else
  always_comb begin
    if (USED == SUBCARRIERS) bin = address_t'(subcarrier);
    else if (int'(subcarrier) < USED / 2) bin = address_t'(subcarrier) - address_t'(USED / 2);
    else bin = address_t'(subcarrier) - address_t'(USED / 2 - 1);
  end
`endif

  logic [FFT_UNITS-1:0][2*FFT_WIDTH-1:0] words;

  genvar unit;
  generate for (unit = 0; unit < FFT_UNITS; unit++) begin : g_unit
    blindrx_fft #(.TWIDDLES(TWIDDLE_ROM), .HALVING(FFT_HALVING)) u_fft (
        .clk, .rst, .is_free(is_free[unit]), .claim(take && last_place && filling_unit == unit),
        .load(load && loader == unit), .load_last(load_last && loader == unit), .load_address, .load_data(loaded),
        .is_done(is_done[unit]), .bin, .last_bin(unload && last_subcarrier && draining_unit == unit), .word(words[unit])
    );
  end endgenerate

  localparam int CHOICE_LATENCY = FFT_UNITS > 1 ? REGISTER_LATENCY : 0;

  logic [2*FFT_WIDTH-1:0] word;
  logic [2*(FFT_WIDTH+FACTOR_WIDTH)-1:0] scaled;
  logic [2*BIN_BITS-1:0] spectrum;

  blindrx_delay #(.WIDTH(bits(FFT_UNITS)), .CYCLES(FFT_READ_LATENCY)) u_draining_late (
      .clk, .rst, .d(draining_unit), .q(draining_unit_late)
  );
  blindrx_delay #(.WIDTH(2 * FFT_WIDTH), .CYCLES(CHOICE_LATENCY)) u_word (.clk, .rst, .d(words[draining_unit_late]), .q(word));
  blindrx_scale #(.WIDTH(FFT_WIDTH), .GAIN_WIDTH(FACTOR_WIDTH)) u_gain (
      .clk, .d(word), .gain(FACTOR_WIDTH'(FFT_GAIN)), .q(scaled)
  );
  blindrx_narrow #(
      .IN_WIDTH(FFT_WIDTH + FACTOR_WIDTH), .IN_FRAC(FFT_FRAC + FFT_GAIN_FRAC - FFT_EXPONENT), .FORMAT(BIN)
  ) u_spectrum (.clk, .d(scaled), .q(spectrum));
  blindrx_output #(
      .WIDTH(2 * BIN_BITS), .LATENCY(FFT_READ_LATENCY + CHOICE_LATENCY + SCALE_LATENCY + NARROW_LATENCY)
  ) u_output (
      .clk, .rst, .room, .issue(unload), .issue_last(last_subcarrier && last_symbol), .data(spectrum),
      .m_tdata(m_spectrum_tdata), .m_tlast(m_spectrum_tlast), .m_tvalid(m_spectrum_tvalid), .m_tready(m_spectrum_tready)
  );
endmodule
