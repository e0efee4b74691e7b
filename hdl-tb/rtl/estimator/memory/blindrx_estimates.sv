// The frames' H and its slope, behind one read port. Each writer has a memory of its own, so that none waits for
// another. CHANNEL_LATENCY.
module blindrx_estimates #(
    // Without this, only what the emitter needs is stored.
    parameter bit SERVES_SWEEPS = 1'b1
) (
    input  logic clk,
    input  logic rst,
    blindrx_frame_writes.sink writes,
    input  blindrx_schedule_pkg::order_t order,
    input  blindrx_schedule_pkg::bank_t seed,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    output blindrx_design_pkg::channel_t channel,
    output blindrx_design_pkg::channel_t slope
);
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int TAP_BANKS = KEEPS_UNSELECTED ? 2 : 1;

  logic unused_order;
  assign unused_order = ^order;

  channel_t of_mean, of_walk, of_taps, of_seeds, stored_slope;
  logic from_mean, from_walk, from_seeds, is_measuring;
  slot_t slot;
  bank_t bank;

  assign {slot, bank} = {order.slot, bank_t'(order.bank)};
  blindrx_estimate_memory u_mean (.clk, .estimate(writes.mean), .slot, .bank, .subcarrier, .channel(of_mean));
  blindrx_estimate_memory #(.BANKS(KEEPS_RUNNER_UP ? 2 : 1)) u_walk (
      .clk, .estimate(writes.walk), .slot, .bank, .subcarrier, .channel(of_walk)
  );
  blindrx_estimate_memory #(.BANKS(TAP_BANKS)) u_taps (.clk, .estimate(writes.taps), .slot, .bank, .subcarrier, .channel(of_taps));
  blindrx_estimate_memory #(.BANKS(TAP_BANKS)) u_slope (.clk, .estimate(writes.slope), .slot, .bank, .subcarrier, .channel(stored_slope));
  blindrx_estimate_memory #(.BANKS(START_ANGLES)) u_seeds (
      .clk, .estimate(writes.seed), .slot, .bank(seed), .subcarrier, .channel(of_seeds)
  );

  blindrx_delay #(.WIDTH(4), .CYCLES(MEMORY_LATENCY)) u_source (
      .clk, .rst, .d({order.source == FROM_MEAN, order.source == FROM_WALK, order.source == FROM_SEEDS, order.job == MEASURE}),
      .q({from_mean, from_walk, from_seeds, is_measuring})
  );

  // With an H of zero, a cell's misfit is its power. Only an EM iteration makes a slope.
  always_ff @(posedge clk) begin
    if (SERVES_SWEEPS && HAS_GRADIENT && is_measuring) channel <= '0;
    else if (SERVES_SWEEPS && HAS_GRADIENT && from_seeds) channel <= of_seeds;
    else if (SERVES_SWEEPS && from_mean) channel <= of_mean;
    else if (SERVES_SWEEPS && HAS_WALK && from_walk) channel <= of_walk;
    else channel <= of_taps;
    slope <= HAS_SLOPE && !(from_mean || from_walk || from_seeds) ? stored_slope : '0;
  end
endmodule
