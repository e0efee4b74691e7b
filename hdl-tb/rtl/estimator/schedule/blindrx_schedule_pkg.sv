// What the estimator's parts tell each other about the frames in flight.
// verilator lint_off UNUSEDPARAM
package blindrx_schedule_pkg;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  // A frame in flight has a slot. Its Y is in one of the buffers, and the spare one takes the next frame's.
  localparam int SLOTS = FRAMES_IN_FLIGHT;
  localparam int Y_BUFFERS = SLOTS + 1;
  localparam int LONE_ITERATIONS = 3;

  typedef logic [bits(SLOTS)-1:0] slot_t;
  typedef logic [bits(Y_BUFFERS)-1:0] buffer_t;
  typedef logic [SLOTS-1:0][blindrx_pkg::INV_NOISE_WIDTH-1:0] inv_noises_t;

  // What a frame needs next.
  typedef enum logic [3:0] {
    FREE,
    // A sweep, subcarrier by subcarrier through the E-step
    START, LONE, ITERATE,
    WALK,
    // A reading of H, or of H and the cells in the order sent
    CUT, SELECT, DECODE, FINAL, PLAIN, REPORT,
    // An answer
    AWAIT_PHASE, AWAIT_TURNS, AWAIT_PRIORS
  } job_e;

  // The parts that take jobs. Each serves one frame at a time.
  typedef enum int {SWEEPER, WALKER, EMITTER} worker_e;
  localparam int WORKERS = 3;

  // Which memory has the frame's newest H.
  typedef enum logic [1:0] {FROM_MEAN, FROM_WALK, FROM_TAPS} source_e;

  typedef struct packed {
    job_e job;
    slot_t slot;
    buffer_t buffer;
    source_e source;
    logic uses_priors;
    // In the sweep after phase selection, H is turned by `rotation`, and by its segment's own turn.
    logic is_turned;
    point_t rotation;
  } order_t;

  // A worker has done enough of a frame's job for the next to begin.
  typedef struct packed {
    logic valid;
    slot_t slot;
  } done_t;

  // One subcarrier's H, on its way to a memory.
  typedef struct packed {
    logic valid;
    slot_t slot;
    subcarrier_t subcarrier;
    channel_t value;
  } estimate_t;
endpackage
// verilator lint_on UNUSEDPARAM
