// Written by `blindrx vectors`. To change it, change the config and write the set again.
`ifndef BLINDRX_LEVEL
`define BLINDRX_LEVEL
`endif
`ifndef BLINDRX_LOCK
`define BLINDRX_LOCK
`endif
`ifndef BLINDRX_FRAME_MARKER
`define BLINDRX_FRAME_MARKER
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

  localparam int FRAMES = 4;
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 6;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 192;
  localparam int PAYLOAD_BITS = 94;
  localparam int TAPS = 3;
  localparam int INIT = 0;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 2;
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
  localparam int BIN_WIDTH = 16;
  localparam int BIN_FRAC = 10;
  localparam format_t BIN_FORMAT = '{BIN_WIDTH, BIN_FRAC, HALF_UP, SATURATE};
  localparam int POWER_WIDTH = 18;
  localparam int POWER_FRAC = 9;
  localparam format_t POWER_FORMAT = '{POWER_WIDTH, POWER_FRAC, HALF_UP, SATURATE};
  localparam int GAIN_WIDTH = 14;
  localparam int GAIN_FRAC = 9;
  localparam format_t GAIN_FORMAT = '{GAIN_WIDTH, GAIN_FRAC, HALF_UP, SATURATE};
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
  localparam int MEAN_EXPONENT = -2;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 16;
  localparam longint PHASE_MARGIN = 64'sd28;
  // Added to the addresses of NOISE and GAIN, in sixteenths of an octave.
  localparam int NOISE_OFFSET = -94;
  localparam int POWER_OFFSET = -105;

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

  localparam int INTERLEAVER_DEPTH = 192;
  localparam logic [7:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    8'h7e, 8'h74, 8'h95, 8'h85, 8'h3c, 8'hbb, 8'h73, 8'h4b,
    8'hab, 8'h8d, 8'h02, 8'h9e, 8'h4d, 8'h56, 8'h90, 8'h4a,
    8'h0a, 8'h8e, 8'h2c, 8'hb1, 8'h1f, 8'h07, 8'h7b, 8'h38,
    8'hb4, 8'ha1, 8'h8f, 8'h48, 8'ha7, 8'h9c, 8'h12, 8'h89,
    8'h71, 8'h43, 8'h36, 8'ha0, 8'h96, 8'h44, 8'h28, 8'h8c,
    8'h09, 8'h19, 8'h63, 8'h77, 8'h20, 8'haa, 8'h82, 8'h60,
    8'hb0, 8'hbc, 8'h7c, 8'h69, 8'h16, 8'h54, 8'hb7, 8'h99,
    8'h2b, 8'h72, 8'h98, 8'h6a, 8'h14, 8'h40, 8'h1d, 8'h05,
    8'h25, 8'hae, 8'h7d, 8'h81, 8'h76, 8'h31, 8'h5b, 8'h70,
    8'h52, 8'h06, 8'hb9, 8'h79, 8'h18, 8'h3d, 8'h39, 8'h1e,
    8'h91, 8'h75, 8'h80, 8'h8b, 8'h61, 8'h6c, 8'h45, 8'h2d,
    8'h53, 8'hbf, 8'h27, 8'h6f, 8'h94, 8'h2e, 8'hba, 8'h92,
    8'h86, 8'hac, 8'h0f, 8'ha8, 8'h66, 8'h32, 8'h5f, 8'h64,
    8'h9f, 8'h9b, 8'h34, 8'h9d, 8'h33, 8'h3b, 8'h5d, 8'h59,
    8'h1a, 8'h49, 8'ha5, 8'haf, 8'h4c, 8'h9a, 8'had, 8'ha9,
    8'hbd, 8'h17, 8'hbe, 8'h15, 8'h1c, 8'h57, 8'h13, 8'h62,
    8'hb2, 8'h00, 8'h23, 8'h0c, 8'h5e, 8'h3a, 8'h3e, 8'h2f,
    8'h1b, 8'h6b, 8'h78, 8'h30, 8'h0e, 8'h2a, 8'h21, 8'h83,
    8'h97, 8'h5c, 8'h01, 8'hb3, 8'h87, 8'h37, 8'h51, 8'h26,
    8'h4f, 8'h84, 8'h10, 8'h65, 8'h7f, 8'ha2, 8'h6e, 8'h0d,
    8'h50, 8'hb8, 8'h35, 8'h67, 8'h29, 8'h11, 8'h88, 8'h3f,
    8'h42, 8'hb5, 8'h03, 8'h4e, 8'h24, 8'h08, 8'ha6, 8'ha3,
    8'h0b, 8'h8a, 8'h7a, 8'ha4, 8'h04, 8'h55, 8'h46, 8'h68,
    8'h58, 8'h93, 8'h22, 8'h6d, 8'hb6, 8'h5a, 8'h47, 8'h41
  };

  localparam int DEINTERLEAVER_DEPTH = 192;
  localparam logic [7:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    8'h81, 8'h92, 8'h0a, 8'haa, 8'hb4, 8'h3f, 8'h49, 8'h15,
    8'had, 8'h28, 8'h10, 8'hb0, 8'h83, 8'h9f, 8'h8c, 8'h62,
    8'h9a, 8'ha5, 8'h1e, 8'h7e, 8'h3c, 8'h7b, 8'h34, 8'h79,
    8'h4c, 8'h29, 8'h70, 8'h88, 8'h7c, 8'h3e, 8'h4f, 8'h14,
    8'h2c, 8'h8e, 8'hba, 8'h82, 8'hac, 8'h40, 8'h97, 8'h5a,
    8'h26, 8'ha4, 8'h8d, 8'h38, 8'h12, 8'h57, 8'h5d, 8'h87,
    8'h8b, 8'h45, 8'h65, 8'h6c, 8'h6a, 8'ha2, 8'h22, 8'h95,
    8'h17, 8'h4e, 8'h85, 8'h6d, 8'h04, 8'h4d, 8'h86, 8'ha7,
    8'h3d, 8'hbf, 8'ha8, 8'h21, 8'h25, 8'h56, 8'hb6, 8'hbe,
    8'h1b, 8'h71, 8'h0f, 8'h07, 8'h74, 8'h0c, 8'hab, 8'h98,
    8'ha0, 8'h96, 8'h48, 8'h58, 8'h35, 8'hb5, 8'h0d, 8'h7d,
    8'hb8, 8'h6f, 8'hbd, 8'h46, 8'h91, 8'h6e, 8'h84, 8'h66,
    8'h2f, 8'h54, 8'h7f, 8'h2a, 8'h67, 8'h9b, 8'h64, 8'ha3,
    8'hb7, 8'h33, 8'h3b, 8'h89, 8'h55, 8'hbb, 8'h9e, 8'h5b,
    8'h47, 8'h20, 8'h39, 8'h06, 8'h01, 8'h51, 8'h44, 8'h2b,
    8'h8a, 8'h4b, 8'hb2, 8'h16, 8'h32, 8'h42, 8'h00, 8'h9c,
    8'h52, 8'h43, 8'h2e, 8'h8f, 8'h99, 8'h03, 8'h60, 8'h94,
    8'ha6, 8'h1f, 8'hb1, 8'h53, 8'h27, 8'h09, 8'h11, 8'h1a,
    8'h0e, 8'h50, 8'h5f, 8'hb9, 8'h5c, 8'h02, 8'h24, 8'h90,
    8'h3a, 8'h37, 8'h75, 8'h69, 8'h1d, 8'h6b, 8'h0b, 8'h68,
    8'h23, 8'h19, 8'h9d, 8'haf, 8'hb3, 8'h72, 8'hae, 8'h1c,
    8'h63, 8'h77, 8'h2d, 8'h08, 8'h61, 8'h76, 8'h41, 8'h73,
    8'h30, 8'h13, 8'h80, 8'h93, 8'h18, 8'ha9, 8'hbc, 8'h36,
    8'ha1, 8'h4a, 8'h5e, 8'h05, 8'h31, 8'h78, 8'h7a, 8'h59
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
