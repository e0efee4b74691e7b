// The cycles that each pipeline takes, derived from those of its parts.
// The cycle model evaluates this text too, so keep to the operators that src/files/hdl_constants.rs knows.
// verilator lint_off UNUSEDPARAM
package blindrx_latency_pkg;
  import blindrx_design_pkg::*;

  localparam int REGISTER_LATENCY = 1;
  localparam int MEMORY_LATENCY = 2;
  localparam int NARROW_LATENCY = 1;
  localparam int SCALE_LATENCY = 1;
  localparam int MULTIPLY_LATENCY = 2;
  localparam int POWER_LATENCY = 2;
  localparam int ADD_LATENCY = REGISTER_LATENCY + NARROW_LATENCY;

  function automatic int divide_latency(int divisor);
    return divisor == 2 ** $clog2(divisor) ? 0 : 3 * REGISTER_LATENCY;
  endfunction

  // The constellation
  localparam int TURN_LATENCY = HAS_DIAGONALS ? 2 * REGISTER_LATENCY + SCALE_LATENCY : REGISTER_LATENCY;
  localparam int DIAGONAL_LATENCY = HAS_DIAGONALS ? REGISTER_LATENCY + SCALE_LATENCY + NARROW_LATENCY : 0;
  localparam int NEAREST_LATENCY = HAS_DIAGONALS ? REGISTER_LATENCY + CELL_BITS : 2 * REGISTER_LATENCY;
  localparam int POINT_METRICS_LATENCY = 2 * REGISTER_LATENCY;

  // The demodulator
  localparam int BUTTERFLY_LATENCY = MULTIPLY_LATENCY + ADD_LATENCY;
  localparam int FFT_READ_LATENCY = 2 * REGISTER_LATENCY + MEMORY_LATENCY + REGISTER_LATENCY;

  // From a read of a frame to its H, its weights, its cells and their priors
  localparam int CHANNEL_LATENCY = MEMORY_LATENCY + REGISTER_LATENCY;
  localparam int WEIGHT_LATENCY = CHANNEL_LATENCY + TURN_LATENCY + 2 * NARROW_LATENCY + SCALE_LATENCY + DIAGONAL_LATENCY;
  localparam int CELL_LATENCY = WEIGHT_LATENCY + REGISTER_LATENCY;
  localparam int PRIOR_LATENCY = CELL_LATENCY + MULTIPLY_LATENCY;
  localparam int CELL_MEMORY_LATENCY = 2 * REGISTER_LATENCY + MEMORY_LATENCY + REGISTER_LATENCY;

  // The E-step
  localparam int LOOKUP_LATENCY = 2 * REGISTER_LATENCY;
  localparam int SOFT_BITS_LATENCY = ADD_LATENCY + LOOKUP_LATENCY;
  localparam int SHARE_LATENCY = POINT_METRICS_LATENCY + CELL_BITS + ADD_LATENCY + LOOKUP_LATENCY;
  localparam int PROBABILITY_LATENCY = SHARE_LATENCY + CELL_BITS + LOOKUP_LATENCY + SCALE_LATENCY + NARROW_LATENCY;
  localparam int SOFTMAX_LATENCY = PROBABILITY_LATENCY + REGISTER_LATENCY + SCALE_LATENCY + ADD_LATENCY;
  localparam int EXPECTED_LATENCY = HAS_INDEPENDENT_BITS ? SOFT_BITS_LATENCY : SOFTMAX_LATENCY;
  localparam int E_STEP_LATENCY = 2 * MULTIPLY_LATENCY + EXPECTED_LATENCY + REGISTER_LATENCY;
  localparam int STRONGER_LATENCY = HAS_WALK ? POWER_LATENCY + 2 * REGISTER_LATENCY : 0;

  function automatic int mean_latency(int lanes);
    return $clog2(lanes) + REGISTER_LATENCY + 2 * NARROW_LATENCY + SCALE_LATENCY;
  endfunction

  // The taps
  localparam int TAP_TABLE_LATENCY = REGISTER_LATENCY + MEMORY_LATENCY;
  localparam int RESPONSE_LATENCY = MULTIPLY_LATENCY + $clog2(TAP_LANES) + REGISTER_LATENCY;
  localparam int WALK_ERROR_LATENCY =
      NARROW_LATENCY + DIAGONAL_LATENCY + MULTIPLY_LATENCY + NEAREST_LATENCY + TURN_LATENCY + ADD_LATENCY;

  // The segments
  localparam int SEGMENT_OF_LATENCY = 2 * REGISTER_LATENCY;
  localparam int CARRIER_LATENCY = MEMORY_LATENCY + divide_latency(CELL_BITS) + divide_latency(USED);

  // The decoder
  localparam int AXIS_LLRS_LATENCY = MULTIPLY_LATENCY + 2 * REGISTER_LATENCY + NARROW_LATENCY;
  localparam int POINT_LLRS_LATENCY =
      DIAGONAL_LATENCY + MULTIPLY_LATENCY + POINT_METRICS_LATENCY + CELL_BITS - 1 + REGISTER_LATENCY + NARROW_LATENCY;
  localparam int TRELLIS_LATENCY = NARROW_LATENCY + 2 * REGISTER_LATENCY;
  localparam int STEP_OUTPUT_LATENCY = REGISTER_LATENCY + blindrx_pkg::CODE_MEMORY + ADD_LATENCY;
endpackage
// verilator lint_on UNUSEDPARAM
