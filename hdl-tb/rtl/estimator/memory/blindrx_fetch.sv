// The frames' memories behind one read port. `channel` follows a read by CHANNEL_LATENCY, `weights` by
// WEIGHT_LATENCY, `cells` by CELL_LATENCY, and `priors` by PRIOR_LATENCY.
module blindrx_fetch #(
    parameter int LANES = 1,
    // Without this, only what the emitter needs is stored.
    parameter bit SERVES_SWEEPS = 1'b1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    blindrx_frame_writes.sink writes,
    input  blindrx_schedule_pkg::order_t order,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    // At CHANNEL_LATENCY.
    input  blindrx_design_pkg::point_t rotation,
    output blindrx_design_pkg::channel_t channel,
    output logic [blindrx_design_pkg::AXES-1:0][2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    output logic [LANES-1:0][2*blindrx_pkg::SPECTRUM_WIDTH-1:0] cells,
    output logic [LANES-1:0][blindrx_design_pkg::PRIOR_WORD-1:0] priors
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  logic unused_derotation;
  assign unused_derotation = ^{order.is_turned, order.rotation};

  // H. Each writer has a memory of its own, so that none waits for another.

  channel_t of_mean, of_walk, of_taps;
  logic from_mean, from_walk;

  blindrx_estimate_memory u_mean (.clk, .estimate(writes.mean), .slot(order.slot), .subcarrier, .channel(of_mean));
  blindrx_estimate_memory u_walk (.clk, .estimate(writes.walk), .slot(order.slot), .subcarrier, .channel(of_walk));
  blindrx_estimate_memory u_taps (.clk, .estimate(writes.taps), .slot(order.slot), .subcarrier, .channel(of_taps));
  blindrx_delay #(.WIDTH(2), .CYCLES(MEMORY_LATENCY)) u_source (
      .clk, .rst, .d({order.source == FROM_MEAN, order.source == FROM_WALK}), .q({from_mean, from_walk})
  );
  always_ff @(posedge clk) begin
    if (SERVES_SWEEPS && from_mean) channel <= of_mean;
    else if (SERVES_SWEEPS && HAS_WALK && from_walk) channel <= of_walk;
    else channel <= of_taps;
  end

  // The weights, H * 2/sigma^2. The per-subcarrier iterations before the walk use 3/4 of 2/sigma^2.

  localparam int INV_NOISE_LATENCY = CHANNEL_LATENCY + TURN_LATENCY + NARROW_LATENCY;
  localparam int MARGIN_LATENCY = 2 * REGISTER_LATENCY + NARROW_LATENCY;

  logic [INV_NOISE_WIDTH-1:0] full, full_late, three_quarters, inv_noise;
  logic signed [INV_NOISE_WIDTH+1:0] tripled;
  logic is_per_subcarrier;
  slot_t slot;

  blindrx_delay #(.WIDTH($bits(slot)), .CYCLES(INV_NOISE_LATENCY - MARGIN_LATENCY - REGISTER_LATENCY)) u_slot (
      .clk, .rst, .d(order.slot), .q(slot)
  );
  blindrx_delay #(.CYCLES(INV_NOISE_LATENCY - REGISTER_LATENCY)) u_per_subcarrier (
      .clk, .rst, .d(order.job == PER_SUBCARRIER), .q(is_per_subcarrier)
  );
  blindrx_delay #(.WIDTH(INV_NOISE_WIDTH), .CYCLES(SLOTS > 1 ? MARGIN_LATENCY - REGISTER_LATENCY : 0)) u_full (
      .clk, .rst, .d(full), .q(full_late)
  );
  blindrx_narrow #(.IN_WIDTH(INV_NOISE_WIDTH + 2), .IN_FRAC(INV_NOISE_FRAC + 2), .FORMAT(INV_NOISE_FORMAT), .PARTS(1)) u_three_quarters (
      .clk, .d(tripled), .q(three_quarters)
  );
  always_ff @(posedge clk) begin
    full <= writes.inv_noises[SLOTS > 1 ? int'(slot) : 0];
    tripled <= $bits(tripled)'(signed'(full)) + $bits(tripled)'(signed'({full, 1'b0}));
    inv_noise <= SERVES_SWEEPS && HAS_WALK && is_per_subcarrier ? three_quarters : full_late;
  end
  blindrx_weight u_weight (.clk, .rst, .channel, .rotation, .inv_noise, .weights);

  // Y and the priors are read late, to meet the weights.

  typedef struct packed {
    slot_t slot;
    buffer_t buffer;
    logic [blindrx_math_pkg::bits(ROWS)-1:0] row;
    subcarrier_t subcarrier;
    logic uses_priors;
  } place_t;
  place_t place, y_place, prior_place;

  assign place = '{order.slot, order.buffer, row, subcarrier, order.uses_priors};
  blindrx_delay #(.WIDTH($bits(place)), .CYCLES(CELL_LATENCY - CELL_MEMORY_LATENCY)) u_y_place (
      .clk, .rst, .d(place), .q(y_place)
  );
  blindrx_delay #(.WIDTH($bits(place)), .CYCLES(PRIOR_LATENCY - CELL_LATENCY)) u_prior_place (
      .clk, .rst, .d(y_place), .q(prior_place)
  );
  blindrx_cell_memory #(.WIDTH(2 * SPECTRUM_WIDTH), .LANES(LANES), .BUFFERS(Y_BUFFERS)) u_spectrum (
      .clk, .rst, .write(writes.y_valid), .write_buffer(writes.y_buffer), .write_data(writes.y),
      .buffer(y_place.buffer), .row(y_place.row), .subcarrier(y_place.subcarrier), .enable(1'b1), .cells
  );

  logic unused_place;
  assign unused_place = ^prior_place;

  generate if (TURBO_ITERATIONS > 1 && (SERVES_SWEEPS || !HAS_INDEPENDENT_BITS)) begin : g_priors
    blindrx_cell_memory #(.WIDTH(PRIOR_WORD), .LANES(LANES), .BUFFERS(SLOTS)) u_priors (
        .clk, .rst, .write(writes.prior_valid), .write_buffer(writes.prior_slot), .write_data(writes.prior),
        .buffer(prior_place.slot), .row(prior_place.row), .subcarrier(prior_place.subcarrier),
        .enable(prior_place.uses_priors), .cells(priors)
    );
  end else begin : g_no_priors
    assign priors = '0;
  end endgenerate
endmodule
