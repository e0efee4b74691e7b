// The max-log demapper, a cell a cycle. A word of LLRs serves ROTATIONS successive phase candidates. The first is
// the input's rotation, rounded down to a multiple of ROTATIONS. llr_place says which LLR is where.
module blindrx_demapper_core #(
    parameter int ROTATIONS = 1
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_cell,
    blindrx_stream.source m_llr
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int LATENCY = REGISTER_LATENCY + LLRS_LATENCY;
  localparam int ENERGY_BITS = IS_QAM ? ENERGY_WIDTH : 0;

  logic [PRIOR_WORD-1:0] priors;
  logic [SYMBOL_WORD-1:0] symbol;
  logic [2*WEIGHT_WIDTH-1:0] weight;
  logic [2*SPECTRUM_WIDTH-1:0] y;
  logic [cell_llrs(ROTATIONS)*LLR_WIDTH-1:0] llrs;
  logic [bits(CELLS)-1:0] unused_cell;
  logic take, last_cell;
  rotation_t given_rotation, rotation;

  assign take = s_cell.valid && s_cell.ready;
  blindrx_counter #(.COUNT(CELLS)) u_cell (.clk, .rst, .step(take), .value(unused_cell), .last(last_cell));
  always_ff @(posedge clk) {priors, symbol} <= (PRIOR_WORD + SYMBOL_WORD)'(s_cell.data);
  assign {given_rotation, weight, y} = symbol[SYMBOL_WORD-1:ENERGY_BITS];
  assign rotation = given_rotation & ~rotation_t'(ROTATIONS - 1);

  generate if (HAS_INDEPENDENT_BITS) begin : g_bits
    logic unused_priors;
    assign unused_priors = ^priors;
    blindrx_axis_llrs #(.ROTATIONS(ROTATIONS)) u_llrs (.clk, .rst, .rotation, .weight, .y, .llrs);
  end else if (IS_QAM) begin : g_levels
    blindrx_qam_llrs #(.ROTATIONS(ROTATIONS)) u_llrs (
        .clk, .rst, .rotation, .weight, .y, .energy(symbol[ENERGY_WIDTH-1:0]), .priors, .llrs
    );
  end else begin : g_points
    blindrx_point_llrs #(.ROTATIONS(ROTATIONS)) u_llrs (.clk, .rst, .rotation, .weight, .y, .priors, .llrs);
  end endgenerate

  blindrx_stream_output #(.WIDTH($bits(llrs)), .LATENCY(LATENCY)) u_output (
      .clk, .rst, .room(s_cell.ready), .issue(take), .issue_last(last_cell), .data(llrs), .m(m_llr)
  );
endmodule
