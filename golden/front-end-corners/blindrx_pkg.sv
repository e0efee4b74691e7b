// Written by `blindrx vectors`. To change it, change the config and write the set again.
`ifndef BLINDRX_LEVEL
`define BLINDRX_LEVEL
`endif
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
  localparam int SUBCARRIERS = 16;
  localparam int SYMBOLS = 1;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 32;
  localparam int PAYLOAD_BITS = 14;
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
  localparam int LLR_FRAC = 4;
  localparam format_t LLR_FORMAT = '{LLR_WIDTH, LLR_FRAC, FLOOR, SATURATE};
  localparam int METRIC_WIDTH = 10;
  localparam int METRIC_FRAC = 4;
  localparam format_t METRIC_FORMAT = '{METRIC_WIDTH, METRIC_FRAC, HALF_UP, SATURATE};
  localparam int EXTRINSIC_WIDTH = 8;
  localparam int EXTRINSIC_FRAC = 2;
  localparam format_t EXTRINSIC_FORMAT = '{EXTRINSIC_WIDTH, EXTRINSIC_FRAC, HALF_UP, SATURATE};
  localparam int BIN_WIDTH = 7;
  localparam int BIN_FRAC = 5;
  localparam format_t BIN_FORMAT = '{BIN_WIDTH, BIN_FRAC, HALF_EVEN, SATURATE};
  localparam int POWER_WIDTH = 7;
  localparam int POWER_FRAC = 5;
  localparam format_t POWER_FORMAT = '{POWER_WIDTH, POWER_FRAC, HALF_AWAY, WRAP};
  localparam int GAIN_WIDTH = 5;
  localparam int GAIN_FRAC = 4;
  localparam format_t GAIN_FORMAT = '{GAIN_WIDTH, GAIN_FRAC, FLOOR, SATURATE};
  localparam int SCORE_WIDTH = 4;
  localparam int SCORE_FRAC = 2;
  localparam format_t SCORE_FORMAT = '{SCORE_WIDTH, SCORE_FRAC, HALF_UP, SATURATE};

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
  localparam int EVIDENCE_WIDTH = 13;
  localparam longint PHASE_MARGIN = 64'sd111;
  // Added to the addresses of NOISE and GAIN, in sixteenths of an octave.
  localparam int NOISE_OFFSET = -49;
  localparam int POWER_OFFSET = -64;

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

  localparam int INTERLEAVER_DEPTH = 32;
  localparam logic [4:0] INTERLEAVER_ROM[INTERLEAVER_DEPTH] = '{
    5'h19, 5'h0d, 5'h02, 5'h0c, 5'h18, 5'h1f, 5'h14, 5'h15,
    5'h09, 5'h0e, 5'h1b, 5'h16, 5'h1c, 5'h06, 5'h0b, 5'h03,
    5'h12, 5'h13, 5'h1a, 5'h04, 5'h10, 5'h07, 5'h0a, 5'h1d,
    5'h08, 5'h11, 5'h1e, 5'h05, 5'h0f, 5'h00, 5'h17, 5'h01
  };

  localparam int DEINTERLEAVER_DEPTH = 32;
  localparam logic [4:0] DEINTERLEAVER_ROM[DEINTERLEAVER_DEPTH] = '{
    5'h1d, 5'h1f, 5'h02, 5'h0f, 5'h13, 5'h1b, 5'h0d, 5'h15,
    5'h18, 5'h08, 5'h16, 5'h0e, 5'h03, 5'h01, 5'h09, 5'h1c,
    5'h14, 5'h19, 5'h10, 5'h11, 5'h06, 5'h07, 5'h0b, 5'h1e,
    5'h04, 5'h00, 5'h12, 5'h0a, 5'h0c, 5'h17, 5'h1a, 5'h05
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

  localparam int GAIN_DEPTH = 97;
  localparam logic [4:0] GAIN_ROM[GAIN_DEPTH] = '{
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f, 5'h0f,
    5'h0f, 5'h0f, 5'h0f, 5'h0e, 5'h0e, 5'h0e, 5'h0e, 5'h0d,
    5'h0d, 5'h0d, 5'h0c, 5'h0c, 5'h0c, 5'h0c, 5'h0b, 5'h0b,
    5'h0b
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
