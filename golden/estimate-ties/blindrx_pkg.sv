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

  localparam int FRAMES = 10;
  localparam int SUBCARRIERS = 32;
  localparam int SYMBOLS = 2;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 128;
  localparam int PAYLOAD_BITS = 62;
  localparam int TAPS = 8;
  localparam int INIT = 1;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 1;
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
  localparam int CHANNEL_WIDTH = 4;
  localparam int CHANNEL_FRAC = 2;
  localparam format_t CHANNEL_FORMAT = '{CHANNEL_WIDTH, CHANNEL_FRAC, HALF_UP, SATURATE};
  localparam int LLR_WIDTH = 6;
  localparam int LLR_FRAC = 1;
  localparam format_t LLR_FORMAT = '{LLR_WIDTH, LLR_FRAC, HALF_UP, SATURATE};
  localparam int METRIC_WIDTH = 8;
  localparam int METRIC_FRAC = 1;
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
  localparam int WALK_ERROR_WIDTH = 3;
  localparam int WALK_ERROR_FRAC = 1;
  localparam format_t WALK_ERROR_FORMAT = '{WALK_ERROR_WIDTH, WALK_ERROR_FRAC, HALF_UP, SATURATE};
  localparam int SCORE_WIDTH = 16;
  localparam int SCORE_FRAC = 2;
  localparam format_t SCORE_FORMAT = '{SCORE_WIDTH, SCORE_FRAC, HALF_UP, SATURATE};

  // Bit s is set where FFT stage s halves its outputs.
  localparam int FFT_HALVING = 'b01010;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 724;
  localparam int FFT_GAIN_FRAC = 10;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 1024;
  localparam int MEAN_EXPONENT = -1;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 13;
  localparam longint PHASE_MARGIN = 64'sd14;
  localparam int WALKS = 8;
  localparam int SEGMENTS = 4;
  // The search by segment clips LLRs to this, with LLR_FRAC fraction bits.
  localparam longint SEGMENT_LLR_LIMIT = 64'sd8;

  localparam int TWIDDLE_DEPTH = 16;
  localparam logic [23:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    24'h400000, 24'h3ecf38, 24'h3b2e78, 24'h353dc7, 24'h2d4d2c, 24'h239cad, 24'h188c4e, 24'h0c8c14,
    24'h000c00, 24'hf38c14, 24'he78c4e, 24'hdc7cad, 24'hd2cd2c, 24'hcaddc7, 24'hc4ee78, 24'hc14f38
  };

  localparam int BASIS_DEPTH = 32;
  localparam logic [23:0] BASIS_ROM[BASIS_DEPTH] = '{
    24'h400000, 24'h3ecf38, 24'h3b2e78, 24'h353dc7, 24'h2d4d2c, 24'h239cad, 24'h188c4e, 24'h0c8c14,
    24'h000c00, 24'hf38c14, 24'he78c4e, 24'hdc7cad, 24'hd2cd2c, 24'hcaddc7, 24'hc4ee78, 24'hc14f38,
    24'hc00000, 24'hc140c8, 24'hc4e188, 24'hcad239, 24'hd2c2d4, 24'hdc7353, 24'he783b2, 24'hf383ec,
    24'h000400, 24'h0c83ec, 24'h1883b2, 24'h239353, 24'h2d42d4, 24'h353239, 24'h3b2188, 24'h3ec0c8
  };

  localparam int WALK_GAIN_DEPTH = 256;
  localparam logic [23:0] WALK_GAIN_ROM[WALK_GAIN_DEPTH] = '{
    24'h0f6000, 24'h0f6000, 24'h0f6000, 24'h0f6000, 24'h0f6000, 24'h0f6000, 24'h0f6000, 24'h0f6000,
    24'h147dde, 24'h134ea0, 24'h0fcf5a, 24'h0a0005, 24'h02509c, 24'hf8e117, 24'hee3173, 24'he291ab,
    24'h063e43, 24'h0fef59, 24'h101056, 24'h08e0fa, 24'hfdd11d, 24'hf330b2, 24'hed5fc7, 24'hefae8b,
    24'hfc6dd9, 24'h0caf8c, 24'h092105, 24'hfa819f, 24'hed8130, 24'hed5018, 24'hff0f17, 24'h1eaefe,
    24'hfd3e02, 24'h0edfc2, 24'h03b125, 24'heef11c, 24'he76ff8, 24'hf5bf07, 24'h0d4f84, 24'h149189,
    24'hf98e63, 24'h118035, 24'h00e165, 24'hecd07e, 24'hf47eec, 24'h0d2edf, 24'h107070, 24'hec511d,
    24'hf48e70, 24'h1070a4, 24'hf8b19f, 24'hec8ff7, 24'h06fedc, 24'h1ac033, 24'h033132, 24'hed5ebd,
    24'hf4ee74, 24'h0e50d0, 24'hef914d, 24'hf03f46, 24'h11cf7b, 24'h0c1179, 24'hef60a0, 24'h0fce9e,
    24'hf63ead, 24'h0f00f8, 24'hec80c1, 24'hfc2ebb, 24'h14503e, 24'hf3f138, 24'hf08f10, 24'h15309d,
    24'hf49ee0, 24'h0f0150, 24'hec5059, 24'h0beecc, 24'h0f6109, 24'heb9fe6, 24'h0aae87, 24'hf8513e,
    24'hf35ee8, 24'h0af194, 24'hec0fed, 24'h15df76, 24'h006177, 24'hf74ee0, 24'h1b8007, 24'heaffb0,
    24'hf4ceef, 24'h06d194, 24'hee8f5d, 24'h168035, 24'hef20f4, 24'h08fedd, 24'h08618c, 24'hffeeb9,
    24'hf64f11, 24'h058197, 24'hf61ee0, 24'h12c0c8, 24'he9ffb9, 24'h13cfa5, 24'hea20e1, 24'h117fc6,
    24'hf5ef32, 24'h0361c0, 24'h005eb5, 24'h0b8145, 24'hf58eb2, 24'h1160b4, 24'hea9eda, 24'h0510f9,
    24'hf58f37, 24'hfe11d0, 24'h08bed5, 24'hfee17a, 24'h081e9c, 24'h00e14a, 24'h094e48, 24'hf1707a,
    24'hf6cf36, 24'hf961a1, 24'h0ecf06, 24'hf13116, 24'h13ff4e, 24'hedd0b7, 24'h1aefe9, 24'hf56f47,
    24'hf86f47, 24'hf7b171, 24'h154f43, 24'hea8033, 24'h158033, 24'heacf43, 24'h085171, 24'h07af47,
    24'hf8df5f, 24'hf61166, 24'h1b7fc1, 24'hee1f4b, 24'h0e90f6, 24'hfe8e46, 24'hec00e2, 24'h0b5052,
    24'hf89f66, 24'hf2414f, 24'h1bf074, 24'hf83ec8, 24'h004150, 24'h170eea, 24'heb4f1e, 24'hfcd0bc,
    24'hf95f5f, 24'heee104, 24'h1610fc, 24'h031eab, 24'heff0e7, 24'h19509a, 24'h040e8b, 24'hf3f000,
    24'hfb0f61, 24'hee80ad, 24'h0f6136, 24'h0daec8, 24'he89fbd, 24'h02d18a, 24'h140fb5, 24'hfc9f57,
    24'hfc3f72, 24'hefb07a, 24'h0a7162, 24'h18af38, 24'hf27e7f, 24'heb10c9, 24'h0950f6, 24'h082fab,
    24'hfc6f80, 24'hefa05c, 24'h03c195, 24'h1e8027, 24'h097e2e, 24'hea1f2e, 24'hf470cf, 24'h060067,
    24'hfc6f7f, 24'heed024, 24'hf9a189, 24'h17c12d, 24'h1aff22, 24'hfe8e6a, 24'hef9fa7, 24'hfae073,
    24'hfd8f75, 24'hf00fcf, 24'hf0e110, 24'h077198, 24'h198077, 24'h110f0e, 24'hfcff00, 24'hf75fd8,
    24'hffbf73, 24'hf41f84, 24'hee4063, 24'hf8c142, 24'h0b0125, 24'h12a02a, 24'h0a3f61, 24'hfe9f74,
    24'h022f80, 24'hf98f60, 24'hf18fd3, 24'hf27092, 24'hfcc101, 24'h0830c5, 24'h0bb023, 24'h069faf,
    24'h042f9a, 24'hfe9f66, 24'hf78f87, 24'hf3cff7, 24'hf62074, 24'hfd20b0, 24'h04208d, 24'h06f030,
    24'h054fbc, 24'h023f87, 24'hfd6f7c, 24'hf8ffa4, 24'hf6fff1, 24'hf84040, 24'hfc306e, 24'h00b06b,
    24'h057fdc, 24'h040fb2, 24'h017f98, 24'hfe4f97, 24'hfb8faf, 24'hf9dfd9, 24'hf9b00a, 24'hfb2034,
    24'h04eff4, 24'h046fd9, 24'h036fc3, 24'h01efb3, 24'h002fae, 24'hfe6fb3, 24'hfcefc1, 24'hfbdfd7,
    24'h03f000, 24'h03eff4, 24'h03bfe8, 24'h035fdd, 24'h02dfd3, 24'h023fcb, 24'h018fc5, 24'h00cfc2
  };

  localparam int TANH_ADDRESS_FRAC = 2;
  localparam int TANH_DEPTH = 24;
  localparam logic [7:0] TANH_ROM[TANH_DEPTH] = '{
    8'h00, 8'h08, 8'h10, 8'h17, 8'h1e, 8'h23, 8'h29, 8'h2d,
    8'h31, 8'h34, 8'h36, 8'h38, 8'h3a, 8'h3b, 8'h3c, 8'h3d,
    8'h3e, 8'h3e, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h40
  };

  localparam int INTERLEAVER_DEPTH = 128;
  localparam logic [6:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    7'h47, 7'h06, 7'h76, 7'h2f, 7'h42, 7'h14, 7'h18, 7'h39,
    7'h62, 7'h11, 7'h1b, 7'h33, 7'h6a, 7'h15, 7'h54, 7'h7d,
    7'h2a, 7'h08, 7'h66, 7'h35, 7'h72, 7'h20, 7'h7f, 7'h5f,
    7'h63, 7'h4f, 7'h73, 7'h2d, 7'h4d, 7'h50, 7'h51, 7'h43,
    7'h7b, 7'h25, 7'h7a, 7'h70, 7'h28, 7'h56, 7'h64, 7'h04,
    7'h74, 7'h3c, 7'h6c, 7'h79, 7'h37, 7'h57, 7'h3b, 7'h46,
    7'h31, 7'h17, 7'h0a, 7'h58, 7'h1e, 7'h2c, 7'h0f, 7'h48,
    7'h4c, 7'h23, 7'h4e, 7'h3e, 7'h5e, 7'h19, 7'h6f, 7'h71,
    7'h3a, 7'h1a, 7'h75, 7'h24, 7'h5b, 7'h69, 7'h60, 7'h3f,
    7'h45, 7'h5c, 7'h30, 7'h44, 7'h09, 7'h6d, 7'h52, 7'h13,
    7'h59, 7'h02, 7'h40, 7'h3d, 7'h03, 7'h05, 7'h27, 7'h5a,
    7'h0b, 7'h61, 7'h6b, 7'h1d, 7'h7c, 7'h5d, 7'h01, 7'h0d,
    7'h68, 7'h26, 7'h32, 7'h65, 7'h77, 7'h1f, 7'h21, 7'h07,
    7'h38, 7'h4b, 7'h7e, 7'h2e, 7'h1c, 7'h36, 7'h29, 7'h53,
    7'h34, 7'h22, 7'h16, 7'h10, 7'h2b, 7'h67, 7'h12, 7'h00,
    7'h0e, 7'h49, 7'h4a, 7'h55, 7'h6e, 7'h78, 7'h0c, 7'h41
  };

  localparam int DEINTERLEAVER_DEPTH = 128;
  localparam logic [6:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    7'h77, 7'h5e, 7'h51, 7'h54, 7'h27, 7'h55, 7'h01, 7'h67,
    7'h11, 7'h4c, 7'h32, 7'h58, 7'h7e, 7'h5f, 7'h78, 7'h36,
    7'h73, 7'h09, 7'h76, 7'h4f, 7'h05, 7'h0d, 7'h72, 7'h31,
    7'h06, 7'h3d, 7'h41, 7'h0a, 7'h6c, 7'h5b, 7'h34, 7'h65,
    7'h15, 7'h66, 7'h71, 7'h39, 7'h43, 7'h21, 7'h61, 7'h56,
    7'h24, 7'h6e, 7'h10, 7'h74, 7'h35, 7'h1b, 7'h6b, 7'h03,
    7'h4a, 7'h30, 7'h62, 7'h0b, 7'h70, 7'h13, 7'h6d, 7'h2c,
    7'h68, 7'h07, 7'h40, 7'h2e, 7'h29, 7'h53, 7'h3b, 7'h47,
    7'h52, 7'h7f, 7'h04, 7'h1f, 7'h4b, 7'h48, 7'h2f, 7'h00,
    7'h37, 7'h79, 7'h7a, 7'h69, 7'h38, 7'h1c, 7'h3a, 7'h19,
    7'h1d, 7'h1e, 7'h4e, 7'h6f, 7'h0e, 7'h7b, 7'h25, 7'h2d,
    7'h33, 7'h50, 7'h57, 7'h44, 7'h49, 7'h5d, 7'h3c, 7'h17,
    7'h46, 7'h59, 7'h08, 7'h18, 7'h26, 7'h63, 7'h12, 7'h75,
    7'h60, 7'h45, 7'h0c, 7'h5a, 7'h2a, 7'h4d, 7'h7c, 7'h3e,
    7'h23, 7'h3f, 7'h14, 7'h1a, 7'h28, 7'h42, 7'h02, 7'h64,
    7'h7d, 7'h2b, 7'h22, 7'h20, 7'h5c, 7'h0f, 7'h6a, 7'h16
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
