`ifdef BLINDRX_GRADIENT_STEPS
// What the parts of gradient steps share. An angle has CYCLE steps to the cycle, and a logarithm OCTAVE to the octave.
// verilator lint_off UNUSEDPARAM
package blindrx_gradient_pkg;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int CYCLE = 1024;
  localparam int OCTAVE = 128;
  localparam int LEAST_LOG_GAIN = -5 * OCTAVE / 4;
  localparam int MOST_LOG_GAIN = 2 * OCTAVE;
  // A part of cis may be the negative of any word of the ROM.
  localparam int CIS_WIDTH = blindrx_pkg::PHASOR_WIDTH + 1;
  // Of a sum of moments over the band, and over a subcarrier's symbols.
  localparam int BAND_SUM_WIDTH = blindrx_pkg::MOMENT_WIDTH + $clog2(USED);
  localparam int SYMBOLS_SUM_WIDTH = blindrx_pkg::MOMENT_WIDTH + $clog2(blindrx_pkg::SYMBOLS);
  localparam int POOL_SIZE = 2 * blindrx_pkg::POOLED_NEIGHBOURS + 1;
  localparam int POOLED_WIDTH = SYMBOLS_SUM_WIDTH + $clog2(POOL_SIZE);
  // A cell pulls its symbol's phase, and for QAM its gain too.
  localparam int PULLS = IS_QAM ? 2 : 1;
  // Stripping keeps |re| + |im|, and QAM doubles some cells.
  localparam int STRIPPED_WIDTH = blindrx_pkg::SPECTRUM_WIDTH + 2 + int'(IS_QAM);

  typedef logic signed [$clog2(CYCLE)-1:0] angle_t;
  typedef logic signed [9:0] log_gain_t;
  typedef logic signed [14:0] log_t;

  typedef struct packed {
    angle_t angle;
    log_gain_t log_gain;
  } motion_t;

  // One symbol's motion as an attempt begins, on its way from the acquisition to the tracker.
  typedef struct packed {
    logic valid;
    buffer_t buffer;
    attempt_t attempt;
    symbol_t symbol;
    motion_t motion;
  } acquired_t;

  function automatic log_gain_t limited_log_gain(log_t log_gain);
    return log_gain_t'(int'(log_gain) < LEAST_LOG_GAIN ? LEAST_LOG_GAIN : int'(log_gain) > MOST_LOG_GAIN ? MOST_LOG_GAIN : int'(log_gain));
  endfunction

  // A word of WINDOW_ROM is {margin, amplitude offset}, and then {gain, exponent} for H and for any slope.

  localparam int EXPONENT_WIDTH = 7;
  localparam int OFFSET_WIDTH = 14;
  localparam int MARGIN_WIDTH = $clog2(blindrx_pkg::SYMBOLS + 1);
  localparam int STEPPED = HAS_SLOPE ? 2 : 1;
  localparam int STEP_GAIN_WIDTH = blindrx_pkg::BASIS_WIDTH + EXPONENT_WIDTH;
  localparam int WINDOW_WIDTH = MARGIN_WIDTH + OFFSET_WIDTH + STEPPED * STEP_GAIN_WIDTH;

  // The least or the greatest value that one signed field has in any window.
  function automatic int window_bound(int lowest_bit, int width, bit is_greatest);
    int bound = 0;
    for (int window = 0; window < WINDOW_COUNT; window++) begin
      int value = int'({32'b0, blindrx_pkg::WINDOW_ROM[window]} >> lowest_bit) << (32 - width) >>> (32 - width);
      if (window == 0 || (value > bound) == is_greatest) bound = value;
    end
    return bound;
  endfunction
endpackage
// verilator lint_on UNUSEDPARAM
`endif
