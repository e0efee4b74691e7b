// The deepest minima of |H|^2, deepest first. H comes in three passes, and minima are sought in the second, where
// even the first and the last subcarrier have both neighbours.
module blindrx_fades #(
    parameter int COUNT = 1
) (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  blindrx_design_pkg::channel_t channel,
    // For one cycle. The results hold until the next frame's H comes.
    output logic complete,
    output logic [COUNT-1:0] is_found,
    output blindrx_design_pkg::subcarrier_t [COUNT-1:0] places
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  // No cut lies this near an edge of the band.
  localparam int MARGIN = USED / 64 + 1;

  typedef logic [2*CHANNEL_WIDTH:0] power_t;

  function automatic logic is_clear_of_edges(int subcarrier);
    int above_edge = subcarrier < LOWEST_SUBCARRIER ? subcarrier + USED - LOWEST_SUBCARRIER : subcarrier - LOWEST_SUBCARRIER;
    return !HAS_SPAN || (above_edge >= MARGIN && above_edge < USED - MARGIN);
  endfunction

  // A subcarrier is judged when the next one's power comes.

  logic [1:0] pass;
  logic has_power, last_subcarrier, last_pass, may_cut, has_fallen, is_minimum;
  subcarrier_t subcarrier, previous_place, minimum_place;
  power_t power, previous, minimum;

  blindrx_power #(.WIDTH(CHANNEL_WIDTH)) u_power (.clk, .d(channel), .power);
  blindrx_delay #(.CYCLES(POWER_LATENCY), .CLEAR(1'b1)) u_valid (.clk, .rst, .d(valid), .q(has_power));
  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(has_power), .value(subcarrier), .last(last_subcarrier));
  blindrx_counter #(.COUNT(3)) u_pass (.clk, .rst, .step(has_power && last_subcarrier), .value(pass), .last(last_pass));

  always_ff @(posedge clk) begin
    if (has_power) begin
      {previous, previous_place} <= {power, subcarrier};
      has_fallen <= power < previous;
      may_cut <= pass == 2'd1 && is_clear_of_edges(int'(subcarrier));
    end
    is_minimum <= has_power && may_cut && has_fallen && power >= previous;
    {minimum, minimum_place} <= {previous, previous_place};
    if (rst) {may_cut, is_minimum} <= '0;
  end

  // Insertion takes two cycles, and no two minima are neighbours. The earlier one keeps a tie.

  power_t [COUNT-1:0] depths;
  power_t newcomer;
  subcarrier_t newcomer_place;
  logic [COUNT-1:0] gives_way;

  always_ff @(posedge clk) {newcomer, newcomer_place} <= {minimum, minimum_place};

  genvar rank;
  generate for (rank = 0; rank < COUNT; rank++) begin : g_rank
    localparam int ABOVE = rank > 0 ? rank - 1 : 0;

    always_ff @(posedge clk) begin
      gives_way[rank] <= is_minimum && (!is_found[rank] || minimum < depths[rank]);
      if (rank > 0 && gives_way[ABOVE]) begin
        {is_found[rank], depths[rank], places[rank]} <= {is_found[ABOVE], depths[ABOVE], places[ABOVE]};
      end else if (gives_way[rank]) begin
        {is_found[rank], depths[rank], places[rank]} <= {1'b1, newcomer, newcomer_place};
      end
      if (has_power && pass == 2'd0) is_found[rank] <= 1'b0;
    end
  end endgenerate

  blindrx_delay #(.CYCLES(3 * REGISTER_LATENCY), .CLEAR(1'b1)) u_complete (
      .clk, .rst, .d(has_power && last_pass && subcarrier == '0), .q(complete)
  );
endmodule
