// Written by `blindrx vectors`. To change it, change the config and write the set again.
`ifndef BLINDRX_LOCK
`define BLINDRX_LOCK
`endif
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

  localparam int FRAMES = 2;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 3;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 4;
  localparam int CODED_BITS = 96;
  localparam int PAYLOAD_BITS = 44;
  localparam int TAPS = 3;
  localparam int INIT = 0;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 2;
  localparam int GENERATOR_0 = 'o23;
  localparam int GENERATOR_1 = 'o35;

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
  localparam int METRIC_WIDTH = 11;
  localparam int METRIC_FRAC = 2;
  localparam format_t METRIC_FORMAT = '{METRIC_WIDTH, METRIC_FRAC, HALF_UP, SATURATE};
  localparam int EXTRINSIC_WIDTH = 8;
  localparam int EXTRINSIC_FRAC = 2;
  localparam format_t EXTRINSIC_FORMAT = '{EXTRINSIC_WIDTH, EXTRINSIC_FRAC, HALF_UP, SATURATE};
  localparam int SCORE_WIDTH = 16;
  localparam int SCORE_FRAC = 2;
  localparam format_t SCORE_FORMAT = '{SCORE_WIDTH, SCORE_FRAC, HALF_UP, SATURATE};

  // Bit s is set where FFT stage s halves its outputs.
  localparam int FFT_HALVING = 'b1010;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 1;
  localparam int FFT_GAIN_FRAC = 0;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 683;
  localparam int MEAN_EXPONENT = -1;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 15;
  localparam longint PHASE_MARGIN = 64'sd28;
  localparam int SEGMENTS = 2;
  // The search by segment clips LLRs to this, with LLR_FRAC fraction bits.
  localparam longint SEGMENT_LLR_LIMIT = 64'sd16;
  localparam int HARDWARE_STATES = 2;
  localparam int HARDWARE_CHECKPOINT_STEPS = 32;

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

  localparam int SOFTPLUS_DEPTH = 97;
  localparam logic [7:0] SOFTPLUS_ROM[SOFTPLUS_DEPTH] = '{
    8'hb1, 8'ha9, 8'ha1, 8'h9a, 8'h93, 8'h8c, 8'h85, 8'h7f,
    8'h79, 8'h73, 8'h6d, 8'h68, 8'h63, 8'h5e, 8'h59, 8'h54,
    8'h50, 8'h4b, 8'h47, 8'h44, 8'h40, 8'h3d, 8'h39, 8'h36,
    8'h33, 8'h30, 8'h2e, 8'h2b, 8'h29, 8'h26, 8'h24, 8'h22,
    8'h20, 8'h1e, 8'h1c, 8'h1b, 8'h19, 8'h18, 8'h16, 8'h15,
    8'h14, 8'h13, 8'h11, 8'h10, 8'h0f, 8'h0e, 8'h0e, 8'h0d,
    8'h0c, 8'h0b, 8'h0b, 8'h0a, 8'h09, 8'h09, 8'h08, 8'h08,
    8'h07, 8'h07, 8'h06, 8'h06, 8'h05, 8'h05, 8'h05, 8'h04,
    8'h04, 8'h04, 8'h04, 8'h03, 8'h03, 8'h03, 8'h03, 8'h03,
    8'h02, 8'h02, 8'h02, 8'h02, 8'h02, 8'h02, 8'h01, 8'h01,
    8'h01, 8'h01, 8'h01, 8'h01, 8'h01, 8'h01, 8'h01, 8'h01,
    8'h01, 8'h00, 8'h00, 8'h00, 8'h00, 8'h00, 8'h00, 8'h00,
    8'h00
  };

endpackage
// verilator lint_on UNUSEDPARAM
