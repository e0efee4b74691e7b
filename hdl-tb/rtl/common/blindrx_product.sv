// An exact signed product, without a register. Where an operand is very narrow it is a few rows of
// adders, so that a short word frees a DSP block with any synthesis tool.
module blindrx_product #(
    parameter int A_WIDTH = 2,
    parameter int B_WIDTH = 2
) (
    input  logic [        A_WIDTH-1:0] a,
    input  logic [        B_WIDTH-1:0] b,
    output logic [A_WIDTH+B_WIDTH-1:0] product
);
`ifdef BLINDRX_LUT_MULTIPLIER_BITS
  localparam int MOST_ROWS = `BLINDRX_LUT_MULTIPLIER_BITS;
`else
  localparam int MOST_ROWS = 4;
`endif
  localparam int WIDTH = A_WIDTH + B_WIDTH;
  localparam int ROWS = A_WIDTH < B_WIDTH ? A_WIDTH : B_WIDTH;

  generate if (ROWS > MOST_ROWS) begin : g_dsp
    assign product = signed'(a) * signed'(b);
  end else begin : g_rows
    logic [WIDTH-1:0] wide;
    logic [ROWS-1:0] narrow;
    assign wide   = A_WIDTH < B_WIDTH ? WIDTH'(signed'(b)) : WIDTH'(signed'(a));
    assign narrow = A_WIDTH < B_WIDTH ? ROWS'(a) : ROWS'(b);

    always_comb begin
      product = '0;
      for (int row = 0; row < ROWS - 1; row++) product += (wide & {WIDTH{narrow[row]}}) << row;
      product -= (wide & {WIDTH{narrow[ROWS-1]}}) << (ROWS - 1);
    end
  end endgenerate
endmodule
