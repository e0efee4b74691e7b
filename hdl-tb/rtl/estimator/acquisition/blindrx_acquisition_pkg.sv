`ifdef BLINDRX_TRACKING
// What the parts of the acquisition share.
// verilator lint_off UNUSEDPARAM
package blindrx_acquisition_pkg;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int MOST_MEAN_SHIFT = $clog2(blindrx_pkg::SYMBOLS);
  // It holds a sum of moments over the band, or of phasors over the symbols.
  localparam int RESULTANT_WIDTH = max(BAND_SUM_WIDTH, CIS_WIDTH + MOST_MEAN_SHIFT);

  // From a read to its subcarrier's sums being read, to its product, and to the write of its sums or the resultant
  localparam int SUMS_READ_DELAY = STRIPPED_LATENCY - SHIFT_NARROW_LATENCY - REGISTER_LATENCY - MEMORY_LATENCY;
  localparam int PRODUCT_DELAY = STRIPPED_LATENCY + REGISTER_LATENCY + MULTIPLY_LATENCY;
  localparam int SUMS_WRITE_DELAY = PRODUCT_DELAY + NARROW_LATENCY + REGISTER_LATENCY;

  // What a read does. The first three take a symbol's cells, and the next two the subcarriers' sums alone.
  typedef enum logic [2:0] {
    // Takes the symbol's aligned cells out of the sums, measures it against them, or puts its aligned cells in.
    REMOVE, CORRELATE, INCLUDE,
    // Sums the power of the aligned cells' means, or of the plain cells' means.
    SCORE_MOVING, SCORE_STILL,
    // Sums the phasors of the angle's steps from symbol to symbol.
    FIND_RATE
  } use_e;

  typedef struct packed {
    use_e purpose;
    // The sums are still empty, or this is the first sweep of the symbols.
    logic is_fresh;
    logic is_first_sweep;
    // The read begins a resultant.
    logic is_first;
    // MOST_MEAN_SHIFT, less the shift that makes a mean of the sums.
    logic [bits(MOST_MEAN_SHIFT+1)-1:0] shift;
    subcarrier_t subcarrier;
  } visit_t;
endpackage
// verilator lint_on UNUSEDPARAM
`endif
