// Written by `blindrx vectors`. To change it, change the config and write the set again.
// verilator lint_off UNUSEDPARAM
package blindrx_pkg;

  typedef enum int {FLOOR, TOWARD_ZERO, HALF_UP, HALF_AWAY, HALF_EVEN} rounding_e;
  typedef enum int {WRAP, SATURATE, SYMMETRIC} overflow_e;

  // Signed two's complement: the value is the word times 2^-frac_bits.
  typedef struct packed {
    int width;
    int frac_bits;
    rounding_e rounding;
    overflow_e overflow;
  } format_t;

  localparam int FRAMES = 8;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 5;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 160;
  localparam int PAYLOAD_BITS = 78;
  localparam int TAPS = 3;
  localparam int INIT = 1;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 3;
  localparam int EM_PER_TURBO = 2;
  localparam int GENERATOR_0 = 'o5;
  localparam int GENERATOR_1 = 'o7;

  localparam int ADC_WIDTH = 12;
  localparam int ADC_FRAC = 9;
  localparam format_t ADC_FORMAT = '{ADC_WIDTH, ADC_FRAC, HALF_UP, SATURATE};
  localparam int TWIDDLE_WIDTH = 12;
  localparam int TWIDDLE_FRAC = 10;
  localparam format_t TWIDDLE_FORMAT = '{TWIDDLE_WIDTH, TWIDDLE_FRAC, HALF_UP, SATURATE};
  localparam int FFT_WIDTH = 14;
  localparam int FFT_FRAC = 10;
  localparam format_t FFT_FORMAT = '{FFT_WIDTH, FFT_FRAC, HALF_UP, SATURATE};
  localparam int SPECTRUM_WIDTH = 12;
  localparam int SPECTRUM_FRAC = 9;
  localparam format_t SPECTRUM_FORMAT = '{SPECTRUM_WIDTH, SPECTRUM_FRAC, HALF_UP, SATURATE};
  localparam int INV_NOISE_WIDTH = 16;
  localparam int INV_NOISE_FRAC = 5;
  localparam format_t INV_NOISE_FORMAT = '{INV_NOISE_WIDTH, INV_NOISE_FRAC, HALF_UP, SATURATE};
  localparam int WEIGHT_WIDTH = 18;
  localparam int WEIGHT_FRAC = 5;
  localparam format_t WEIGHT_FORMAT = '{WEIGHT_WIDTH, WEIGHT_FRAC, HALF_UP, SATURATE};
  localparam int POSTERIOR_WIDTH = 6;
  localparam int POSTERIOR_FRAC = 2;
  localparam format_t POSTERIOR_FORMAT = '{POSTERIOR_WIDTH, POSTERIOR_FRAC, HALF_UP, SATURATE};
  localparam int SOFT_WIDTH = 8;
  localparam int SOFT_FRAC = 6;
  localparam format_t SOFT_FORMAT = '{SOFT_WIDTH, SOFT_FRAC, HALF_UP, SATURATE};
  localparam int SUM_WIDTH = 14;
  localparam int SUM_FRAC = 10;
  localparam format_t SUM_FORMAT = '{SUM_WIDTH, SUM_FRAC, HALF_UP, SATURATE};
  localparam int UPDATE_WIDTH = 12;
  localparam int UPDATE_FRAC = 9;
  localparam format_t UPDATE_FORMAT = '{UPDATE_WIDTH, UPDATE_FRAC, HALF_UP, SATURATE};
  localparam int BASIS_WIDTH = 12;
  localparam int BASIS_FRAC = 10;
  localparam format_t BASIS_FORMAT = '{BASIS_WIDTH, BASIS_FRAC, HALF_UP, SATURATE};
  localparam int TAP_WIDTH = 14;
  localparam int TAP_FRAC = 12;
  localparam format_t TAP_FORMAT = '{TAP_WIDTH, TAP_FRAC, HALF_UP, SATURATE};
  localparam int CHANNEL_WIDTH = 14;
  localparam int CHANNEL_FRAC = 11;
  localparam format_t CHANNEL_FORMAT = '{CHANNEL_WIDTH, CHANNEL_FRAC, HALF_UP, SATURATE};
  localparam int LLR_WIDTH = 8;
  localparam int LLR_FRAC = 2;
  localparam format_t LLR_FORMAT = '{LLR_WIDTH, LLR_FRAC, HALF_UP, SATURATE};
  localparam int METRIC_WIDTH = 10;
  localparam int METRIC_FRAC = 2;
  localparam format_t METRIC_FORMAT = '{METRIC_WIDTH, METRIC_FRAC, HALF_UP, SATURATE};
  localparam int EXTRINSIC_WIDTH = 8;
  localparam int EXTRINSIC_FRAC = 2;
  localparam format_t EXTRINSIC_FORMAT = '{EXTRINSIC_WIDTH, EXTRINSIC_FRAC, HALF_UP, SATURATE};
  localparam int WALK_GAIN_WIDTH = 12;
  localparam int WALK_GAIN_FRAC = 11;
  localparam format_t WALK_GAIN_FORMAT = '{WALK_GAIN_WIDTH, WALK_GAIN_FRAC, HALF_UP, SATURATE};
  localparam int WALK_TAP_WIDTH = 15;
  localparam int WALK_TAP_FRAC = 13;
  localparam format_t WALK_TAP_FORMAT = '{WALK_TAP_WIDTH, WALK_TAP_FRAC, HALF_UP, SATURATE};
  localparam int WALK_PREDICTION_WIDTH = 12;
  localparam int WALK_PREDICTION_FRAC = 9;
  localparam format_t WALK_PREDICTION_FORMAT = '{WALK_PREDICTION_WIDTH, WALK_PREDICTION_FRAC, HALF_UP, SATURATE};
  localparam int WALK_ERROR_WIDTH = 12;
  localparam int WALK_ERROR_FRAC = 9;
  localparam format_t WALK_ERROR_FORMAT = '{WALK_ERROR_WIDTH, WALK_ERROR_FRAC, HALF_UP, SATURATE};

  // Bit s is set where FFT stage s halves its outputs.
  localparam int FFT_HALVING = 'b1010;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 1;
  localparam int FFT_GAIN_FRAC = 0;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 819;
  localparam int MEAN_EXPONENT = -2;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 16;
  localparam longint PHASE_MARGIN = 64'sd28;
  localparam int WALKS = 12;
  localparam int HARDWARE_LANES = 2;
  localparam int HARDWARE_TAP_LANES = 2;
  localparam int HARDWARE_TRELLISES = 4;
  localparam int HARDWARE_FFT_UNITS = 3;
  localparam int HARDWARE_FRAMES = 3;

  localparam int TWIDDLE_DEPTH = 8;
  localparam logic [23:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    24'h400000, 24'h3b2e78, 24'h2d4d2c, 24'h188c4e, 24'h000c00, 24'he78c4e, 24'hd2cd2c, 24'hc4ee78
  };

  localparam int BASIS_DEPTH = 16;
  localparam logic [23:0] BASIS_ROM[BASIS_DEPTH] = '{
    24'h400000, 24'h3b2e78, 24'h2d4d2c, 24'h188c4e, 24'h000c00, 24'he78c4e, 24'hd2cd2c, 24'hc4ee78,
    24'hc00000, 24'hc4e188, 24'hd2c2d4, 24'he783b2, 24'h000400, 24'h1883b2, 24'h2d42d4, 24'h3b2188
  };

  localparam int WALK_GAIN_DEPTH = 48;
  localparam logic [23:0] WALK_GAIN_ROM[WALK_GAIN_DEPTH] = '{
    24'h290000, 24'h290000, 24'h290000, 24'h268aa2, 24'h13d083, 24'hde857f, 24'h1e8c18, 24'h178178,
    24'hc181e8, 24'h0bdcf2, 24'h17938f, 24'hd52e5c, 24'hfddce8, 24'h00055e, 24'h023ce8, 24'hfc7cdd,
    24'hde251d, 24'h260df1, 24'h025d32, 24'hcad353, 24'h2cefdb, 24'h089dbc, 24'hc9f166, 24'h1fb139,
    24'h0cae4a, 24'hd3d000, 24'h0ca1b6, 24'h0eaec6, 24'he13f34, 24'hfc7183, 24'h0f0f2b, 24'hee1ee1,
    24'hf2b0f0, 24'h0e5f7a, 24'hf89ee0, 24'hf00043, 24'h0cffb5, 24'h000f0d, 24'hf31fb5, 24'h0b4fdd,
    24'h04af4e, 24'hf99f68, 24'h099ff5, 24'h06df93, 24'h00bf67, 24'h07f000, 24'h075fcf, 24'h05afa6
  };

  localparam int TANH_ADDRESS_FRAC = 2;
  localparam int TANH_DEPTH = 24;
  localparam logic [7:0] TANH_ROM[TANH_DEPTH] = '{
    8'h00, 8'h08, 8'h10, 8'h17, 8'h1e, 8'h23, 8'h29, 8'h2d,
    8'h31, 8'h34, 8'h36, 8'h38, 8'h3a, 8'h3b, 8'h3c, 8'h3d,
    8'h3e, 8'h3e, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h40
  };

  localparam int INTERLEAVER_DEPTH = 160;
  localparam logic [7:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    8'h3b, 8'h93, 8'h8a, 8'h85, 8'h9e, 8'h47, 8'h24, 8'h22,
    8'h67, 8'h74, 8'h43, 8'h72, 8'h36, 8'h4a, 8'h61, 8'h2a,
    8'h51, 8'h5f, 8'h9d, 8'h8d, 8'h28, 8'h62, 8'h94, 8'h38,
    8'h03, 8'h8c, 8'h4c, 8'h9f, 8'h44, 8'h19, 8'h0d, 8'h95,
    8'h25, 8'h2d, 8'h56, 8'h69, 8'h91, 8'h37, 8'h45, 8'h80,
    8'h16, 8'h33, 8'h2f, 8'h84, 8'h35, 8'h78, 8'h9c, 8'h64,
    8'h92, 8'h88, 8'h2e, 8'h6b, 8'h5d, 8'h7d, 8'h79, 8'h1d,
    8'h96, 8'h3c, 8'h20, 8'h21, 8'h4f, 8'h3a, 8'h1a, 8'h82,
    8'h2b, 8'h04, 8'h18, 8'h52, 8'h9a, 8'h02, 8'h97, 8'h6c,
    8'h7a, 8'h73, 8'h0b, 8'h98, 8'h7b, 8'h89, 8'h86, 8'h09,
    8'h2c, 8'h29, 8'h32, 8'h59, 8'h8f, 8'h14, 8'h5e, 8'h5b,
    8'h87, 8'h17, 8'h68, 8'h05, 8'h50, 8'h11, 8'h48, 8'h81,
    8'h7c, 8'h65, 8'h6f, 8'h00, 8'h4e, 8'h0a, 8'h75, 8'h83,
    8'h13, 8'h3d, 8'h40, 8'h1c, 8'h0c, 8'h90, 8'h26, 8'h53,
    8'h60, 8'h66, 8'h1b, 8'h15, 8'h71, 8'h07, 8'h10, 8'h3e,
    8'h34, 8'h5a, 8'h06, 8'h55, 8'h1e, 8'h0f, 8'h6e, 8'h6d,
    8'h12, 8'h42, 8'h8e, 8'h1f, 8'h99, 8'h49, 8'h31, 8'h7f,
    8'h70, 8'h27, 8'h23, 8'h7e, 8'h4b, 8'h0e, 8'h01, 8'h63,
    8'h77, 8'h58, 8'h76, 8'h54, 8'h5c, 8'h57, 8'h6a, 8'h08,
    8'h9b, 8'h4d, 8'h3f, 8'h39, 8'h8b, 8'h30, 8'h46, 8'h41
  };

  localparam int DEINTERLEAVER_DEPTH = 160;
  localparam logic [7:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    8'h63, 8'h8e, 8'h45, 8'h18, 8'h41, 8'h5b, 8'h7a, 8'h75,
    8'h97, 8'h4f, 8'h65, 8'h4a, 8'h6c, 8'h1e, 8'h8d, 8'h7d,
    8'h76, 8'h5d, 8'h80, 8'h68, 8'h55, 8'h73, 8'h28, 8'h59,
    8'h42, 8'h1d, 8'h3e, 8'h72, 8'h6b, 8'h37, 8'h7c, 8'h83,
    8'h3a, 8'h3b, 8'h07, 8'h8a, 8'h06, 8'h20, 8'h6e, 8'h89,
    8'h14, 8'h51, 8'h0f, 8'h40, 8'h50, 8'h21, 8'h32, 8'h2a,
    8'h9d, 8'h86, 8'h52, 8'h29, 8'h78, 8'h2c, 8'h0c, 8'h25,
    8'h17, 8'h9b, 8'h3d, 8'h00, 8'h39, 8'h69, 8'h77, 8'h9a,
    8'h6a, 8'h9f, 8'h81, 8'h0a, 8'h1c, 8'h26, 8'h9e, 8'h05,
    8'h5e, 8'h85, 8'h0d, 8'h8c, 8'h1a, 8'h99, 8'h64, 8'h3c,
    8'h5c, 8'h10, 8'h43, 8'h6f, 8'h93, 8'h7b, 8'h22, 8'h95,
    8'h91, 8'h53, 8'h79, 8'h57, 8'h94, 8'h34, 8'h56, 8'h11,
    8'h70, 8'h0e, 8'h15, 8'h8f, 8'h2f, 8'h61, 8'h71, 8'h08,
    8'h5a, 8'h23, 8'h96, 8'h33, 8'h47, 8'h7f, 8'h7e, 8'h62,
    8'h88, 8'h74, 8'h0b, 8'h49, 8'h09, 8'h66, 8'h92, 8'h90,
    8'h2d, 8'h36, 8'h48, 8'h4c, 8'h60, 8'h35, 8'h8b, 8'h87,
    8'h27, 8'h5f, 8'h3f, 8'h67, 8'h2b, 8'h03, 8'h4e, 8'h58,
    8'h31, 8'h4d, 8'h02, 8'h9c, 8'h19, 8'h13, 8'h82, 8'h54,
    8'h6d, 8'h24, 8'h30, 8'h01, 8'h16, 8'h1f, 8'h38, 8'h46,
    8'h4b, 8'h84, 8'h44, 8'h98, 8'h2e, 8'h12, 8'h04, 8'h1b
  };

endpackage
// verilator lint_on UNUSEDPARAM
