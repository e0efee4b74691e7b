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

  localparam int FRAMES = 2;
  localparam int SUBCARRIERS = 32;
  localparam int SYMBOLS = 6;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 384;
  localparam int PAYLOAD_BITS = 190;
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
  localparam int FFT_HALVING = 'b01010;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 724;
  localparam int FFT_GAIN_FRAC = 10;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 683;
  localparam int MEAN_EXPONENT = -2;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 17;
  localparam longint PHASE_MARGIN = 64'sd28;
  localparam int WALKS = 4;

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

  localparam int WALK_GAIN_DEPTH = 96;
  localparam logic [23:0] WALK_GAIN_ROM[WALK_GAIN_DEPTH] = '{
    24'h290000, 24'h290000, 24'h290000, 24'h1cab34, 24'h14a042, 24'hfd151e, 24'h1d6a85, 24'h116073,
    24'hd6c52c, 24'h191b94, 24'h1460da, 24'hc84324, 24'h109c91, 24'h194194, 24'hc91109, 24'h069d21,
    24'h1bf29e, 24'hd31f47, 24'hfd3d54, 24'h1913c7, 24'he3cdfc, 24'hf68d52, 24'h0f14bc, 24'hf86d4b,
    24'hf39d44, 24'h00052c, 24'h0c7d44, 24'hf42d49, 24'hf01500, 24'h1badc6, 24'hf6fd68, 24'he3245b,
    24'h23ce91, 24'hfabd9d, 24'hdae379, 24'h255f65, 24'hfe5dde, 24'hd7428c, 24'h22201b, 24'h017e22,
    24'hd741b4, 24'h1c30a2, 24'h03fe63, 24'hd9c0fe, 24'h1500f8, 24'h05cea0, 24'hddb06d, 24'h0dc122,
    24'h071ed6, 24'he27000, 24'h07112a, 24'h07ff06, 24'he77fb2, 24'h015117, 24'h086f31, 24'hec5f7d,
    24'hfcd0f1, 24'h08af56, 24'hf0df5e, 24'hf980c0, 24'h08af76, 24'hf4ff4f, 24'hf7608a, 24'h087f92,
    24'hf88f4c, 24'hf66053, 24'h083fa9, 24'hfb8f53, 24'hf6701f, 24'h07cfbe, 24'hfe0f60, 24'hf74ff2,
    24'h075fcf, 24'h000f72, 24'hf8bfcf, 24'h06efdd, 24'h018f85, 24'hfa8fb5, 24'h065fe8, 24'h02af9a,
    24'hfc9fa7, 24'h05dff1, 24'h036faf, 24'hfeafa4, 24'h055ff7, 24'h03dfc3, 24'h009fab, 24'h04dffc,
    24'h041fd5, 24'h021fba, 24'h046fff, 24'h041fe5, 24'h032fcf, 24'h040000, 24'h03fff4, 24'h03bfe8
  };

  localparam int TANH_ADDRESS_FRAC = 2;
  localparam int TANH_DEPTH = 24;
  localparam logic [7:0] TANH_ROM[TANH_DEPTH] = '{
    8'h00, 8'h08, 8'h10, 8'h17, 8'h1e, 8'h23, 8'h29, 8'h2d,
    8'h31, 8'h34, 8'h36, 8'h38, 8'h3a, 8'h3b, 8'h3c, 8'h3d,
    8'h3e, 8'h3e, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h40
  };

  localparam int INTERLEAVER_DEPTH = 384;
  localparam logic [8:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    9'h025, 9'h0e8, 9'h138, 9'h0e9, 9'h02e, 9'h000, 9'h09e, 9'h046,
    9'h10b, 9'h133, 9'h030, 9'h020, 9'h0ce, 9'h047, 9'h0c5, 9'h0f7,
    9'h093, 9'h09c, 9'h134, 9'h004, 9'h007, 9'h083, 9'h067, 9'h081,
    9'h0ef, 9'h049, 9'h074, 9'h156, 9'h171, 9'h17d, 9'h01f, 9'h0b7,
    9'h15d, 9'h026, 9'h040, 9'h144, 9'h069, 9'h106, 9'h043, 9'h038,
    9'h00d, 9'h035, 9'h032, 9'h10c, 9'h151, 9'h04a, 9'h15b, 9'h0d2,
    9'h127, 9'h05b, 9'h034, 9'h012, 9'h05d, 9'h0a2, 9'h13d, 9'h157,
    9'h0d6, 9'h051, 9'h0ee, 9'h07f, 9'h141, 9'h073, 9'h0bd, 9'h132,
    9'h0be, 9'h0df, 9'h08b, 9'h028, 9'h135, 9'h16b, 9'h03d, 9'h118,
    9'h16f, 9'h164, 9'h060, 9'h158, 9'h0e0, 9'h06b, 9'h0cc, 9'h155,
    9'h010, 9'h01c, 9'h08f, 9'h02c, 9'h163, 9'h0a8, 9'h10a, 9'h01b,
    9'h0b9, 9'h0f8, 9'h102, 9'h061, 9'h149, 9'h11e, 9'h090, 9'h0b6,
    9'h152, 9'h03c, 9'h11a, 9'h107, 9'h031, 9'h079, 9'h0a3, 9'h148,
    9'h0c8, 9'h110, 9'h0d5, 9'h052, 9'h13b, 9'h027, 9'h037, 9'h176,
    9'h0cf, 9'h150, 9'h099, 9'h059, 9'h06c, 9'h169, 9'h159, 9'h0b3,
    9'h104, 9'h14a, 9'h08c, 9'h02a, 9'h0dc, 9'h0fe, 9'h113, 9'h0a7,
    9'h002, 9'h04c, 9'h071, 9'h0c9, 9'h168, 9'h0aa, 9'h11d, 9'h006,
    9'h044, 9'h0f0, 9'h129, 9'h03b, 9'h039, 9'h101, 9'h064, 9'h0ec,
    9'h017, 9'h097, 9'h0e2, 9'h126, 9'h0d3, 9'h0c6, 9'h01a, 9'h078,
    9'h111, 9'h0e5, 9'h116, 9'h003, 9'h076, 9'h009, 9'h03a, 9'h12c,
    9'h0f1, 9'h16d, 9'h016, 9'h109, 9'h095, 9'h140, 9'h0ae, 9'h119,
    9'h077, 9'h175, 9'h04f, 9'h0b4, 9'h0bf, 9'h166, 9'h084, 9'h0cd,
    9'h063, 9'h09b, 9'h018, 9'h05f, 9'h13c, 9'h091, 9'h124, 9'h04e,
    9'h12b, 9'h08a, 9'h10e, 9'h15a, 9'h0c3, 9'h160, 9'h14b, 9'h0fa,
    9'h00f, 9'h0a6, 9'h17c, 9'h17f, 9'h0c0, 9'h0d7, 9'h054, 9'h17b,
    9'h0dd, 9'h0bb, 9'h055, 9'h13e, 9'h098, 9'h094, 9'h0d1, 9'h112,
    9'h08e, 9'h177, 9'h033, 9'h136, 9'h0a0, 9'h04b, 9'h0d9, 9'h16c,
    9'h16e, 9'h0ff, 9'h00c, 9'h121, 9'h0b0, 9'h147, 9'h082, 9'h070,
    9'h042, 9'h154, 9'h12a, 9'h005, 9'h174, 9'h0b8, 9'h0ba, 9'h06e,
    9'h0ed, 9'h013, 9'h0f5, 9'h161, 9'h15c, 9'h06d, 9'h02d, 9'h0ad,
    9'h06a, 9'h0a5, 9'h0ca, 9'h00a, 9'h01d, 9'h05a, 9'h178, 9'h07a,
    9'h137, 9'h089, 9'h139, 9'h058, 9'h108, 9'h02b, 9'h029, 9'h14e,
    9'h0ea, 9'h167, 9'h0f4, 9'h14d, 9'h05c, 9'h09d, 9'h170, 9'h0c2,
    9'h0af, 9'h13f, 9'h12d, 9'h07b, 9'h14c, 9'h128, 9'h008, 9'h01e,
    9'h056, 9'h0c4, 9'h122, 9'h143, 9'h022, 9'h04d, 9'h12f, 9'h0fd,
    9'h0de, 9'h14f, 9'h06f, 9'h0a1, 9'h080, 9'h0b2, 9'h0f3, 9'h001,
    9'h0b1, 9'h15e, 9'h0ab, 9'h0da, 9'h05e, 9'h0d4, 9'h096, 9'h11c,
    9'h0c7, 9'h087, 9'h0e7, 9'h165, 9'h117, 9'h146, 9'h0d8, 9'h162,
    9'h120, 9'h11b, 9'h13a, 9'h0db, 9'h0ac, 9'h0e4, 9'h114, 9'h0b5,
    9'h0eb, 9'h0c1, 9'h02f, 9'h0a9, 9'h019, 9'h075, 9'h00b, 9'h062,
    9'h0cb, 9'h173, 9'h0f6, 9'h0fc, 9'h153, 9'h03e, 9'h131, 9'h057,
    9'h09f, 9'h065, 9'h100, 9'h07c, 9'h086, 9'h0bc, 9'h085, 9'h053,
    9'h08d, 9'h024, 9'h088, 9'h015, 9'h014, 9'h103, 9'h072, 9'h036,
    9'h09a, 9'h07e, 9'h130, 9'h011, 9'h050, 9'h16a, 9'h0e6, 9'h10d,
    9'h123, 9'h0d0, 9'h0f9, 9'h0fb, 9'h11f, 9'h15f, 9'h021, 9'h17e,
    9'h066, 9'h17a, 9'h0e1, 9'h00e, 9'h115, 9'h0f2, 9'h142, 9'h023,
    9'h068, 9'h092, 9'h125, 9'h0a4, 9'h045, 9'h0e3, 9'h145, 9'h048,
    9'h10f, 9'h03f, 9'h07d, 9'h105, 9'h12e, 9'h172, 9'h179, 9'h041
  };

  localparam int DEINTERLEAVER_DEPTH = 384;
  localparam logic [8:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    9'h005, 9'h11f, 9'h080, 9'h09b, 9'h013, 9'h0e3, 9'h087, 9'h014,
    9'h10e, 9'h09d, 9'h0f3, 9'h13e, 9'h0da, 9'h028, 9'h16b, 9'h0c0,
    9'h050, 9'h15b, 9'h033, 9'h0e9, 9'h154, 9'h153, 9'h0a2, 9'h090,
    9'h0b2, 9'h13c, 9'h096, 9'h057, 9'h051, 9'h0f4, 9'h10f, 9'h01e,
    9'h00b, 9'h166, 9'h114, 9'h16f, 9'h151, 9'h000, 9'h021, 9'h06d,
    9'h043, 9'h0fe, 9'h07b, 9'h0fd, 9'h053, 9'h0ee, 9'h004, 9'h13a,
    9'h00a, 9'h064, 9'h02a, 9'h0d2, 9'h032, 9'h029, 9'h157, 9'h06e,
    9'h027, 9'h08c, 9'h09e, 9'h08b, 9'h061, 9'h046, 9'h145, 9'h179,
    9'h022, 9'h17f, 9'h0e0, 9'h026, 9'h088, 9'h174, 9'h007, 9'h00d,
    9'h177, 9'h019, 9'h02d, 9'h0d5, 9'h081, 9'h115, 9'h0b7, 9'h0aa,
    9'h15c, 9'h039, 9'h06b, 9'h14f, 9'h0c6, 9'h0ca, 9'h110, 9'h147,
    9'h0fb, 9'h073, 9'h0f5, 9'h031, 9'h104, 9'h034, 9'h124, 9'h0b3,
    9'h04a, 9'h05b, 9'h13f, 9'h0b0, 9'h08e, 9'h149, 9'h168, 9'h016,
    9'h170, 9'h024, 9'h0f0, 9'h04d, 9'h074, 9'h0ed, 9'h0e7, 9'h11a,
    9'h0df, 9'h082, 9'h156, 9'h03d, 9'h01a, 9'h13d, 9'h09c, 9'h0a8,
    9'h097, 9'h065, 9'h0f7, 9'h10b, 9'h14b, 9'h17a, 9'h159, 9'h03b,
    9'h11c, 9'h017, 9'h0de, 9'h015, 9'h0ae, 9'h14e, 9'h14c, 9'h129,
    9'h152, 9'h0f9, 9'h0b9, 9'h042, 9'h07a, 9'h150, 9'h0d0, 9'h052,
    9'h05e, 9'h0b5, 9'h171, 9'h010, 9'h0cd, 9'h0a4, 9'h126, 9'h091,
    9'h0cc, 9'h072, 9'h158, 9'h0b1, 9'h011, 9'h105, 9'h006, 9'h148,
    9'h0d4, 9'h11b, 9'h035, 9'h066, 9'h173, 9'h0f1, 9'h0c1, 9'h07f,
    9'h055, 9'h13b, 9'h085, 9'h122, 9'h134, 9'h0ef, 9'h0a6, 9'h108,
    9'h0dc, 9'h120, 9'h11d, 9'h077, 9'h0ab, 9'h137, 9'h05f, 9'h01f,
    9'h0e5, 9'h058, 9'h0e6, 9'h0c9, 9'h14d, 9'h03e, 9'h040, 9'h0ac,
    9'h0c4, 9'h139, 9'h107, 9'h0bc, 9'h111, 9'h00e, 9'h095, 9'h128,
    9'h068, 9'h083, 9'h0f2, 9'h140, 9'h04e, 9'h0af, 9'h00c, 9'h070,
    9'h161, 9'h0ce, 9'h02f, 9'h094, 9'h125, 9'h06a, 9'h038, 9'h0c5,
    9'h12e, 9'h0d6, 9'h123, 9'h133, 9'h07c, 9'h0c8, 9'h118, 9'h041,
    9'h04c, 9'h16a, 9'h092, 9'h175, 9'h135, 9'h099, 9'h15e, 9'h12a,
    9'h001, 9'h003, 9'h100, 9'h138, 9'h08f, 9'h0e8, 9'h03a, 9'h018,
    9'h089, 9'h0a0, 9'h16d, 9'h11e, 9'h102, 9'h0ea, 9'h142, 9'h00f,
    9'h059, 9'h162, 9'h0bf, 9'h163, 9'h143, 9'h117, 9'h07d, 9'h0d9,
    9'h14a, 9'h08d, 9'h05a, 9'h155, 9'h078, 9'h17b, 9'h025, 9'h063,
    9'h0fc, 9'h0a3, 9'h056, 9'h008, 9'h02b, 9'h15f, 9'h0ba, 9'h178,
    9'h069, 9'h098, 9'h0cf, 9'h07e, 9'h136, 9'h16c, 9'h09a, 9'h12c,
    9'h047, 9'h0a7, 9'h062, 9'h131, 9'h127, 9'h086, 9'h05d, 9'h164,
    9'h130, 9'h0db, 9'h112, 9'h160, 9'h0b6, 9'h172, 9'h093, 9'h030,
    9'h10d, 9'h08a, 9'h0e2, 9'h0b8, 9'h09f, 9'h10a, 9'h17c, 9'h116,
    9'h15a, 9'h146, 9'h03f, 9'h009, 9'h012, 9'h044, 9'h0d3, 9'h0f8,
    9'h002, 9'h0fa, 9'h132, 9'h06c, 9'h0b4, 9'h036, 9'h0cb, 9'h109,
    9'h0a5, 9'h03c, 9'h16e, 9'h113, 9'h023, 9'h176, 9'h12d, 9'h0dd,
    9'h067, 9'h05c, 9'h079, 9'h0be, 9'h10c, 9'h103, 9'h0ff, 9'h119,
    9'h071, 9'h02c, 9'h060, 9'h144, 9'h0e1, 9'h04f, 9'h01b, 9'h037,
    9'h04b, 9'h076, 9'h0bb, 9'h02e, 9'h0ec, 9'h020, 9'h121, 9'h165,
    9'h0bd, 9'h0eb, 9'h12f, 9'h054, 9'h049, 9'h12b, 9'h0ad, 9'h101,
    9'h084, 9'h075, 9'h15d, 9'h045, 9'h0d7, 9'h0a1, 9'h0d8, 9'h048,
    9'h106, 9'h01c, 9'h17d, 9'h141, 9'h0e4, 9'h0a9, 9'h06f, 9'h0d1,
    9'h0f6, 9'h17e, 9'h169, 9'h0c7, 9'h0c2, 9'h01d, 9'h167, 9'h0c3
  };

endpackage
// verilator lint_on UNUSEDPARAM
