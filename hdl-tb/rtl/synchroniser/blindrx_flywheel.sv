`ifdef BLINDRX_SYNCHRONISER
// Decides which peaks are worth a guess, and follows a stream from frame to frame. It counts only samples, peaks and
// guesses, so no stall changes a decision. Each command lasts one cycle, and only one is under way at a time.
module blindrx_flywheel (
    input  logic clk,
    input  logic rst,

    // The peak holds from `take_peak` until after its last guess. The decision holds from `has_decided` on.
    input  logic take_peak,
    input  blindrx_sync_pkg::time_t start,
    input  logic rises,
    input  logic falls,
    input  logic is_steady,
    output logic has_decided,
    output logic is_guessed,
    output blindrx_sync_pkg::reason_e reason,
    // Whether the stream's last good packet tells the integer CFO.
    output logic is_cfo_known,
    output blindrx_sync_pkg::cfo_t confirmed_cfo,

    // For a second guess at the same peak.
    output logic can_pay,
    input  logic pay,

    input  logic issue,
    input  blindrx_sync_pkg::cfo_t cfo,

    output logic awaits_verdict,
    input  logic take_verdict,
    input  logic crc_ok
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::symbol_t;
  import blindrx_sync_pkg::*;

  // A stream is searched again once so many of its frames in a row are known to have failed.
  localparam logic [1:0] MOST_MISSES = 3;

  typedef logic [$clog2(SYNC_MOST_CREDIT+1):0] credit_t;
  typedef struct packed {
    symbol_t symbol;
    cfo_t cfo;
  } pending_t;

  // A peak takes these steps, one a cycle.
  logic count, cap, classify, price, decide;
  always_ff @(posedge clk) begin
    {count, cap, classify, price, decide, has_decided} <= rst ? '0 : {take_peak, count, cap, classify, price, decide};
  end

  // The credit, in samples. A search leaves one guess for a burst that may come next.

  time_t last_start, elapsed;
  credit_t credit;
  logic is_wanted, breaks_the_stream;

  always_ff @(posedge clk) begin
    if (take_peak) {last_start, elapsed} <= {start, start - last_start};
    if (count) credit <= credit + (elapsed < time_t'(SYNC_MOST_CREDIT) ? credit_t'(elapsed) : credit_t'(SYNC_MOST_CREDIT));
    if (cap && credit > credit_t'(SYNC_MOST_CREDIT)) credit <= credit_t'(SYNC_MOST_CREDIT);
    if (pay || (decide && is_wanted && can_pay)) credit <= credit - credit_t'(SYNC_GUESS_COST);
    if (rst) {last_start, credit} <= {time_t'(0), credit_t'(SYNC_MOST_CREDIT)};
    can_pay <= credit >= (reason == SEARCH ? credit_t'(2 * SYNC_GUESS_COST) : credit_t'(SYNC_GUESS_COST));
    breaks_the_stream <= elapsed >= time_t'(SYMBOL_SAMPLES * 3 / 2);
  end

  // The guesses without a verdict, the newest first. A verdict counts only if its guess is of the present stream.

  pending_t [GUESSES_IN_FLIGHT-1:0] pending;
  pending_t oldest;
  logic [GUESSES_IN_FLIGHT-1:0] is_current;
  logic [$clog2(GUESSES_IN_FLIGHT)-1:0] unused_issued;
  logic last_symbol, is_one_short;
  symbol_t symbol;

  // A verdict is taken only when all places are full, so the oldest guess is then in the last one.
  assign oldest = pending[GUESSES_IN_FLIGHT-1];
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (.clk, .rst, .step(count), .value(symbol), .last(last_symbol));
  blindrx_counter #(.COUNT(GUESSES_IN_FLIGHT)) u_issued (
      .clk, .rst, .step(issue && !is_one_short), .value(unused_issued), .last(is_one_short)
  );
  always_ff @(posedge clk) begin
    if (issue) pending <= {pending[GUESSES_IN_FLIGHT-2:0], symbol, cfo};
    awaits_verdict <= !rst && (issue ? is_one_short : awaits_verdict && !take_verdict);
  end

  // The stream. With no misses left, it searches, and `expected` is the symbol to try next.

  logic [1:0] misses_left;
  logic has_expected, is_expected, is_confirmed, has_edge, ends_the_stream, begins_a_stream, forgets;
  symbol_t expected;

  // One edge is not enough if there is another inside, as when the noise itself steps between two bursts.
  assign has_edge = (rises && falls) || ((rises || falls) && is_steady);
  assign ends_the_stream = (cap && breaks_the_stream) || (decide && is_wanted && reason != SEARCH && falls && (rises || is_expected));
  assign begins_a_stream = decide && reason == EDGE && !falls && !is_confirmed;
  // After a fall alone, only the gain may have dropped. The frames go on, but a rising edge can take over.
  assign forgets = ends_the_stream || begins_a_stream || (decide && reason == EDGE && falls);

  always_ff @(posedge clk) begin
    if (classify) begin
      is_expected <= has_expected && expected == symbol;
      reason <= has_edge ? EDGE : misses_left != '0 ? PREDICTED : SEARCH;
    end
    if (price) begin
      is_wanted <= reason == EDGE || (reason == PREDICTED ? is_expected : is_steady && (is_expected || !has_expected));
      is_cfo_known <= is_confirmed && is_expected;
    end
    if (decide) is_guessed <= is_wanted && can_pay;

    if (decide && is_wanted && reason == SEARCH) begin
      has_expected <= 1'b1;
      expected <= !can_pay ? symbol : last_symbol ? '0 : symbol + 1'b1;
    end
    if (begins_a_stream) {has_expected, expected, misses_left} <= {1'b1, symbol, MOST_MISSES};

    if (issue) is_current <= {is_current[GUESSES_IN_FLIGHT-2:0], !falls};
    if (take_verdict && is_current[GUESSES_IN_FLIGHT-1]) begin
      if (crc_ok) begin
        {has_expected, expected, misses_left} <= {1'b1, oldest.symbol, MOST_MISSES};
        {is_confirmed, confirmed_cfo} <= {1'b1, oldest.cfo};
      end else if (has_expected && expected == oldest.symbol && misses_left != '0) begin
        misses_left <= misses_left - 1'b1;
        if (misses_left == 2'd1) is_confirmed <= 1'b0;
      end
    end

    if (rst || ends_the_stream) {has_expected, misses_left} <= '0;
    if (rst || forgets) {is_confirmed, is_current} <= '0;
  end
endmodule
`endif
