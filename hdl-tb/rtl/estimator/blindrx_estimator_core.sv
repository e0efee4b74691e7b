// The EM channel estimator, with the memories of the frames in flight. The sweeper, the walker and the emitter
// each work on whichever frame needs them, while others wait for the decoder.
module blindrx_estimator_core #(
    parameter int E_STEP_LANES = 1,
    parameter int ROTATIONS = 1,
    // Admits a frame only when no other is in flight. A pass's purpose then follows from its position alone.
    parameter bit ONE_AT_A_TIME = 1'b0
) (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_spectrum,
    blindrx_stream.sink s_inv_noise,
    blindrx_stream.sink s_phase,
    blindrx_stream.sink s_turns,
    blindrx_stream.sink s_crc,
    blindrx_stream.sink s_prior,
    blindrx_stream.source m_cell,
    blindrx_stream.source m_pass,
    blindrx_stream.source m_cuts,
    blindrx_stream.source m_retry,
    blindrx_stream.source m_channel,
    // The frames that the next phase and the next CRC are for.
    output blindrx_schedule_pkg::slot_t phase_slot,
    output logic awaits_crc,
    output blindrx_schedule_pkg::slot_t crc_slot
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  blindrx_require #(E_STEP_LANES >= 1) there_is_at_least_one_lane ();
  blindrx_require #(ROTATIONS >= 1 && DEMAPPED % ROTATIONS == 0) rotations_divide_those_that_are_demapped ();

  localparam int LANES = min(E_STEP_LANES, SYMBOLS);
  localparam int ROWS = groups_of(SYMBOLS, LANES);

  // The schedule

  blindrx_frame_writes writes ();

  logic [SLOTS-1:0] is_free, admit;
  logic [WORKERS-1:0] active, finish;
  logic [ATTEMPTS-1:0] slips;
  logic can_acquire, acquired, retire, crc_ok, has_turns, segments_used, is_synthesising;
  order_t [WORKERS-1:0] given;
  job_e [SLOTS-1:0] jobs;
  buffer_t buffer;
  rotation_t phase_rotation;
  done_t sweep_done, walk_done, projected, taps_done, emitted, phase_done, crc_done, priors_done;

  always_comb for (int slot = 0; slot < SLOTS; slot++) is_free[slot] = jobs[slot] == FREE;

  blindrx_intake #(.ONE_AT_A_TIME(ONE_AT_A_TIME)) u_intake (
      .clk, .rst, .spectrum_valid(s_spectrum.valid), .spectrum_ready(s_spectrum.ready), .write_buffer(writes.y_buffer),
      .can_acquire, .acquired, .s_inv_noise, .is_free, .retire, .admit, .buffer, .inv_noises(writes.inv_noises)
  );
  assign writes.y_valid = s_spectrum.valid && s_spectrum.ready;
  assign writes.y = s_spectrum.data;

  blindrx_answers u_answers (
      .clk, .rst, .jobs, .emitted, .s_phase, .phase_slot, .phase_done, .phase_rotation,
      .s_crc, .awaits_crc, .crc_slot, .crc_done, .crc_ok,
      .prior_valid(s_prior.valid), .prior_ready(s_prior.ready), .prior_slot(writes.prior_slot), .priors_done
  );
  assign writes.prior_valid = s_prior.valid && s_prior.ready;
  assign writes.prior = s_prior.data;

  blindrx_scheduler u_scheduler (
      .clk, .rst, .admit, .buffer, .slips, .jobs, .retire, .active, .given, .finish, .sweep_done, .walk_done, .taps_done,
      .emitted, .phase_done, .phase_rotation, .crc_done, .crc_ok, .priors_done, .has_turns, .segments_used, .is_synthesising
  );

  // Sweeps. With one slot, the emitter never runs beside the sweeper, so the two share their memories.

  localparam bit SHARES = SLOTS == 1;
  localparam int EMITTER_LANES = SHARES ? LANES : 1;

  logic [bits(ROWS)-1:0] sweep_row;
  logic [bits(groups_of(SYMBOLS, EMITTER_LANES))-1:0] emit_row;
  logic [LANES-1:0][AXES*2*WEIGHT_WIDTH-1:0] weights;
  logic [LANES-1:0][ENERGY_WIDTH-1:0] energies;
  logic [LANES-1:0][2*SPECTRUM_WIDTH-1:0] cells;
  logic [LANES-1:0][PRIOR_WORD-1:0] priors;
  logic emitter_reads;
  subcarrier_t sweep_subcarrier, emit_subcarrier;
  channel_t channel, derotated, derotated_slope;
  channel_t [LANES-1:0] cell_channels;
  rotation_t rotation;
  bank_t seed;
  update_t channel_update, slope_update;

  // A user's probes may name these two.
  logic [2*UPDATE_WIDTH-1:0] update;
  logic update_valid;

  assign {update_valid, update} = {channel_update.valid, channel_update.value};

  assign emitter_reads = SHARES && active[EMITTER];
  blindrx_fetch #(.LANES(LANES)) u_fetch (
      .clk, .rst, .writes, .order(emitter_reads ? given[EMITTER] : given[SWEEPER]),
      .row(emitter_reads ? bits(ROWS)'(emit_row) : sweep_row), .subcarrier(emitter_reads ? emit_subcarrier : sweep_subcarrier),
      .seed, .rotation, .channel, .derotated, .derotated_slope, .cell_channels, .weights, .energies, .cells, .priors
  );

  generate if (HAS_GRADIENT) begin : g_gradient
    // Its jobs last until the projection answers.
