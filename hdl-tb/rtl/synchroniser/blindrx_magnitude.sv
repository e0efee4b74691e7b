`ifdef BLINDRX_SYNCHRONISER
// The larger part's size plus half of the other's, unsigned. MAGNITUDE_LATENCY.
module blindrx_magnitude #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic [1:0][WIDTH-1:0] d,
    output logic [WIDTH-1:0] magnitude
);
  logic [1:0][WIDTH-1:0] sizes;
  logic [WIDTH-1:0] larger, smaller;

  always_ff @(posedge clk) begin
    for (int part = 0; part < 2; part++) sizes[part] <= d[part][WIDTH-1] ? -d[part] : d[part];
    {larger, smaller} <= sizes[1] > sizes[0] ? sizes : {sizes[0], sizes[1]};
    magnitude <= larger + (smaller >> 1);
  end
endmodule
`endif
