// What the parts of the walk share.
// verilator lint_off UNUSEDPARAM
package blindrx_walk_pkg;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int ERROR_WIDTH = width_of(WALK_ERROR);
  localparam int WALK_RESPONSE_WIDTH = response_width(width_of(WALK_TAP));
  localparam int WALK_RESPONSE_FRAC = frac_of(WALK_TAP) + blindrx_pkg::BASIS_FRAC - RESPONSE_EXPONENT;

  // From a beat to its taps, and from a step's last group to its response and its error.
  localparam int TAPS_DELAY = REGISTER_LATENCY + TAP_TABLE_LATENCY;
  localparam int RESPONSE_DELAY = TAPS_DELAY + RESPONSE_LATENCY;
  localparam int ERROR_DELAY = RESPONSE_DELAY + WALK_ERROR_LATENCY;
  // From a beat to its correction, and to the write of its new taps.
  localparam int CORRECTION_DELAY = ERROR_DELAY + TAP_GROUPS;
  localparam int LEARNT_DELAY = CORRECTION_DELAY + TAP_PRODUCT_LATENCY + ADD_LATENCY;
  // The least time between one walk's steps.
  localparam int STEP_CYCLES = LEARNT_DELAY + 1 - (TAPS_DELAY - MEMORY_LATENCY - REGISTER_LATENCY);

  typedef logic [bits(WALK_COUNT)-1:0] walk_t;

  // One cycle's work: a group of taps, at one step of one walk.
  typedef struct packed {
    logic learns;
    logic scores;
    logic emits;
    logic is_runner_up;
    walk_t walk;
    subcarrier_t step;
    tap_group_t group;
    logic last_group;
    logic last_step;
  } beat_t;
endpackage
// verilator lint_on UNUSEDPARAM
