// Stand-ins for the names that blindrx_pkg has only for some configs.
//
// A scope that imports this package holds an inner one that imports blindrx_pkg. There a name is
// the config's own if it has one, and otherwise the one from here.
// verilator lint_off UNUSEDPARAM
package blindrx_absent_pkg;
  localparam int USED_SUBCARRIERS = blindrx_pkg::SUBCARRIERS;
  localparam int DIAGONAL = 0;
  localparam int TRANSMITTED_BITS = 0;
  localparam int RETRIES = 0;
  localparam int CANDIDATES = 0;

  localparam int FIRST_WINDOW = 0;
  localparam int WINDOW_DEPTH = 1;
  localparam int MOST_INV_NOISE_AT_START = 0;
  localparam blindrx_pkg::format_t PHASOR_FORMAT = blindrx_pkg::BASIS_FORMAT;
  localparam blindrx_pkg::format_t LIKELIHOOD_FORMAT = blindrx_pkg::LLR_FORMAT;

  // No span of delays has this exponent.
  localparam int NO_EXPONENT = 1000;
  localparam int ANALYSIS_EXPONENT = NO_EXPONENT;
  localparam int SYNTHESIS_EXPONENT = 0;
  localparam logic [2*blindrx_pkg::BASIS_WIDTH-1:0] BASIS_ROM[2] = '{default: '0};

  localparam int SEGMENTS = 1;
  localparam longint SEGMENT_LLR_LIMIT = 1;

  localparam int WALKS = 1;
  localparam blindrx_pkg::format_t WALK_GAIN_FORMAT = blindrx_pkg::BASIS_FORMAT;
  localparam blindrx_pkg::format_t WALK_TAP_FORMAT = blindrx_pkg::TAP_FORMAT;
  localparam blindrx_pkg::format_t WALK_PREDICTION_FORMAT = blindrx_pkg::CHANNEL_FORMAT;
  localparam blindrx_pkg::format_t WALK_ERROR_FORMAT = blindrx_pkg::CHANNEL_FORMAT;
  localparam logic [2*blindrx_pkg::BASIS_WIDTH-1:0] WALK_GAIN_ROM[2] = '{default: '0};

  localparam blindrx_pkg::format_t BIN_FORMAT = blindrx_pkg::SPECTRUM_FORMAT;

  localparam int TANH_ADDRESS_FRAC = 0;
  localparam int TANH_DEPTH = 2;
  localparam logic [blindrx_pkg::SOFT_WIDTH-1:0] TANH_ROM[2] = '{default: '0};
  localparam int EXP_ADDRESS_FRAC = 0;
  localparam int EXP_DEPTH = 2;
  localparam logic [blindrx_pkg::SOFT_WIDTH-1:0] EXP_ROM[2] = '{default: '0};
  localparam int RECIPROCAL_ADDRESS_FRAC = 0;
  localparam int RECIPROCAL_DEPTH = 2;
  localparam logic [blindrx_pkg::SOFT_WIDTH-1:0] RECIPROCAL_ROM[2] = '{default: '0};

  localparam int HARDWARE_LANES = 4;
  localparam int HARDWARE_TAP_LANES = 1;
  localparam int HARDWARE_TRELLISES = 1;
  localparam int HARDWARE_FFT_UNITS = 1;
  localparam int HARDWARE_FRAMES = 1;
  localparam int HARDWARE_STATES = 64;
  localparam int HARDWARE_CHECKPOINT_STEPS = 0;
  localparam int HARDWARE_SHARED_TRELLIS = 0;
  localparam int HARDWARE_SHARED_MULTIPLIERS = 0;
  localparam int HARDWARE_CHECK_LANES = 4;
endpackage
// verilator lint_on UNUSEDPARAM
