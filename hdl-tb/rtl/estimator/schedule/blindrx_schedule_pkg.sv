// What the estimator's parts tell each other about the frames in flight.
// verilator lint_off UNUSEDPARAM
package blindrx_schedule_pkg;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  // Each frame in flight has a slot, and a buffer for its spectrum Y. One spare buffer receives the next frame.
  localparam int SLOTS = FRAMES_IN_FLIGHT;
  localparam int Y_BUFFERS = SLOTS + 1;
  // EM iterations before the walk, in which each subcarrier is estimated alone, with no projection on the taps.
  localparam int LONE_ITERATIONS = HAS_GRADIENT ? 2 : 3;
  // A retry can go back to an earlier H, which then has a second bank in its memory. The repair of a cycle slip takes
  // the one from before phase selection. A restart takes the second-best walk's, unless it walks again.
  localparam bit KEEPS_UNSELECTED = TRACKS && ATTEMPTS > 1;
  localparam bit KEEPS_RUNNER_UP = RESTARTS && !HAS_SLOPE;

  typedef logic [bits(SLOTS)-1:0] slot_t;
  typedef logic [bits(Y_BUFFERS)-1:0] buffer_t;
  typedef logic [bits(ATTEMPTS)-1:0] attempt_t;
  typedef logic [bits(WINDOW_COUNT)-1:0] window_t;
  typedef logic [bits(START_ANGLES)-1:0] bank_t;
  typedef logic [SLOTS-1:0][blindrx_pkg::INV_NOISE_WIDTH-1:0] inv_noises_t;

  // What a frame needs next.
  typedef enum logic [4:0] {
    FREE,
    // The sweeper's jobs, each one sweep of the subcarriers through the E-step and the M-step: the first estimate,
    // an iteration of the per-subcarrier estimate, and an EM iteration that is projected on the taps.
    START, PER_SUBCARRIER, ITERATE,
    // The walker's job: one channel estimate from the per-subcarrier ones.
    WALK,
    // The emitter's jobs. CUT reads H to find the segments, and REPORT reads it for the output. The others read
    // the cells in transmit order, for phase selection, a turbo decode, the last decode and the lock verdict.
    CUT, SELECT, DECODE, FINAL, PLAIN, REPORT,
    // Waiting for the decoder's side: the band's phase, each segment's phase correction, or the priors.
    AWAIT_PHASE, AWAIT_TURNS, AWAIT_PRIORS,
    // The sweeper's jobs before gradient steps. ADOPT gives the tracker what the acquisition found for this attempt,
    // and MEASURE finds each subcarrier's amplitude.
    ADOPT, MEASURE,
    // With packets: waiting for a decode's CRC, and the cycle in which another attempt begins.
    AWAIT_CRC, RETRY
  } job_e;

  // The parts that take jobs. Each serves one frame at a time.
  typedef enum int {SWEEPER, WALKER, EMITTER} worker_e;
  localparam int WORKERS = 3;

  // Which memory has the frame's newest H.
  typedef enum logic [1:0] {FROM_MEAN, FROM_WALK, FROM_TAPS, FROM_SEEDS} source_e;

  // A job as it is given to a worker, with what the worker needs to know of the frame.
  typedef struct packed {
    job_e job;
    slot_t slot;
    buffer_t buffer;
    source_e source;
    logic bank;
    attempt_t attempt;
    // The estimate has just failed its CRC.
    logic is_retry;
    logic has_phase;
    logic uses_priors;
    // For gradient steps: the symbols that the M-step takes, and whether each has its own 2/sigma^2.
    window_t window;
    logic uses_symbol_noise;
    // In the sweep after phase selection, H is derotated by `rotation` plus its segment's phase correction.
    logic is_turned;
    rotation_t rotation;
  } order_t;

  // A worker has done enough of a frame's job for the next to begin.
  typedef struct packed {
    logic valid;
    slot_t slot;
  } done_t;

  // One subcarrier's estimate, on its way to the projection.
  typedef struct packed {
    logic valid;
    slot_t slot;
    logic bank;
    logic [2*blindrx_pkg::UPDATE_WIDTH-1:0] value;
  } update_t;

  // One subcarrier's H, on its way to a memory.
  typedef struct packed {
    logic valid;
    slot_t slot;
    bank_t bank;
    subcarrier_t subcarrier;
    channel_t value;
  } estimate_t;
endpackage
// verilator lint_on UNUSEDPARAM
