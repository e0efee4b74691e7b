// The values that blindrx_pkg has only for some configs: its own where it has them, and otherwise the stand-ins.
//
// That takes an import in an inner scope, to hide the outer one. But a function with an import is no constant to
// the simulator Verilator. That tool lets the first of two imports hide the second instead.
package blindrx_options_pkg;
`ifdef VERILATOR
  import blindrx_pkg::*;
`endif
  import blindrx_absent_pkg::*;

  typedef struct packed {
    int used_subcarriers;
    int diagonal;
    int analysis_exponent;
    int synthesis_exponent;
    int segments;
    longint segment_llr_limit;
    int walks;
    blindrx_pkg::format_t walk_gain;
    blindrx_pkg::format_t walk_tap;
    blindrx_pkg::format_t walk_prediction;
    blindrx_pkg::format_t walk_error;
    blindrx_pkg::format_t bin;
    int lanes;
    int tap_lanes;
    int trellises;
    int fft_units;
    int frames;
  } options_t;

  function automatic options_t read_options();
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    options_t options;
    options.used_subcarriers = USED_SUBCARRIERS;
    options.diagonal = DIAGONAL;
    options.analysis_exponent = ANALYSIS_EXPONENT;
    options.synthesis_exponent = SYNTHESIS_EXPONENT;
    options.segments = SEGMENTS;
    options.segment_llr_limit = SEGMENT_LLR_LIMIT;
    options.walks = WALKS;
    options.walk_gain = WALK_GAIN_FORMAT;
    options.walk_tap = WALK_TAP_FORMAT;
    options.walk_prediction = WALK_PREDICTION_FORMAT;
    options.walk_error = WALK_ERROR_FORMAT;
    options.bin = BIN_FORMAT;
    options.lanes = HARDWARE_LANES;
    options.tap_lanes = HARDWARE_TAP_LANES;
    options.trellises = HARDWARE_TRELLISES;
    options.fft_units = HARDWARE_FFT_UNITS;
    options.frames = HARDWARE_FRAMES;
    return options;
  endfunction
endpackage
