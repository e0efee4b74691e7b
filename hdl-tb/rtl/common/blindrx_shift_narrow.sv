// Quantises PARTS signed words times 2^shift, for a shift from 0 to MOST_SHIFT. SHIFT_NARROW_LATENCY.
module blindrx_shift_narrow #(
    parameter int IN_WIDTH = 2,
    parameter int IN_FRAC = 0,
    parameter int MOST_SHIFT = 0,
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::LLR_FORMAT,
    parameter int PARTS = 2
) (
    input  logic clk,
    input  logic [PARTS-1:0][IN_WIDTH-1:0] d,
    input  logic [blindrx_math_pkg::bits(MOST_SHIFT+1)-1:0] shift,
    output logic [PARTS*blindrx_math_pkg::width_of(FORMAT)-1:0] q
);
  localparam int WIDTH = IN_WIDTH + MOST_SHIFT;

  logic [PARTS-1:0][WIDTH-1:0] shifted;

  genvar part;
  generate for (part = 0; part < PARTS; part++) begin : g_part
    always_ff @(posedge clk) shifted[part] <= WIDTH'(signed'(d[part])) << (MOST_SHIFT > 0 ? shift : '0);
  end endgenerate

  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(IN_FRAC), .FORMAT(FORMAT), .PARTS(PARTS)) u_narrow (.clk, .d(shifted), .q);
endmodule
