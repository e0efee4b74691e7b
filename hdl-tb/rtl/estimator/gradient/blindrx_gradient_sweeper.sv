`ifdef BLINDRX_GRADIENT_STEPS
// Sweeps a frame through the E-step and the M-step of gradient steps, subcarrier by subcarrier.
//
// A subcarrier takes as many cycles as in blindrx_sweeper. The START sweep visits it once for each seed, and keeps
// the step from the seed with the least misfit. The earlier one wins a tie.
module blindrx_gradient_sweeper #(
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    // `order` holds from `start` until every result has been given.
    input  logic start,
    input  blindrx_schedule_pkg::order_t order,
    // To a blindrx_fetch, and back
    output logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    output blindrx_design_pkg::subcarrier_t subcarrier,
    output blindrx_schedule_pkg::bank_t seed,
    input  blindrx_design_pkg::channel_t channel,
    input  blindrx_design_pkg::channel_t slope,
    input  blindrx_design_pkg::channel_t [LANES-1:0] cell_channels,
    input  logic [LANES-1:0][blindrx_design_pkg::AXES*2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    input  logic [LANES-1:0][blindrx_design_pkg::ENERGY_WIDTH-1:0] energies,
    input  logic [LANES-1:0][2*blindrx_pkg::SPECTRUM_WIDTH-1:0] cells,
    input  logic [LANES-1:0][blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    // For an ITERATE: each read that has a row of cells, the sweep's last, and each cell's moments at MOMENTS_LATENCY
    output logic reads_row,
    output logic reads_last,
    output logic [LANES-1:0][2*blindrx_pkg::MOMENT_WIDTH-1:0] pulls,
    output logic [LANES-1:0][blindrx_pkg::MOMENT_WIDTH-1:0] misfits,
    output blindrx_schedule_pkg::update_t update,
    output blindrx_schedule_pkg::update_t slope_update,
    // The results of MEASURE, and those of START and PER_SUBCARRIER. `done` comes with the last of either.
    output blindrx_schedule_pkg::estimate_t new_seed,
    output blindrx_schedule_pkg::estimate_t estimate,
    output logic done
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int BEATS = max(ROWS, TAP_GROUPS);
  localparam int RESULT_LATENCY = GRADIENT_LATENCY + REGISTER_LATENCY + step_latency(LANES);

  logic unused_order;
  assign unused_order = ^order;

  // Reads

  logic [bits(BEATS)-1:0] beat;
  logic is_reading, is_start, is_measuring, is_projected, last_row, last_beat, last_seed, last_subcarrier;
  logic visit_ends, subcarrier_ends;

  assign last_row = int'(beat) == ROWS - 1;
  assign visit_ends = is_reading && (is_projected ? last_beat : last_row);
  assign subcarrier_ends = visit_ends && (!is_start || last_seed);
  assign row = $bits(row)'(beat);
  assign reads_row = is_reading && is_projected && int'(beat) < ROWS;
  assign reads_last = reads_row && last_row && last_subcarrier;

  blindrx_counter #(.COUNT(BEATS)) u_beat (.clk, .rst(rst || visit_ends), .step(is_reading), .value(beat), .last(last_beat));
  blindrx_counter #(.COUNT(START_ANGLES)) u_seed (.clk, .rst, .step(visit_ends && is_start), .value(seed), .last(last_seed));
  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(subcarrier_ends), .value(subcarrier), .last(last_subcarrier));

  logic [WINDOW_WIDTH-1:0] windows[WINDOW_COUNT] = WINDOW_ROM;
  logic [MARGIN_WIDTH-1:0] margin;
  logic [OFFSET_WIDTH-1:0] amplitude_offset;
  logic [STEPPED*STEP_GAIN_WIDTH-1:0] gains;

  always_ff @(posedge clk) begin
    is_reading <= !rst && (start || (is_reading && !(subcarrier_ends && last_subcarrier)));
    {is_start, is_measuring, is_projected} <= {order.job == START, order.job == MEASURE, order.job == ITERATE};
    {margin, amplitude_offset, gains} <= WINDOW_COUNT > 1 ? windows[order.window] : WINDOW_ROM[0];
  end

  // E-step and M-step

  logic [LANES-1:0][2*GRADIENT_WIDTH-1:0] gradients;
  logic [2*UPDATE_WIDTH-1:0] new_update, new_slope;
  logic [SYMBOLS_SUM_WIDTH-1:0] misfit;
  channel_t channel_late, stepped;

  blindrx_delay #(.WIDTH($bits(channel)), .CYCLES(GRADIENT_LATENCY - DEROTATED_LATENCY)) u_channel (.clk, .rst, .d(channel), .q(channel_late));

  genvar lane;
  generate for (lane = 0; lane < LANES; lane++) begin : g_lane
    blindrx_cell_gradient u_cell (
        .clk, .rst, .cell_channel(cell_channels[lane]), .weights(weights[lane]), .energy(energies[lane]), .y(cells[lane]),
        .priors(priors[lane]), .channel(channel_late), .gradient(gradients[lane]), .pulls(pulls[lane]), .misfit(misfits[lane])
    );
  end endgenerate
  blindrx_subcarrier_steps #(.LANES(LANES)) u_steps (
      .clk, .rst, .margin, .gains, .first_row(beat == '0), .row, .channel, .slope, .gradients, .misfits, .update(new_update),
      .slope_update(new_slope), .stepped, .misfit
  );

  // Results

  logic signed [SYMBOLS_SUM_WIDTH-1:0] least_misfit;
  logic has_result, is_first_visit, is_last_visit, bank, write, last_write, has_seeds;
  subcarrier_t write_subcarrier;
  channel_t best;

  blindrx_delay #(.WIDTH(3), .CYCLES(RESULT_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({is_reading && last_row, seed == '0, subcarrier_ends}), .q({has_result, is_first_visit, is_last_visit})
  );
  assign bank = KEEPS_UNSELECTED && order.has_phase;
  assign update = '{has_result && is_projected, order.slot, bank, new_update};
  assign slope_update = '{has_result && is_projected, order.slot, bank, new_slope};

  always_ff @(posedge clk) begin
    if (has_result && (is_first_visit || signed'(misfit) < least_misfit)) {least_misfit, best} <= {misfit, stepped};
    write <= !rst && has_result && is_last_visit && !is_projected && !is_measuring;
  end
  blindrx_counter #(.COUNT(USED)) u_written (.clk, .rst, .step(write), .value(write_subcarrier), .last(last_write));
  assign estimate = '{write, order.slot, '0, write_subcarrier, best};

  blindrx_seeds u_seeds (
      .clk, .rst, .has_power(has_result && is_measuring), .power(misfit), .offset(amplitude_offset), .slot(order.slot),
      .seed(new_seed), .done(has_seeds)
  );
  assign done = (write && last_write) || has_seeds;
endmodule
`endif
