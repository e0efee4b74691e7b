// The exact sum of COUNT signed words. Latency $clog2(COUNT).
module blindrx_sum_tree #(
    parameter int WIDTH = 2,
    parameter int COUNT = 2
) (
    input  logic clk,
    input  logic [COUNT-1:0][WIDTH-1:0] values,
    output logic [WIDTH+$clog2(COUNT)-1:0] sum
);
  localparam int LEVELS = $clog2(COUNT);

  genvar level, node;
  generate for (level = 0; level <= LEVELS; level++) begin : g_level
    localparam int NODES = blindrx_math_pkg::groups_of(COUNT, 2 ** level);
    localparam int BITS = WIDTH + level;
    logic [NODES-1:0][BITS-1:0] nodes;

    if (level == 0) begin : g_leaves
      logic unused_clk;
      assign unused_clk = clk;
      assign nodes = values;
    end else begin : g_sums
      for (node = 0; node < NODES; node++) begin : g_node
        logic [BITS-1:0] left;
        assign left = BITS'(signed'(g_level[level-1].nodes[2*node]));
        if ((2 * node + 1) * 2 ** (level - 1) < COUNT) begin : g_pair
          always_ff @(posedge clk) nodes[node] <= left + BITS'(signed'(g_level[level-1].nodes[2*node+1]));
        end else begin : g_odd
          always_ff @(posedge clk) nodes[node] <= left;
        end
      end
    end
  end endgenerate

  assign sum = g_level[LEVELS].nodes[0];
endmodule
