// The subcarrier that a walk visits at a step. Without a delay span, the walks start evenly spaced, and wrap round
// the band. With one, walk 0 goes up the band and walk 1 goes down it. `row`, the row of the basis, takes one
// cycle, and the other outputs take two.
module blindrx_walk_route (
    input  logic clk,
    input  blindrx_walk_pkg::walk_t walk,
    input  blindrx_design_pkg::subcarrier_t step,
    output blindrx_design_pkg::subcarrier_t row,
    output blindrx_design_pkg::subcarrier_t subcarrier,
    output logic is_downward
);
  import blindrx_design_pkg::*;
  import blindrx_walk_pkg::*;

  function automatic subcarrier_t wrapped_sum(subcarrier_t a, subcarrier_t b);
    logic [$bits(a):0] sum = a + b;
    return subcarrier_t'(int'(sum) < USED ? sum : sum - $bits(sum)'(USED));
  endfunction

  subcarrier_t [WALK_COUNT-1:0] firsts;
  subcarrier_t first, distance;
  logic goes_down, went_down;

  genvar own;
  generate for (own = 0; own < WALK_COUNT; own++) begin : g_first
    assign firsts[own] = subcarrier_t'(HAS_SPAN ? LOWEST_SUBCARRIER : own * USED / WALK_COUNT);
  end endgenerate

  assign goes_down = HAS_SPAN && walk == 1;

  always_ff @(posedge clk) begin
    row <= HAS_SPAN ? wrapped_sum(subcarrier_t'(LOWEST_SUBCARRIER), step) : step;
    first <= firsts[walk];
    distance <= goes_down ? subcarrier_t'(USED - 1) - step : step;
    went_down <= goes_down;

    subcarrier <= wrapped_sum(first, distance);
    is_downward <= went_down;
  end
endmodule
