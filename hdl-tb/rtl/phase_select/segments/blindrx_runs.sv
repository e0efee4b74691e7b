// Goes twice through the runs of neighbouring segments: i to j - 1, for each i, and each j above it.
module blindrx_runs (
    input  logic clk,
    input  logic restart,
    input  logic next,
    // With `next`: the run's trial has changed no phase correction.
    input  logic is_unchanged,
    output logic [blindrx_design_pkg::SEGMENT_COUNT-1:0] in_run,
    // After `next`: both rounds are done, or every run in a row has changed nothing, so no later one would.
    output logic is_over
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  localparam int RUNS = SEGMENT_COUNT * (SEGMENT_COUNT - 1) / 2;
  localparam int ROUNDS = 2;

  logic [bits(ROUNDS*RUNS+1)-1:0] tried;
  logic [bits(RUNS+1)-1:0] settled;
  // The run's first segment, as a single bit.
  logic [SEGMENT_COUNT-1:0] first;

  // The macro gives every frame the longest search. It changes no result.
`ifdef BLINDRX_LONGEST_SEARCH
  localparam bit MAY_STOP_EARLY = 1'b0;
`else
  localparam bit MAY_STOP_EARLY = 1'b1;
`endif

  assign is_over = int'(tried) == ROUNDS * RUNS || (MAY_STOP_EARLY && int'(settled) == RUNS);

  always_ff @(posedge clk) begin
    if (next) begin
      tried <= tried + 1'b1;
      settled <= is_unchanged ? settled + 1'b1 : 1;
      // The last segment is in no run.
      if (!in_run[SEGMENT_COUNT-2]) in_run <= in_run | in_run << 1;
      else if (!first[SEGMENT_COUNT-2]) {first, in_run} <= {2{first << 1}};
      else {first, in_run} <= {2{SEGMENT_COUNT'(1)}};
    end
    if (restart) begin
      {tried, settled} <= '0;
      {first, in_run} <= {2{SEGMENT_COUNT'(1)}};
    end
  end
endmodule
