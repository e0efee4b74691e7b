`ifdef BLINDRX_GRADIENT_STEPS
// The M-step of gradient steps, and each subcarrier's misfit. Both take only the window's symbols.
// The inputs come as blindrx_fetch and blindrx_cell_gradient give them. Counted from the read of a subcarrier's last
// row, the results come at GRADIENT_LATENCY + REGISTER_LATENCY + step_latency(LANES).
module blindrx_subcarrier_steps #(
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    // These hold for the whole sweep.
    input  logic [blindrx_gradient_pkg::MARGIN_WIDTH-1:0] margin,
    input  logic [blindrx_gradient_pkg::STEPPED-1:0][blindrx_gradient_pkg::STEP_GAIN_WIDTH-1:0] gains,
    input  logic first_row,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    input  blindrx_design_pkg::channel_t channel,
    input  blindrx_design_pkg::channel_t slope,
    input  logic [LANES-1:0][2*blindrx_pkg::GRADIENT_WIDTH-1:0] gradients,
    input  logic [LANES-1:0][blindrx_pkg::MOMENT_WIDTH-1:0] misfits,
    output logic [2*blindrx_pkg::UPDATE_WIDTH-1:0] update,
    output logic [2*blindrx_pkg::UPDATE_WIDTH-1:0] slope_update,
    output blindrx_design_pkg::channel_t stepped,
    output logic [blindrx_gradient_pkg::SYMBOLS_SUM_WIDTH-1:0] misfit
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int VALUE_DELAY = GRADIENT_LATENCY + REGISTER_LATENCY + step_latency(LANES) - ADD_LATENCY - DEROTATED_LATENCY;

  logic [$bits(row)-1:0] early_row;
  logic [LANES-1:0] takes_gradient, takes_misfit;
  logic [LANES-1:0][2*GRADIENT_WIDTH-1:0] terms;
  logic [LANES-1:0][MOMENT_WIDTH-1:0] misfit_terms;
  logic first_term, first_misfit;
  channel_t channel_late;

  blindrx_delay #(.WIDTH($bits(row)), .CYCLES(GRADIENT_LATENCY - REGISTER_LATENCY)) u_row (.clk, .rst, .d(row), .q(early_row));
  blindrx_delay #(.WIDTH(LANES), .CYCLES(MOMENTS_LATENCY - GRADIENT_LATENCY)) u_takes (.clk, .rst, .d(takes_gradient), .q(takes_misfit));
  blindrx_delay #(.CYCLES(GRADIENT_LATENCY + REGISTER_LATENCY)) u_first_term (.clk, .rst, .d(first_row), .q(first_term));
  blindrx_delay #(.CYCLES(MOMENTS_LATENCY - GRADIENT_LATENCY)) u_first_misfit (.clk, .rst, .d(first_term), .q(first_misfit));

  genvar lane;
  generate for (lane = 0; lane < LANES; lane++) begin : g_lane
    int symbol;

    assign symbol = index_product(int'(early_row), LANES, bits(LANES + 1)) + lane;
    always_ff @(posedge clk) begin
      takes_gradient[lane] <= symbol >= int'(margin) && symbol + int'(margin) < SYMBOLS;
      terms[lane] <= takes_gradient[lane] ? gradients[lane] : '0;
      misfit_terms[lane] <= takes_misfit[lane] ? misfits[lane] : '0;
    end
  end endgenerate

  blindrx_accumulate #(.WIDTH(MOMENT_WIDTH), .LANES(LANES), .PARTS(1), .TOTAL_WIDTH(SYMBOLS_SUM_WIDTH)) u_misfit (
      .clk, .rst, .first(first_misfit), .terms(misfit_terms), .total(misfit)
  );
  blindrx_delay #(.WIDTH($bits(channel)), .CYCLES(VALUE_DELAY)) u_channel (.clk, .rst, .d(channel), .q(channel_late));
  blindrx_step #(.LANES(LANES), .WIDTH(GRADIENT_WIDTH), .FRAC(GRADIENT_FRAC), .GAIN_PLACE((STEPPED - 1) * STEP_GAIN_WIDTH)) u_step (
      .clk, .rst, .first_row(first_term), .terms, .gain(gains[STEPPED-1]), .value(channel_late), .update, .channel(stepped)
  );

  generate if (HAS_SLOPE) begin : g_slope
    localparam int TIMED_WIDTH = GRADIENT_WIDTH + BASIS_WIDTH;

    logic [LANES-1:0][BASIS_WIDTH-1:0] times;
    logic [LANES-1:0][2*TIMED_WIDTH-1:0] timed;
    channel_t slope_late, unused_stepped;

    blindrx_times #(.LANES(LANES)) u_times (.clk, .row(early_row), .times);
    for (lane = 0; lane < LANES; lane++) begin : g_lane
      blindrx_scale #(.WIDTH(GRADIENT_WIDTH), .GAIN_WIDTH(BASIS_WIDTH)) u_timed (
          .clk, .d(takes_gradient[lane] ? gradients[lane] : '0), .gain(times[lane]), .q(timed[lane])
      );
    end
    blindrx_delay #(.WIDTH($bits(slope)), .CYCLES(VALUE_DELAY)) u_slope (.clk, .rst, .d(slope), .q(slope_late));
    blindrx_step #(.LANES(LANES), .WIDTH(TIMED_WIDTH), .FRAC(GRADIENT_FRAC + BASIS_FRAC)) u_step (
        .clk, .rst, .first_row(first_term), .terms(timed), .gain(gains[0]), .value(slope_late), .update(slope_update),
        .channel(unused_stepped)
    );
  end else begin : g_no_slope
    logic unused_slope;
    assign unused_slope = ^slope;
    assign slope_update = '0;
  end endgenerate
endmodule
`endif
