// Everything that is written to the frames' memories.
// verilator lint_off UNUSEDSIGNAL
interface blindrx_frame_writes;
  logic y_valid;
  blindrx_schedule_pkg::buffer_t y_buffer;
  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y;

  logic prior_valid;
  blindrx_schedule_pkg::slot_t prior_slot;
  logic [blindrx_design_pkg::PRIOR_WORD-1:0] prior;

  blindrx_schedule_pkg::inv_noises_t inv_noises;
  blindrx_schedule_pkg::estimate_t mean;
  blindrx_schedule_pkg::estimate_t walk;
  blindrx_schedule_pkg::estimate_t taps;

  // For gradient steps. A seed is an H that the start tries. The symbols' words come in order, for `symbols_slot`.
  blindrx_schedule_pkg::estimate_t seed;
  blindrx_schedule_pkg::estimate_t slope;
  blindrx_schedule_pkg::slot_t symbols_slot;
  logic factor_valid;
  logic [2*blindrx_design_pkg::FACTOR_BITS-1:0] factor;
  logic symbol_noise_valid;
  logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] symbol_noise;

  modport sink(
      input y_valid, y_buffer, y, prior_valid, prior_slot, prior, inv_noises, mean, walk, taps,
      input seed, slope, symbols_slot, factor_valid, factor, symbol_noise_valid, symbol_noise
  );
endinterface
// verilator lint_on UNUSEDSIGNAL
