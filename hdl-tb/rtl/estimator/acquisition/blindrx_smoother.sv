`ifdef BLINDRX_TRACKING
// Weighs each word and its two neighbours 1, 2, 1. The ends stand in for what lies beyond them. The words must come
// without a gap. Latency 2.
module blindrx_smoother #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic is_first,
    input  logic is_last,
    input  logic signed [WIDTH-1:0] d,
    output logic signed [WIDTH-1:0] q
);
  logic signed [WIDTH-1:0] middle, earlier, later;
  logic signed [WIDTH+1:0] sum;
  logic ends;

  assign later = ends ? middle : d;
  assign sum = (WIDTH + 2)'(earlier) + ((WIDTH + 2)'(middle) << 1) + (WIDTH + 2)'(later) + (WIDTH + 2)'(2);
  always_ff @(posedge clk) begin
    {middle, ends} <= {d, is_last};
    earlier <= is_first ? d : middle;
    q <= WIDTH'(sum >>> 2);
  end
endmodule
`endif
