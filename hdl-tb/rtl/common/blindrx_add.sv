// The complex sum or difference of two words with their own binary points, quantised. ADD_LATENCY.
module blindrx_add #(
    parameter int A_WIDTH = 2,
    parameter int A_FRAC = 0,
    parameter int B_WIDTH = 2,
    parameter int B_FRAC = 0,
    parameter bit SUBTRACT = 1'b0,
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::LLR_FORMAT
) (
    input  logic clk,
    input  logic [1:0][A_WIDTH-1:0] a,
    input  logic [1:0][B_WIDTH-1:0] b,
    output logic [2*blindrx_math_pkg::width_of(FORMAT)-1:0] q
);
  import blindrx_math_pkg::*;

  localparam int FRAC = max(A_FRAC, B_FRAC);
  localparam int WIDTH = max(A_WIDTH - A_FRAC, B_WIDTH - B_FRAC) + 1 + FRAC;

  logic [1:0][WIDTH-1:0] exact;

  genvar part;
  generate for (part = 0; part < 2; part++) begin : g_part
    logic [WIDTH-1:0] left, right;
    assign left = WIDTH'(signed'(a[part])) << (FRAC - A_FRAC);
    assign right = WIDTH'(signed'(b[part])) << (FRAC - B_FRAC);
    always_ff @(posedge clk) exact[part] <= SUBTRACT ? left - right : left + right;
  end endgenerate

  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(FRAC), .FORMAT(FORMAT)) u_narrow (.clk, .d(exact), .q);
endmodule
