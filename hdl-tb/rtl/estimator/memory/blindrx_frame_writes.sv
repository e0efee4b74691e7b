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

  modport sink(input y_valid, y_buffer, y, prior_valid, prior_slot, prior, inv_noises, mean, walk, taps);
endinterface
// verilator lint_on UNUSEDSIGNAL
