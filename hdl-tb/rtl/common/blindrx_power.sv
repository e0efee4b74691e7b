// The exact squared magnitude of a complex word, with a sign bit. POWER_LATENCY.
module blindrx_power #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic [1:0][WIDTH-1:0] d,
    output logic [2*WIDTH:0] power
);
  logic [1:0][2*WIDTH-1:0] products, squares;

  blindrx_product #(.A_WIDTH(WIDTH), .B_WIDTH(WIDTH)) u_re (.a(d[1]), .b(d[1]), .product(products[1]));
  blindrx_product #(.A_WIDTH(WIDTH), .B_WIDTH(WIDTH)) u_im (.a(d[0]), .b(d[0]), .product(products[0]));

  always_ff @(posedge clk) begin
    squares <= products;
    power <= {1'b0, squares[1] + squares[0]};
  end
endmodule
