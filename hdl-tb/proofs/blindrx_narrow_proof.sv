// blindrx_narrow equals its definition, in one mode, for every input and a range of widths and binary points.
//
// The definition does not compute the rounding. It says how far from the input the right integer may be, and just one
// of the two on either side must pass.
module blindrx_narrow_case #(
    parameter int IN_WIDTH = 2,
    parameter int DROP = 0,
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::LLR_FORMAT
) (
    input  logic clk,
    input  logic signed [IN_WIDTH-1:0] d,
    output logic holds
);
  import blindrx_pkg::*;

  // In units that make the input, an LSB of the output, and half of one, whole numbers.
  localparam int INPUT_SHIFT = 1 + (DROP < 0 ? -DROP : 0);
  localparam int OUTPUT_SHIFT = INPUT_SHIFT + DROP;
  localparam int WIDTH = IN_WIDTH + FORMAT.width + OUTPUT_SHIFT + 8;

  typedef logic signed [WIDTH-1:0] integer_t;
  localparam integer_t ONE = integer_t'(1) <<< OUTPUT_SHIFT;
  localparam integer_t HALF = ONE >>> 1;
  localparam integer_t MOST = (integer_t'(1) <<< (FORMAT.width - 1)) - 1;
  localparam integer_t LEAST = FORMAT.overflow == SYMMETRIC ? -MOST : -MOST - 1;

  logic [FORMAT.width-1:0] q;
  integer_t exact, below, rounded, limited;

  blindrx_narrow #(.IN_WIDTH(IN_WIDTH), .IN_FRAC(FORMAT.frac_bits + DROP), .FORMAT(FORMAT), .PARTS(1)) u_narrow (
      .clk, .d(d), .q
  );
  always_ff @(posedge clk) exact <= integer_t'(d) <<< INPUT_SHIFT;

  function automatic logic is_right(integer_t candidate);
    integer_t excess = exact - (candidate <<< OUTPUT_SHIFT);
    case (FORMAT.rounding)
      FLOOR: return excess >= 0 && excess < ONE;
      TOWARD_ZERO: return exact >= 0 ? excess >= 0 && excess < ONE : excess <= 0 && excess > -ONE;
      HALF_UP: return excess >= -HALF && excess < HALF;
      HALF_AWAY: return exact >= 0 ? excess >= -HALF && excess < HALF : excess > -HALF && excess <= HALF;
      default: return candidate[0] ? excess > -HALF && excess < HALF : excess >= -HALF && excess <= HALF;
    endcase
  endfunction

  assign below = exact >>> OUTPUT_SHIFT;
  assign rounded = is_right(below) ? below : below + integer_t'(1);
  assign limited = FORMAT.overflow == WRAP ? rounded : rounded > MOST ? MOST : rounded < LEAST ? LEAST : rounded;
  assign holds = is_right(below) != is_right(below + integer_t'(1)) && q == limited[FORMAT.width-1:0];
endmodule

module blindrx_narrow_proof #(
    parameter int ROUNDING = 0,
    parameter int OVERFLOW = 0
) (
    input  logic clk,
    input  logic [39:0] d,
    output logic holds
);
  import blindrx_pkg::*;

  localparam int IN_WIDTHS[5] = '{2, 3, 6, 13, 40};
  localparam int OUT_WIDTHS[4] = '{2, 5, 12, 32};
  localparam int DROPS[7] = '{-3, 0, 1, 2, 3, 8, 17};

  logic [4:0][3:0][6:0] cases;
  // Low only in the first cycle.
  logic has_begun;

  for (genvar i = 0; i < 5; i++) begin : g_in
    for (genvar o = 0; o < 4; o++) begin : g_out
      for (genvar s = 0; s < 7; s++) begin : g_drop
        localparam format_t FORMAT = '{OUT_WIDTHS[o], 1, rounding_e'(ROUNDING), overflow_e'(OVERFLOW)};
        blindrx_narrow_case #(.IN_WIDTH(IN_WIDTHS[i]), .DROP(DROPS[s]), .FORMAT(FORMAT)) u_case (
            .clk, .d(d[IN_WIDTHS[i]-1:0]), .holds(cases[i][o][s])
        );
      end
    end
  end

  always_ff @(posedge clk) has_begun <= 1'b1;
  assign holds = !has_begun || &cases;
endmodule
