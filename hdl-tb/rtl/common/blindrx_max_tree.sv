// The largest of 2^LEVELS signed words. Latency LEVELS.
module blindrx_max_tree #(
    parameter int WIDTH  = 2,
    parameter int LEVELS = 1
) (
    input  logic                            clk,
    input  logic [2**LEVELS-1:0][WIDTH-1:0] values,
    output logic [               WIDTH-1:0] largest
);
  genvar n;
  generate if (LEVELS == 0) begin : g_one
    logic unused_clk;
    assign unused_clk = clk;
    assign largest = values;
  end else begin : g_tree
    // A heap: node n has the children 2n and 2n+1, and the values are the leaves.
    logic [2**LEVELS-1:1][WIDTH-1:0] inner;
    logic [2*2**LEVELS-1:1][WIDTH-1:0] nodes;

    assign nodes   = {values, inner};
    assign largest = nodes[1];

    for (n = 1; n < 2 ** LEVELS; n++) begin : g_node
      always_ff @(posedge clk) inner[n] <= signed'(nodes[2*n]) > signed'(nodes[2*n+1]) ? nodes[2*n] : nodes[2*n+1];
    end
  end endgenerate
endmodule
