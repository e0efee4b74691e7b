// Constants derived from blindrx_pkg, defined for every config.
// verilator lint_off UNUSEDPARAM
package blindrx_design_pkg;
  import blindrx_math_pkg::*;
  import blindrx_macros_pkg::*;
  import blindrx_options_pkg::*;

  // The parallelism

  localparam int LANE_COUNT = option(KEY_LANES);
  localparam int FFT_UNITS = option(KEY_FFT_UNITS);
  localparam int FRAMES_IN_FLIGHT = option(KEY_FRAMES);
  localparam bit SHARES_TRELLIS = option(KEY_SHARED_TRELLIS) == 1;
  localparam bit SHARES_MULTIPLIERS = option(KEY_SHARED_MULTIPLIERS) == 1 && blindrx_pkg::INIT == 1;

  // The frame

  localparam int USED = option(KEY_USED_SUBCARRIERS);
  localparam int CELLS = USED * blindrx_pkg::SYMBOLS;
  localparam int CELL_BITS = $clog2(blindrx_pkg::ORDER);
  localparam int STEPS = blindrx_pkg::CODED_BITS / 2;
  localparam int SENT_BITS = CELLS * CELL_BITS;
  // A coded bit that is not sent, or a spare bit. Its entry in a permutation's table points past the other side's bits.
  localparam bit HAS_UNMATCHED_BITS = option(KEY_TRANSMITTED_BITS) != 0;
  localparam int PERMUTATION_WIDTH = $clog2(max(SENT_BITS, blindrx_pkg::CODED_BITS) + int'(HAS_UNMATCHED_BITS));
  localparam int LOWEST_SUBCARRIER = USED == blindrx_pkg::SUBCARRIERS && !DEFINES_CARRIER_LIST ? USED / 2 : 0;
  localparam blindrx_pkg::format_t BIN = format_option(KEY_BIN);
  localparam int BIN_BITS = width_of(BIN);

  typedef logic [bits(USED)-1:0] subcarrier_t;
  typedef logic [bits(blindrx_pkg::SYMBOLS)-1:0] symbol_t;
  typedef logic [CELL_BITS-1:0] point_t;

  // The constellation

  localparam bit IS_QAM = CELL_BITS > 3;
  localparam int AXIS_BITS = CELL_BITS / 2;
  // The phase candidates: the rotations that map the constellation onto itself.
  localparam int AMBIGUITIES = IS_QAM ? 4 : blindrx_pkg::ORDER;
  localparam int ROTATION_BITS = $clog2(AMBIGUITIES);
  typedef logic [ROTATION_BITS-1:0] rotation_t;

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

  // Whether a half turn flips this bit of every label. It leaves the others alone.
  function automatic bit half_turn_flips(int position);
    return IS_QAM ? position == 0 || position == AXIS_BITS : label_bit(blindrx_pkg::ORDER / 2, position);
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

  // The trellis takes STATE_LANES states in a cycle, which is one beat of a step.

  localparam int STATE_COUNT = 2 ** blindrx_pkg::CODE_MEMORY;
  localparam int STATE_LANES = min(option(KEY_STATES), STATE_COUNT);
  localparam int STEP_BEATS = STATE_COUNT / STATE_LANES;
  typedef logic [bits(STEP_BEATS)-1:0] step_beat_t;

  // A branch's label is the XOR of two parts. One follows from its place among a beat's 2*STATE_LANES branches,
  // whose upper half has the input 1. The other follows from the beat.
  function automatic int lane_label(int branch);
    return branch_label(branch / STATE_LANES * STATE_COUNT + branch % STATE_LANES);
  endfunction

  function automatic logic [1:0] beat_label(step_beat_t beat);
    return STEP_BEATS > 1 ? 2'(branch_label(int'(beat) << $clog2(STATE_LANES))) : 2'b00;
  endfunction

  function automatic int lane_label_count();
    logic [3:0] seen = '0;
    for (int branch = 0; branch < STATE_LANES; branch++) seen |= 4'b0001 << lane_label(branch);
    return int'(seen[0]) + int'(seen[1]) + int'(seen[2]) + int'(seen[3]);
  endfunction

  // 2^CLASS_LEVELS of a beat's branches have the same input and the same label.
  localparam int CLASS_LEVELS = $clog2(STATE_LANES / lane_label_count());

  // The decoder keeps the forward metrics of a window of steps. Without checkpoints, that is the whole packet.
  localparam bit HAS_CHECKPOINTS = option(KEY_CHECKPOINT_STEPS) > 0 && option(KEY_CHECKPOINT_STEPS) < STEPS;
  localparam int WINDOW_STEPS = HAS_CHECKPOINTS ? option(KEY_CHECKPOINT_STEPS) : STEPS;

  // The estimator

  localparam bit HAS_GRADIENT = DEFINES_GRADIENT_STEPS;
  localparam bit TRACKS = DEFINES_TRACKING;
  localparam bit HAS_SLOPE = DEFINES_SLOPE;
  localparam int WINDOW_COUNT = option(KEY_WINDOW_DEPTH);
  localparam int START_WINDOW = option(KEY_FIRST_WINDOW);
  localparam int START_ANGLES = IS_QAM ? 8 : 2;
  localparam int START_INV_NOISE_LIMIT = option(KEY_MOST_INV_NOISE_AT_START);
  localparam int FACTOR_BITS = width_of(format_option(KEY_PHASOR));
  localparam int FACTOR_FRAC = frac_of(format_option(KEY_PHASOR));
  localparam blindrx_pkg::format_t LIKELIHOOD = format_option(KEY_LIKELIHOOD);
  localparam int ENERGY_WIDTH = width_of(LIKELIHOOD);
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

  // The same for a level of one axis of QAM.
  localparam int LEVEL_SHIFT = 2 * AXIS_BITS + 1;
  localparam int LEVEL_METRIC_FRAC = max(frac_of(LIKELIHOOD) + LEVEL_SHIFT, blindrx_pkg::EXTRINSIC_FRAC);
  localparam int LEVEL_METRIC_WIDTH = LEVEL_METRIC_FRAC + 3
      + max(ENERGY_WIDTH - frac_of(LIKELIHOOD), blindrx_pkg::EXTRINSIC_WIDTH - blindrx_pkg::EXTRINSIC_FRAC + 1);

  // The operands of the multipliers that the projection can lend to the walk.
  localparam int LOAN_A_WIDTH =
      max(max(blindrx_pkg::TAP_WIDTH, blindrx_pkg::UPDATE_WIDTH), max(width_of(WALK_TAP), width_of(WALK_GAIN)));
  localparam int LOAN_B_WIDTH = max(blindrx_pkg::BASIS_WIDTH, width_of(WALK_ERROR));

  // The width of the exact sum over the taps of tap * basis word.
  function automatic int response_width(int tap_width);
    return tap_width + blindrx_pkg::BASIS_WIDTH + 1 + $clog2(TAP_LANES) + $clog2(TAP_GROUPS);
  endfunction

  // The schedule

  localparam bit HAS_LOCK = DEFINES_LOCK;
  localparam bit HAS_PACKETS = DEFINES_DEFRAMER;
  localparam bit HAS_SEGMENT_PORTS = DEFINES_SEGMENT_PORTS;
  localparam bit HAS_PRIOR_PORT = DEFINES_PRIOR_PORT;
  // The lock verdict needs LLRs made without priors. If the demapper uses priors, that takes an extra pass.
  localparam bit HAS_LOCK_PASS = HAS_LOCK && !HAS_INDEPENDENT_BITS;

  localparam int ATTEMPTS = option(KEY_RETRIES) + 1;
  localparam int MOST_DECODES = ATTEMPTS * blindrx_pkg::TURBO_ITERATIONS;
  // This attempt starts again, where the others go on from the estimate as it is.
  localparam int RESTART = 2;
  localparam bit RESTARTS = ATTEMPTS > RESTART && HAS_WALK && WALK_COUNT > 1;

  // Phase selection

  localparam bit HAS_CHECKS = DEFINES_PARITY_CHECKS;
  localparam bit TAKES_RETRIES = HAS_CHECKS && ATTEMPTS > 1;
  // The phase candidates that go through the demapper. A half turn only flips bits, which the checks can undo.
  localparam int DEMAPPED = HAS_CHECKS ? AMBIGUITIES / 2 : AMBIGUITIES;
  localparam int HYPOTHESES = HAS_CHECKS ? option(KEY_CANDIDATES) : HAS_SEGMENTS ? AMBIGUITIES ** 2 : AMBIGUITIES;
  localparam int TRELLISES = min(option(KEY_TRELLISES), HYPOTHESES);
  // Of the LLRs that its trellises take. The search on checks negates some, so there even the most negative needs room.
  localparam int CLIPPED_WIDTH = $clog2(MOST_SEGMENT_LLR + 1) + 1;
  localparam int TRIAL_WIDTH = HAS_CHECKS || HAS_SEGMENTS
      ? min(CLIPPED_WIDTH, blindrx_pkg::LLR_WIDTH + int'(HAS_CHECKS)) : blindrx_pkg::LLR_WIDTH;
  localparam longint LLR_RANGE = 64'sd1 << (blindrx_pkg::LLR_WIDTH - 1);
  localparam longint MOST_TRIAL_LLR = (HAS_CHECKS || HAS_SEGMENTS) && MOST_SEGMENT_LLR < LLR_RANGE ? MOST_SEGMENT_LLR : LLR_RANGE;
  localparam int FORWARD_LLR_WIDTH = SHARES_TRELLIS ? max(TRIAL_WIDTH, blindrx_pkg::LLR_WIDTH) : blindrx_pkg::LLR_WIDTH;

  // The wiring

  localparam bit BLOCKS_HAVE_THEIR_PORTS = HAS_SEGMENT_PORTS == HAS_SEGMENTS && HAS_PRIOR_PORT != HAS_INDEPENDENT_BITS;
  localparam bit FITS_THE_BLOCKS =
      FRAMES_IN_FLIGHT == 1 && TRELLISES == 1 && !SHARES_TRELLIS && !HAS_PACKETS && BLOCKS_HAVE_THEIR_PORTS;

  // What a packet of LLRs is for.
  typedef enum logic [1:0] {SELECT_PASS, DECODE_PASS, FINAL_PASS, LOCK_PASS} pass_e;

  // {rotation, weight, Y}, and for QAM the energy.
  localparam int SYMBOL_WORD =
      ROTATION_BITS + 2 * blindrx_pkg::WEIGHT_WIDTH + 2 * blindrx_pkg::SPECTRUM_WIDTH + (IS_QAM ? ENERGY_WIDTH : 0);
  localparam int PRIOR_WORD = CELL_BITS * blindrx_pkg::EXTRINSIC_WIDTH;
  // {priors, symbol}. With independent bits there are no priors.
  localparam int CELL_WORD = SYMBOL_WORD + (HAS_INDEPENDENT_BITS ? 0 : PRIOR_WORD);
  localparam int PHASE_WORD = 1 + ROTATION_BITS;
  // {crc_ok, decodes}.
  localparam int PACKET_VERDICT_WORD = 1 + $clog2(MOST_DECODES + 1);
  // {two extrinsic LLRs, payload bit}.
  localparam int RESULT_WORD = 2 * blindrx_pkg::EXTRINSIC_WIDTH + 1;
endpackage
// verilator lint_on UNUSEDPARAM
