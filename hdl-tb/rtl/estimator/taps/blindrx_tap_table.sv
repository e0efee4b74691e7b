// A row of the basis, or of the walk's gains, TAP_LANES taps at a time. Taps past the last read zero.
// TAP_TABLE_LATENCY.
module blindrx_tap_table #(
    parameter bit GAINS = 1'b0,
    parameter int WIDTH = 2 * (GAINS ? blindrx_math_pkg::width_of(blindrx_design_pkg::WALK_GAIN) : blindrx_pkg::BASIS_WIDTH)
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::subcarrier_t row,
    input  blindrx_design_pkg::tap_group_t group,
    output logic [blindrx_design_pkg::TAP_LANES-1:0][WIDTH-1:0] words
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  // A package has these macros in place of tables that are too large to be constants.
`ifdef BLINDRX_WALK_GAIN_FILE
  localparam GAIN_FILE = `BLINDRX_WALK_GAIN_FILE;
`else
  localparam GAIN_FILE = "";
`endif
`ifdef BLINDRX_BASIS_FILE
  localparam BASIS_FILE = `BLINDRX_BASIS_FILE;
`else
  localparam BASIS_FILE = "";
`endif
  localparam bit IS_IN_FILE = GAINS ? |GAIN_FILE : |BASIS_FILE;
  // The DFT's factors repeat, so one period of the complex exponential serves every row.
  localparam bit IS_DFT = !GAINS && !HAS_SPAN;

  logic [TAP_LANES-1:0][WIDTH-1:0] fetched;
  logic is_last_group;

  genvar lane;
  generate if (IS_DFT || IS_IN_FILE) begin : g_shared
    localparam int DEPTH = IS_DFT ? SUBCARRIERS : USED * TAPS;
    logic [TAP_LANES-1:0][$clog2(DEPTH)-1:0] address;

    for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
      int tap;
      assign tap = index_product(TAP_GROUPS > 1 ? int'(group) : 0, TAP_LANES, bits(TAP_LANES + 1)) + lane;
      always_ff @(posedge clk) begin
        if (IS_DFT) address[lane] <= $clog2(DEPTH)'(index_product(int'(row), tap, bits(TAPS)));
        else address[lane] <= $clog2(DEPTH)'(index_product(int'(row), TAPS, bits(TAPS + 1)) + tap);
      end
    end

    if (!IS_IN_FILE) begin : g_dft
      blindrx_tap_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(TAP_LANES)) u_rom (.clk, .address, .data(fetched));
    end else if (GAINS) begin : g_gain_file
      blindrx_file_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(TAP_LANES), .FILE(GAIN_FILE)) u_rom (.clk, .address, .data(fetched));
    end else begin : g_basis_file
      blindrx_file_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(TAP_LANES), .FILE(BASIS_FILE)) u_rom (.clk, .address, .data(fetched));
    end
  end else begin : g_banks
    localparam int DEPTH = USED * TAP_GROUPS;
    logic [$clog2(DEPTH)-1:0] address;

    always_ff @(posedge clk) address <= $clog2(DEPTH)'(index_product(int'(row), TAP_GROUPS, bits(TAP_GROUPS + 1)) + int'(group));
    for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
      blindrx_tap_rom #(.GAINS(GAINS), .WIDTH(WIDTH), .DEPTH(DEPTH), .LANE(lane)) u_rom (.clk, .address, .data(fetched[lane]));
    end
  end endgenerate

  blindrx_delay #(.CYCLES(TAP_TABLE_LATENCY)) u_last (.clk, .rst, .d(int'(group) == TAP_GROUPS - 1), .q(is_last_group));
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_mask
    assign words[lane] = is_last_group && lane > (TAPS - 1) % TAP_LANES ? '0 : fetched[lane];
  end endgenerate
endmodule
