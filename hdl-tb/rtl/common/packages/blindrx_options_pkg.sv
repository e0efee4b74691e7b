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
    KEY_LANES,
    KEY_TAP_LANES,
    KEY_TRELLISES,
    KEY_FFT_UNITS,
    KEY_FRAMES
  } number_key_e;
  typedef enum int {KEY_WALK_GAIN, KEY_WALK_TAP, KEY_WALK_PREDICTION, KEY_WALK_ERROR, KEY_BIN} format_key_e;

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
      KEY_LANES: return longint'(HARDWARE_LANES);
      KEY_TAP_LANES: return longint'(HARDWARE_TAP_LANES);
      KEY_TRELLISES: return longint'(HARDWARE_TRELLISES);
      KEY_FFT_UNITS: return longint'(HARDWARE_FFT_UNITS);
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
      default: return BIN_FORMAT;
    endcase
  endfunction
endpackage
