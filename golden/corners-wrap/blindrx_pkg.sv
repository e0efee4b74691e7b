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

  localparam int FRAMES = 10;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 3;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 3;
  localparam int CODED_BITS = 96;
  localparam int PAYLOAD_BITS = 45;
  localparam int TAPS = 3;
  localparam int INIT = 0;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 2;
  localparam int GENERATOR_0 = 'o15;
  localparam int GENERATOR_1 = 'o17;

  localparam int ADC_WIDTH = 7;
  localparam int ADC_FRAC = 4;
  localparam format_t ADC_FORMAT = '{ADC_WIDTH, ADC_FRAC, FLOOR, WRAP};
  localparam int TWIDDLE_WIDTH = 5;
  localparam int TWIDDLE_FRAC = 3;
  localparam format_t TWIDDLE_FORMAT = '{TWIDDLE_WIDTH, TWIDDLE_FRAC, TOWARD_ZERO, WRAP};
  localparam int FFT_WIDTH = 6;
  localparam int FFT_FRAC = 3;
  localparam format_t FFT_FORMAT = '{FFT_WIDTH, FFT_FRAC, HALF_AWAY, WRAP};
  localparam int SPECTRUM_WIDTH = 6;
  localparam int SPECTRUM_FRAC = 4;
  localparam format_t SPECTRUM_FORMAT = '{SPECTRUM_WIDTH, SPECTRUM_FRAC, FLOOR, WRAP};
  localparam int INV_NOISE_WIDTH = 5;
  localparam int INV_NOISE_FRAC = 0;
  localparam format_t INV_NOISE_FORMAT = '{INV_NOISE_WIDTH, INV_NOISE_FRAC, HALF_EVEN, WRAP};
  localparam int WEIGHT_WIDTH = 6;
  localparam int WEIGHT_FRAC = 5;
  localparam format_t WEIGHT_FORMAT = '{WEIGHT_WIDTH, WEIGHT_FRAC, HALF_EVEN, WRAP};
  localparam int POSTERIOR_WIDTH = 5;
  localparam int POSTERIOR_FRAC = 3;
  localparam format_t POSTERIOR_FORMAT = '{POSTERIOR_WIDTH, POSTERIOR_FRAC, TOWARD_ZERO, WRAP};
  localparam int SOFT_WIDTH = 4;
  localparam int SOFT_FRAC = 2;
  localparam format_t SOFT_FORMAT = '{SOFT_WIDTH, SOFT_FRAC, FLOOR, WRAP};
  localparam int SUM_WIDTH = 6;
  localparam int SUM_FRAC = 5;
  localparam format_t SUM_FORMAT = '{SUM_WIDTH, SUM_FRAC, HALF_UP, WRAP};
  localparam int UPDATE_WIDTH = 5;
  localparam int UPDATE_FRAC = 5;
  localparam format_t UPDATE_FORMAT = '{UPDATE_WIDTH, UPDATE_FRAC, HALF_AWAY, WRAP};
  localparam int BASIS_WIDTH = 5;
  localparam int BASIS_FRAC = 3;
  localparam format_t BASIS_FORMAT = '{BASIS_WIDTH, BASIS_FRAC, HALF_EVEN, WRAP};
  localparam int TAP_WIDTH = 4;
  localparam int TAP_FRAC = 6;
  localparam format_t TAP_FORMAT = '{TAP_WIDTH, TAP_FRAC, FLOOR, WRAP};
  localparam int CHANNEL_WIDTH = 6;
  localparam int CHANNEL_FRAC = 7;
  localparam format_t CHANNEL_FORMAT = '{CHANNEL_WIDTH, CHANNEL_FRAC, HALF_UP, WRAP};
  localparam int LLR_WIDTH = 4;
  localparam int LLR_FRAC = 2;
  localparam format_t LLR_FORMAT = '{LLR_WIDTH, LLR_FRAC, HALF_AWAY, WRAP};
  localparam int METRIC_WIDTH = 7;
  localparam int METRIC_FRAC = 2;
  localparam format_t METRIC_FORMAT = '{METRIC_WIDTH, METRIC_FRAC, HALF_UP, SATURATE};
  localparam int EXTRINSIC_WIDTH = 5;
  localparam int EXTRINSIC_FRAC = 3;
  localparam format_t EXTRINSIC_FORMAT = '{EXTRINSIC_WIDTH, EXTRINSIC_FRAC, FLOOR, WRAP};

  // Bit s is set where FFT stage s halves its outputs.
  localparam int FFT_HALVING = 'b1001;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 1;
  localparam int FFT_GAIN_FRAC = 0;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 5;
  localparam int MEAN_EXPONENT = -1;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 11;
  localparam longint PHASE_MARGIN = 64'sd28;

  localparam int TWIDDLE_DEPTH = 8;
  localparam logic [9:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    10'h100, 10'h0fd, 10'h0bb, 10'h079, 10'h018, 10'h3b9, 10'h37b, 10'h33d
  };

  localparam int BASIS_DEPTH = 16;
  localparam logic [9:0] BASIS_ROM[BASIS_DEPTH] = '{
    10'h100, 10'h0fd, 10'h0da, 10'h079, 10'h018, 10'h3b9, 10'h35a, 10'h33d,
    10'h300, 10'h323, 10'h346, 10'h3a7, 10'h008, 10'h067, 10'h0c6, 10'h0e3
  };

  localparam int TANH_ADDRESS_FRAC = 3;
  localparam int TANH_DEPTH = 17;
  localparam logic [3:0] TANH_ROM[TANH_DEPTH] = '{
    4'h0, 4'h0, 4'h0, 4'h0, 4'h0, 4'h1, 4'h1, 4'h1,
    4'h1, 4'h2, 4'h2, 4'h2, 4'h2, 4'h2, 4'h2, 4'h2,
    4'h3
  };

  localparam int INTERLEAVER_DEPTH = 96;
  localparam logic [6:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    7'h1c, 7'h0f, 7'h13, 7'h1a, 7'h12, 7'h1f, 7'h52, 7'h2a,
    7'h4c, 7'h10, 7'h2f, 7'h46, 7'h04, 7'h2b, 7'h5e, 7'h1e,
    7'h03, 7'h51, 7'h14, 7'h3b, 7'h0a, 7'h33, 7'h1b, 7'h0d,
    7'h58, 7'h27, 7'h0b, 7'h05, 7'h5f, 7'h3a, 7'h4a, 7'h3c,
    7'h4b, 7'h0e, 7'h18, 7'h57, 7'h01, 7'h37, 7'h5c, 7'h34,
    7'h0c, 7'h50, 7'h1d, 7'h24, 7'h11, 7'h06, 7'h44, 7'h56,
    7'h08, 7'h26, 7'h49, 7'h21, 7'h17, 7'h48, 7'h31, 7'h16,
    7'h25, 7'h4e, 7'h55, 7'h35, 7'h2e, 7'h19, 7'h40, 7'h59,
    7'h20, 7'h22, 7'h07, 7'h47, 7'h5a, 7'h09, 7'h53, 7'h3f,
    7'h42, 7'h3d, 7'h45, 7'h5d, 7'h5b, 7'h2c, 7'h36, 7'h23,
    7'h4d, 7'h32, 7'h30, 7'h38, 7'h28, 7'h15, 7'h4f, 7'h00,
    7'h43, 7'h2d, 7'h02, 7'h39, 7'h29, 7'h3e, 7'h54, 7'h41
  };

  localparam int DEINTERLEAVER_DEPTH = 96;
  localparam logic [6:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    7'h57, 7'h24, 7'h5a, 7'h10, 7'h0c, 7'h1b, 7'h2d, 7'h42,
    7'h30, 7'h45, 7'h14, 7'h1a, 7'h28, 7'h17, 7'h21, 7'h01,
    7'h09, 7'h2c, 7'h04, 7'h02, 7'h12, 7'h55, 7'h37, 7'h34,
    7'h22, 7'h3d, 7'h03, 7'h16, 7'h00, 7'h2a, 7'h0f, 7'h05,
    7'h40, 7'h33, 7'h41, 7'h4f, 7'h2b, 7'h38, 7'h31, 7'h19,
    7'h54, 7'h5c, 7'h07, 7'h0d, 7'h4d, 7'h59, 7'h3c, 7'h0a,
    7'h52, 7'h36, 7'h51, 7'h15, 7'h27, 7'h3b, 7'h4e, 7'h25,
    7'h53, 7'h5b, 7'h1d, 7'h13, 7'h1f, 7'h49, 7'h5d, 7'h47,
    7'h3e, 7'h5f, 7'h48, 7'h58, 7'h2e, 7'h4a, 7'h0b, 7'h43,
    7'h35, 7'h32, 7'h1e, 7'h20, 7'h08, 7'h50, 7'h39, 7'h56,
    7'h29, 7'h11, 7'h06, 7'h46, 7'h5e, 7'h3a, 7'h2f, 7'h23,
    7'h18, 7'h3f, 7'h44, 7'h4c, 7'h26, 7'h4b, 7'h0e, 7'h1c
  };

endpackage
// verilator lint_on UNUSEDPARAM
