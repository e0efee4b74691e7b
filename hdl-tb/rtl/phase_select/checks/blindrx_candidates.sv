`ifdef BLINDRX_PARITY_CHECKS
// Keeps the hypotheses with the highest scores, the best first. The earlier one wins a tie. Where there are too
// few, the hypothesis without any rotation fills the list.
module blindrx_candidates (
    input  logic clk,
    input  logic rst,
    input  logic clear,
    input  blindrx_design_pkg::cuts_t cuts,
    // Every hypothesis's, by choice and then by pattern.
    input  logic valid,
    input  blindrx_checks_pkg::check_score_t score,
    // For one cycle, after the last.
    output logic complete,
    // Moves the first candidate to the end of the list.
    input  logic next,
    output blindrx_checks_pkg::candidate_t [blindrx_design_pkg::TRELLISES-1:0] firsts
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_checks_pkg::*;

  localparam int LAST = SEGMENT_COUNT - 1;

  logic [$clog2(CHOICES*PATTERNS)-1:0] hypothesis;
  logic [SEGMENT_COUNT-1:0] is_empty, repeats;
  logic last_hypothesis, competes, unused_cuts;
  candidate_t rotations, newcomer;
  check_score_t new_score;

  blindrx_counter #(.COUNT(CHOICES * PATTERNS)) u_hypothesis (.clk, .rst, .step(valid), .value(hypothesis), .last(last_hypothesis));
  blindrx_delay #(.CYCLES(2 * REGISTER_LATENCY), .CLEAR(1'b1)) u_complete (.clk, .rst, .d(valid && last_hypothesis), .q(complete));
  assign unused_cuts = ^cuts;

  // A segment without a subcarrier must rotate as the last one does, or the hypothesis would only repeat another.
  genvar segment, rank;
  generate for (segment = 0; segment < SEGMENT_COUNT; segment++) begin : g_segment
    localparam int NEXT = segment < LAST ? segment + 1 : LAST;

    rotation_t digit;
    logic is_half_turned;

    assign digit = rotation_t'(hypothesis >> (SEGMENT_COUNT + segment * DIGIT_BITS)) & rotation_t'(DEMAPPED - 1);
    assign is_half_turned = ^(pattern_t'(hypothesis) & pattern_bits(segment_t'(segment)));
    assign rotations[segment] = digit | (rotation_t'(is_half_turned) << DIGIT_BITS);
    always_ff @(posedge clk) is_empty[segment] <= cuts[segment] == cuts[NEXT];
    assign repeats[segment] = is_empty[segment] && rotations[segment] != rotations[LAST];
  end endgenerate

  always_ff @(posedge clk) {competes, newcomer, new_score} <= {valid && repeats == '0, rotations, score};

  candidate_t [CANDIDATES-1:0] candidates;
  check_score_t [CANDIDATES-1:0] scores;
  logic [CANDIDATES-1:0] is_found, gives_way;

  assign firsts = candidates[TRELLISES-1:0];

  generate for (rank = 0; rank < CANDIDATES; rank++) begin : g_rank
    localparam int ABOVE = rank > 0 ? rank - 1 : 0;

    assign gives_way[rank] = competes && (!is_found[rank] || new_score > signed'(scores[rank]));
    always_ff @(posedge clk) begin
      if (next) candidates[rank] <= candidates[(rank+1)%CANDIDATES];
      if (rank > 0 && gives_way[ABOVE]) begin
        {is_found[rank], scores[rank], candidates[rank]} <= {is_found[ABOVE], scores[ABOVE], candidates[ABOVE]};
      end else if (gives_way[rank]) begin
        {is_found[rank], scores[rank], candidates[rank]} <= {1'b1, new_score, newcomer};
      end
      if (clear) {is_found[rank], candidates[rank]} <= '0;
    end
  end endgenerate
endmodule
`endif
