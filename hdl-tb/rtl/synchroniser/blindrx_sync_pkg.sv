`ifdef BLINDRX_SYNCHRONISER
// The synchroniser's sizes, words and latencies.
// verilator lint_off UNUSEDPARAM
package blindrx_sync_pkg;
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int BIN_INDEX_BITS = $clog2(SUBCARRIERS);
  localparam int SYMBOL_SAMPLES = SUBCARRIERS + PREFIX;
  localparam int FRAME_SAMPLES = SYMBOLS * SYMBOL_SAMPLES;
  // A guess's verdict is taken once so many guesses are without one.
  localparam int GUESSES_IN_FLIGHT = 5;

  localparam int BLOCKED_WIDTH = ADC_WIDTH + 1;
  localparam int LEVEL_WIDTH = BLOCKED_WIDTH + BIN_INDEX_BITS;
  localparam int TERM_WIDTH = 5;
  localparam int CORRELATION_WIDTH = TERM_WIDTH + $clog2(SYMBOLS * PREFIX * SYNC_SMOOTHING);
  localparam int CFO_FRAC = 12;
  // A frame's gain follows from the top bit of three times its level. This is the highest.
  localparam int HIGHEST_BIT = LEVEL_WIDTH + 1;

  typedef logic [31:0] time_t;
  typedef logic [$clog2(SYNC_BUFFER)-1:0] buffer_address_t;
  typedef logic [1:0][CORRELATION_WIDTH-1:0] correlation_t;
  typedef logic [$clog2(HIGHEST_BIT+1)-1:0] top_bit_t;
  typedef logic [BIN_INDEX_BITS-1:0] shift_t;
  // In subcarrier spacings.
  typedef logic [BIN_INDEX_BITS+CFO_FRAC-1:0] cfo_t;
  typedef enum logic [1:0] {EDGE, PREDICTED, SEARCH, RIVAL} reason_e;

  // A sample of zero has no phase.
  typedef struct packed {
    logic is_known;
    logic [3:0] sector;
  } phase_t;

  // Of the level round a would-be frame.
  typedef struct packed {
    logic rises;
    logic falls;
    logic is_steady;
    top_bit_t top_bit;
  } edges_t;

  typedef struct packed {
    time_t start;
    buffer_address_t address;
    correlation_t correlation;
    edges_t edges;
  } peak_t;

  typedef struct packed {
    time_t start;
    cfo_t cfo;
    logic [7:0] exponent;
    reason_e reason;
  } guess_t;
  localparam int GUESS_WIDTH = $bits(guess_t);

  localparam int BLOCKER_LATENCY = 2 * REGISTER_LATENCY;
  localparam int MAGNITUDE_LATENCY = 3 * REGISTER_LATENCY;
  localparam int SECTOR_LATENCY = 4 * REGISTER_LATENCY;
  localparam int MOVING_SUM_LATENCY = MEMORY_LATENCY + 2 * REGISTER_LATENCY;
  localparam int CORRELATOR_LATENCY = 3 * MEMORY_LATENCY + 4 * REGISTER_LATENCY + 2 * MOVING_SUM_LATENCY;
  localparam int EDGES_LATENCY = MOVING_SUM_LATENCY + 2 * MEMORY_LATENCY + 3 * REGISTER_LATENCY;
endpackage
// verilator lint_on UNUSEDPARAM
`endif