`ifdef BLINDRX_GRADIENT_STEPS
    blindrx_gradient_steps #(.LANES(LANES)) u_sweeper (
        .clk, .rst, .y_valid(writes.y_valid), .y_buffer(writes.y_buffer), .y(writes.y), .can_acquire, .acquired, .buffer, .slips,
        .active(active[SWEEPER]), .order(given[SWEEPER]), .finish(finish[SWEEPER]), .row(sweep_row), .subcarrier(sweep_subcarrier),
        .seed, .channel(derotated), .slope(derotated_slope), .cell_channels, .weights, .energies, .cells, .priors,
        .update(channel_update), .slope_update, .projected(projected.valid), .estimate(writes.mean), .new_seed(writes.seed),
        .factor_valid(writes.factor_valid), .factor(writes.factor), .symbol_noise_valid(writes.symbol_noise_valid),
        .symbol_noise(writes.symbol_noise)
    );
`endif
    assign sweep_done = '{finish[SWEEPER], given[SWEEPER].slot};
    assign taps_done = '{1'b0, projected.slot};
  end else begin : g_mean
    blindrx_sweeper #(.LANES(LANES)) u_sweeper (
        .clk, .rst, .active(active[SWEEPER]), .order(given[SWEEPER]), .finish(finish[SWEEPER]), .row(sweep_row),
        .subcarrier(sweep_subcarrier), .weights(weights[0]), .cells, .priors, .update(channel_update), .estimate(writes.mean),
        .done(sweep_done)
    );
    assign {can_acquire, taps_done} = {1'b1, projected};
    assign {acquired, slips, seed, slope_update} = '0;
    assign {writes.seed, writes.factor_valid, writes.factor, writes.symbol_noise_valid, writes.symbol_noise} = '0;
  end endgenerate
  assign writes.symbols_slot = given[SWEEPER].slot;

  // The projection, and the walk

  blindrx_multiplier_loan analysis_loan (), synthesis_loan ();

  blindrx_projector #(.LENDS(SHARES_MULTIPLIERS)) u_projection (
      .clk, .rst, .update(channel_update), .estimate(writes.taps), .done(projected), .synthesising(is_synthesising),
      .analysis_loan, .synthesis_loan
  );

  generate if (HAS_SLOPE) begin : g_slope
    blindrx_multiplier_loan idle_analysis_loan (), idle_synthesis_loan ();
    done_t unused_done;
    logic unused_synthesising;

    blindrx_projector u_projection (
        .clk, .rst, .update(slope_update), .estimate(writes.slope), .done(unused_done), .synthesising(unused_synthesising),
        .analysis_loan(idle_analysis_loan), .synthesis_loan(idle_synthesis_loan)
    );
  end else begin : g_no_slope
    assign writes.slope = '0;
  end endgenerate

  generate if (HAS_WALK) begin : g_walk
    blindrx_walker u_walker (
        .clk, .rst, .active(active[WALKER]), .slot(given[WALKER].slot), .finish(finish[WALKER]), .lone(writes.mean),
        .estimate(writes.walk), .correction_loan(analysis_loan), .response_loan(synthesis_loan)
    );
  end else begin : g_no_walk
    logic unused_walker;
    assign unused_walker = ^{active[WALKER], given[WALKER]};
    assign {finish[WALKER], writes.walk} = '0;
  end endgenerate
  assign walk_done = '{finish[WALKER], given[WALKER].slot};

  // Outputs

  logic [EMITTER_LANES-1:0][AXES*2*WEIGHT_WIDTH-1:0] emit_weights;
  logic [EMITTER_LANES-1:0][ENERGY_WIDTH-1:0] emit_energies;
  logic [EMITTER_LANES-1:0][2*SPECTRUM_WIDTH-1:0] emit_cells;
  logic [EMITTER_LANES-1:0][PRIOR_WORD-1:0] emit_priors;
  logic cut_valid, unused_in_some_configs;
  channel_t emit_channel;

  assign unused_in_some_configs = ^{channel, derotated, derotated_slope, cell_channels, weights, energies, slope_update, update, update_valid};

  generate if (SHARES) begin : g_shared
    assign {emit_channel, emit_weights, emit_energies, emit_cells, emit_priors} = {channel, weights, energies, cells, priors};
  end else begin : g_own
    channel_t [2:0] unused_channels;

    blindrx_fetch #(.SERVES_SWEEPS(1'b0)) u_fetch (
        .clk, .rst, .writes, .order(given[EMITTER]), .row(emit_row), .subcarrier(emit_subcarrier), .seed('0), .rotation('0),
        .channel(emit_channel), .derotated(unused_channels[0]), .derotated_slope(unused_channels[1]),
        .cell_channels(unused_channels[2]), .weights(emit_weights), .energies(emit_energies), .cells(emit_cells), .priors(emit_priors)
    );
  end endgenerate
  blindrx_emitter #(.LANES(EMITTER_LANES), .ROTATIONS(ROTATIONS)) u_emitter (
      .clk, .rst, .active(active[EMITTER]), .order(given[EMITTER]), .finish(finish[EMITTER]), .done(emitted),
      .written(writes.taps), .row(emit_row), .subcarrier(emit_subcarrier), .channel(emit_channel), .weights(emit_weights),
      .energies(emit_energies), .cells(emit_cells), .priors(emit_priors), .cut_valid, .m_cell, .m_pass, .m_retry, .m_channel
  );

  // The sweep after phase selection derotates H by the band's phase plus the segment's correction.

  logic is_derotating, derotates;
  rotation_t whole_band, correction;

  assign is_derotating = active[SWEEPER] && given[SWEEPER].is_turned;
  blindrx_delay #(.WIDTH(2 + ROTATION_BITS), .CYCLES(SEGMENT_OF_LATENCY), .CLEAR(1'b1)) u_derotating (
      .clk, .rst, .d({is_derotating, is_derotating && finish[SWEEPER], given[SWEEPER].rotation}),
      .q({derotates, segments_used, whole_band})
  );
  blindrx_delay #(.WIDTH(ROTATION_BITS), .CYCLES(CHANNEL_LATENCY - SEGMENT_OF_LATENCY)) u_rotation (
      .clk, .rst, .d(derotates ? whole_band + correction : '0), .q(rotation)
  );

  generate if (HAS_SEGMENTS) begin : g_segments
    blindrx_cutter u_cutter (
        .clk, .rst, .valid(cut_valid), .channel(emit_channel), .m_cuts, .s_turns, .has_turns, .used(segments_used),
        .subcarrier(sweep_subcarrier), .turn(correction)
    );
  end else begin : g_whole_band
    logic unused_cut;
    assign unused_cut = cut_valid;
    assign {m_cuts.data, m_cuts.last, m_cuts.valid, s_turns.ready, has_turns, correction} = '0;
  end endgenerate
endmodule
