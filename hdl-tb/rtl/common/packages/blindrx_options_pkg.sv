// The values that blindrx_pkg has only for some configs: its own where it has them, and otherwise the stand-ins.
//
// By the standard, an import in an inner scope hides one in the outer scope, so the functions import blindrx_pkg.
// But Verilator cannot evaluate such a function as a constant. There, the first of two imports wins instead.
package blindrx_options_pkg;
`ifdef VERILATOR
  import blindrx_pkg::*;
`endif
  import blindrx_absent_pkg::*;

  typedef enum int {
    KEY_USED_SUBCARRIERS,
    KEY_DIAGONAL,
    KEY_ANALYSIS_EXPONENT,
    KEY_SYNTHESIS_EXPONENT,
    KEY_SEGMENTS,
    KEY_SEGMENT_LLR_LIMIT,
    KEY_WALKS,
    KEY_TRANSMITTED_BITS,
    KEY_RETRIES,
    KEY_CANDIDATES,
    KEY_FIRST_WINDOW,
    KEY_WINDOW_DEPTH,
    KEY_MOST_INV_NOISE_AT_START,
    KEY_LANES,
    KEY_TAP_LANES,
    KEY_TRELLISES,
    KEY_FFT_UNITS,
    KEY_STATES,
    KEY_CHECKPOINT_STEPS,
    KEY_SHARED_TRELLIS,
    KEY_SHARED_MULTIPLIERS,
    KEY_CHECK_LANES,
    KEY_FRAMES
  } number_key_e;
  typedef enum int {
    KEY_WALK_GAIN, KEY_WALK_TAP, KEY_WALK_PREDICTION, KEY_WALK_ERROR, KEY_PHASOR, KEY_LIKELIHOOD, KEY_BIN
  } format_key_e;

  function automatic longint long_option(number_key_e key);
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    case (key)
      KEY_USED_SUBCARRIERS: return longint'(USED_SUBCARRIERS);
      KEY_DIAGONAL: return longint'(DIAGONAL);
      KEY_ANALYSIS_EXPONENT: return longint'(ANALYSIS_EXPONENT);
      KEY_SYNTHESIS_EXPONENT: return longint'(SYNTHESIS_EXPONENT);
      KEY_SEGMENTS: return longint'(SEGMENTS);
      KEY_SEGMENT_LLR_LIMIT: return longint'(SEGMENT_LLR_LIMIT);
      KEY_WALKS: return longint'(WALKS);
      KEY_TRANSMITTED_BITS: return longint'(TRANSMITTED_BITS);
      KEY_RETRIES: return longint'(RETRIES);
      KEY_CANDIDATES: return longint'(CANDIDATES);
      KEY_FIRST_WINDOW: return longint'(FIRST_WINDOW);
      KEY_WINDOW_DEPTH: return longint'(WINDOW_DEPTH);
      KEY_MOST_INV_NOISE_AT_START: return longint'(MOST_INV_NOISE_AT_START);
      KEY_LANES: return longint'(HARDWARE_LANES);
      KEY_TAP_LANES: return longint'(HARDWARE_TAP_LANES);
      KEY_TRELLISES: return longint'(HARDWARE_TRELLISES);
      KEY_FFT_UNITS: return longint'(HARDWARE_FFT_UNITS);
      KEY_STATES: return longint'(HARDWARE_STATES);
      KEY_CHECKPOINT_STEPS: return longint'(HARDWARE_CHECKPOINT_STEPS);
      KEY_SHARED_TRELLIS: return longint'(HARDWARE_SHARED_TRELLIS);
      KEY_SHARED_MULTIPLIERS: return longint'(HARDWARE_SHARED_MULTIPLIERS);
      KEY_CHECK_LANES: return longint'(HARDWARE_CHECK_LANES);
      default: return longint'(HARDWARE_FRAMES);
    endcase
  endfunction

  function automatic int option(number_key_e key);
    return int'(long_option(key));
  endfunction

  function automatic blindrx_pkg::format_t format_option(format_key_e key);
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    case (key)
      KEY_WALK_GAIN: return WALK_GAIN_FORMAT;
      KEY_WALK_TAP: return WALK_TAP_FORMAT;
      KEY_WALK_PREDICTION: return WALK_PREDICTION_FORMAT;
      KEY_WALK_ERROR: return WALK_ERROR_FORMAT;
      KEY_PHASOR: return PHASOR_FORMAT;
      KEY_LIKELIHOOD: return LIKELIHOOD_FORMAT;
      default: return BIN_FORMAT;
    endcase
  endfunction
endpackage
