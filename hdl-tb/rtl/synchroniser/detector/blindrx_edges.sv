`ifdef BLINDRX_SYNCHRONISER
// The steps of the level round the frame that ended a symbol ago. A step is one of 3.5 dB from a symbol to the next.
// EDGES_LATENCY.
module blindrx_edges (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  logic [blindrx_sync_pkg::BLOCKED_WIDTH-1:0] magnitude,
    output blindrx_sync_pkg::edges_t edges
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_sync_pkg::*;

  localparam int STEADY_SAMPLES = FRAME_SAMPLES - 2 * SYMBOL_SAMPLES + 1;

  // The cycle at which each stage has a sample's word.
  localparam int LEVEL = MOVING_SUM_LATENCY;
  localparam int SCALED = LEVEL + MEMORY_LATENCY + REGISTER_LATENCY;
  localparam int STEP = SCALED + REGISTER_LATENCY;
  localparam int OLD_STEP = STEP + MEMORY_LATENCY;

  typedef logic [HIGHEST_BIT:0] scaled_t;

  logic [OLD_STEP:1] valids;
  always_ff @(posedge clk) valids <= rst ? '0 : {valids[OLD_STEP-1:1], valid};

  logic [LEVEL_WIDTH-1:0] level, now, earlier;

  blindrx_moving_sum #(.WIDTH(BLOCKED_WIDTH + 1), .LENGTH(SUBCARRIERS), .TOTAL_WIDTH(LEVEL_WIDTH), .PARTS(1)) u_level (
      .clk, .rst, .valid, .d({1'b0, magnitude}), .sum(level)
  );
  blindrx_history #(.WIDTH(LEVEL_WIDTH), .LENGTH(SYMBOL_SAMPLES)) u_earlier (
      .clk, .rst, .read(valids[LEVEL]), .write(valids[LEVEL]), .d(level), .q(earlier)
  );
  blindrx_delay #(.WIDTH(LEVEL_WIDTH), .CYCLES(MEMORY_LATENCY)) u_now (.clk, .rst, .d(level), .q(now));

  logic [$clog2(SYMBOL_SAMPLES+SUBCARRIERS+1)-1:0] unused_samples;
  scaled_t twice_now, thrice_now, twice_earlier, thrice_earlier;
  top_bit_t top_bit;
  logic are_both_whole, rises, falls;

  blindrx_counter #(.COUNT(SYMBOL_SAMPLES + SUBCARRIERS + 1)) u_samples (
      .clk, .rst, .step(valids[SCALED] && !are_both_whole), .value(unused_samples), .last(are_both_whole)
  );
  always_ff @(posedge clk) begin
    {twice_now, twice_earlier} <= {scaled_t'(now) << 1, scaled_t'(earlier) << 1};
    thrice_now <= (scaled_t'(now) << 1) + scaled_t'(now);
    thrice_earlier <= (scaled_t'(earlier) << 1) + scaled_t'(earlier);

    rises <= are_both_whole && twice_now > thrice_earlier;
    falls <= are_both_whole && thrice_now < twice_earlier;
    top_bit <= '0;
    for (int place = 1; place <= HIGHEST_BIT; place++) if (thrice_earlier[place]) top_bit <= top_bit_t'(place);
  end

  logic [$clog2(STEADY_SAMPLES+1)-1:0] unused_calm;
  logic rose, has_stepped, is_steady, edges_rise, edges_fall;
  top_bit_t edges_top_bit;

  blindrx_history #(.LENGTH(FRAME_SAMPLES)) u_rose (.clk, .rst, .read(valids[STEP]), .write(valids[STEP]), .d(rises), .q(rose));
  blindrx_history #(.LENGTH(SYMBOL_SAMPLES)) u_has_stepped (
      .clk, .rst, .read(valids[STEP]), .write(valids[STEP]), .d(rises || falls), .q(has_stepped)
  );
  blindrx_counter #(.COUNT(STEADY_SAMPLES + 1)) u_calm (
      .clk, .rst(rst || (valids[OLD_STEP] && has_stepped)), .step(valids[OLD_STEP] && !is_steady), .value(unused_calm),
      .last(is_steady)
  );
  blindrx_delay #(.WIDTH(1 + $bits(top_bit)), .CYCLES(MEMORY_LATENCY + REGISTER_LATENCY)) u_at_the_end (
      .clk, .rst, .d({falls, top_bit}), .q({edges_fall, edges_top_bit})
  );
  always_ff @(posedge clk) edges_rise <= rose;
  assign edges = {edges_rise, edges_fall, is_steady, edges_top_bit};
endmodule
`endif
