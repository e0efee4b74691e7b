// Quantises each of PARTS signed words as the model does: round, then handle overflow. Latency 1.
module blindrx_narrow #(
    parameter int      IN_WIDTH = 2,
    parameter int      IN_FRAC  = 0,
    parameter blindrx_pkg::format_t FORMAT   = blindrx_pkg::LLR_FORMAT,
    parameter int      PARTS    = 2
) (
    input  logic                               clk,
    input  logic [PARTS-1:0][IN_WIDTH-1:0] d,
    output logic [PARTS-1:0][blindrx_math_pkg::width_of(FORMAT)-1:0] q
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;

  localparam int WIDTH = width_of(FORMAT);
  localparam int FRAC = frac_of(FORMAT);
  localparam rounding_e ROUNDING = rounding_of(FORMAT);
  localparam overflow_e OVERFLOW = overflow_of(FORMAT);
  // Zeros are appended until at least two bits are dropped, so that one path serves every format.
  localparam int DROP = IN_FRAC - FRAC > 2 ? IN_FRAC - FRAC : 2;
  localparam int PAD = DROP - (IN_FRAC - FRAC);
  // One bit more than either side, for the carry of rounding.
  localparam int KEPT = (IN_WIDTH + PAD - DROP > WIDTH ? IN_WIDTH + PAD - DROP : WIDTH) + 1;
  localparam logic [WIDTH-1:0] MOST = {1'b0, {(WIDTH - 1) {1'b1}}};
  localparam logic [WIDTH-1:0] LEAST = OVERFLOW == SYMMETRIC ? -MOST : ~MOST;

  genvar part;
  generate for (part = 0; part < PARTS; part++) begin : g_part
    logic [KEPT-1:0] floored, rounded;
    logic [DROP-2:0] below_half;
    logic half, sticky, negative, up, fits;

    assign {floored, half, below_half} = (KEPT + DROP)'(signed'(d[part])) << PAD;
    assign sticky = |below_half;
    assign negative = floored[KEPT-1];

    always_comb begin
      case (ROUNDING)
        TOWARD_ZERO: up = negative && (half || sticky);
        HALF_UP:     up = half;
        HALF_AWAY:   up = half && (sticky || !negative);
        HALF_EVEN:   up = half && (sticky || floored[0]);
        default:     up = 1'b0;
      endcase
    end

    assign rounded = floored + KEPT'(up);
    assign fits = (&rounded[KEPT-1:WIDTH-1] || ~|rounded[KEPT-1:WIDTH-1])
        && !(OVERFLOW == SYMMETRIC && rounded[WIDTH-1:0] == ~MOST);

    always_ff @(posedge clk) begin
      if (fits || OVERFLOW == WRAP) q[part] <= rounded[WIDTH-1:0];
      else q[part] <= negative ? LEAST : MOST;
    end
  end endgenerate
endmodule
