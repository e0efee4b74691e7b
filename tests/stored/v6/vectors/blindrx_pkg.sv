// Written by `blindrx vectors`. To change it, change the config and write the set again.
`ifndef BLINDRX_LEVEL
`define BLINDRX_LEVEL
`endif
`ifndef BLINDRX_DEFRAMER
`define BLINDRX_DEFRAMER
`endif
`ifndef BLINDRX_PARITY_CHECKS
`define BLINDRX_PARITY_CHECKS
`endif
`ifndef BLINDRX_GRADIENT_STEPS
`define BLINDRX_GRADIENT_STEPS
`endif
`ifndef BLINDRX_TRACKING
`define BLINDRX_TRACKING
`endif
`ifndef BLINDRX_SYNCHRONISER
`define BLINDRX_SYNCHRONISER
`endif
`ifndef BLINDRX_TRANSMITTER
`define BLINDRX_TRANSMITTER
`endif
`ifndef BLINDRX_MODEM
`define BLINDRX_MODEM
`endif
`ifndef BLINDRX_LUT_MULTIPLIER_BITS
`define BLINDRX_LUT_MULTIPLIER_BITS 7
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

  localparam int FRAMES = 1;
  localparam int SUBCARRIERS = 32;
  localparam int SYMBOLS = 6;
  localparam int PREFIX = 10;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 352;
  localparam int PAYLOAD_BITS = 174;
  localparam int TAPS = 6;
  localparam int INIT = 1;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 1;
  localparam int GENERATOR_0 = 'o5;
  localparam int GENERATOR_1 = 'o7;

  localparam int ADC_WIDTH = 16;
  localparam int ADC_FRAC = 10;
  localparam format_t ADC_FORMAT = '{ADC_WIDTH, ADC_FRAC, HALF_UP, SATURATE};
  localparam int TWIDDLE_WIDTH = 12;
  localparam int TWIDDLE_FRAC = 10;
  localparam format_t TWIDDLE_FORMAT = '{TWIDDLE_WIDTH, TWIDDLE_FRAC, HALF_UP, SATURATE};
  localparam int FFT_WIDTH = 18;
  localparam int FFT_FRAC = 11;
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
  localparam int BIN_WIDTH = 16;
  localparam int BIN_FRAC = 10;
  localparam format_t BIN_FORMAT = '{BIN_WIDTH, BIN_FRAC, HALF_UP, SATURATE};
  localparam int POWER_WIDTH = 18;
  localparam int POWER_FRAC = 9;
  localparam format_t POWER_FORMAT = '{POWER_WIDTH, POWER_FRAC, HALF_UP, SATURATE};
  localparam int GAIN_WIDTH = 14;
  localparam int GAIN_FRAC = 9;
  localparam format_t GAIN_FORMAT = '{GAIN_WIDTH, GAIN_FRAC, HALF_UP, SATURATE};
  localparam int GRADIENT_WIDTH = 13;
  localparam int GRADIENT_FRAC = 9;
  localparam format_t GRADIENT_FORMAT = '{GRADIENT_WIDTH, GRADIENT_FRAC, HALF_UP, SATURATE};
  localparam int MOMENT_WIDTH = 18;
  localparam int MOMENT_FRAC = 11;
  localparam format_t MOMENT_FORMAT = '{MOMENT_WIDTH, MOMENT_FRAC, HALF_UP, SATURATE};
  localparam int PHASOR_WIDTH = 14;
  localparam int PHASOR_FRAC = 11;
  localparam format_t PHASOR_FORMAT = '{PHASOR_WIDTH, PHASOR_FRAC, HALF_UP, SATURATE};
  localparam int CENTRED_WIDTH = 12;
  localparam int CENTRED_FRAC = 8;
  localparam format_t CENTRED_FORMAT = '{CENTRED_WIDTH, CENTRED_FRAC, HALF_UP, SATURATE};
  localparam int OSCILLATOR_WIDTH = 10;
  localparam int OSCILLATOR_FRAC = 8;
  localparam format_t OSCILLATOR_FORMAT = '{OSCILLATOR_WIDTH, OSCILLATOR_FRAC, HALF_UP, SATURATE};
  localparam int SYNC_TWIDDLE_WIDTH = 7;
  localparam int SYNC_TWIDDLE_FRAC = 5;
  localparam format_t SYNC_TWIDDLE_FORMAT = '{SYNC_TWIDDLE_WIDTH, SYNC_TWIDDLE_FRAC, HALF_UP, SATURATE};
  localparam int SYNC_FFT_WIDTH = 10;
  localparam int SYNC_FFT_FRAC = 6;
  localparam format_t SYNC_FFT_FORMAT = '{SYNC_FFT_WIDTH, SYNC_FFT_FRAC, HALF_UP, SATURATE};
  localparam int TX_TWIDDLE_WIDTH = 10;
  localparam int TX_TWIDDLE_FRAC = 8;
  localparam format_t TX_TWIDDLE_FORMAT = '{TX_TWIDDLE_WIDTH, TX_TWIDDLE_FRAC, HALF_UP, SATURATE};
  localparam int TX_FFT_WIDTH = 14;
  localparam int TX_FFT_FRAC = 10;
  localparam format_t TX_FFT_FORMAT = '{TX_FFT_WIDTH, TX_FFT_FRAC, HALF_UP, SATURATE};
  localparam int DAC_WIDTH = 12;
  localparam int DAC_FRAC = 9;
  localparam format_t DAC_FORMAT = '{DAC_WIDTH, DAC_FRAC, HALF_UP, SATURATE};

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
  localparam int WALKS = 2;
  localparam int USED_SUBCARRIERS = 22;
  // BASIS has TAPS words for each subcarrier. These scale a tap's sum, and H's.
  localparam int ANALYSIS_EXPONENT = -4;
  localparam int SYNTHESIS_EXPONENT = 2;
  localparam int SEGMENTS = 2;
  // The search by segment clips LLRs to this, with LLR_FRAC fraction bits.
  localparam longint SEGMENT_LLR_LIMIT = 64'sd16;
  // Added to the addresses of NOISE and GAIN, in sixteenths of an octave.
  localparam int NOISE_OFFSET = -101;
  localparam int POWER_OFFSET = -113;
  localparam int HARDWARE_LANES = 1;
  // Cells fill the used bins from this one up.
  localparam int FIRST_BIN = 16;
  // The synchroniser's lengths are in samples.
  localparam int SYNC_SMOOTHING = 3;
  localparam int SYNC_CORRELATION_LAG = 36;
  localparam int SYNC_PEAK_DELAY = 290;
  localparam int SYNC_GUESS_COST = 237;
  localparam int SYNC_MOST_CREDIT = 474;
  localparam int SYNC_BUFFER = 913;
  localparam int SYNC_THRESHOLD = 1080;
  localparam int SYNC_CARRIER_RANGE = 2;
  localparam int SYNC_RIVAL_RATIO = 12;
  // 0 is none, 1 phase and 2 channel.
  localparam int TRACKING = 1;
  localparam int FIRST_WINDOW = 0;
  localparam int POOLED_NEIGHBOURS = 0;
  localparam int SMOOTHING_PASSES = 0;
  // This and the estimator's offsets are logarithms, in 128ths of an octave.
  localparam int LEAST_GAIN_STEP = 145;
  localparam int PULL_OFFSET = 941;
  // Check k is the XOR of the coded bits at k * CHECK_PERIOD plus each entry of CHECK_BITS.
  localparam int CHECKS = 87;
  localparam int CHECK_PERIOD = 4;
  localparam int CHECK_WEIGHT = 5;
  localparam int CANDIDATES = 4;
  localparam int TRANSMITTED_BITS = 264;
  localparam int PACKET_BYTES = 17;
  localparam int RETRIES = 0;

  localparam int TWIDDLE_DEPTH = 16;
  localparam logic [23:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    24'h400000, 24'h3ecf38, 24'h3b2e78, 24'h353dc7, 24'h2d4d2c, 24'h239cad, 24'h188c4e, 24'h0c8c14,
    24'h000c00, 24'hf38c14, 24'he78c4e, 24'hdc7cad, 24'hd2cd2c, 24'hcaddc7, 24'hc4ee78, 24'hc14f38
  };

  localparam int BASIS_DEPTH = 132;
  localparam logic [23:0] BASIS_ROM[BASIS_DEPTH] = '{
    24'h1b5000, 24'hf04265, 24'heddd71, 24'h29713c, 24'hd1d06e, 24'h1f4d9c, 24'h1b5000, 24'hf45247,
    24'hea7e42, 24'h1d0ff8, 24'hf58101, 24'hf66fad, 24'h1b5000, 24'hf83222, 24'hea7f0e, 24'h0bbf43,
    24'h0f2056, 24'hf6519d, 24'h1b5000, 24'hfbc1f7, 24'hedbfc9, 24'hfa0f26, 24'h173f28, 24'h09420d,
    24'h1b5000, 24'hff01c6, 24'hf38064, 24'hec5f8a, 24'h0f1e42, 24'h15c10f, 24'h1b5000, 24'h01e190,
    24'hfb40d5, 24'he5603b, 24'hff1e27, 24'h0f1fba, 24'h1b5000, 24'h047155, 24'h041118, 24'he640f9,
    24'hf20ee1, 24'hfadf2c, 24'h1b5000, 24'h068115, 24'h0cf129, 24'hede185, 24'hefe00c, 24'he8ffbb,
    24'h1b5000, 24'h0830d3, 24'h15010d, 24'hf991b4, 24'hfa410e, 24'he6b0d7, 24'h1b5000, 24'h09608e,
    24'h1b60cb, 24'h05b175, 24'h0c016a, 24'hf49186, 24'h1b5000, 24'h0a2047, 24'h1f806d, 24'h0ec0d6,
    24'h1c20f9, 24'h07012e, 24'h1b5000, 24'h0a2fb9, 24'h1f8f93, 24'h0ecf2a, 24'h1c2f07, 24'h070ed2,
    24'h1b5000, 24'h096f72, 24'h1b6f35, 24'h05be8b, 24'h0c0e96, 24'hf49e7a, 24'h1b5000, 24'h083f2d,
    24'h150ef3, 24'hf99e4c, 24'hfa4ef2, 24'he6bf29, 24'h1b5000, 24'h068eeb, 24'h0cfed7, 24'hedee7b,
    24'hefeff4, 24'he8f045, 24'h1b5000, 24'h047eab, 24'h041ee8, 24'he64f07, 24'hf2011f, 24'hfad0d4,
    24'h1b5000, 24'h01ee70, 24'hfb4f2b, 24'he56fc5, 24'hff11d9, 24'h0f1046, 24'h1b5000, 24'hff0e3a,
    24'hf38f9c, 24'hec5076, 24'h0f11be, 24'h15cef1, 24'h1b5000, 24'hfbce09, 24'hedb037, 24'hfa00da,
    24'h1730d8, 24'h094df3, 24'h1b5000, 24'hf83dde, 24'hea70f2, 24'h0bb0bd, 24'h0f2faa, 24'hf65e63,
    24'h1b5000, 24'hf45db9, 24'hea71be, 24'h1d0008, 24'hf58eff, 24'hf66053, 24'h1b5000, 24'hf04d9b,
    24'hedd28f, 24'h297ec4, 24'hd1df92, 24'h1f4264
  };

  localparam int WALK_GAIN_DEPTH = 132;
  localparam logic [23:0] WALK_GAIN_ROM[WALK_GAIN_DEPTH] = '{
    24'h07ef1e, 24'hf35f5a, 24'hf9d0e4, 24'h0c8ff6, 24'h020f5d, 24'hff4ff7, 24'hf76e2a, 24'he86f0b,
    24'he600b0, 24'h0ca1a0, 24'h1750b4, 24'h030ff8, 24'hfa2e57, 24'hecfedc, 24'he75fef, 24'hfaf1cf,
    24'h0a4163, 24'h026014, 24'hfb5ec2, 24'hf20ec8, 24'heccf82, 24'hebc13a, 24'hf9611f, 24'h00401b,
    24'hf92ef8, 24'hf59ea0, 24'hef9f38, 24'he21046, 24'hef0052, 24'hfe7009, 24'hf71eff, 24'hf9de80,
    24'hf1fee7, 24'he2af1e, 24'hefdf5d, 24'hfe1fea, 24'hf6feff, 24'hfe5e8b, 24'hf67e9b, 24'hef1e45,
    24'hfaaed0, 24'hff5fd6, 24'hf80f0f, 24'h014eb3, 24'hfd6e6c, 24'h011e1d, 24'h077ef0, 24'h010fdc,
    24'hf88f25, 24'h028ecd, 24'h05fe61, 24'h10de96, 24'h0f0f8a, 24'h01dff5, 24'hf7ff2f, 24'h03cec3,
    24'h0fae83, 24'h1a1f77, 24'h0eb045, 24'h015011, 24'hf72f23, 24'h06dea6, 24'h190ee9, 24'h1a907a,
    24'h0750ca, 24'hffb01e, 24'hfa1ec5, 24'h151eb9, 24'h22706c, 24'h0731d4, 24'hf510ac, 24'hfd3000,
    24'hfcbee9, 24'h164f32, 24'h175108, 24'hf89167, 24'hf40007, 24'hfe4fe7, 24'hfeaee2, 24'h18cf90,
    24'h0d2170, 24'hef40d1, 24'hf7cf88, 24'hffefdf, 24'h017edc, 24'h19d000, 24'h01e18e, 24'hec7019,
    24'hfeff51, 24'h016fec, 24'h04feec, 24'h17b073, 24'hf7d157, 24'hf03f79, 24'h05ef74, 24'h01d007,
    24'h080f19, 24'h1290cc, 24'hf170e1, 24'hf82f24, 24'h094fcf, 24'h00e01f, 24'h09bf5a, 24'h0bc0f3,
    24'hefe05a, 24'h005f28, 24'h08202c, 24'hff2025, 24'h099f9d, 24'h0530e8, 24'hf26fec, 24'h05df6b,
    24'h041060, 24'hfdb016, 24'h080fd3, 24'h0060b8, 24'hf70fae, 24'h079fc1, 24'hffb05e, 24'hfd5ffc,
    24'h05eff5, 24'hfde07d, 24'hfb9fa0, 24'h066004, 24'hfce039, 24'hfe1fe6, 24'h03e003, 24'hfd4049,
    24'hfedfb2, 24'h03e026, 24'hfc400c, 24'hff7fdc
  };

  localparam int TANH_ADDRESS_FRAC = 2;
  localparam int TANH_DEPTH = 24;
  localparam logic [7:0] TANH_ROM[TANH_DEPTH] = '{
    8'h00, 8'h08, 8'h10, 8'h17, 8'h1e, 8'h23, 8'h29, 8'h2d,
    8'h31, 8'h34, 8'h36, 8'h38, 8'h3a, 8'h3b, 8'h3c, 8'h3d,
    8'h3e, 8'h3e, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h3f, 8'h40
  };

  localparam int INTERLEAVER_DEPTH = 264;
  localparam logic [8:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    9'h03e, 9'h149, 9'h0ea, 9'h0f4, 9'h119, 9'h0ad, 9'h0de, 9'h0c4,
    9'h13d, 9'h04d, 9'h0fe, 9'h034, 9'h064, 9'h139, 9'h068, 9'h158,
    9'h040, 9'h049, 9'h0e9, 9'h135, 9'h0c0, 9'h08a, 9'h035, 9'h00a,
    9'h099, 9'h0d0, 9'h072, 9'h159, 9'h010, 9'h151, 9'h094, 9'h144,
    9'h091, 9'h0ae, 9'h095, 9'h09e, 9'h11a, 9'h0a6, 9'h098, 9'h142,
    9'h0f0, 9'h069, 9'h141, 9'h120, 9'h066, 9'h041, 9'h156, 9'h04e,
    9'h06a, 9'h062, 9'h0a2, 9'h124, 9'h078, 9'h0da, 9'h05c, 9'h07a,
    9'h085, 9'h152, 9'h0c9, 9'h112, 9'h0a1, 9'h092, 9'h02d, 9'h09d,
    9'h04c, 9'h071, 9'h130, 9'h0d8, 9'h0d2, 9'h102, 9'h10d, 9'h05d,
    9'h109, 9'h070, 9'h014, 9'h15e, 9'h121, 9'h104, 9'h0ca, 9'h031,
    9'h11e, 9'h088, 9'h028, 9'h136, 9'h052, 9'h0ee, 9'h10c, 9'h138,
    9'h038, 9'h060, 9'h155, 9'h0dd, 9'h0dc, 9'h016, 9'h061, 9'h110,
    9'h008, 9'h08e, 9'h14c, 9'h03d, 9'h0d1, 9'h07c, 9'h00e, 9'h11c,
    9'h01c, 9'h150, 9'h0aa, 9'h0a5, 9'h0e8, 9'h020, 9'h0ac, 9'h15c,
    9'h0be, 9'h0b5, 9'h0f5, 9'h075, 9'h01e, 9'h14d, 9'h084, 9'h0b4,
    9'h0d5, 9'h13e, 9'h0c6, 9'h0e4, 9'h026, 9'h115, 9'h01a, 9'h06d,
    9'h015, 9'h0c5, 9'h10a, 9'h065, 9'h02c, 9'h011, 9'h0d9, 9'h046,
    9'h101, 9'h00c, 9'h06c, 9'h090, 9'h022, 9'h0f9, 9'h12c, 9'h0fc,
    9'h050, 9'h05a, 9'h006, 9'h15a, 9'h074, 9'h019, 9'h002, 9'h0a8,
    9'h06e, 9'h0f8, 9'h13a, 9'h0b0, 9'h07d, 9'h131, 9'h0c8, 9'h0b1,
    9'h0b8, 9'h12e, 9'h0f2, 9'h116, 9'h096, 9'h005, 9'h118, 9'h148,
    9'h129, 9'h0ba, 9'h0a4, 9'h0bd, 9'h125, 9'h042, 9'h0ce, 9'h025,
    9'h128, 9'h0a9, 9'h0d4, 9'h140, 9'h080, 9'h126, 9'h03c, 9'h0c1,
    9'h0e6, 9'h134, 9'h146, 9'h02e, 9'h114, 9'h082, 9'h076, 9'h0f1,
    9'h15d, 9'h059, 9'h02a, 9'h09c, 9'h0cd, 9'h0bc, 9'h012, 9'h018,
    9'h09a, 9'h0a0, 9'h045, 9'h030, 9'h0c2, 9'h0ed, 9'h145, 9'h12d,
    9'h0e5, 9'h086, 9'h00d, 9'h154, 9'h0b6, 9'h000, 9'h039, 9'h10e,
    9'h01d, 9'h055, 9'h079, 9'h036, 9'h0b9, 9'h0e1, 9'h089, 9'h0b2,
    9'h11d, 9'h08d, 9'h029, 9'h13c, 9'h024, 9'h08c, 9'h07e, 9'h051,
    9'h032, 9'h105, 9'h12a, 9'h009, 9'h05e, 9'h056, 9'h14a, 9'h054,
    9'h0fd, 9'h021, 9'h004, 9'h0e2, 9'h106, 9'h03a, 9'h001, 9'h044,
    9'h132, 9'h058, 9'h081, 9'h04a, 9'h100, 9'h14e, 9'h111, 9'h0e0,
    9'h0fa, 9'h0cc, 9'h108, 9'h0d6, 9'h122, 9'h048, 9'h0ec, 9'h0f6
  };

  localparam int DEINTERLEAVER_DEPTH = 352;
  localparam logic [8:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    9'h0d5, 9'h0f6, 9'h096, 9'h108, 9'h0f2, 9'h0a5, 9'h092, 9'h108,
    9'h060, 9'h0eb, 9'h017, 9'h108, 9'h089, 9'h0d2, 9'h066, 9'h108,
    9'h01c, 9'h085, 9'h0c6, 9'h108, 9'h04a, 9'h080, 9'h05d, 9'h108,
    9'h0c7, 9'h095, 9'h07e, 9'h108, 9'h068, 9'h0d8, 9'h074, 9'h108,
    9'h06d, 9'h0f1, 9'h08c, 9'h108, 9'h0e4, 9'h0af, 9'h07c, 9'h108,
    9'h052, 9'h0e2, 9'h0c2, 9'h108, 9'h084, 9'h03e, 9'h0bb, 9'h108,
    9'h0cb, 9'h04f, 9'h0e8, 9'h108, 9'h00b, 9'h016, 9'h0db, 9'h108,
    9'h058, 9'h0d6, 9'h0f5, 9'h108, 9'h0b6, 9'h063, 9'h000, 9'h108,
    9'h010, 9'h02d, 9'h0ad, 9'h108, 9'h0f7, 9'h0ca, 9'h087, 9'h108,
    9'h105, 9'h011, 9'h0fb, 9'h108, 9'h040, 9'h009, 9'h02f, 9'h108,
    9'h090, 9'h0e7, 9'h054, 9'h108, 9'h0ef, 9'h0d9, 9'h0ed, 9'h108,
    9'h0f9, 9'h0c1, 9'h091, 9'h108, 9'h036, 9'h047, 9'h0ec, 9'h108,
    9'h059, 9'h05e, 9'h031, 9'h108, 9'h00c, 9'h083, 9'h02c, 9'h108,
    9'h00e, 9'h029, 9'h030, 9'h108, 9'h08a, 9'h07f, 9'h098, 9'h108,
    9'h049, 9'h041, 9'h01a, 9'h108, 9'h094, 9'h073, 9'h0be, 9'h108,
    9'h034, 9'h0da, 9'h037, 9'h108, 9'h065, 9'h09c, 9'h0e6, 9'h108,
    9'h0b4, 9'h0fa, 9'h0bd, 9'h108, 9'h076, 9'h038, 9'h0d1, 9'h108,
    9'h051, 9'h0de, 9'h015, 9'h108, 9'h0e5, 9'h0e1, 9'h061, 9'h108,
    9'h08b, 9'h020, 9'h03d, 9'h108, 9'h01e, 9'h022, 9'h0a4, 9'h108,
    9'h026, 9'h018, 9'h0c8, 9'h108, 9'h0c3, 9'h03f, 9'h023, 9'h108,
    9'h0c9, 9'h03c, 9'h032, 9'h108, 9'h0aa, 9'h06b, 9'h025, 9'h108,
    9'h097, 9'h0b1, 9'h06a, 9'h108, 9'h06e, 9'h005, 9'h021, 9'h108,
    9'h09b, 9'h09f, 9'h0df, 9'h108, 9'h077, 9'h071, 9'h0d4, 9'h108,
    9'h0a0, 9'h0dc, 9'h0a9, 9'h108, 9'h0c5, 9'h0ab, 9'h070, 9'h108,
    9'h014, 9'h0b7, 9'h0cc, 9'h108, 9'h007, 9'h081, 9'h07a, 9'h108,
    9'h09e, 9'h03a, 9'h04e, 9'h108, 9'h101, 9'h0c4, 9'h0ae, 9'h108,
    9'h019, 9'h064, 9'h044, 9'h108, 9'h0b2, 9'h078, 9'h103, 9'h108,
    9'h043, 9'h086, 9'h035, 9'h108, 9'h05c, 9'h05b, 9'h006, 9'h108,
    9'h0ff, 9'h0dd, 9'h0f3, 9'h108, 9'h07b, 9'h0d0, 9'h0b8, 9'h108,
    9'h06c, 9'h012, 9'h002, 9'h108, 9'h106, 9'h0cd, 9'h055, 9'h108,
    9'h028, 9'h0bf, 9'h0a2, 9'h108, 9'h003, 9'h072, 9'h107, 9'h108,
    9'h099, 9'h08d, 9'h100, 9'h108, 9'h08f, 9'h0f0, 9'h00a, 9'h108,
    9'h0fc, 9'h088, 9'h045, 9'h108, 9'h04d, 9'h0e9, 9'h0f4, 9'h108,
    9'h102, 9'h048, 9'h082, 9'h108, 9'h056, 9'h046, 9'h0d7, 9'h108,
    9'h05f, 9'h0fe, 9'h03b, 9'h108, 9'h0bc, 9'h07d, 9'h0a3, 9'h108,
    9'h0a6, 9'h004, 9'h024, 9'h108, 9'h067, 9'h0e0, 9'h050, 9'h108,
    9'h02b, 9'h04c, 9'h104, 9'h108, 9'h033, 9'h0ac, 9'h0b5, 9'h108,
    9'h0b0, 9'h0a8, 9'h0ea, 9'h108, 9'h08e, 9'h0cf, 9'h0a1, 9'h108,
    9'h042, 9'h09d, 9'h0f8, 9'h108, 9'h0b9, 9'h013, 9'h053, 9'h108,
    9'h057, 9'h00d, 9'h09a, 9'h108, 9'h0e3, 9'h008, 9'h079, 9'h108,
    9'h0b3, 9'h02a, 9'h027, 9'h108, 9'h01f, 9'h0ce, 9'h0ba, 9'h108,
    9'h0a7, 9'h001, 9'h0ee, 9'h108, 9'h062, 9'h075, 9'h0fd, 9'h108,
    9'h069, 9'h01d, 9'h039, 9'h108, 9'h0d3, 9'h05a, 9'h02e, 9'h108,
    9'h00f, 9'h01b, 9'h093, 9'h108, 9'h06f, 9'h0c0, 9'h04b, 9'h108
  };

  localparam int LOGARITHM_DEPTH = 32;
  localparam logic [4:0] LOGARITHM_ROM[LOGARITHM_DEPTH] = '{
    5'h00, 5'h01, 5'h02, 5'h02, 5'h03, 5'h04, 5'h04, 5'h05,
    5'h05, 5'h06, 5'h07, 5'h07, 5'h08, 5'h08, 5'h09, 5'h09,
    5'h0a, 5'h0a, 5'h0b, 5'h0b, 5'h0b, 5'h0c, 5'h0c, 5'h0d,
    5'h0d, 5'h0e, 5'h0e, 5'h0e, 5'h0f, 5'h0f, 5'h0f, 5'h10
  };

  localparam int NOISE_DEPTH = 305;
  localparam logic [21:0] NOISE_ROM[NOISE_DEPTH] = '{
    22'h000420, 22'h000520, 22'h00069d, 22'h000898, 22'h000a95, 22'h000cd3, 22'h000ed1, 22'h0010cf,
    22'h0012ce, 22'h00150d, 22'h00174c, 22'h0019cb, 22'h001c0a, 22'h001e8a, 22'h002149, 22'h0023c9,
    22'h0026c8, 22'h002988, 22'h002c87, 22'h002fc7, 22'h003306, 22'h003686, 22'h003a06, 22'h003dc5,
    22'h0041c5, 22'h0045c5, 22'h004a05, 22'h004e44, 22'h005304, 22'h0057c4, 22'h005cc4, 22'h006203,
    22'h006783, 22'h006d03, 22'h007303, 22'h007943, 22'h007fc3, 22'h008683, 22'h008d82, 22'h009502,
    22'h009cc2, 22'h00a4c2, 22'h00ad02, 22'h00b5c2, 22'h00bf02, 22'h00c882, 22'h00d282, 22'h00dcc2,
    22'h00e7c2, 22'h00f301, 22'h00ff01, 22'h010b41, 22'h011841, 22'h0125c1, 22'h0133c1, 22'h014281,
    22'h0151c1, 22'h016201, 22'h0172c1, 22'h018401, 22'h019681, 22'h01a981, 22'h01bd41, 22'h01d241,
    22'h01e7c1, 22'h01fe81, 22'h021641, 22'h022f01, 22'h0248c1, 22'h0263c1, 22'h028001, 22'h029d41,
    22'h02bc01, 22'h02dc00, 22'h02fd80, 22'h032080, 22'h034500, 22'h036b40, 22'h039300, 22'h03bc80,
    22'h03e800, 22'h041540, 22'h044480, 22'h047600, 22'h04a9c0, 22'h04df80, 22'h051800, 22'h0552c0,
    22'h059000, 22'h05d040, 22'h061340, 22'h065900, 22'h06a200, 22'h06ee40, 22'h073e00, 22'h079140,
    22'h07e800, 22'h0842c0, 22'h08a140, 22'h090440, 22'h096b80, 22'h09d740, 22'h0a4800, 22'h0abd80,
    22'h0b3840, 22'h0bb880, 22'h0c3e80, 22'h0cca40, 22'h0d5c40, 22'h0df4c0, 22'h0e9400, 22'h0f3a40,
    22'h0fe800, 22'h109d40, 22'h115ac0, 22'h122080, 22'h12ef00, 22'h13c6c0, 22'h14a7c0, 22'h159300,
    22'h168880, 22'h178900, 22'h189500, 22'h19ac80, 22'h1ad080, 22'h1c0180, 22'h1d4000, 22'h1e8cc0,
    22'h1fe800, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0, 22'h1fffc0,
    22'h1fffc0
  };

  localparam int GAIN_DEPTH = 273;
  localparam logic [13:0] GAIN_ROM[GAIN_DEPTH] = '{
    14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff,
    14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff, 14'h1fff,
    14'h1fff, 14'h1f50, 14'h1ea5, 14'h1dfd, 14'h1d58, 14'h1cb7, 14'h1c1a, 14'h1b7f,
    14'h1ae9, 14'h1a55, 14'h19c5, 14'h1937, 14'h18ad, 14'h1826, 14'h17a1, 14'h171f,
    14'h16a1, 14'h1624, 14'h15ab, 14'h1534, 14'h14c0, 14'h144e, 14'h13df, 14'h1372,
    14'h1307, 14'h129f, 14'h1238, 14'h11d5, 14'h1173, 14'h1113, 14'h10b5, 14'h105a,
    14'h1000, 14'h0fa8, 14'h0f52, 14'h0efe, 14'h0eac, 14'h0e5c, 14'h0e0d, 14'h0dc0,
    14'h0d74, 14'h0d2b, 14'h0ce2, 14'h0c9c, 14'h0c56, 14'h0c13, 14'h0bd1, 14'h0b90,
    14'h0b50, 14'h0b12, 14'h0ad6, 14'h0a9a, 14'h0a60, 14'h0a27, 14'h09ef, 14'h09b9,
    14'h0983, 14'h094f, 14'h091c, 14'h08ea, 14'h08b9, 14'h088a, 14'h085b, 14'h082d,
    14'h0800, 14'h07d4, 14'h07a9, 14'h077f, 14'h0756, 14'h072e, 14'h0706, 14'h06e0,
    14'h06ba, 14'h0695, 14'h0671, 14'h064e, 14'h062b, 14'h0609, 14'h05e8, 14'h05c8,
    14'h05a8, 14'h0589, 14'h056b, 14'h054d, 14'h0530, 14'h0514, 14'h04f8, 14'h04dc,
    14'h04c2, 14'h04a8, 14'h048e, 14'h0475, 14'h045d, 14'h0445, 14'h042d, 14'h0416,
    14'h0400, 14'h03ea, 14'h03d5, 14'h03c0, 14'h03ab, 14'h0397, 14'h0383, 14'h0370,
    14'h035d, 14'h034b, 14'h0339, 14'h0327, 14'h0316, 14'h0305, 14'h02f4, 14'h02e4,
    14'h02d4, 14'h02c5, 14'h02b5, 14'h02a7, 14'h0298, 14'h028a, 14'h027c, 14'h026e,
    14'h0261, 14'h0254, 14'h0247, 14'h023b, 14'h022e, 14'h0222, 14'h0217, 14'h020b,
    14'h0200, 14'h01f5, 14'h01ea, 14'h01e0, 14'h01d6, 14'h01cb, 14'h01c2, 14'h01b8,
    14'h01af, 14'h01a5, 14'h019c, 14'h0193, 14'h018b, 14'h0182, 14'h017a, 14'h0172,
    14'h016a, 14'h0162, 14'h015b, 14'h0153, 14'h014c, 14'h0145, 14'h013e, 14'h0137,
    14'h0130, 14'h012a, 14'h0124, 14'h011d, 14'h0117, 14'h0111, 14'h010b, 14'h0106,
    14'h0100, 14'h00fb, 14'h00f5, 14'h00f0, 14'h00eb, 14'h00e6, 14'h00e1, 14'h00dc,
    14'h00d7, 14'h00d3, 14'h00ce, 14'h00ca, 14'h00c5, 14'h00c1, 14'h00bd, 14'h00b9,
    14'h00b5, 14'h00b1, 14'h00ad, 14'h00aa, 14'h00a6, 14'h00a2, 14'h009f, 14'h009c,
    14'h0098, 14'h0095, 14'h0092, 14'h008f, 14'h008c, 14'h0089, 14'h0086, 14'h0083,
    14'h0080, 14'h007d, 14'h007b, 14'h0078, 14'h0075, 14'h0073, 14'h0070, 14'h006e,
    14'h006c, 14'h0069, 14'h0067, 14'h0065, 14'h0063, 14'h0061, 14'h005f, 14'h005c,
    14'h005b, 14'h0059, 14'h0057, 14'h0055, 14'h0053, 14'h0051, 14'h004f, 14'h004e,
    14'h004c, 14'h004a, 14'h0049, 14'h0047, 14'h0046, 14'h0044, 14'h0043, 14'h0041,
    14'h0040, 14'h003f, 14'h003d, 14'h003c, 14'h003b, 14'h0039, 14'h0038, 14'h0037,
    14'h0036, 14'h0035, 14'h0034, 14'h0032, 14'h0031, 14'h0030, 14'h002f, 14'h002e,
    14'h002d, 14'h002c, 14'h002b, 14'h002a, 14'h0029, 14'h0029, 14'h0028, 14'h0027,
    14'h0026, 14'h0025, 14'h0024, 14'h0024, 14'h0023, 14'h0022, 14'h0021, 14'h0021,
    14'h0020
  };

  localparam int TX_TWIDDLE_DEPTH = 16;
  localparam logic [19:0] TX_TWIDDLE_ROM[TX_TWIDDLE_DEPTH] = '{
    20'h40000, 20'h3efce, 20'h3b79e, 20'h35772, 20'h2d74b, 20'h23b2b, 20'h18b13, 20'h0cb05,
    20'h00300, 20'hf3b05, 20'he7b13, 20'hdcb2b, 20'hd2f4b, 20'hcaf72, 20'hc4f9e, 20'hc17ce
  };

  localparam int POINTS_DEPTH = 4;
  localparam logic [27:0] POINTS_ROM[POINTS_DEPTH] = '{
    28'h0b50000, 28'h00002d4, 28'h0003d2c, 28'hf4b0000
  };

  localparam int USED_BINS_DEPTH = 32;
  localparam logic [0:0] USED_BINS_ROM[USED_BINS_DEPTH] = '{
    1'h0, 1'h1, 1'h1, 1'h1, 1'h1, 1'h1, 1'h1, 1'h1,
    1'h1, 1'h1, 1'h1, 1'h1, 1'h0, 1'h0, 1'h0, 1'h0,
    1'h0, 1'h0, 1'h0, 1'h0, 1'h0, 1'h1, 1'h1, 1'h1,
    1'h1, 1'h1, 1'h1, 1'h1, 1'h1, 1'h1, 1'h1, 1'h1
  };

  localparam int SECTOR_PHASORS_DEPTH = 16;
  localparam logic [9:0] SECTOR_PHASORS_ROM[SECTOR_PHASORS_DEPTH] = '{
    10'h1e0, 10'h1c6, 10'h16b, 10'h0ce, 10'h00f, 10'h34e, 10'h2ab, 10'h246,
    10'h220, 10'h25a, 10'h2b5, 10'h352, 10'h011, 10'h0d2, 10'h175, 10'h1da
  };

  localparam int ARCTANGENTS_DEPTH = 10;
  localparam logic [11:0] ARCTANGENTS_ROM[ARCTANGENTS_DEPTH] = '{
    12'h200, 12'h12e, 12'h0a0, 12'h051, 12'h029, 12'h014, 12'h00a, 12'h005,
    12'h003, 12'h001
  };

  localparam int OSCILLATOR_DEPTH = 512;
  localparam logic [19:0] OSCILLATOR_ROM[OSCILLATOR_DEPTH] = '{
    20'h40000, 20'h403fd, 20'h403fa, 20'h403f7, 20'h403f3, 20'h403f0, 20'h3ffed, 20'h3ffea,
    20'h3ffe7, 20'h3fbe4, 20'h3fbe1, 20'h3fbde, 20'h3f7da, 20'h3f7d7, 20'h3f3d4, 20'h3f3d1,
    20'h3efce, 20'h3ebcb, 20'h3ebc8, 20'h3e7c5, 20'h3e3c2, 20'h3e3bf, 20'h3dfbc, 20'h3dbb9,
    20'h3d7b6, 20'h3d3b3, 20'h3cfb0, 20'h3cbad, 20'h3c7aa, 20'h3c3a7, 20'h3bfa4, 20'h3bba1,
    20'h3b79e, 20'h3af9b, 20'h3ab98, 20'h3a795, 20'h39f93, 20'h39b90, 20'h3978d, 20'h38f8a,
    20'h38b87, 20'h38385, 20'h37f82, 20'h3777f, 20'h3737c, 20'h36b7a, 20'h36377, 20'h35f74,
    20'h35772, 20'h34f6f, 20'h3476d, 20'h33f6a, 20'h33b68, 20'h33365, 20'h32b63, 20'h32360,
    20'h31b5e, 20'h3135b, 20'h30b59, 20'h30356, 20'h2fb54, 20'h2f352, 20'h2e74f, 20'h2df4d,
    20'h2d74b, 20'h2cf49, 20'h2c747, 20'h2bb44, 20'h2b342, 20'h2ab40, 20'h29f3e, 20'h2973c,
    20'h28b3a, 20'h28338, 20'h27736, 20'h26f34, 20'h26332, 20'h25b31, 20'h24f2f, 20'h2472d,
    20'h23b2b, 20'h23329, 20'h22728, 20'h21b26, 20'h21324, 20'h20723, 20'h1fb21, 20'h1ef20,
    20'h1e71e, 20'h1db1d, 20'h1cf1b, 20'h1c31a, 20'h1b719, 20'h1af17, 20'h1a316, 20'h19715,
    20'h18b13, 20'h17f12, 20'h17311, 20'h16710, 20'h15b0f, 20'h14f0e, 20'h1430d, 20'h1370c,
    20'h12b0b, 20'h11f0a, 20'h11309, 20'h10708, 20'h0fb08, 20'h0ef07, 20'h0e306, 20'h0d706,
    20'h0cb05, 20'h0bf04, 20'h0b304, 20'h0a703, 20'h09b03, 20'h08b02, 20'h07f02, 20'h07302,
    20'h06701, 20'h05b01, 20'h04f01, 20'h04300, 20'h03700, 20'h02700, 20'h01b00, 20'h00f00,
    20'h00300, 20'hff700, 20'hfeb00, 20'hfdf00, 20'hfcf00, 20'hfc300, 20'hfb701, 20'hfab01,
    20'hf9f01, 20'hf9302, 20'hf8702, 20'hf7b02, 20'hf6b03, 20'hf5f03, 20'hf5304, 20'hf4704,
    20'hf3b05, 20'hf2f06, 20'hf2306, 20'hf1707, 20'hf0b08, 20'heff08, 20'hef309, 20'hee70a,
    20'hedb0b, 20'hecf0c, 20'hec30d, 20'heb70e, 20'heab0f, 20'he9f10, 20'he9311, 20'he8712,
    20'he7b13, 20'he6f15, 20'he6316, 20'he5717, 20'he4f19, 20'he431a, 20'he371b, 20'he2b1d,
    20'he1f1e, 20'he1720, 20'he0b21, 20'hdff23, 20'hdf324, 20'hdeb26, 20'hddf28, 20'hdd329,
    20'hdcb2b, 20'hdbf2d, 20'hdb72f, 20'hdab31, 20'hda332, 20'hd9734, 20'hd8f36, 20'hd8338,
    20'hd7b3a, 20'hd6f3c, 20'hd673e, 20'hd5b40, 20'hd5342, 20'hd4b44, 20'hd3f47, 20'hd3749,
    20'hd2f4b, 20'hd274d, 20'hd1f4f, 20'hd1352, 20'hd0b54, 20'hd0356, 20'hcfb59, 20'hcf35b,
    20'hceb5e, 20'hce360, 20'hcdb63, 20'hcd365, 20'hccb68, 20'hcc76a, 20'hcbf6d, 20'hcb76f,
    20'hcaf72, 20'hca774, 20'hca377, 20'hc9b7a, 20'hc937c, 20'hc8f7f, 20'hc8782, 20'hc8385,
    20'hc7b87, 20'hc778a, 20'hc6f8d, 20'hc6b90, 20'hc6793, 20'hc5f95, 20'hc5b98, 20'hc579b,
    20'hc4f9e, 20'hc4ba1, 20'hc47a4, 20'hc43a7, 20'hc3faa, 20'hc3bad, 20'hc37b0, 20'hc33b3,
    20'hc2fb6, 20'hc2bb9, 20'hc27bc, 20'hc23bf, 20'hc23c2, 20'hc1fc5, 20'hc1bc8, 20'hc1bcb,
    20'hc17ce, 20'hc13d1, 20'hc13d4, 20'hc0fd7, 20'hc0fda, 20'hc0bde, 20'hc0be1, 20'hc0be4,
    20'hc07e7, 20'hc07ea, 20'hc07ed, 20'hc03f0, 20'hc03f3, 20'hc03f7, 20'hc03fa, 20'hc03fd,
    20'hc0000, 20'hc0003, 20'hc0006, 20'hc0009, 20'hc000d, 20'hc0010, 20'hc0413, 20'hc0416,
    20'hc0419, 20'hc081c, 20'hc081f, 20'hc0822, 20'hc0c26, 20'hc0c29, 20'hc102c, 20'hc102f,
    20'hc1432, 20'hc1835, 20'hc1838, 20'hc1c3b, 20'hc203e, 20'hc2041, 20'hc2444, 20'hc2847,
    20'hc2c4a, 20'hc304d, 20'hc3450, 20'hc3853, 20'hc3c56, 20'hc4059, 20'hc445c, 20'hc485f,
    20'hc4c62, 20'hc5465, 20'hc5868, 20'hc5c6b, 20'hc646d, 20'hc6870, 20'hc6c73, 20'hc7476,
    20'hc7879, 20'hc807b, 20'hc847e, 20'hc8c81, 20'hc9084, 20'hc9886, 20'hca089, 20'hca48c,
    20'hcac8e, 20'hcb491, 20'hcbc93, 20'hcc496, 20'hcc898, 20'hcd09b, 20'hcd89d, 20'hce0a0,
    20'hce8a2, 20'hcf0a5, 20'hcf8a7, 20'hd00aa, 20'hd08ac, 20'hd10ae, 20'hd1cb1, 20'hd24b3,
    20'hd2cb5, 20'hd34b7, 20'hd3cb9, 20'hd48bc, 20'hd50be, 20'hd58c0, 20'hd64c2, 20'hd6cc4,
    20'hd78c6, 20'hd80c8, 20'hd8cca, 20'hd94cc, 20'hda0ce, 20'hda8cf, 20'hdb4d1, 20'hdbcd3,
    20'hdc8d5, 20'hdd0d7, 20'hddcd8, 20'hde8da, 20'hdf0dc, 20'hdfcdd, 20'he08df, 20'he14e0,
    20'he1ce2, 20'he28e3, 20'he34e5, 20'he40e6, 20'he4ce7, 20'he54e9, 20'he60ea, 20'he6ceb,
    20'he78ed, 20'he84ee, 20'he90ef, 20'he9cf0, 20'hea8f1, 20'heb4f2, 20'hec0f3, 20'heccf4,
    20'hed8f5, 20'hee4f6, 20'hef0f7, 20'hefcf8, 20'hf08f8, 20'hf14f9, 20'hf20fa, 20'hf2cfa,
    20'hf38fb, 20'hf44fc, 20'hf50fc, 20'hf5cfd, 20'hf68fd, 20'hf78fe, 20'hf84fe, 20'hf90fe,
    20'hf9cff, 20'hfa8ff, 20'hfb4ff, 20'hfc100, 20'hfcd00, 20'hfdd00, 20'hfe900, 20'hff500,
    20'h00100, 20'h00d00, 20'h01900, 20'h02500, 20'h03500, 20'h04100, 20'h04cff, 20'h058ff,
    20'h064ff, 20'h070fe, 20'h07cfe, 20'h088fe, 20'h098fd, 20'h0a4fd, 20'h0b0fc, 20'h0bcfc,
    20'h0c8fb, 20'h0d4fa, 20'h0e0fa, 20'h0ecf9, 20'h0f8f8, 20'h104f8, 20'h110f7, 20'h11cf6,
    20'h128f5, 20'h134f4, 20'h140f3, 20'h14cf2, 20'h158f1, 20'h164f0, 20'h170ef, 20'h17cee,
    20'h188ed, 20'h194eb, 20'h1a0ea, 20'h1ace9, 20'h1b4e7, 20'h1c0e6, 20'h1cce5, 20'h1d8e3,
    20'h1e4e2, 20'h1ece0, 20'h1f8df, 20'h204dd, 20'h210dc, 20'h218da, 20'h224d8, 20'h230d7,
    20'h238d5, 20'h244d3, 20'h24cd1, 20'h258cf, 20'h260ce, 20'h26ccc, 20'h274ca, 20'h280c8,
    20'h288c6, 20'h294c4, 20'h29cc2, 20'h2a8c0, 20'h2b0be, 20'h2b8bc, 20'h2c4b9, 20'h2ccb7,
    20'h2d4b5, 20'h2dcb3, 20'h2e4b1, 20'h2f0ae, 20'h2f8ac, 20'h300aa, 20'h308a7, 20'h310a5,
    20'h318a2, 20'h320a0, 20'h3289d, 20'h3309b, 20'h33898, 20'h33c96, 20'h34493, 20'h34c91,
    20'h3548e, 20'h35c8c, 20'h36089, 20'h36886, 20'h37084, 20'h37481, 20'h37c7e, 20'h3807b,
    20'h38879, 20'h38c76, 20'h39473, 20'h39870, 20'h39c6d, 20'h3a46b, 20'h3a868, 20'h3ac65,
    20'h3b462, 20'h3b85f, 20'h3bc5c, 20'h3c059, 20'h3c456, 20'h3c853, 20'h3cc50, 20'h3d04d,
    20'h3d44a, 20'h3d847, 20'h3dc44, 20'h3e041, 20'h3e03e, 20'h3e43b, 20'h3e838, 20'h3e835,
    20'h3ec32, 20'h3f02f, 20'h3f02c, 20'h3f429, 20'h3f426, 20'h3f822, 20'h3f81f, 20'h3f81c,
    20'h3fc19, 20'h3fc16, 20'h3fc13, 20'h40010, 20'h4000d, 20'h40009, 20'h40006, 20'h40003
  };

  localparam int SYNC_TWIDDLE_DEPTH = 16;
  localparam logic [13:0] SYNC_TWIDDLE_ROM[SYNC_TWIDDLE_DEPTH] = '{
    14'h1000, 14'h0ffa, 14'h0f74, 14'h0dee, 14'h0be9, 14'h0965, 14'h0662, 14'h0361,
    14'h0060, 14'h3d61, 14'h3a62, 14'h3765, 14'h34e9, 14'h32ee, 14'h3174, 14'h30fa
  };

  localparam int COSINE_DEPTH = 257;
  localparam logic [13:0] COSINE_ROM[COSINE_DEPTH] = '{
    14'h0800, 14'h0800, 14'h0800, 14'h0800, 14'h07ff, 14'h07ff, 14'h07ff, 14'h07fe,
    14'h07fe, 14'h07fd, 14'h07fc, 14'h07fb, 14'h07fa, 14'h07f9, 14'h07f8, 14'h07f7,
    14'h07f6, 14'h07f5, 14'h07f4, 14'h07f2, 14'h07f1, 14'h07ef, 14'h07ed, 14'h07ec,
    14'h07ea, 14'h07e8, 14'h07e6, 14'h07e4, 14'h07e2, 14'h07e0, 14'h07dd, 14'h07db,
    14'h07d9, 14'h07d6, 14'h07d4, 14'h07d1, 14'h07ce, 14'h07cb, 14'h07c9, 14'h07c6,
    14'h07c3, 14'h07c0, 14'h07bc, 14'h07b9, 14'h07b6, 14'h07b2, 14'h07af, 14'h07ab,
    14'h07a8, 14'h07a4, 14'h07a0, 14'h079d, 14'h0799, 14'h0795, 14'h0791, 14'h078c,
    14'h0788, 14'h0784, 14'h0780, 14'h077b, 14'h0777, 14'h0772, 14'h076e, 14'h0769,
    14'h0764, 14'h075f, 14'h075a, 14'h0755, 14'h0750, 14'h074b, 14'h0746, 14'h0741,
    14'h073b, 14'h0736, 14'h0730, 14'h072b, 14'h0725, 14'h0720, 14'h071a, 14'h0714,
    14'h070e, 14'h0708, 14'h0702, 14'h06fc, 14'h06f6, 14'h06f0, 14'h06e9, 14'h06e3,
    14'h06dd, 14'h06d6, 14'h06d0, 14'h06c9, 14'h06c2, 14'h06bc, 14'h06b5, 14'h06ae,
    14'h06a7, 14'h06a0, 14'h0699, 14'h0692, 14'h068a, 14'h0683, 14'h067c, 14'h0674,
    14'h066d, 14'h0665, 14'h065e, 14'h0656, 14'h064f, 14'h0647, 14'h063f, 14'h0637,
    14'h062f, 14'h0627, 14'h061f, 14'h0617, 14'h060f, 14'h0607, 14'h05fe, 14'h05f6,
    14'h05ed, 14'h05e5, 14'h05dc, 14'h05d4, 14'h05cb, 14'h05c3, 14'h05ba, 14'h05b1,
    14'h05a8, 14'h059f, 14'h0596, 14'h058d, 14'h0584, 14'h057b, 14'h0572, 14'h0569,
    14'h055f, 14'h0556, 14'h054d, 14'h0543, 14'h053a, 14'h0530, 14'h0527, 14'h051d,
    14'h0513, 14'h0509, 14'h0500, 14'h04f6, 14'h04ec, 14'h04e2, 14'h04d8, 14'h04ce,
    14'h04c4, 14'h04ba, 14'h04b0, 14'h04a6, 14'h049b, 14'h0491, 14'h0487, 14'h047c,
    14'h0472, 14'h0467, 14'h045d, 14'h0452, 14'h0448, 14'h043d, 14'h0432, 14'h0428,
    14'h041d, 14'h0412, 14'h0407, 14'h03fc, 14'h03f1, 14'h03e7, 14'h03dc, 14'h03d0,
    14'h03c5, 14'h03ba, 14'h03af, 14'h03a4, 14'h0399, 14'h038e, 14'h0382, 14'h0377,
    14'h036c, 14'h0360, 14'h0355, 14'h0349, 14'h033e, 14'h0332, 14'h0327, 14'h031b,
    14'h0310, 14'h0304, 14'h02f8, 14'h02ed, 14'h02e1, 14'h02d5, 14'h02ca, 14'h02be,
    14'h02b2, 14'h02a6, 14'h029a, 14'h028e, 14'h0282, 14'h0276, 14'h026b, 14'h025f,
    14'h0253, 14'h0246, 14'h023a, 14'h022e, 14'h0222, 14'h0216, 14'h020a, 14'h01fe,
    14'h01f2, 14'h01e5, 14'h01d9, 14'h01cd, 14'h01c1, 14'h01b4, 14'h01a8, 14'h019c,
    14'h0190, 14'h0183, 14'h0177, 14'h016b, 14'h015e, 14'h0152, 14'h0145, 14'h0139,
    14'h012d, 14'h0120, 14'h0114, 14'h0107, 14'h00fb, 14'h00ee, 14'h00e2, 14'h00d5,
    14'h00c9, 14'h00bc, 14'h00b0, 14'h00a3, 14'h0097, 14'h008a, 14'h007e, 14'h0071,
    14'h0064, 14'h0058, 14'h004b, 14'h003f, 14'h0032, 14'h0026, 14'h0019, 14'h000d,
    14'h0000
  };

  localparam int POWER_OF_TWO_DEPTH = 128;
  localparam logic [13:0] POWER_OF_TWO_ROM[POWER_OF_TWO_DEPTH] = '{
    14'h0800, 14'h080b, 14'h0816, 14'h0822, 14'h082d, 14'h0838, 14'h0844, 14'h084f,
    14'h085b, 14'h0866, 14'h0872, 14'h087e, 14'h088a, 14'h0895, 14'h08a1, 14'h08ad,
    14'h08b9, 14'h08c5, 14'h08d2, 14'h08de, 14'h08ea, 14'h08f7, 14'h0903, 14'h0910,
    14'h091c, 14'h0929, 14'h0936, 14'h0942, 14'h094f, 14'h095c, 14'h0969, 14'h0976,
    14'h0983, 14'h0991, 14'h099e, 14'h09ab, 14'h09b9, 14'h09c6, 14'h09d4, 14'h09e2,
    14'h09ef, 14'h09fd, 14'h0a0b, 14'h0a19, 14'h0a27, 14'h0a35, 14'h0a43, 14'h0a52,
    14'h0a60, 14'h0a6e, 14'h0a7d, 14'h0a8b, 14'h0a9a, 14'h0aa9, 14'h0ab8, 14'h0ac7,
    14'h0ad6, 14'h0ae5, 14'h0af4, 14'h0b03, 14'h0b12, 14'h0b22, 14'h0b31, 14'h0b41,
    14'h0b50, 14'h0b60, 14'h0b70, 14'h0b80, 14'h0b90, 14'h0ba0, 14'h0bb0, 14'h0bc0,
    14'h0bd1, 14'h0be1, 14'h0bf1, 14'h0c02, 14'h0c13, 14'h0c24, 14'h0c34, 14'h0c45,
    14'h0c56, 14'h0c68, 14'h0c79, 14'h0c8a, 14'h0c9c, 14'h0cad, 14'h0cbf, 14'h0cd0,
    14'h0ce2, 14'h0cf4, 14'h0d06, 14'h0d18, 14'h0d2b, 14'h0d3d, 14'h0d4f, 14'h0d62,
    14'h0d74, 14'h0d87, 14'h0d9a, 14'h0dad, 14'h0dc0, 14'h0dd3, 14'h0de6, 14'h0df9,
    14'h0e0d, 14'h0e20, 14'h0e34, 14'h0e48, 14'h0e5c, 14'h0e70, 14'h0e84, 14'h0e98,
    14'h0eac, 14'h0ec0, 14'h0ed5, 14'h0eea, 14'h0efe, 14'h0f13, 14'h0f28, 14'h0f3d,
    14'h0f52, 14'h0f68, 14'h0f7d, 14'h0f93, 14'h0fa8, 14'h0fbe, 14'h0fd4, 14'h0fea
  };

  localparam int FINE_LOGARITHM_DEPTH = 128;
  localparam logic [7:0] FINE_LOGARITHM_ROM[FINE_LOGARITHM_DEPTH] = '{
    8'h01, 8'h02, 8'h04, 8'h05, 8'h06, 8'h08, 8'h09, 8'h0b,
    8'h0c, 8'h0d, 8'h0f, 8'h10, 8'h11, 8'h13, 8'h14, 8'h15,
    8'h16, 8'h18, 8'h19, 8'h1a, 8'h1b, 8'h1d, 8'h1e, 8'h1f,
    8'h20, 8'h22, 8'h23, 8'h24, 8'h25, 8'h26, 8'h27, 8'h29,
    8'h2a, 8'h2b, 8'h2c, 8'h2d, 8'h2e, 8'h2f, 8'h31, 8'h32,
    8'h33, 8'h34, 8'h35, 8'h36, 8'h37, 8'h38, 8'h39, 8'h3a,
    8'h3b, 8'h3c, 8'h3d, 8'h3e, 8'h3f, 8'h40, 8'h42, 8'h43,
    8'h44, 8'h45, 8'h46, 8'h46, 8'h47, 8'h48, 8'h49, 8'h4a,
    8'h4b, 8'h4c, 8'h4d, 8'h4e, 8'h4f, 8'h50, 8'h51, 8'h52,
    8'h53, 8'h54, 8'h55, 8'h56, 8'h57, 8'h57, 8'h58, 8'h59,
    8'h5a, 8'h5b, 8'h5c, 8'h5d, 8'h5e, 8'h5e, 8'h5f, 8'h60,
    8'h61, 8'h62, 8'h63, 8'h64, 8'h64, 8'h65, 8'h66, 8'h67,
    8'h68, 8'h69, 8'h69, 8'h6a, 8'h6b, 8'h6c, 8'h6d, 8'h6d,
    8'h6e, 8'h6f, 8'h70, 8'h71, 8'h71, 8'h72, 8'h73, 8'h74,
    8'h74, 8'h75, 8'h76, 8'h77, 8'h78, 8'h78, 8'h79, 8'h7a,
    8'h7b, 8'h7b, 8'h7c, 8'h7d, 8'h7d, 8'h7e, 8'h7f, 8'h80
  };

  localparam int WINDOW_DEPTH = 1;
  localparam logic [35:0] WINDOW_ROM[WINDOW_DEPTH] = '{
    36'h1c9a955fe
  };

  localparam int CHECK_BITS_DEPTH = 5;
  localparam logic [6:0] CHECK_BITS_ROM[CHECK_BITS_DEPTH] = '{
    7'h00, 7'h01, 7'h02, 7'h04, 7'h05
  };

endpackage
// verilator lint_on UNUSEDPARAM
