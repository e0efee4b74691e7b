// The sizes that every bench needs, and the one estimate from which they all take their time-outs. It needs
// only blindrx_pkg, so that it serves a user's own receiver too.

// Stand-ins for the sizes that blindrx_pkg has only for some configs.
package blindrx_bench_absent_pkg;
  localparam int USED_SUBCARRIERS = blindrx_pkg::SUBCARRIERS;
  localparam int WALKS = 0;
  localparam int SEGMENTS = 1;
  localparam int RETRIES = 0;
  localparam int CHECKS = 0;
  localparam int CHECK_WEIGHT = 0;
  localparam int WINDOW_DEPTH = 0;
  localparam int HARDWARE_STATES = 64;
  localparam int HARDWARE_FRAMES = 1;
endpackage

// The config's own sizes hide the stand-ins, as in blindrx_options_pkg.sv.
package blindrx_bench_options_pkg;
`ifdef VERILATOR
  import blindrx_pkg::*;
`endif
  import blindrx_bench_absent_pkg::*;

  typedef enum int {
    KEY_USED_SUBCARRIERS, KEY_WALKS, KEY_SEGMENTS, KEY_RETRIES, KEY_CHECKS, KEY_CHECK_WEIGHT, KEY_WINDOWS, KEY_FRAMES, KEY_STATES
  } key_e;

  function automatic int option(key_e key);
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    case (key)
      KEY_USED_SUBCARRIERS: return USED_SUBCARRIERS;
      KEY_WALKS: return WALKS;
      KEY_SEGMENTS: return SEGMENTS;
      KEY_RETRIES: return RETRIES;
      KEY_CHECKS: return CHECKS;
      KEY_CHECK_WEIGHT: return CHECK_WEIGHT;
      KEY_WINDOWS: return WINDOW_DEPTH;
      KEY_FRAMES: return HARDWARE_FRAMES;
      default: return HARDWARE_STATES;
    endcase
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
  localparam int AMBIGUITIES = ORDER > 8 ? 4 : ORDER;
  localparam int ATTEMPTS = option(KEY_RETRIES) + 1;
  localparam int CHECK_COUNT = option(KEY_CHECKS);
  localparam int CHECK_BITS = option(KEY_CHECK_WEIGHT);
  localparam int TAKES_GRADIENT_STEPS = option(KEY_WINDOWS) > 0;
  localparam int FRAMES_IN_FLIGHT = option(KEY_FRAMES);
  localparam int STEP_BEATS = (2 ** CODE_MEMORY - 1) / option(KEY_STATES) + 1;

  // Sweeps through the estimator, and passes of a frame's cells through the other blocks, with some to spare.
  localparam longint WALK_SWEEPS = WALK_COUNT == 0 ? 0 : 2 * WALK_COUNT + 12;
  localparam longint SWEEPS = INITIAL_ITERATIONS + TURBO_ITERATIONS * EM_PER_TURBO + WALK_SWEEPS + 5 + 20 * TAKES_GRADIENT_STEPS;
  localparam longint TRIALS = SEGMENT_COUNT == 1 ? 0 : SEGMENT_COUNT * (SEGMENT_COUNT - 1) * AMBIGUITIES ** 2 - AMBIGUITIES;
  localparam longint CELL_STEPS = ORDER == AMBIGUITIES ? 2 : $clog2(ORDER);
  localparam longint PASSES = (60 + 15 * TURBO_ITERATIONS + (CHECK_BITS == 0 ? CELL_STEPS * TRIALS : 0)) * STEP_BEATS;
  // The search on parity checks, and the acquisition's angles.
  localparam longint CHOICES = 2 ** (SEGMENT_COUNT * ($clog2(AMBIGUITIES) - 1));
  localparam longint SCORING = CHECK_BITS == 0 ? 0 : CHECK_COUNT * (CHOICES + CHECK_BITS + 4) + 2 * CHOICES * 2 ** SEGMENT_COUNT;
  localparam longint ANGLES = 200 * SYMBOLS * TAKES_GRADIENT_STEPS;
  // Twice what a design would need for a frame at one cell, tap, butterfly or choice a cycle.
  localparam longint ATTEMPT_CYCLES = SUBCARRIERS * (SWEEPS * (SYMBOLS + 2 * TAPS) + PASSES * SYMBOLS) + 100 * SWEEPS + SCORING;
  // No word leaves during a frame's retries, and the other frames in flight take turns with them.
  localparam longint SILENT_ATTEMPTS = ATTEMPTS == 1 ? 1 : ATTEMPTS * FRAMES_IN_FLIGHT;
  localparam longint TIMEOUT_CYCLES = 2 * (SILENT_ATTEMPTS * ATTEMPT_CYCLES + ANGLES) + 10000;
endpackage
// verilator lint_on WIDTH
