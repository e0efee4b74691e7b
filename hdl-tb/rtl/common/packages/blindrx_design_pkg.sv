// Constants derived from blindrx_pkg, defined for every config.
// verilator lint_off UNUSEDPARAM
package blindrx_design_pkg;
  import blindrx_math_pkg::*;
  import blindrx_options_pkg::*;

  // The parallelism

  localparam int LANE_COUNT = option(KEY_LANES);
  localparam int FFT_UNITS = option(KEY_FFT_UNITS);
  localparam int FRAMES_IN_FLIGHT = option(KEY_FRAMES);

  // The frame

  localparam int USED = option(KEY_USED_SUBCARRIERS);
  localparam int CELLS = USED * blindrx_pkg::SYMBOLS;
  localparam int CELL_BITS = $clog2(blindrx_pkg::ORDER);
  localparam int STEPS = blindrx_pkg::CODED_BITS / 2;
  localparam int LOWEST_SUBCARRIER = USED == blindrx_pkg::SUBCARRIERS ? USED / 2 : 0;
  localparam blindrx_pkg::format_t BIN = format_option(KEY_BIN);
  localparam int BIN_BITS = width_of(BIN);

  typedef logic [bits(USED)-1:0] subcarrier_t;
  typedef logic [CELL_BITS-1:0] point_t;

  // The constellation

  // BPSK and Gray QPSK, where no bit's LLR depends on another's prior.
  localparam bit HAS_INDEPENDENT_BITS = CELL_BITS == 1 || (CELL_BITS == 2 && blindrx_pkg::GRAY == 1);
  localparam bit HAS_DIAGONALS = CELL_BITS == 3;
  // A weight comes once for the points on the axes, and once more for the diagonal ones.
  localparam int AXES = HAS_DIAGONALS ? 2 : 1;
  // A point's parts are 0, +-POINT_ONE and +-POINT_DIAGONAL, with POINT_FRAC fraction bits.
  localparam int POINT_FRAC = HAS_DIAGONALS ? max(blindrx_pkg::BASIS_FRAC, 0) : 0;
  localparam int POINT_WIDTH = POINT_FRAC + 2;
  localparam longint POINT_ONE = 64'sd1 << POINT_FRAC;
  localparam longint POINT_DIAGONAL = long_option(KEY_DIAGONAL);

  // Bit `position` of a point's label; position 0 is sent first.
  function automatic bit label_bit(int point, int position);
    int label = blindrx_pkg::GRAY == 1 ? point ^ (point >> 1) : point;
    return 1'(label >> (CELL_BITS - 1 - position));
  endfunction

  // How many different LLRs a cell has under that many successive phase candidates. With independent bits,
  // the next candidate only swaps the LLRs and negates one, so candidates share them.
  function automatic int cell_llrs(int rotations);
    return HAS_INDEPENDENT_BITS ? min(rotations + CELL_BITS - 1, blindrx_pkg::ORDER) : rotations * CELL_BITS;
  endfunction

  // A bit's index among those LLRs, counted from the top of the word.
  function automatic int llr_place(int rotation, int position);
    return HAS_INDEPENDENT_BITS ? (rotation + position) % blindrx_pkg::ORDER : rotation * CELL_BITS + position;
  endfunction

  // The estimator

  localparam bit HAS_WALK = blindrx_pkg::INIT == 1;
  localparam int WALK_COUNT = option(KEY_WALKS);
  localparam blindrx_pkg::format_t WALK_GAIN = format_option(KEY_WALK_GAIN);
  localparam blindrx_pkg::format_t WALK_TAP = format_option(KEY_WALK_TAP);
  localparam blindrx_pkg::format_t WALK_PREDICTION = format_option(KEY_WALK_PREDICTION);
  localparam blindrx_pkg::format_t WALK_ERROR = format_option(KEY_WALK_ERROR);
  localparam bit HAS_SPAN = option(KEY_ANALYSIS_EXPONENT) != blindrx_absent_pkg::NO_EXPONENT;
  localparam int TAP_EXPONENT = HAS_SPAN ? option(KEY_ANALYSIS_EXPONENT) : -$clog2(blindrx_pkg::SUBCARRIERS);
  localparam int RESPONSE_EXPONENT = option(KEY_SYNTHESIS_EXPONENT);
  localparam int TAP_LANES = min(option(KEY_TAP_LANES), blindrx_pkg::TAPS);
  localparam int TAP_GROUPS = groups_of(blindrx_pkg::TAPS, TAP_LANES);
  localparam int SEGMENT_COUNT = option(KEY_SEGMENTS);
  localparam bit HAS_SEGMENTS = SEGMENT_COUNT > 1;
  localparam longint MOST_SEGMENT_LLR = long_option(KEY_SEGMENT_LLR_LIMIT);

  typedef logic [2*blindrx_pkg::CHANNEL_WIDTH-1:0] channel_t;
  typedef logic [bits(TAP_GROUPS)-1:0] tap_group_t;
  typedef logic [bits(SEGMENT_COUNT)-1:0] segment_t;
  typedef subcarrier_t [SEGMENT_COUNT-1:0] cuts_t;
  typedef enum int {TANH_TABLE, EXP_TABLE, RECIPROCAL_TABLE} function_table_e;

  // The expected symbol holds any point, and half of a sum of two soft bits.
  localparam int SYMBOL_FRAC = max(blindrx_pkg::SOFT_FRAC + int'(HAS_INDEPENDENT_BITS), POINT_FRAC);
  localparam int SYMBOL_WIDTH = max(blindrx_pkg::SOFT_WIDTH - blindrx_pkg::SOFT_FRAC + 1, 2) + SYMBOL_FRAC;
  localparam int TERM_WIDTH = blindrx_pkg::SPECTRUM_WIDTH + SYMBOL_WIDTH + 1;
  // The first estimate has no H yet, and uses the sum of two points as its weight.
  localparam int E_WEIGHT_WIDTH = max(blindrx_pkg::WEIGHT_WIDTH, HAS_DIAGONALS ? POINT_WIDTH + 1 : 0);

  // A point's log posterior has these fraction bits, and this width for a Y*conj(weight) of `z_width`.
  localparam int Z_FRAC = blindrx_pkg::SPECTRUM_FRAC + blindrx_pkg::WEIGHT_FRAC;
  localparam int POINT_METRIC_FRAC = max(Z_FRAC, blindrx_pkg::EXTRINSIC_FRAC);
  localparam int Z_SHIFT = POINT_METRIC_FRAC - Z_FRAC;
  localparam int PRIOR_SHIFT = POINT_METRIC_FRAC - blindrx_pkg::EXTRINSIC_FRAC;

  function automatic int point_metric_width(int z_width);
    return max(z_width + Z_SHIFT, blindrx_pkg::EXTRINSIC_WIDTH + PRIOR_SHIFT + 2) + 1;
  endfunction

  // The width of the exact sum over the taps of tap * basis word.
  function automatic int response_width(int tap_width);
    return tap_width + blindrx_pkg::BASIS_WIDTH + 1 + $clog2(TAP_LANES) + $clog2(TAP_GROUPS);
  endfunction

  // The schedule

`ifdef BLINDRX_LOCK
  localparam bit HAS_LOCK = 1'b1;
`else
  localparam bit HAS_LOCK = 1'b0;
`endif
`ifdef BLINDRX_SEGMENT_PORTS
  localparam bit HAS_SEGMENT_PORTS = 1'b1;
`else
  localparam bit HAS_SEGMENT_PORTS = 1'b0;
`endif
`ifdef BLINDRX_PRIOR_PORT
  localparam bit HAS_PRIOR_PORT = 1'b1;
`else
  localparam bit HAS_PRIOR_PORT = 1'b0;
`endif
  // The lock verdict needs LLRs made without priors. If the demapper uses priors, that takes an extra pass.
  localparam bit HAS_LOCK_PASS = HAS_LOCK && !HAS_INDEPENDENT_BITS;

  localparam int HYPOTHESES = HAS_SEGMENTS ? blindrx_pkg::ORDER ** 2 : blindrx_pkg::ORDER;
  localparam int TRELLISES = min(option(KEY_TRELLISES), HYPOTHESES);

  localparam bit BLOCKS_HAVE_THEIR_PORTS = HAS_SEGMENT_PORTS == HAS_SEGMENTS && HAS_PRIOR_PORT != HAS_INDEPENDENT_BITS;
  localparam bit FITS_THE_BLOCKS = FRAMES_IN_FLIGHT == 1 && TRELLISES == 1 && BLOCKS_HAVE_THEIR_PORTS;

  // What a packet of LLRs is for.
  typedef enum logic [1:0] {SELECT_PASS, DECODE_PASS, FINAL_PASS, LOCK_PASS} pass_e;

  localparam int SYMBOL_WORD = CELL_BITS + 2 * blindrx_pkg::WEIGHT_WIDTH + 2 * blindrx_pkg::SPECTRUM_WIDTH;
  localparam int PRIOR_WORD = CELL_BITS * blindrx_pkg::EXTRINSIC_WIDTH;
  // {priors, symbol}. With independent bits there are no priors.
  localparam int CELL_WORD = SYMBOL_WORD + (HAS_INDEPENDENT_BITS ? 0 : PRIOR_WORD);
  localparam int PHASE_WORD = 1 + CELL_BITS;
  // {two extrinsic LLRs, payload bit}.
  localparam int RESULT_WORD = 2 * blindrx_pkg::EXTRINSIC_WIDTH + 1;
endpackage
// verilator lint_on UNUSEDPARAM
