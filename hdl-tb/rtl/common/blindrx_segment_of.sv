// The segment of a subcarrier. Those below the first cut belong to the last. SEGMENT_OF_LATENCY.
module blindrx_segment_of (
    input  logic clk,
    input  blindrx_design_pkg::cuts_t cuts,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    output blindrx_design_pkg::segment_t segment
);
  import blindrx_design_pkg::*;

  logic [SEGMENT_COUNT-1:0] passed;
  logic [$clog2(SEGMENT_COUNT+1)-1:0] count;

  always_comb begin
    count = '0;
    for (int cut = 0; cut < SEGMENT_COUNT; cut++) count += $bits(count)'(passed[cut]);
  end

  always_ff @(posedge clk) begin
    for (int cut = 0; cut < SEGMENT_COUNT; cut++) passed[cut] <= cuts[cut] <= subcarrier;
    segment <= passed == '0 ? segment_t'(SEGMENT_COUNT - 1) : segment_t'(count - 1'b1);
  end
endmodule
