`ifdef BLINDRX_SYNCHRONISER
// Correlates the phases of a frame's cyclic prefixes with those of their originals, for the frame that would end
// with each sample. CORRELATOR_LATENCY.
module blindrx_correlator (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  blindrx_sync_pkg::phase_t phase,
    output blindrx_sync_pkg::correlation_t correlation
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_sync_pkg::*;

  localparam int COMB_WIDTH = TERM_WIDTH + $clog2(SYMBOLS);
  localparam int PREFIX_SUM_WIDTH = TERM_WIDTH + $clog2(SYMBOLS * PREFIX);

  // The cycle at which each stage has a sample's word.
  localparam int LAGGING = MEMORY_LATENCY;
  localparam int TURN = LAGGING + MEMORY_LATENCY + REGISTER_LATENCY;
  localparam int OLD_TURN = TURN + MEMORY_LATENCY;
  localparam int COMB = OLD_TURN + 3 * REGISTER_LATENCY;
  localparam int PREFIX_SUM = COMB + MOVING_SUM_LATENCY;

  logic [PREFIX_SUM:1] valids;
  always_ff @(posedge clk) valids <= rst ? '0 : {valids[PREFIX_SUM-1:1], valid};

  // How far the phase has turned in SUBCARRIERS samples, now and a frame ago

  phase_t lagging, now, earlier, turn, new_turn, old_turn;

  blindrx_history #(.WIDTH($bits(phase_t)), .LENGTH(SYNC_CORRELATION_LAG)) u_lagging (
      .clk, .rst, .read(valid), .write(valid), .d(phase), .q(lagging)
  );
  blindrx_history #(.WIDTH($bits(phase_t)), .LENGTH(SUBCARRIERS)) u_earlier (
      .clk, .rst, .read(valids[LAGGING]), .write(valids[LAGGING]), .d(lagging), .q(earlier)
  );
  blindrx_delay #(.WIDTH($bits(phase_t)), .CYCLES(MEMORY_LATENCY)) u_now (.clk, .rst, .d(lagging), .q(now));
  always_ff @(posedge clk) turn <= {now.is_known && earlier.is_known, now.sector - earlier.sector};

  blindrx_history #(.WIDTH($bits(phase_t)), .LENGTH(FRAME_SAMPLES)) u_old_turn (
      .clk, .rst, .read(valids[TURN]), .write(valids[TURN]), .d(turn), .q(old_turn)
  );
  blindrx_delay #(.WIDTH($bits(phase_t)), .CYCLES(MEMORY_LATENCY)) u_new_turn (.clk, .rst, .d(turn), .q(new_turn));

  // For each place in a symbol, the sum over a frame's symbols

  logic [1:0][TERM_WIDTH-1:0] new_term, old_term;
  logic [1:0][COMB_WIDTH-1:0] change, old_comb, comb;

  always_ff @(posedge clk) begin
    new_term <= new_turn.is_known ? SECTOR_PHASORS_ROM[new_turn.sector] : '0;
    old_term <= old_turn.is_known ? SECTOR_PHASORS_ROM[old_turn.sector] : '0;
    for (int part = 0; part < 2; part++) begin
      change[part] <= COMB_WIDTH'(signed'(new_term[part])) - COMB_WIDTH'(signed'(old_term[part]));
      comb[part] <= old_comb[part] + change[part];
    end
  end
  blindrx_history #(.WIDTH(2 * COMB_WIDTH), .LENGTH(SYMBOL_SAMPLES)) u_comb (
      .clk, .rst, .read(valids[OLD_TURN]), .write(valids[COMB]), .d(comb), .q(old_comb)
  );

  logic [2*PREFIX_SUM_WIDTH-1:0] prefix_sum;

  blindrx_moving_sum #(.WIDTH(COMB_WIDTH), .LENGTH(PREFIX), .TOTAL_WIDTH(PREFIX_SUM_WIDTH)) u_prefix (
      .clk, .rst, .valid(valids[COMB]), .d(comb), .sum(prefix_sum)
  );
  blindrx_moving_sum #(.WIDTH(PREFIX_SUM_WIDTH), .LENGTH(SYNC_SMOOTHING), .TOTAL_WIDTH(CORRELATION_WIDTH)) u_smoothing (
      .clk, .rst, .valid(valids[PREFIX_SUM]), .d(prefix_sum), .sum(correlation)
  );
endmodule
`endif
