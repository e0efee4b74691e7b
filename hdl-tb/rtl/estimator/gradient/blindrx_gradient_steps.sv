`ifdef BLINDRX_GRADIENT_STEPS
// The sweeper for QAM and tracking, with the parts that find each OFDM symbol's phase, gain and noise. It keeps a
// job until all of that job's results are there.
module blindrx_gradient_steps #(
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    // The cells as they arrive, for the acquisition. `slips` is of the frame in `buffer`.
    input  logic y_valid,
    input  blindrx_schedule_pkg::buffer_t y_buffer,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    output logic can_acquire,
    output logic acquired,
    input  blindrx_schedule_pkg::buffer_t buffer,
    output logic [blindrx_design_pkg::ATTEMPTS-1:0] slips,
    input  logic active,
    input  blindrx_schedule_pkg::order_t order,
    output logic finish,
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
    // To the projection, and back
    output blindrx_schedule_pkg::update_t update,
    output blindrx_schedule_pkg::update_t slope_update,
    input  logic projected,
    // For the frames' memories
    output blindrx_schedule_pkg::estimate_t estimate,
    output blindrx_schedule_pkg::estimate_t new_seed,
    output logic factor_valid,
    output logic [2*blindrx_pkg::PHASOR_WIDTH-1:0] factor,
    output logic symbol_noise_valid,
    output logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] symbol_noise
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_gradient_pkg::*;

  // The job

  logic has_begun, begins, is_adopting, is_iterating, swept, tracked, noise_found, owes_estimate, owes_factors, owes_noise;

  assign begins = active && !has_begun;
  assign {is_adopting, is_iterating} = {TRACKS && order.job == ADOPT, order.job == ITERATE};

  always_ff @(posedge clk) begin
    has_begun <= !rst && active && !finish;
    finish <= !rst && has_begun && !finish && !owes_estimate && !owes_factors && !owes_noise;
    if (swept || projected) owes_estimate <= 1'b0;
    if (tracked) owes_factors <= 1'b0;
    if (noise_found) owes_noise <= 1'b0;
    if (begins) {owes_estimate, owes_factors, owes_noise} <= {!is_adopting, TRACKS && (is_adopting || is_iterating), IS_QAM && is_iterating};
  end

  // The sweep

  logic [LANES-1:0][2*MOMENT_WIDTH-1:0] pulls;
  logic [LANES-1:0][MOMENT_WIDTH-1:0] misfits;
  logic [$bits(row)-1:0] moments_row;
  logic reads_row, reads_last, has_moments, has_last_moments, is_first_subcarrier;

  blindrx_gradient_sweeper #(.LANES(LANES)) u_sweeper (
      .clk, .rst, .start(begins && !is_adopting), .order, .row, .subcarrier, .seed, .channel, .slope, .cell_channels, .weights,
      .energies, .cells, .priors, .reads_row, .reads_last, .pulls, .misfits, .update, .slope_update, .new_seed, .estimate, .done(swept)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(MOMENTS_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({reads_row, reads_last}), .q({has_moments, has_last_moments})
  );
  blindrx_delay #(.WIDTH(1 + $bits(row)), .CYCLES(MOMENTS_LATENCY)) u_place (
      .clk, .rst, .d({subcarrier == '0, row}), .q({is_first_subcarrier, moments_row})
  );

  // Each symbol's phase and gain

  genvar lane;
  generate if (TRACKS) begin : g_tracker
    logic [LANES-1:0][PULLS*MOMENT_WIDTH-1:0] own_pulls;
    logic [PULLS*BAND_SUM_WIDTH-1:0] sums;
    logic has_channel, is_first_channel, reads_pulls, unused_last, unused_pulls;
    angle_t [PULLS-1:0] steps;
    acquired_t found;

`ifdef BLINDRX_TRACKING
    blindrx_acquisition u_acquisition (.clk, .rst, .y_valid, .y_buffer, .y, .is_free(can_acquire), .found, .done(acquired), .buffer, .slips);
`endif

    assign unused_pulls = ^pulls;
    for (lane = 0; lane < LANES; lane++) begin : g_lane
      assign own_pulls[lane] = (PULLS * MOMENT_WIDTH)'(pulls[lane]);
    end
    blindrx_symbol_sums #(.LANES(LANES), .PARTS(PULLS)) u_sums (
        .clk, .rst, .add(has_moments), .is_first_subcarrier, .row(moments_row), .moments(own_pulls), .read(reads_pulls),
        .is_last_read(unused_last), .sums
    );
    blindrx_delay #(.WIDTH(2), .CYCLES(DEROTATED_LATENCY)) u_channel_flags (
        .clk, .rst, .d({reads_row && row == '0, subcarrier == '0}), .q({has_channel, is_first_channel})
    );
`ifdef BLINDRX_TRACKING
    blindrx_pull_steps u_steps (.clk, .rst, .has_channel, .is_first_subcarrier(is_first_channel), .channel, .pulls(sums), .steps);
    blindrx_tracker u_tracker (
        .clk, .rst, .acquired(found), .adopt(begins && is_adopting), .update(has_last_moments), .order, .reads_pulls, .steps,
        .valid(factor_valid), .factor, .done(tracked)
    );
`endif
  end else begin : g_still
    logic unused_inputs;
    assign unused_inputs = ^{y_valid, y_buffer, y, buffer, pulls};
    assign can_acquire = 1'b1;
    assign {acquired, slips, factor_valid, factor, tracked} = '0;
  end endgenerate

  // Each symbol's noise

  generate if (IS_QAM) begin : g_noise
    logic [BAND_SUM_WIDTH-1:0] misfit;
    logic read, is_last_read;

    blindrx_symbol_sums #(.LANES(LANES)) u_sums (
        .clk, .rst, .add(has_moments), .is_first_subcarrier, .row(moments_row), .moments(misfits), .read, .is_last_read, .sums(misfit)
    );
`ifdef BLINDRX_QAM
    blindrx_symbol_noise u_noise (
        .clk, .rst, .start(has_last_moments), .read, .is_last_read, .misfit, .valid(symbol_noise_valid), .inv_noise(symbol_noise),
        .done(noise_found)
    );
`endif
  end else begin : g_given_noise
    logic unused_misfits;
    assign unused_misfits = ^misfits;
    assign {symbol_noise_valid, symbol_noise, noise_found} = '0;
  end endgenerate
endmodule
`endif
