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

  localparam int FRAMES = 1;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 2;
  localparam int PREFIX = 8;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 64;
  localparam int PAYLOAD_BITS = 30;
  localparam int TAPS = 3;
  localparam int INIT = 0;
  localparam int INITIAL_ITERATIONS = 1;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 1;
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

  // Bit s is set where FFT stage s halves its outputs.
  localparam int FFT_HALVING = 'b1010;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 1;
  localparam int FFT_GAIN_FRAC = 0;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 1024;
  localparam int MEAN_EXPONENT = -1;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 14;
  localparam longint PHASE_MARGIN = 64'sd28;

  localparam int TWIDDLE_DEPTH = 8;
  localparam logic [23:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    24'h400000, 24'h3b2e78, 24'h2d4d2c, 24'h188c4e, 24'h000c00, 24'he78c4e, 24'hd2cd2c, 24'hc4ee78
  };

  localparam int BASIS_DEPTH = 16;
  localparam logic [23:0] BASIS_ROM[BASIS_DEPTH] = '{
    24'h400000, 24'h3b2e78, 24'h2d4d2c, 24'h188c4e, 24'h000c00, 24'he78c4e, 24'hd2cd2c, 24'hc4ee78,
    24'hc00000, 24'hc4e188, 24'hd2c2d4, 24'he783b2, 24'h000400, 24'h1883b2, 24'h2d42d4, 24'h3b2188
  };

  localparam int TANH_ADDRESS_FRAC = 2;
  localparam int TANH_DEPTH = 24;
  localparam logic [7:0] TANH_ROM[TANH_DEPTH] = '{
    8'h00, 8'h08, 8'h10, 8'h17, 8'h1e, 8'h23, 8'h29, 8'h2d,
    8'h31, 8'h34, 8'h36, 8'h38, 8'h3a, 8'h3b, 8'h3c, 8'h3d,
    8'h3e, 8'h3e, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h40
  };

  localparam int INTERLEAVER_DEPTH = 64;
  localparam logic [5:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    6'h05, 6'h2a, 6'h02, 6'h24, 6'h19, 6'h30, 6'h16, 6'h0a,
    6'h3e, 6'h36, 6'h25, 6'h0c, 6'h04, 6'h14, 6'h2e, 6'h28,
    6'h12, 6'h38, 6'h2c, 6'h26, 6'h1a, 6'h11, 6'h3a, 6'h33,
    6'h2b, 6'h35, 6'h3b, 6'h09, 6'h31, 6'h0f, 6'h1e, 6'h0d,
    6'h06, 6'h3d, 6'h0e, 6'h13, 6'h1f, 6'h29, 6'h3f, 6'h39,
    6'h2f, 6'h27, 6'h1d, 6'h22, 6'h34, 6'h37, 6'h2d, 6'h3c,
    6'h0b, 6'h10, 6'h1c, 6'h18, 6'h1b, 6'h21, 6'h23, 6'h08,
    6'h00, 6'h17, 6'h20, 6'h15, 6'h03, 6'h32, 6'h07, 6'h01
  };

  localparam int DEINTERLEAVER_DEPTH = 64;
  localparam logic [5:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    6'h38, 6'h3f, 6'h02, 6'h3c, 6'h0c, 6'h00, 6'h20, 6'h3e,
    6'h37, 6'h1b, 6'h07, 6'h30, 6'h0b, 6'h1f, 6'h22, 6'h1d,
    6'h31, 6'h15, 6'h10, 6'h23, 6'h0d, 6'h3b, 6'h06, 6'h39,
    6'h33, 6'h04, 6'h14, 6'h34, 6'h32, 6'h2a, 6'h1e, 6'h24,
    6'h3a, 6'h35, 6'h2b, 6'h36, 6'h03, 6'h0a, 6'h13, 6'h29,
    6'h0f, 6'h25, 6'h01, 6'h18, 6'h12, 6'h2e, 6'h0e, 6'h28,
    6'h05, 6'h1c, 6'h3d, 6'h17, 6'h2c, 6'h19, 6'h09, 6'h2d,
    6'h11, 6'h27, 6'h16, 6'h1a, 6'h2f, 6'h21, 6'h08, 6'h26
  };

endpackage
// verilator lint_on UNUSEDPARAM
