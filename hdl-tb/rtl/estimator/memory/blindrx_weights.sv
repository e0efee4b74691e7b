// Each cell's H and its weights, for a row of LANES OFDM symbols. The lanes share one of each, unless a slope or
// QAM makes them differ. All times count from the read.
module blindrx_weights #(
    parameter int LANES = 1,
    parameter bit SERVES_SWEEPS = 1'b1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    blindrx_frame_writes.sink writes,
    input  blindrx_schedule_pkg::order_t order,
    input  logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    // At DEROTATED_LATENCY.
    input  blindrx_design_pkg::channel_t channel,
    input  blindrx_design_pkg::channel_t slope,
    // At CELL_CHANNEL_LATENCY.
    output blindrx_design_pkg::channel_t [LANES-1:0] cell_channels,
    // At WEIGHT_LATENCY.
    output logic [LANES-1:0][blindrx_design_pkg::AXES*2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    output logic [LANES-1:0][blindrx_design_pkg::ENERGY_WIDTH-1:0] energies
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int OWN_LANES = HAS_SLOPE || IS_QAM ? LANES : 1;
  localparam int MARGIN_LATENCY = 2 * REGISTER_LATENCY + NARROW_LATENCY;

  logic unused_order;
  assign unused_order = ^order;

  // The frame's 2/sigma^2. While each subcarrier is estimated alone, 3/4 of it is used.

  logic [INV_NOISE_WIDTH-1:0] full, full_late, three_quarters;
  logic signed [INV_NOISE_WIDTH+1:0] tripled;
  logic is_per_subcarrier, uses_symbol_noise;
  slot_t slot;

  blindrx_delay #(.WIDTH($bits(slot)), .CYCLES(CELL_CHANNEL_LATENCY - MARGIN_LATENCY - REGISTER_LATENCY)) u_slot (
      .clk, .rst, .d(order.slot), .q(slot)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(CELL_CHANNEL_LATENCY - REGISTER_LATENCY)) u_flags (
      .clk, .rst, .d({order.job == PER_SUBCARRIER || (HAS_GRADIENT && order.job == START), order.uses_symbol_noise}),
      .q({is_per_subcarrier, uses_symbol_noise})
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
  end

  // Each symbol's own, and its time

  logic [LANES-1:0][INV_NOISE_WIDTH-1:0] symbol_noises;
  logic [LANES-1:0][BASIS_WIDTH-1:0] times;
  logic [$bits(row)-1:0] noise_row, time_row;
  slot_t noise_slot;

  blindrx_delay #(.WIDTH($bits({slot, row})), .CYCLES(CELL_CHANNEL_LATENCY - REGISTER_LATENCY - MEMORY_LATENCY)) u_noise_place (
      .clk, .rst, .d({order.slot, row}), .q({noise_slot, noise_row})
  );
  blindrx_symbol_memory #(.WIDTH(INV_NOISE_WIDTH), .LANES(LANES)) u_symbol_noises (
      .clk, .rst, .write(writes.symbol_noise_valid), .write_slot(writes.symbols_slot), .write_data(writes.symbol_noise),
      .slot(noise_slot), .row(noise_row), .words(symbol_noises)
  );
  blindrx_delay #(.WIDTH($bits(row)), .CYCLES(DEROTATED_LATENCY - REGISTER_LATENCY)) u_time_row (.clk, .rst, .d(row), .q(time_row));
  blindrx_times #(.LANES(LANES)) u_times (.clk, .row(time_row), .times);

  logic unused_in_some_configs;
  assign unused_in_some_configs = ^{slope, times, symbol_noises};

  // The weights

  channel_t [OWN_LANES-1:0] own_channels;
  logic [OWN_LANES-1:0][AXES*2*WEIGHT_WIDTH-1:0] own_weights;
  logic [OWN_LANES-1:0][ENERGY_WIDTH-1:0] own_energies;

  assign cell_channels = {(LANES / OWN_LANES) {own_channels}};
  assign weights = {(LANES / OWN_LANES) {own_weights}};
  assign energies = {(LANES / OWN_LANES) {own_energies}};

  genvar lane;
  generate for (lane = 0; lane < OWN_LANES; lane++) begin : g_lane
    logic [INV_NOISE_WIDTH-1:0] inv_noise;

    always_ff @(posedge clk) begin
      if (IS_QAM && uses_symbol_noise) inv_noise <= symbol_noises[lane];
      else inv_noise <= SERVES_SWEEPS && (HAS_WALK || HAS_GRADIENT) && is_per_subcarrier ? three_quarters : full_late;
    end

    if (HAS_SLOPE) begin : g_moving
      logic [2*(CHANNEL_WIDTH+BASIS_WIDTH)-1:0] change;
      channel_t channel_late;

      always_ff @(posedge clk) channel_late <= channel;
      blindrx_scale #(.WIDTH(CHANNEL_WIDTH), .GAIN_WIDTH(BASIS_WIDTH)) u_change (.clk, .d(slope), .gain(times[lane]), .q(change));
      blindrx_add #(
          .A_WIDTH(CHANNEL_WIDTH), .A_FRAC(CHANNEL_FRAC), .B_WIDTH(CHANNEL_WIDTH + BASIS_WIDTH),
          .B_FRAC(CHANNEL_FRAC + BASIS_FRAC), .FORMAT(CHANNEL_FORMAT)
      ) u_moved (.clk, .a(channel_late), .b(change), .q(own_channels[lane]));
    end else begin : g_still
      assign own_channels[lane] = channel;
    end

    blindrx_weight u_weight (
        .clk, .rst, .channel(own_channels[lane]), .inv_noise, .weights(own_weights[lane]), .energy(own_energies[lane])
    );
  end endgenerate
endmodule
