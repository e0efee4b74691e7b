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

  localparam int FRAMES = 64;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 1;
  localparam int PREFIX = 2;
  localparam int ORDER = 8;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 12;
  localparam int PAYLOAD_BITS = 4;
  localparam int TAPS = 3;
  localparam int INIT = 1;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 2;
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
  localparam int MEAN_GAIN = 1024;
  localparam int MEAN_EXPONENT = 0;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 12;
  localparam longint PHASE_MARGIN = 64'sd28;
  localparam int WALKS = 2;
  localparam int USED_SUBCARRIERS = 4;
  // BASIS has TAPS words for each subcarrier. These scale a tap's sum, and H's.
  localparam int ANALYSIS_EXPONENT = -1;
  localparam int SYNTHESIS_EXPONENT = 1;
  localparam int HARDWARE_TRELLISES = 8;
  // Each part of a diagonal 8PSK point, with BASIS_FRAC fraction bits.
  localparam int DIAGONAL = 724;

  localparam int TWIDDLE_DEPTH = 8;
  localparam logic [23:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    24'h400000, 24'h3b2e78, 24'h2d4d2c, 24'h188c4e, 24'h000c00, 24'he78c4e, 24'hd2cd2c, 24'hc4ee78
  };

  localparam int BASIS_DEPTH = 12;
  localparam logic [23:0] BASIS_ROM[BASIS_DEPTH] = '{
    24'h200000, 24'hfdc285, 24'he0af97, 24'h200000, 24'h024146, 24'h1f6062, 24'h200000, 24'h024eba,
    24'h1f6f9e, 24'h200000, 24'hfdcd7b, 24'he0a069
  };

  localparam int WALK_GAIN_DEPTH = 12;
  localparam logic [23:0] WALK_GAIN_ROM[WALK_GAIN_DEPTH] = '{
    24'h703dea, 24'h19cf57, 24'h009ffa, 24'h498f1a, 24'h13a0bb, 24'h00a00f, 24'h36600a, 24'h08120a,
    24'h000024, 24'h1f1034, 24'hffc19e, 24'hff901c
  };

  localparam int EXP_ADDRESS_FRAC = 2;
  localparam int EXP_DEPTH = 21;
  localparam logic [7:0] EXP_ROM[EXP_DEPTH] = '{
    8'h40, 8'h32, 8'h27, 8'h1e, 8'h18, 8'h12, 8'h0e, 8'h0b,
    8'h09, 8'h07, 8'h05, 8'h04, 8'h03, 8'h02, 8'h02, 8'h02,
    8'h01, 8'h01, 8'h01, 8'h01, 8'h00
  };

  localparam int RECIPROCAL_ADDRESS_FRAC = 6;
  localparam int RECIPROCAL_DEPTH = 483;
  localparam logic [7:0] RECIPROCAL_ROM[RECIPROCAL_DEPTH] = '{
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40, 8'h40,
    8'h40, 8'h3f, 8'h3e, 8'h3d, 8'h3c, 8'h3b, 8'h3b, 8'h3a,
    8'h39, 8'h38, 8'h37, 8'h37, 8'h36, 8'h35, 8'h35, 8'h34,
    8'h33, 8'h33, 8'h32, 8'h31, 8'h31, 8'h30, 8'h30, 8'h2f,
    8'h2f, 8'h2e, 8'h2e, 8'h2d, 8'h2d, 8'h2c, 8'h2c, 8'h2b,
    8'h2b, 8'h2a, 8'h2a, 8'h29, 8'h29, 8'h29, 8'h28, 8'h28,
    8'h27, 8'h27, 8'h27, 8'h26, 8'h26, 8'h26, 8'h25, 8'h25,
    8'h25, 8'h24, 8'h24, 8'h24, 8'h23, 8'h23, 8'h23, 8'h22,
    8'h22, 8'h22, 8'h22, 8'h21, 8'h21, 8'h21, 8'h21, 8'h20,
    8'h20, 8'h20, 8'h20, 8'h1f, 8'h1f, 8'h1f, 8'h1f, 8'h1e,
    8'h1e, 8'h1e, 8'h1e, 8'h1d, 8'h1d, 8'h1d, 8'h1d, 8'h1d,
    8'h1c, 8'h1c, 8'h1c, 8'h1c, 8'h1c, 8'h1b, 8'h1b, 8'h1b,
    8'h1b, 8'h1b, 8'h1b, 8'h1a, 8'h1a, 8'h1a, 8'h1a, 8'h1a,
    8'h1a, 8'h19, 8'h19, 8'h19, 8'h19, 8'h19, 8'h19, 8'h19,
    8'h18, 8'h18, 8'h18, 8'h18, 8'h18, 8'h18, 8'h18, 8'h17,
    8'h17, 8'h17, 8'h17, 8'h17, 8'h17, 8'h17, 8'h17, 8'h16,
    8'h16, 8'h16, 8'h16, 8'h16, 8'h16, 8'h16, 8'h16, 8'h15,
    8'h15, 8'h15, 8'h15, 8'h15, 8'h15, 8'h15, 8'h15, 8'h15,
    8'h14, 8'h14, 8'h14, 8'h14, 8'h14, 8'h14, 8'h14, 8'h14,
    8'h14, 8'h14, 8'h14, 8'h13, 8'h13, 8'h13, 8'h13, 8'h13,
    8'h13, 8'h13, 8'h13, 8'h13, 8'h13, 8'h13, 8'h12, 8'h12,
    8'h12, 8'h12, 8'h12, 8'h12, 8'h12, 8'h12, 8'h12, 8'h12,
    8'h12, 8'h12, 8'h12, 8'h11, 8'h11, 8'h11, 8'h11, 8'h11,
    8'h11, 8'h11, 8'h11, 8'h11, 8'h11, 8'h11, 8'h11, 8'h11,
    8'h11, 8'h10, 8'h10, 8'h10, 8'h10, 8'h10, 8'h10, 8'h10,
    8'h10, 8'h10, 8'h10, 8'h10, 8'h10, 8'h10, 8'h10, 8'h10,
    8'h10, 8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f,
    8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f, 8'h0f,
    8'h0f, 8'h0f, 8'h0f, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e,
    8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e,
    8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e, 8'h0e,
    8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d,
    8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d,
    8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d, 8'h0d,
    8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c,
    8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c,
    8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c,
    8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0c, 8'h0b, 8'h0b, 8'h0b,
    8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b,
    8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b,
    8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b,
    8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0b, 8'h0a,
    8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a,
    8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a,
    8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a,
    8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a,
    8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a, 8'h0a,
    8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09,
    8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09,
    8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09,
    8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09,
    8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09,
    8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09, 8'h09,
    8'h09, 8'h09, 8'h08
  };

  localparam int INTERLEAVER_DEPTH = 12;
  localparam logic [3:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    4'h4, 4'h6, 4'h7, 4'h9, 4'hb, 4'h3, 4'ha, 4'h1,
    4'h2, 4'h0, 4'h8, 4'h5
  };

  localparam int DEINTERLEAVER_DEPTH = 12;
  localparam logic [3:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    4'h9, 4'h7, 4'h8, 4'h5, 4'h0, 4'hb, 4'h1, 4'h2,
    4'ha, 4'h3, 4'h6, 4'h4
  };

endpackage
// verilator lint_on UNUSEDPARAM
