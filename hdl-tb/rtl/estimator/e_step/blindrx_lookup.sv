// Looks a function of |x| up in its table, with the index rounded half up. tanh then takes the sign of x. The
// value is one bit wider than an entry, so that even the most negative entry can be negated. LOOKUP_LATENCY.
module blindrx_lookup #(
    parameter blindrx_design_pkg::function_table_e TABLE = blindrx_design_pkg::TANH_TABLE,
    parameter int IN_WIDTH = 2,
    parameter int IN_FRAC = 0
) (
    input  logic clk,
    input  logic [IN_WIDTH-1:0] x,
    output logic signed [blindrx_pkg::SOFT_WIDTH:0] value
);
  import blindrx_absent_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  generate if (1) begin : g_config
    import blindrx_pkg::*;

    localparam bit IS_TANH = TABLE == TANH_TABLE;
    localparam bit IS_EXP = TABLE == EXP_TABLE;
    localparam int DEPTH = IS_TANH ? TANH_DEPTH : IS_EXP ? EXP_DEPTH : RECIPROCAL_DEPTH;
    localparam int SHIFT = IN_FRAC - (IS_TANH ? TANH_ADDRESS_FRAC : IS_EXP ? EXP_ADDRESS_FRAC : RECIPROCAL_ADDRESS_FRAC);
    localparam int WIDTH = max(max(IN_WIDTH, SHIFT), bits(DEPTH)) + 1;

    logic [WIDTH-1:0] extended, nearest;
    logic [bits(DEPTH)-1:0] index;
    logic signed [SOFT_WIDTH-1:0] entry;
    logic negative;

    if (IS_TANH) begin : g_tanh
      logic [SOFT_WIDTH-1:0] entries[DEPTH] = TANH_ROM;
      assign entry = entries[index];
    end else if (IS_EXP) begin : g_exp
      logic [SOFT_WIDTH-1:0] entries[DEPTH] = EXP_ROM;
      assign entry = entries[index];
    end else begin : g_reciprocal
      logic [SOFT_WIDTH-1:0] entries[DEPTH] = RECIPROCAL_ROM;
      assign entry = entries[index];
    end

    assign extended = WIDTH'(signed'(x));
    assign nearest = ((extended[WIDTH-1] ? -extended : extended) + (WIDTH'(1) << SHIFT >> 1)) >> SHIFT;

    always_ff @(posedge clk) begin
      index <= $bits(index)'(nearest < WIDTH'(DEPTH) ? nearest : WIDTH'(DEPTH - 1));
      negative <= extended[WIDTH-1];
      value <= IS_TANH && negative ? -$bits(value)'(entry) : $bits(value)'(entry);
    end
  end endgenerate
endmodule
