// Written by `blindrx vectors`. To change it, change the config and write the set again.
`ifndef BLINDRX_DEFRAMER
`define BLINDRX_DEFRAMER
`endif
`ifndef BLINDRX_PARITY_CHECKS
`define BLINDRX_PARITY_CHECKS
`endif
`ifndef BLINDRX_RETRY_INPUT
`define BLINDRX_RETRY_INPUT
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

  localparam int FRAMES = 3;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 4;
  localparam int PREFIX = 6;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 3;
  localparam int CODED_BITS = 134;
  localparam int PAYLOAD_BITS = 64;
  localparam int TAPS = 5;
  localparam int INIT = 1;
  localparam int INITIAL_ITERATIONS = 2;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 1;
  localparam int GENERATOR_0 = 'o13;
  localparam int GENERATOR_1 = 'o15;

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
  localparam int MEAN_EXPONENT = -2;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 16;
  localparam longint PHASE_MARGIN = 64'sd28;
  localparam int WALKS = 2;
  localparam int USED_SUBCARRIERS = 12;
  // BASIS has TAPS words for each subcarrier. These scale a tap's sum, and H's.
  localparam int ANALYSIS_EXPONENT = -3;
  localparam int SYNTHESIS_EXPONENT = 1;
  localparam int SEGMENTS = 3;
  // The search by segment clips LLRs to this, with LLR_FRAC fraction bits.
  localparam longint SEGMENT_LLR_LIMIT = 64'sd16;
  // Check k is the XOR of the coded bits at k * CHECK_PERIOD plus each entry of CHECK_BITS.
  localparam int CHECKS = 29;
  localparam int CHECK_PERIOD = 4;
  localparam int CHECK_WEIGHT = 10;
  localparam int CANDIDATES = 4;
  localparam int TRANSMITTED_BITS = 96;
  localparam int PACKET_BYTES = 4;
  localparam int RETRIES = 2;

  localparam int TWIDDLE_DEPTH = 8;
  localparam logic [23:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    24'h400000, 24'h3b2e78, 24'h2d4d2c, 24'h188c4e, 24'h000c00, 24'he78c4e, 24'hd2cd2c, 24'hc4ee78
  };

  localparam int BASIS_DEPTH = 60;
  localparam logic [23:0] BASIS_ROM[BASIS_DEPTH] = '{
    24'h24f000, 24'hf05344, 24'hdc2d2c, 24'h380fe9, 24'hdf2279, 24'h24f000, 24'hf842dd, 24'he33f1c,
    24'h04ef08, 24'h134edc, 24'h24f000, 24'hff2263, 24'hf36087, 24'he4400d, 24'h025d28, 24'h24f000,
    24'h04a1d9, 24'h080145, 24'he0a197, 24'hedae9b, 24'h24f000, 24'h08a142, 24'h1ba152, 24'hf36255,
    24'hfc50f0, 24'h24f000, 24'h0b20a3, 24'h29b0d1, 24'h0ad1ae, 24'h215182, 24'h24f000, 24'h0b2f5d,
    24'h29bf2f, 24'h0ade52, 24'h215e7e, 24'h24f000, 24'h08aebe, 24'h1baeae, 24'hf36dab, 24'hfc5f10,
    24'h24f000, 24'h04ae27, 24'h080ebb, 24'he0ae69, 24'heda165, 24'h24f000, 24'hff2d9d, 24'hf36f79,
    24'he44ff3, 24'h0252d8, 24'h24f000, 24'hf84d23, 24'he330e4, 24'h04e0f8, 24'h134124, 24'h24f000,
    24'hf05cbc, 24'hdc22d4, 24'h380017, 24'hdf2d87
  };

  localparam int WALK_GAIN_DEPTH = 60;
  localparam logic [23:0] WALK_GAIN_ROM[WALK_GAIN_DEPTH] = '{
    24'h15be1e, 24'hee8e3e, 24'he6a0f2, 24'hfce117, 24'h00a00d, 24'h040cdd, 24'hea2cfa, 24'hcbcd6c,
    24'hda5ed4, 24'hfc9ffe, 24'h012da0, 24'hf83cfd, 24'hf13c43, 24'hf2ddd5, 24'hfe2fdf, 24'hf8be06,
    24'h064cdd, 24'h16ccbd, 24'h0e0e66, 24'h00ffe5, 24'hf1bda3, 24'h1a6cbb, 24'h318e2d, 24'h1b1fd5,
    24'h02700a, 24'hf53d12, 24'h2f5d6d, 24'h36f032, 24'h138138, 24'h01602e, 24'h126d1d, 24'h3bc06c,
    24'h1352a2, 24'hf1415a, 24'hfda019, 24'h16be1b, 24'h27b165, 24'hf9f205, 24'hecd033, 24'hfe7fed,
    24'h191ec1, 24'h17e1e5, 24'hebf128, 24'hf28f52, 24'h00dfda, 24'h16ef65, 24'h0861d2, 24'hea302d,
    24'hfe8f0f, 24'h031feb, 24'h10bfdc, 24'hfdf14f, 24'hf16f8b, 24'h078f66, 24'h035010, 24'h0a000e,
    24'hfa50bb, 24'hfa3f65, 24'h094fe8, 24'h01d02b
  };

  localparam int TANH_ADDRESS_FRAC = 2;
  localparam int TANH_DEPTH = 24;
  localparam logic [7:0] TANH_ROM[TANH_DEPTH] = '{
    8'h00, 8'h08, 8'h10, 8'h17, 8'h1e, 8'h23, 8'h29, 8'h2d,
    8'h31, 8'h34, 8'h36, 8'h38, 8'h3a, 8'h3b, 8'h3c, 8'h3d,
    8'h3e, 8'h3e, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h40
  };

  localparam int INTERLEAVER_DEPTH = 96;
  localparam logic [7:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    8'h25, 8'h14, 8'h19, 8'h22, 8'h18, 8'h29, 8'h6d, 8'h38,
    8'h65, 8'h15, 8'h3e, 8'h5d, 8'h05, 8'h39, 8'h7d, 8'h28,
    8'h04, 8'h6c, 8'h1a, 8'h4e, 8'h0d, 8'h44, 8'h24, 8'h11,
    8'h75, 8'h34, 8'h0e, 8'h06, 8'h7e, 8'h4d, 8'h62, 8'h50,
    8'h64, 8'h12, 8'h20, 8'h74, 8'h01, 8'h49, 8'h7a, 8'h45,
    8'h10, 8'h6a, 8'h26, 8'h30, 8'h16, 8'h08, 8'h5a, 8'h72,
    8'h0a, 8'h32, 8'h61, 8'h2c, 8'h1e, 8'h60, 8'h41, 8'h1d,
    8'h31, 8'h68, 8'h71, 8'h46, 8'h3d, 8'h21, 8'h55, 8'h76,
    8'h2a, 8'h2d, 8'h09, 8'h5e, 8'h78, 8'h0c, 8'h6e, 8'h54,
    8'h58, 8'h51, 8'h5c, 8'h7c, 8'h79, 8'h3a, 8'h48, 8'h2e,
    8'h66, 8'h42, 8'h40, 8'h4a, 8'h35, 8'h1c, 8'h69, 8'h00,
    8'h59, 8'h3c, 8'h02, 8'h4c, 8'h36, 8'h52, 8'h70, 8'h56
  };

  localparam int DEINTERLEAVER_DEPTH = 134;
  localparam logic [7:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    8'h57, 8'h24, 8'h5a, 8'h60, 8'h10, 8'h0c, 8'h1b, 8'h60,
    8'h2d, 8'h42, 8'h30, 8'h60, 8'h45, 8'h14, 8'h1a, 8'h60,
    8'h28, 8'h17, 8'h21, 8'h60, 8'h01, 8'h09, 8'h2c, 8'h60,
    8'h04, 8'h02, 8'h12, 8'h60, 8'h55, 8'h37, 8'h34, 8'h60,
    8'h22, 8'h3d, 8'h03, 8'h60, 8'h16, 8'h00, 8'h2a, 8'h60,
    8'h0f, 8'h05, 8'h40, 8'h60, 8'h33, 8'h41, 8'h4f, 8'h60,
    8'h2b, 8'h38, 8'h31, 8'h60, 8'h19, 8'h54, 8'h5c, 8'h60,
    8'h07, 8'h0d, 8'h4d, 8'h60, 8'h59, 8'h3c, 8'h0a, 8'h60,
    8'h52, 8'h36, 8'h51, 8'h60, 8'h15, 8'h27, 8'h3b, 8'h60,
    8'h4e, 8'h25, 8'h53, 8'h60, 8'h5b, 8'h1d, 8'h13, 8'h60,
    8'h1f, 8'h49, 8'h5d, 8'h60, 8'h47, 8'h3e, 8'h5f, 8'h60,
    8'h48, 8'h58, 8'h2e, 8'h60, 8'h4a, 8'h0b, 8'h43, 8'h60,
    8'h35, 8'h32, 8'h1e, 8'h60, 8'h20, 8'h08, 8'h50, 8'h60,
    8'h39, 8'h56, 8'h29, 8'h60, 8'h11, 8'h06, 8'h46, 8'h60,
    8'h5e, 8'h3a, 8'h2f, 8'h60, 8'h23, 8'h18, 8'h3f, 8'h60,
    8'h44, 8'h4c, 8'h26, 8'h60, 8'h4b, 8'h0e, 8'h1c, 8'h60,
    8'h60, 8'h60, 8'h60, 8'h60, 8'h60, 8'h60
  };

  localparam int CHECK_BITS_DEPTH = 10;
  localparam logic [6:0] CHECK_BITS_ROM[CHECK_BITS_DEPTH] = '{
    7'h00, 7'h01, 7'h02, 7'h04, 7'h05, 7'h06, 7'h08, 7'h0a,
    7'h0c, 7'h0d
  };

endpackage
// verilator lint_on UNUSEDPARAM
