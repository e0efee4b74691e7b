`ifdef BLINDRX_SYNCHRONISER
// The integer CFO: the shift that leaves least in a frame's null subcarriers. The lower shift wins a tie.
module blindrx_shift_search (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s_frame,
    // For one cycle. The results then hold until the next frame has been transformed.
    output logic done,
    output blindrx_sync_pkg::shift_t best,
    output blindrx_sync_pkg::shift_t rival,
    output logic is_close
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_sync_pkg::*;

  localparam int LEVEL_BITS = SYNC_FFT_WIDTH + $clog2(SYMBOLS);
  localparam int RATIO_BITS = $clog2(SYNC_RIVAL_RATIO + 1);

  // With a spare bit, so that all ones are more than twice any score.
  typedef logic [LEVEL_BITS+BIN_INDEX_BITS:0] score_t;
  typedef logic [$bits(score_t)+RATIO_BITS-1:0] scaled_t;

  function automatic scaled_t times_ratio(score_t score);
    scaled_t product = '0;
    for (int place = 0; place < RATIO_BITS; place++) if (SYNC_RIVAL_RATIO[place]) product += scaled_t'(score) << place;
    return product;
  endfunction

  logic [bits(2*SYNC_CARRIER_RANGE+1)-1:0] tried;
  logic [LEVEL_BITS-1:0] level;
  logic has_levels, is_scoring, last_bin, last_shift, counts, is_first, is_scored;
  shift_t bin, shift, scored_shift;

  assign shift = shift_t'(tried) - shift_t'(SYNC_CARRIER_RANGE);
  blindrx_bin_levels u_levels (.clk, .rst, .s_frame, .done(has_levels), .address(bin + shift), .level);
  blindrx_counter #(.COUNT(SUBCARRIERS)) u_bin (.clk, .rst, .step(is_scoring), .value(bin), .last(last_bin));
  blindrx_counter #(.COUNT(2 * SYNC_CARRIER_RANGE + 1)) u_tried (
      .clk, .rst, .step(is_scoring && last_bin), .value(tried), .last(last_shift)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(MEMORY_LATENCY)) u_terms (.clk, .rst, .d({!USED_BINS_ROM[bin], bin == '0}), .q({counts, is_first}));
  blindrx_delay #(.WIDTH(1 + BIN_INDEX_BITS), .CYCLES(MEMORY_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_scores (
      .clk, .rst, .d({is_scoring && last_bin, shift}), .q({is_scored, scored_shift})
  );
  blindrx_delay #(.CYCLES(MEMORY_LATENCY + 5 * REGISTER_LATENCY), .CLEAR(1'b1)) u_done (
      .clk, .rst, .d(is_scoring && last_bin && last_shift), .q(done)
  );

  score_t score, least, next_least, margin;
  scaled_t scaled_margin;

  always_ff @(posedge clk) begin
    is_scoring <= !rst && (has_levels || (is_scoring && !(last_bin && last_shift)));
    score <= (is_first ? '0 : score) + (counts ? score_t'(level) : '0);
    if (is_scored && score < least) {least, best, next_least, rival} <= {score, scored_shift, least, best};
    else if (is_scored && score < next_least) {next_least, rival} <= {score, scored_shift};
    if (has_levels) {least, next_least} <= '1;

    margin <= next_least - least;
    scaled_margin <= times_ratio(margin);
    is_close <= scaled_margin < scaled_t'(least);
  end
endmodule
`endif
