`ifdef BLINDRX_PARITY_CHECKS
// What the parts of the search on parity checks share.
//
// A choice gives each segment one of the DEMAPPED phase candidates, as a digit. A pattern adds half turns.
// verilator lint_off UNUSEDPARAM
package blindrx_checks_pkg;
  import blindrx_math_pkg::*;
  import blindrx_options_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int DIGIT_BITS = ROTATION_BITS - 1;
  localparam int CHOICES = DEMAPPED ** SEGMENT_COUNT;
  localparam int PATTERNS = 2 ** SEGMENT_COUNT;

  // The LLRs once they are clipped, and quantised as the trellis would.
  localparam int CHECK_FRAC = min(blindrx_pkg::LLR_FRAC, blindrx_pkg::METRIC_FRAC);
  localparam int CHECK_SHIFT = blindrx_pkg::LLR_FRAC - CHECK_FRAC;
  localparam int MAGNITUDE_WIDTH = max(TRIAL_WIDTH - CHECK_SHIFT - 1, 1);
  localparam int CHECK_SCORE_WIDTH = MAGNITUDE_WIDTH + $clog2(blindrx_pkg::CHECKS + 2) + 1;
  // From a step's read to its quantised LLRs.
  localparam int CHECK_READ_LATENCY = CARRIER_LATENCY + SEGMENT_OF_LATENCY + NARROW_LATENCY;

  // A check's bits are read GATHER_LANES at a time. Its values are then added, for SCORE_LANES choices at a time.
  localparam int PERIOD_STEPS = blindrx_pkg::CHECK_PERIOD / 2;
  localparam int SPAN_STEPS = int'(blindrx_pkg::CHECK_BITS_ROM[blindrx_pkg::CHECK_WEIGHT-1]) / 2 + 1;
  localparam int SCORE_LANES = min(option(KEY_CHECK_LANES), CHOICES);
  localparam int SCORE_BEATS = CHOICES / SCORE_LANES;
  localparam int CHECK_CYCLES = max(SCORE_BEATS, groups_of(blindrx_pkg::CHECK_WEIGHT, option(KEY_CHECK_LANES)) + PERIOD_STEPS - 1);
  localparam int GATHER_LEVELS = $clog2(groups_of(blindrx_pkg::CHECK_WEIGHT, CHECK_CYCLES - PERIOD_STEPS + 1));
  localparam int GATHER_LANES = 2 ** GATHER_LEVELS;
  localparam int GATHER_BEATS = groups_of(blindrx_pkg::CHECK_WEIGHT, GATHER_LANES);

  typedef logic [SEGMENT_COUNT-1:0] pattern_t;
  typedef logic [bits(SCORE_BEATS)-1:0] score_beat_t;
  typedef logic [MAGNITUDE_WIDTH:0] check_llr_t;
  typedef logic signed [CHECK_SCORE_WIDTH-1:0] check_score_t;
  // Each segment's phase candidate.
  typedef rotation_t [SEGMENT_COUNT-1:0] candidate_t;

  // An LLR, or a check's value. `doubt` is the magnitude's complement, so the least magnitude has the most doubt,
  // and zero stands for no LLR at all.
  typedef struct packed {
    logic is_negative;
    logic [MAGNITUDE_WIDTH-1:0] doubt;
  } belief_t;

  typedef struct packed {
    segment_t segment;
    logic flips;
    belief_t [DEMAPPED-1:0] beliefs;
  } coded_bit_t;

  // The bits of a pattern that turn this segment. Bit 0 turns the whole band.
  function automatic pattern_t pattern_bits(segment_t segment);
    return pattern_t'(1) | (pattern_t'(2) << segment);
  endfunction
endpackage
// verilator lint_on UNUSEDPARAM
`endif
