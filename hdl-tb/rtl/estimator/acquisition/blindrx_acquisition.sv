`ifdef BLINDRX_TRACKING
// Finds each OFDM symbol's gain and phase roughly, before the first estimate. It has a copy of the frame, and works on
// that while the estimator is busy with earlier ones.
module blindrx_acquisition (
    input  logic clk,
    input  logic rst,
    // Cells may come while `is_free`.
    input  logic y_valid,
    input  blindrx_schedule_pkg::buffer_t y_buffer,
    input  logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    output logic is_free,
    output blindrx_gradient_pkg::acquired_t found,
    output logic done,
    // Which attempts repair a cycle slip, for the frame in `buffer`.
    input  blindrx_schedule_pkg::buffer_t buffer,
    output logic [blindrx_design_pkg::ATTEMPTS-1:0] slips
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_gradient_pkg::*;

  // The frame, behind one read port. The rings, the alignment and the unwrapper have that in turn.

  logic [2*SPECTRUM_WIDTH-1:0] received, levelled;
  logic [2*(SPECTRUM_WIDTH+PHASOR_WIDTH)-1:0] scaled;
  logic [PHASOR_WIDTH-1:0] factor;
  logic is_last_cell, has_gains, has_rings, has_angles, rings_read, is_unwrapping;
  symbol_t symbol, ring_symbol, aligned_symbol, unwrapped_symbol, cell_symbol;
  subcarrier_t subcarrier, ring_subcarrier, aligned_subcarrier, cell_subcarrier;
  log_gain_t log_gain;
  buffer_t own_buffer;

  assign symbol = rings_read ? ring_symbol : is_unwrapping ? unwrapped_symbol : aligned_symbol;
  assign subcarrier = rings_read ? ring_subcarrier : aligned_subcarrier;

  always_ff @(posedge clk) begin
    if (y_valid) own_buffer <= y_buffer;
    is_free <= rst || done || (is_free && !(y_valid && is_last_cell));
    is_unwrapping <= !rst && (has_angles || (is_unwrapping && !done));
  end

  blindrx_gain_steps u_gains (.clk, .rst, .y_valid, .y, .is_last_cell, .complete(has_gains), .symbol, .log_gain, .factor);
  blindrx_delay #(.WIDTH($bits({symbol, subcarrier})), .CYCLES(GAIN_LATENCY - CELL_MEMORY_LATENCY)) u_place (
      .clk, .rst, .d({symbol, subcarrier}), .q({cell_symbol, cell_subcarrier})
  );
  blindrx_cell_memory #(.WIDTH(2 * SPECTRUM_WIDTH)) u_frame (
      .clk, .rst, .write(y_valid), .write_buffer(1'b0), .write_data(y), .buffer(1'b0), .row(cell_symbol),
      .subcarrier(cell_subcarrier), .enable(1'b1), .cells(received)
  );
  blindrx_scale #(.WIDTH(SPECTRUM_WIDTH), .GAIN_WIDTH(PHASOR_WIDTH)) u_scaled (.clk, .d(received), .gain(factor), .q(scaled));
  blindrx_narrow #(.IN_WIDTH(SPECTRUM_WIDTH + PHASOR_WIDTH), .IN_FRAC(SPECTRUM_FRAC + PHASOR_FRAC), .FORMAT(SPECTRUM_FORMAT)) u_levelled (
      .clk, .d(scaled), .q(levelled)
  );

  // The cells without their data. QAM's outer ones count as they are, its inner ones twice, and the others not at all.

  logic [1:0][STRIPPED_WIDTH-1:0] unweighed, stripped;

  blindrx_strip u_strip (.clk, .y(levelled), .stripped(unweighed));

  generate if (IS_QAM) begin : g_qam
    logic is_inner, is_outer;

`ifdef BLINDRX_QAM
    blindrx_rings u_rings (
        .clk, .rst, .start(has_gains), .is_reading(rings_read), .own_symbol(ring_symbol), .own_subcarrier(ring_subcarrier),
        .complete(has_rings), .subcarrier, .y(levelled), .is_inner, .is_outer
    );
`endif
    always_ff @(posedge clk) stripped <= is_outer ? unweighed : is_inner ? {unweighed[1] << 1, unweighed[0] << 1} : '0;
  end else begin : g_psk
    assign {has_rings, stripped} = {has_gains, unweighed};
    assign {rings_read, ring_symbol, ring_subcarrier} = '0;
  end endgenerate

  // Their angles

  logic [Y_BUFFERS-1:0][ATTEMPTS-1:0] every_slip;
  logic is_moving, is_found, has_slip;
  angle_t rate, middle_angle, stripped_angle;
  attempt_t attempt;
  symbol_t found_symbol;
  motion_t motion;

  blindrx_alignment u_alignment (
      .clk, .rst, .start(has_rings), .symbol(aligned_symbol), .subcarrier(aligned_subcarrier), .stripped, .complete(has_angles),
      .is_moving, .rate, .middle_angle, .read_symbol(symbol), .stored_angle(stripped_angle)
  );
  blindrx_unwrapper u_unwrapper (
      .clk, .rst, .start(has_angles), .is_moving, .moving_rate(rate), .middle_angle, .symbol(unwrapped_symbol), .stripped_angle,
      .log_gain, .valid(is_found), .attempt, .has_slip, .found_symbol, .motion, .done
  );

  assign found = '{is_found, own_buffer, attempt, found_symbol, motion};
  always_ff @(posedge clk) if (is_found) every_slip[own_buffer][attempt] <= has_slip;
  assign slips = every_slip[buffer];
endmodule
`endif
