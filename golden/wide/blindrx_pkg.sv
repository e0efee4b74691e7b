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
  localparam int SYMBOLS = 3;
  localparam int PREFIX = 2;
  localparam int ORDER = 4;
  localparam int GRAY = 1;
  localparam int CODE_MEMORY = 2;
  localparam int CODED_BITS = 96;
  localparam int PAYLOAD_BITS = 46;
  localparam int TAPS = 3;
  localparam int INIT = 0;
  localparam int INITIAL_ITERATIONS = 3;
  localparam int TURBO_ITERATIONS = 2;
  localparam int EM_PER_TURBO = 2;
  localparam int GENERATOR_0 = 'o5;
  localparam int GENERATOR_1 = 'o7;

  localparam int ADC_WIDTH = 32;
  localparam int ADC_FRAC = 29;
  localparam format_t ADC_FORMAT = '{ADC_WIDTH, ADC_FRAC, HALF_EVEN, SATURATE};
  localparam int TWIDDLE_WIDTH = 31;
  localparam int TWIDDLE_FRAC = 29;
  localparam format_t TWIDDLE_FORMAT = '{TWIDDLE_WIDTH, TWIDDLE_FRAC, HALF_EVEN, SATURATE};
  localparam int FFT_WIDTH = 32;
  localparam int FFT_FRAC = 28;
  localparam format_t FFT_FORMAT = '{FFT_WIDTH, FFT_FRAC, HALF_EVEN, SATURATE};
  localparam int SPECTRUM_WIDTH = 31;
  localparam int SPECTRUM_FRAC = 28;
  localparam format_t SPECTRUM_FORMAT = '{SPECTRUM_WIDTH, SPECTRUM_FRAC, HALF_EVEN, SATURATE};
  localparam int INV_NOISE_WIDTH = 32;
  localparam int INV_NOISE_FRAC = 21;
  localparam format_t INV_NOISE_FORMAT = '{INV_NOISE_WIDTH, INV_NOISE_FRAC, HALF_EVEN, SATURATE};
  localparam int WEIGHT_WIDTH = 32;
  localparam int WEIGHT_FRAC = 19;
  localparam format_t WEIGHT_FORMAT = '{WEIGHT_WIDTH, WEIGHT_FRAC, HALF_EVEN, SATURATE};
  localparam int POSTERIOR_WIDTH = 31;
  localparam int POSTERIOR_FRAC = 25;
  localparam format_t POSTERIOR_FORMAT = '{POSTERIOR_WIDTH, POSTERIOR_FRAC, HALF_EVEN, SATURATE};
  localparam int SOFT_WIDTH = 32;
  localparam int SOFT_FRAC = 30;
  localparam format_t SOFT_FORMAT = '{SOFT_WIDTH, SOFT_FRAC, HALF_EVEN, SATURATE};
  localparam int SUM_WIDTH = 32;
  localparam int SUM_FRAC = 28;
  localparam format_t SUM_FORMAT = '{SUM_WIDTH, SUM_FRAC, HALF_EVEN, SATURATE};
  localparam int UPDATE_WIDTH = 31;
  localparam int UPDATE_FRAC = 28;
  localparam format_t UPDATE_FORMAT = '{UPDATE_WIDTH, UPDATE_FRAC, HALF_EVEN, SATURATE};
  localparam int BASIS_WIDTH = 32;
  localparam int BASIS_FRAC = 30;
  localparam format_t BASIS_FORMAT = '{BASIS_WIDTH, BASIS_FRAC, HALF_EVEN, SATURATE};
  localparam int TAP_WIDTH = 32;
  localparam int TAP_FRAC = 31;
  localparam format_t TAP_FORMAT = '{TAP_WIDTH, TAP_FRAC, HALF_EVEN, SATURATE};
  localparam int CHANNEL_WIDTH = 32;
  localparam int CHANNEL_FRAC = 29;
  localparam format_t CHANNEL_FORMAT = '{CHANNEL_WIDTH, CHANNEL_FRAC, HALF_EVEN, SATURATE};
  localparam int LLR_WIDTH = 30;
  localparam int LLR_FRAC = 22;
  localparam format_t LLR_FORMAT = '{LLR_WIDTH, LLR_FRAC, HALF_EVEN, SATURATE};
  localparam int METRIC_WIDTH = 32;
  localparam int METRIC_FRAC = 22;
  localparam format_t METRIC_FORMAT = '{METRIC_WIDTH, METRIC_FRAC, HALF_UP, SATURATE};
  localparam int EXTRINSIC_WIDTH = 32;
  localparam int EXTRINSIC_FRAC = 22;
  localparam format_t EXTRINSIC_FORMAT = '{EXTRINSIC_WIDTH, EXTRINSIC_FRAC, HALF_EVEN, SATURATE};

  // Bit s is set where FFT stage s halves its outputs.
  localparam int FFT_HALVING = 'b1010;
  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).
  localparam int FFT_GAIN = 1;
  localparam int FFT_GAIN_FRAC = 0;
  localparam int FFT_EXPONENT = 0;
  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).
  localparam int MEAN_GAIN = 715827883;
  localparam int MEAN_EXPONENT = -1;
  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.
  localparam int EVIDENCE_WIDTH = 37;
  localparam longint PHASE_MARGIN = 64'sd28973226;

  localparam int TWIDDLE_DEPTH = 8;
  localparam logic [61:0] TWIDDLE_ROM[TWIDDLE_DEPTH] = '{
    62'h1000000000000000, 62'h0ec835e7f3c10ead, 62'h0b504f33695f619a, 62'h061f78a9e26f9431, 62'h0000000060000000, 62'h39e08756e26f9431, 62'h34afb0cd695f619a, 62'h3137ca18f3c10ead
  };

  localparam int BASIS_DEPTH = 16;
  localparam logic [63:0] BASIS_ROM[BASIS_DEPTH] = '{
    64'h4000000000000000, 64'h3b20d79ee7821d59, 64'h2d413ccdd2bec333, 64'h187de2a7c4df2862, 64'h00000000c0000000, 64'he7821d59c4df2862, 64'hd2bec333d2bec333, 64'hc4df2862e7821d59,
    64'hc000000000000000, 64'hc4df2862187de2a7, 64'hd2bec3332d413ccd, 64'he7821d593b20d79e, 64'h0000000040000000, 64'h187de2a73b20d79e, 64'h2d413ccd2d413ccd, 64'h3b20d79e187de2a7
  };

  localparam int TANH_ADDRESS_FRAC = 6;
  localparam int TANH_DEPTH = 1025;
  localparam logic [31:0] TANH_ROM[TANH_DEPTH] = '{
    32'h00000000, 32'h007fff55, 32'h00fffaab, 32'h017fee01, 32'h01ffd55a, 32'h027facb8, 32'h02ff7020, 32'h037f1b9b,
    32'h03feab33, 32'h047e1af6, 32'h04fd66f5, 32'h057c8b48, 32'h05fb8409, 32'h067a4d5a, 32'h06f8e361, 32'h0777424b,
    32'h07f5664b, 32'h08734b9d, 32'h08f0ee83, 32'h096e4b47, 32'h09eb5e3e, 32'h0a6823c2, 32'h0ae49839, 32'h0b60b813,
    32'h0bdc7fc8, 32'h0c57ebdd, 32'h0cd2f8df, 32'h0d4da369, 32'h0dc7e821, 32'h0e41c3b6, 32'h0ebb32e8, 32'h0f34327f,
    32'h0facbf53, 32'h1024d648, 32'h109c744f, 32'h11139668, 32'h118a399e, 32'h12005b0f, 32'h1275f7e2, 32'h12eb0d50,
    32'h135f98a1, 32'h13d3972a, 32'h14470650, 32'h14b9e388, 32'h152c2c56, 32'h159dde4e, 32'h160ef712, 32'h167f7457,
    32'h16ef53df, 32'h175e937d, 32'h17cd3116, 32'h183b2a9d, 32'h18a87e15, 32'h19152993, 32'h19812b3b, 32'h19ec8142,
    32'h1a5729ee, 32'h1ac12394, 32'h1b2a6c99, 32'h1b930374, 32'h1bfae6ac, 32'h1c6214d6, 32'h1cc88c99, 32'h1d2e4cad,
    32'h1d9353d7, 32'h1df7a0f0, 32'h1e5b32dc, 32'h1ebe0893, 32'h1f20211a, 32'h1f817b87, 32'h1fe216fd, 32'h2041f2b1,
    32'h20a10de6, 32'h20ff67ed, 32'h215d0026, 32'h21b9d602, 32'h2215e8fc, 32'h227138a1, 32'h22cbc48a, 32'h23258c60,
    32'h237e8fd5, 32'h23d6ceaf, 32'h242e48bb, 32'h2484fdd8, 32'h24daedee, 32'h253018f5, 32'h25847eed, 32'h25d81fe7,
    32'h262afbfd, 32'h267d1356, 32'h26ce6622, 32'h271ef4a0, 32'h276ebf18, 32'h27bdc5db, 32'h280c0949, 32'h285989c8,
    32'h28a647cb, 32'h28f243cc, 32'h293d7e51, 32'h2987f7e9, 32'h29d1b12b, 32'h2a1aaab8, 32'h2a62e538, 32'h2aaa615e,
    32'h2af11fe2, 32'h2b372186, 32'h2b7c6714, 32'h2bc0f15c, 32'h2c04c135, 32'h2c47d77f, 32'h2c8a351f, 32'h2ccbdb01,
    32'h2d0cca17, 32'h2d4d035a, 32'h2d8c87c7, 32'h2dcb5863, 32'h2e097637, 32'h2e46e251, 32'h2e839dc4, 32'h2ebfa9a9,
    32'h2efb071c, 32'h2f35b73f, 32'h2f6fbb36, 32'h2fa9142a, 32'h2fe1c34a, 32'h3019c9c4, 32'h305128cd, 32'h3087e19b,
    32'h30bdf56a, 32'h30f36576, 32'h312832fe, 32'h315c5f44, 32'h318feb8d, 32'h31c2d920, 32'h31f52945, 32'h3226dd45,
    32'h3257f66e, 32'h3288760d, 32'h32b85d70, 32'h32e7ade9, 32'h331668c7, 32'h33448f5e, 32'h33722301, 32'h339f2502,
    32'h33cb96b7, 32'h33f77975, 32'h3422ce8f, 32'h344d975c, 32'h3477d531, 32'h34a18962, 32'h34cab546, 32'h34f35a32,
    32'h351b7978, 32'h3543146f, 32'h356a2c69, 32'h3590c2b9, 32'h35b6d8b2, 32'h35dc6fa4, 32'h360188e1, 32'h362625b8,
    32'h364a4777, 32'h366def6b, 32'h36911ee2, 32'h36b3d725, 32'h36d6197e, 32'h36f7e735, 32'h37194191, 32'h373a29d6,
    32'h375aa149, 32'h377aa92b, 32'h379a42bc, 32'h37b96f3b, 32'h37d82fe4, 32'h37f685f1, 32'h3814729c, 32'h3831f71c,
    32'h384f14a5, 32'h386bcc6b, 32'h38881f9d, 32'h38a40f6c, 32'h38bf9d03, 32'h38dac98d, 32'h38f59633, 32'h3910041a,
    32'h392a1467, 32'h3943c83a, 32'h395d20b4, 32'h39761ef2, 32'h398ec40e, 32'h39a71120, 32'h39bf073f, 32'h39d6a77f,
    32'h39edf2f1, 32'h3a04eaa3, 32'h3a1b8fa3, 32'h3a31e2fb, 32'h3a47e5b2, 32'h3a5d98cd, 32'h3a72fd50, 32'h3a88143b,
    32'h3a9cde8d, 32'h3ab15d3f, 32'h3ac5914d, 32'h3ad97bac, 32'h3aed1d51, 32'h3b00772e, 32'h3b138a32, 32'h3b265749,
    32'h3b38df60, 32'h3b4b235d, 32'h3b5d2426, 32'h3b6ee29f, 32'h3b805fa9, 32'h3b919c22, 32'h3ba298e5, 32'h3bb356ce,
    32'h3bc3d6b2, 32'h3bd41968, 32'h3be41fc1, 32'h3bf3ea8e, 32'h3c037a9d, 32'h3c12d0b9, 32'h3c21edac, 32'h3c30d23d,
    32'h3c3f7f30, 32'h3c4df547, 32'h3c5c3544, 32'h3c6a3fe3, 32'h3c7815e1, 32'h3c85b7f8, 32'h3c9326dd, 32'h3ca06347,
    32'h3cad6de8, 32'h3cba4771, 32'h3cc6f091, 32'h3cd369f4, 32'h3cdfb445, 32'h3cebd02c, 32'h3cf7be50, 32'h3d037f53,
    32'h3d0f13da, 32'h3d1a7c83, 32'h3d25b9ed, 32'h3d30ccb4, 32'h3d3bb572, 32'h3d4674c0, 32'h3d510b34, 32'h3d5b7961,
    32'h3d65bfdc, 32'h3d6fdf33, 32'h3d79d7f7, 32'h3d83aab3, 32'h3d8d57f4, 32'h3d96e042, 32'h3da04424, 32'h3da98421,
    32'h3db2a0bc, 32'h3dbb9a78, 32'h3dc471d5, 32'h3dcd2752, 32'h3dd5bb6c, 32'h3dde2e9f, 32'h3de68164, 32'h3deeb433,
    32'h3df6c784, 32'h3dfebbcb, 32'h3e06917b, 32'h3e0e4906, 32'h3e15e2dd, 32'h3e1d5f6f, 32'h3e24bf28, 32'h3e2c0274,
    32'h3e3329bf, 32'h3e3a3570, 32'h3e4125ef, 32'h3e47fba3, 32'h3e4eb6ef, 32'h3e555836, 32'h3e5bdfdc, 32'h3e624e40,
    32'h3e68a3c1, 32'h3e6ee0bd, 32'h3e750592, 32'h3e7b1299, 32'h3e81082d, 32'h3e86e6a6, 32'h3e8cae5d, 32'h3e925fa6,
    32'h3e97fad8, 32'h3e9d8046, 32'h3ea2f043, 32'h3ea84b20, 32'h3ead912d, 32'h3eb2c2ba, 32'h3eb7e015, 32'h3ebce98a,
    32'h3ec1df66, 32'h3ec6c1f2, 32'h3ecb917a, 32'h3ed04e45, 32'h3ed4f89b, 32'h3ed990c3, 32'h3ede1702, 32'h3ee28b9c,
    32'h3ee6eed6, 32'h3eeb40f2, 32'h3eef8232, 32'h3ef3b2d5, 32'h3ef7d31d, 32'h3efbe347, 32'h3effe393, 32'h3f03d43c,
    32'h3f07b57e, 32'h3f0b8796, 32'h3f0f4abe, 32'h3f12ff2e, 32'h3f16a520, 32'h3f1a3ccc, 32'h3f1dc669, 32'h3f21422c,
    32'h3f24b04c, 32'h3f2810fd, 32'h3f2b6473, 32'h3f2eaae1, 32'h3f31e47a, 32'h3f35116f, 32'h3f3831f1, 32'h3f3b4630,
    32'h3f3e4e5c, 32'h3f414aa4, 32'h3f443b35, 32'h3f47203e, 32'h3f49f9ea, 32'h3f4cc866, 32'h3f4f8bde, 32'h3f52447b,
    32'h3f54f269, 32'h3f5795d1, 32'h3f5a2edc, 32'h3f5cbdb1, 32'h3f5f4279, 32'h3f61bd5c, 32'h3f642e7e, 32'h3f669607,
    32'h3f68f41b, 32'h3f6b48e0, 32'h3f6d947a, 32'h3f6fd70c, 32'h3f7210ba, 32'h3f7441a7, 32'h3f7669f4, 32'h3f7889c3,
    32'h3f7aa136, 32'h3f7cb06d, 32'h3f7eb787, 32'h3f80b6a6, 32'h3f82ade8, 32'h3f849d6b, 32'h3f86854f, 32'h3f8865b1,
    32'h3f8a3ead, 32'h3f8c1062, 32'h3f8ddaec, 32'h3f8f9e66, 32'h3f915aec, 32'h3f93109a, 32'h3f94bf8a, 32'h3f9667d8,
    32'h3f98099b, 32'h3f99a4f0, 32'h3f9b39ee, 32'h3f9cc8ae, 32'h3f9e5149, 32'h3f9fd3d7, 32'h3fa15070, 32'h3fa2c72b,
    32'h3fa4381f, 32'h3fa5a363, 32'h3fa7090d, 32'h3fa86933, 32'h3fa9c3eb, 32'h3fab194a, 32'h3fac6965, 32'h3fadb451,
    32'h3faefa22, 32'h3fb03aec, 32'h3fb176c4, 32'h3fb2adbb, 32'h3fb3dfe6, 32'h3fb50d58, 32'h3fb63623, 32'h3fb75a59,
    32'h3fb87a0c, 32'h3fb9954f, 32'h3fbaac32, 32'h3fbbbec6, 32'h3fbccd1e, 32'h3fbdd749, 32'h3fbedd57, 32'h3fbfdf5a,
    32'h3fc0dd61, 32'h3fc1d77b, 32'h3fc2cdb9, 32'h3fc3c028, 32'h3fc4aed9, 32'h3fc599db, 32'h3fc6813a, 32'h3fc76507,
    32'h3fc8454e, 32'h3fc9221f, 32'h3fc9fb86, 32'h3fcad191, 32'h3fcba44d, 32'h3fcc73c7, 32'h3fcd400d, 32'h3fce092a,
    32'h3fcecf2c, 32'h3fcf921e, 32'h3fd0520c, 32'h3fd10f03, 32'h3fd1c90e, 32'h3fd28039, 32'h3fd3348f, 32'h3fd3e61b,
    32'h3fd494e8, 32'h3fd54101, 32'h3fd5ea71, 32'h3fd69143, 32'h3fd7357f, 32'h3fd7d732, 32'h3fd87664, 32'h3fd91320,
    32'h3fd9ad70, 32'h3fda455c, 32'h3fdadaef, 32'h3fdb6e32, 32'h3fdbff2d, 32'h3fdc8dea, 32'h3fdd1a72, 32'h3fdda4cd,
    32'h3fde2d05, 32'h3fdeb321, 32'h3fdf3729, 32'h3fdfb927, 32'h3fe03922, 32'h3fe0b721, 32'h3fe1332e, 32'h3fe1ad4f,
    32'h3fe2258c, 32'h3fe29bed, 32'h3fe31079, 32'h3fe38338, 32'h3fe3f42f, 32'h3fe46367, 32'h3fe4d0e7, 32'h3fe53cb4,
    32'h3fe5a6d7, 32'h3fe60f54, 32'h3fe67634, 32'h3fe6db7c, 32'h3fe73f33, 32'h3fe7a15e, 32'h3fe80205, 32'h3fe8612c,
    32'h3fe8beda, 32'h3fe91b15, 32'h3fe975e3, 32'h3fe9cf48, 32'h3fea274c, 32'h3fea7df2, 32'h3fead341, 32'h3feb273e,
    32'h3feb79ee, 32'h3febcb56, 32'h3fec1b7b, 32'h3fec6a63, 32'h3fecb812, 32'h3fed048d, 32'h3fed4fd8, 32'h3fed99fa,
    32'h3fede2f5, 32'h3fee2acf, 32'h3fee718c, 32'h3feeb731, 32'h3feefbc1, 32'h3fef3f42, 32'h3fef81b7, 32'h3fefc325,
    32'h3ff0038f, 32'h3ff042fa, 32'h3ff08169, 32'h3ff0bee1, 32'h3ff0fb65, 32'h3ff136f9, 32'h3ff171a0, 32'h3ff1ab60,
    32'h3ff1e43a, 32'h3ff21c32, 32'h3ff2534d, 32'h3ff2898d, 32'h3ff2bef7, 32'h3ff2f38c, 32'h3ff32751, 32'h3ff35a48,
    32'h3ff38c75, 32'h3ff3bddc, 32'h3ff3ee7e, 32'h3ff41e60, 32'h3ff44d83, 32'h3ff47bec, 32'h3ff4a99d, 32'h3ff4d698,
    32'h3ff502e1, 32'h3ff52e7a, 32'h3ff55967, 32'h3ff583a9, 32'h3ff5ad44, 32'h3ff5d639, 32'h3ff5fe8c, 32'h3ff6263f,
    32'h3ff64d55, 32'h3ff673d0, 32'h3ff699b2, 32'h3ff6befd, 32'h3ff6e3b5, 32'h3ff707db, 32'h3ff72b72, 32'h3ff74e7b,
    32'h3ff770fa, 32'h3ff792f0, 32'h3ff7b45f, 32'h3ff7d549, 32'h3ff7f5b1, 32'h3ff81598, 32'h3ff83501, 32'h3ff853ed,
    32'h3ff8725f, 32'h3ff89057, 32'h3ff8add9, 32'h3ff8cae6, 32'h3ff8e77f, 32'h3ff903a7, 32'h3ff91f60, 32'h3ff93aaa,
    32'h3ff95588, 32'h3ff96ffb, 32'h3ff98a06, 32'h3ff9a3a9, 32'h3ff9bce7, 32'h3ff9d5c0, 32'h3ff9ee37, 32'h3ffa064c,
    32'h3ffa1e03, 32'h3ffa355b, 32'h3ffa4c56, 32'h3ffa62f6, 32'h3ffa793d, 32'h3ffa8f2b, 32'h3ffaa4c2, 32'h3ffaba04,
    32'h3ffacef1, 32'h3ffae38b, 32'h3ffaf7d3, 32'h3ffb0bcb, 32'h3ffb1f74, 32'h3ffb32ce, 32'h3ffb45dc, 32'h3ffb589f,
    32'h3ffb6b16, 32'h3ffb7d45, 32'h3ffb8f2b, 32'h3ffba0cb, 32'h3ffbb224, 32'h3ffbc339, 32'h3ffbd40a, 32'h3ffbe498,
    32'h3ffbf4e4, 32'h3ffc04f0, 32'h3ffc14bc, 32'h3ffc2449, 32'h3ffc3399, 32'h3ffc42ac, 32'h3ffc5183, 32'h3ffc601f,
    32'h3ffc6e82, 32'h3ffc7cab, 32'h3ffc8a9c, 32'h3ffc9856, 32'h3ffca5d9, 32'h3ffcb326, 32'h3ffcc03f, 32'h3ffccd24,
    32'h3ffcd9d6, 32'h3ffce655, 32'h3ffcf2a3, 32'h3ffcfec0, 32'h3ffd0aac, 32'h3ffd166a, 32'h3ffd21f9, 32'h3ffd2d5a,
    32'h3ffd388e, 32'h3ffd4395, 32'h3ffd4e71, 32'h3ffd5921, 32'h3ffd63a8, 32'h3ffd6e04, 32'h3ffd7837, 32'h3ffd8242,
    32'h3ffd8c25, 32'h3ffd95e1, 32'h3ffd9f76, 32'h3ffda8e5, 32'h3ffdb22e, 32'h3ffdbb53, 32'h3ffdc454, 32'h3ffdcd31,
    32'h3ffdd5ea, 32'h3ffdde81, 32'h3ffde6f6, 32'h3ffdef49, 32'h3ffdf77c, 32'h3ffdff8d, 32'h3ffe077f, 32'h3ffe0f51,
    32'h3ffe1704, 32'h3ffe1e99, 32'h3ffe2610, 32'h3ffe2d69, 32'h3ffe34a4, 32'h3ffe3bc3, 32'h3ffe42c6, 32'h3ffe49ad,
    32'h3ffe5079, 32'h3ffe5729, 32'h3ffe5dbf, 32'h3ffe643b, 32'h3ffe6a9d, 32'h3ffe70e6, 32'h3ffe7716, 32'h3ffe7d2e,
    32'h3ffe832d, 32'h3ffe8914, 32'h3ffe8ee4, 32'h3ffe949d, 32'h3ffe9a3f, 32'h3ffe9fcb, 32'h3ffea541, 32'h3ffeaaa1,
    32'h3ffeafec, 32'h3ffeb522, 32'h3ffeba43, 32'h3ffebf50, 32'h3ffec448, 32'h3ffec92d, 32'h3ffecdff, 32'h3ffed2bd,
    32'h3ffed769, 32'h3ffedc02, 32'h3ffee089, 32'h3ffee4fe, 32'h3ffee961, 32'h3ffeedb3, 32'h3ffef1f3, 32'h3ffef623,
    32'h3ffefa42, 32'h3ffefe51, 32'h3fff0250, 32'h3fff063f, 32'h3fff0a1e, 32'h3fff0dee, 32'h3fff11af, 32'h3fff1560,
    32'h3fff1904, 32'h3fff1c98, 32'h3fff201f, 32'h3fff2397, 32'h3fff2702, 32'h3fff2a5f, 32'h3fff2daf, 32'h3fff30f2,
    32'h3fff3428, 32'h3fff3751, 32'h3fff3a6d, 32'h3fff3d7d, 32'h3fff4081, 32'h3fff4379, 32'h3fff4665, 32'h3fff4946,
    32'h3fff4c1b, 32'h3fff4ee5, 32'h3fff51a4, 32'h3fff5458, 32'h3fff5701, 32'h3fff59a0, 32'h3fff5c34, 32'h3fff5ebf,
    32'h3fff613f, 32'h3fff63b5, 32'h3fff6621, 32'h3fff6884, 32'h3fff6add, 32'h3fff6d2d, 32'h3fff6f73, 32'h3fff71b1,
    32'h3fff73e6, 32'h3fff7612, 32'h3fff7835, 32'h3fff7a50, 32'h3fff7c63, 32'h3fff7e6d, 32'h3fff8070, 32'h3fff826a,
    32'h3fff845c, 32'h3fff8647, 32'h3fff882a, 32'h3fff8a06, 32'h3fff8bda, 32'h3fff8da7, 32'h3fff8f6d, 32'h3fff912c,
    32'h3fff92e3, 32'h3fff9494, 32'h3fff963f, 32'h3fff97e3, 32'h3fff9980, 32'h3fff9b17, 32'h3fff9ca7, 32'h3fff9e31,
    32'h3fff9fb6, 32'h3fffa134, 32'h3fffa2ac, 32'h3fffa41e, 32'h3fffa58b, 32'h3fffa6f2, 32'h3fffa853, 32'h3fffa9af,
    32'h3fffab06, 32'h3fffac57, 32'h3fffada3, 32'h3fffaeea, 32'h3fffb02c, 32'h3fffb169, 32'h3fffb2a1, 32'h3fffb3d4,
    32'h3fffb502, 32'h3fffb62c, 32'h3fffb751, 32'h3fffb871, 32'h3fffb98d, 32'h3fffbaa5, 32'h3fffbbb8, 32'h3fffbcc7,
    32'h3fffbdd2, 32'h3fffbed9, 32'h3fffbfdb, 32'h3fffc0da, 32'h3fffc1d4, 32'h3fffc2cb, 32'h3fffc3be, 32'h3fffc4ad,
    32'h3fffc599, 32'h3fffc680, 32'h3fffc765, 32'h3fffc845, 32'h3fffc923, 32'h3fffc9fc, 32'h3fffcad3, 32'h3fffcba6,
    32'h3fffcc75, 32'h3fffcd42, 32'h3fffce0b, 32'h3fffced2, 32'h3fffcf95, 32'h3fffd055, 32'h3fffd112, 32'h3fffd1cd,
    32'h3fffd284, 32'h3fffd338, 32'h3fffd3ea, 32'h3fffd499, 32'h3fffd545, 32'h3fffd5ef, 32'h3fffd696, 32'h3fffd73a,
    32'h3fffd7dc, 32'h3fffd87b, 32'h3fffd918, 32'h3fffd9b3, 32'h3fffda4b, 32'h3fffdae0, 32'h3fffdb74, 32'h3fffdc05,
    32'h3fffdc94, 32'h3fffdd20, 32'h3fffddab, 32'h3fffde33, 32'h3fffdeb9, 32'h3fffdf3d, 32'h3fffdfbf, 32'h3fffe03f,
    32'h3fffe0bd, 32'h3fffe139, 32'h3fffe1b3, 32'h3fffe22c, 32'h3fffe2a2, 32'h3fffe317, 32'h3fffe389, 32'h3fffe3fa,
    32'h3fffe469, 32'h3fffe4d7, 32'h3fffe543, 32'h3fffe5ad, 32'h3fffe615, 32'h3fffe67c, 32'h3fffe6e1, 32'h3fffe745,
    32'h3fffe7a7, 32'h3fffe808, 32'h3fffe867, 32'h3fffe8c5, 32'h3fffe921, 32'h3fffe97c, 32'h3fffe9d5, 32'h3fffea2d,
    32'h3fffea84, 32'h3fffead9, 32'h3fffeb2d, 32'h3fffeb80, 32'h3fffebd1, 32'h3fffec21, 32'h3fffec70, 32'h3fffecbe,
    32'h3fffed0a, 32'h3fffed55, 32'h3fffed9f, 32'h3fffede8, 32'h3fffee30, 32'h3fffee77, 32'h3fffeebc, 32'h3fffef01,
    32'h3fffef44, 32'h3fffef87, 32'h3fffefc8, 32'h3ffff009, 32'h3ffff048, 32'h3ffff086, 32'h3ffff0c4, 32'h3ffff100,
    32'h3ffff13c, 32'h3ffff176, 32'h3ffff1b0, 32'h3ffff1e9, 32'h3ffff221, 32'h3ffff258, 32'h3ffff28e, 32'h3ffff2c3,
    32'h3ffff2f8, 32'h3ffff32c, 32'h3ffff35f, 32'h3ffff391, 32'h3ffff3c2, 32'h3ffff3f3, 32'h3ffff422, 32'h3ffff452,
    32'h3ffff480, 32'h3ffff4ae, 32'h3ffff4da, 32'h3ffff507, 32'h3ffff532, 32'h3ffff55d, 32'h3ffff587, 32'h3ffff5b1,
    32'h3ffff5da, 32'h3ffff602, 32'h3ffff62a, 32'h3ffff651, 32'h3ffff677, 32'h3ffff69d, 32'h3ffff6c2, 32'h3ffff6e7,
    32'h3ffff70b, 32'h3ffff72f, 32'h3ffff752, 32'h3ffff774, 32'h3ffff796, 32'h3ffff7b7, 32'h3ffff7d8, 32'h3ffff7f9,
    32'h3ffff819, 32'h3ffff838, 32'h3ffff857, 32'h3ffff875, 32'h3ffff893, 32'h3ffff8b1, 32'h3ffff8ce, 32'h3ffff8ea,
    32'h3ffff906, 32'h3ffff922, 32'h3ffff93d, 32'h3ffff958, 32'h3ffff972, 32'h3ffff98d, 32'h3ffff9a6, 32'h3ffff9bf,
    32'h3ffff9d8, 32'h3ffff9f1, 32'h3ffffa09, 32'h3ffffa20, 32'h3ffffa38, 32'h3ffffa4f, 32'h3ffffa65, 32'h3ffffa7b,
    32'h3ffffa91, 32'h3ffffaa7, 32'h3ffffabc, 32'h3ffffad1, 32'h3ffffae6, 32'h3ffffafa, 32'h3ffffb0e, 32'h3ffffb21,
    32'h3ffffb35, 32'h3ffffb48, 32'h3ffffb5a, 32'h3ffffb6d, 32'h3ffffb7f, 32'h3ffffb91, 32'h3ffffba3, 32'h3ffffbb4,
    32'h3ffffbc5, 32'h3ffffbd6, 32'h3ffffbe6, 32'h3ffffbf7, 32'h3ffffc07, 32'h3ffffc16, 32'h3ffffc26, 32'h3ffffc35,
    32'h3ffffc44, 32'h3ffffc53, 32'h3ffffc62, 32'h3ffffc70, 32'h3ffffc7e, 32'h3ffffc8c, 32'h3ffffc9a, 32'h3ffffca7,
    32'h3ffffcb4, 32'h3ffffcc2, 32'h3ffffcce, 32'h3ffffcdb, 32'h3ffffce8, 32'h3ffffcf4, 32'h3ffffd00, 32'h3ffffd0c,
    32'h3ffffd18, 32'h3ffffd23, 32'h3ffffd2f, 32'h3ffffd3a, 32'h3ffffd45, 32'h3ffffd50, 32'h3ffffd5a, 32'h3ffffd65,
    32'h3ffffd6f, 32'h3ffffd79, 32'h3ffffd83, 32'h3ffffd8d, 32'h3ffffd97, 32'h3ffffda0, 32'h3ffffdaa, 32'h3ffffdb3,
    32'h3ffffdbc, 32'h3ffffdc5, 32'h3ffffdce, 32'h3ffffdd7, 32'h3ffffddf, 32'h3ffffde8, 32'h3ffffdf0, 32'h3ffffdf8,
    32'h3ffffe00, 32'h3ffffe08, 32'h3ffffe10, 32'h3ffffe18, 32'h3ffffe1f, 32'h3ffffe27, 32'h3ffffe2e, 32'h3ffffe35,
    32'h3ffffe3d, 32'h3ffffe44, 32'h3ffffe4a, 32'h3ffffe51, 32'h3ffffe58, 32'h3ffffe5e, 32'h3ffffe65, 32'h3ffffe6b,
    32'h3ffffe72, 32'h3ffffe78, 32'h3ffffe7e, 32'h3ffffe84, 32'h3ffffe8a, 32'h3ffffe90, 32'h3ffffe95, 32'h3ffffe9b,
    32'h3ffffea0, 32'h3ffffea6, 32'h3ffffeab, 32'h3ffffeb0, 32'h3ffffeb6, 32'h3ffffebb, 32'h3ffffec0, 32'h3ffffec5,
    32'h3ffffeca, 32'h3ffffecf, 32'h3ffffed3, 32'h3ffffed8, 32'h3ffffedc, 32'h3ffffee1, 32'h3ffffee5, 32'h3ffffeea,
    32'h3ffffeee, 32'h3ffffef2, 32'h3ffffef7, 32'h3ffffefb, 32'h3ffffeff, 32'h3fffff03, 32'h3fffff07, 32'h3fffff0b,
    32'h3fffff0e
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
