// The sizes that every bench needs, and the one estimate from which they all take their time-outs. It needs
// only blindrx_pkg, so that it serves a user's own receiver too.

// Stand-ins for the sizes that blindrx_pkg has only for some configs.
package blindrx_bench_absent_pkg;
  localparam int USED_SUBCARRIERS = blindrx_pkg::SUBCARRIERS;
  localparam int WALKS = 0;
  localparam int SEGMENTS = 1;
endpackage

// The config's own sizes hide the stand-ins, as in blindrx_options_pkg.sv.
package blindrx_bench_options_pkg;
`ifdef VERILATOR
  import blindrx_pkg::*;
`endif
  import blindrx_bench_absent_pkg::*;

  typedef enum int {KEY_USED_SUBCARRIERS, KEY_WALKS, KEY_SEGMENTS} key_e;

  function automatic int option(key_e key);
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    return key == KEY_USED_SUBCARRIERS ? USED_SUBCARRIERS : key == KEY_WALKS ? WALKS : SEGMENTS;
  endfunction
endpackage

// `blindrx export` evaluates TIMEOUT_CYCLES from this text, for its benches in Verilog-2001 and VHDL.
// verilator lint_off WIDTH
package blindrx_bench_sizes_pkg;
  import blindrx_pkg::*;
  import blindrx_bench_options_pkg::*;

  localparam int USED = option(KEY_USED_SUBCARRIERS);
  localparam int WALK_COUNT = option(KEY_WALKS);
  localparam int SEGMENT_COUNT = option(KEY_SEGMENTS);

  // Sweeps through the estimator, and passes of a frame's cells through the other blocks, with some to spare.
  localparam longint WALK_SWEEPS = WALK_COUNT == 0 ? 0 : 2 * WALK_COUNT + 12;
  localparam longint SWEEPS = INITIAL_ITERATIONS + TURBO_ITERATIONS * EM_PER_TURBO + WALK_SWEEPS + 5;
  localparam longint SEARCH_PASSES = SEGMENT_COUNT == 1 ? 0 : SEGMENT_COUNT * (SEGMENT_COUNT - 1) * ORDER * ORDER - ORDER;
  localparam longint PASSES = 60 + 15 * TURBO_ITERATIONS + 2 * SEARCH_PASSES;
  // Twice what a design would need for a frame at one cell, tap or butterfly a cycle.
  localparam longint TIMEOUT_CYCLES = 2 * SUBCARRIERS * (SWEEPS * (SYMBOLS + 2 * TAPS) + PASSES * SYMBOLS) + 200 * SWEEPS + 10000;
endpackage
// verilator lint_on WIDTH
