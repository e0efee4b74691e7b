// The frames' memories behind one read port. Each output follows a read by the latency of its name, and the slope
// and the energies come with H and the weights.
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
    input  blindrx_schedule_pkg::bank_t seed,
    // At CHANNEL_LATENCY.
    input  blindrx_design_pkg::rotation_t rotation,
    output blindrx_design_pkg::channel_t channel,
    output blindrx_design_pkg::channel_t derotated,
    output blindrx_design_pkg::channel_t derotated_slope,
    output blindrx_design_pkg::channel_t [LANES-1:0] cell_channels,
    output logic [LANES-1:0][blindrx_design_pkg::AXES*2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    output logic [LANES-1:0][blindrx_design_pkg::ENERGY_WIDTH-1:0] energies,
    output logic [LANES-1:0][2*blindrx_pkg::SPECTRUM_WIDTH-1:0] cells,
    output logic [LANES-1:0][blindrx_design_pkg::PRIOR_WORD-1:0] priors
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int FACTOR_LATENCY = TRACKS ? MULTIPLY_LATENCY + NARROW_LATENCY : 0;

  // H and the weights

  channel_t slope;

  blindrx_estimates #(.SERVES_SWEEPS(SERVES_SWEEPS)) u_estimates (.clk, .rst, .writes, .order, .seed, .subcarrier, .channel, .slope);
  blindrx_derotate u_derotated (.clk, .channel, .rotation, .derotated);
  blindrx_derotate u_derotated_slope (.clk, .channel(slope), .rotation, .derotated(derotated_slope));
  blindrx_weights #(.LANES(LANES), .SERVES_SWEEPS(SERVES_SWEEPS)) u_weights (
      .clk, .rst, .writes, .order, .row, .channel(derotated), .slope(derotated_slope), .cell_channels, .weights, .energies
  );

  // Y and the priors are read late, to meet the weights.

  typedef struct packed {
    slot_t slot;
    buffer_t buffer;
    logic [blindrx_math_pkg::bits(ROWS)-1:0] row;
    subcarrier_t subcarrier;
    logic uses_priors;
  } place_t;
  place_t place, y_place, prior_place;
  logic [LANES-1:0][2*SPECTRUM_WIDTH-1:0] received;

  assign place = '{order.slot, order.buffer, row, subcarrier, order.uses_priors};
  blindrx_delay #(.WIDTH($bits(place)), .CYCLES(CELL_LATENCY - FACTOR_LATENCY - CELL_MEMORY_LATENCY)) u_y_place (
      .clk, .rst, .d(place), .q(y_place)
  );
  blindrx_delay #(.WIDTH($bits(place)), .CYCLES(PRIOR_LATENCY - CELL_LATENCY + FACTOR_LATENCY)) u_prior_place (
      .clk, .rst, .d(y_place), .q(prior_place)
  );
  blindrx_cell_memory #(.WIDTH(2 * SPECTRUM_WIDTH), .LANES(LANES), .BUFFERS(Y_BUFFERS)) u_spectrum (
      .clk, .rst, .write(writes.y_valid), .write_buffer(writes.y_buffer), .write_data(writes.y),
      .buffer(y_place.buffer), .row(y_place.row), .subcarrier(y_place.subcarrier), .enable(1'b1), .cells(received)
  );

  // The memory keeps the cells as they came. Each symbol's factor takes its phase and gain out of them.

  genvar lane;
  generate if (TRACKS) begin : g_tracked
    logic [LANES-1:0][2*FACTOR_BITS-1:0] factors;
    logic [$bits(row)-1:0] factor_row;
    slot_t factor_slot;

    blindrx_delay #(.WIDTH($bits({factor_slot, row})), .CYCLES(CELL_MEMORY_LATENCY - MEMORY_LATENCY)) u_place (
        .clk, .rst, .d({y_place.slot, y_place.row}), .q({factor_slot, factor_row})
    );
    blindrx_symbol_memory #(.WIDTH(2 * FACTOR_BITS), .LANES(LANES)) u_factors (
        .clk, .rst, .write(writes.factor_valid), .write_slot(writes.symbols_slot), .write_data(writes.factor),
        .slot(factor_slot), .row(factor_row), .words(factors)
    );
    for (lane = 0; lane < LANES; lane++) begin : g_lane
      localparam int WIDTH = SPECTRUM_WIDTH + FACTOR_BITS + 1;

      logic [2*WIDTH-1:0] product;

      blindrx_multiply #(.A_WIDTH(SPECTRUM_WIDTH), .B_WIDTH(FACTOR_BITS)) u_product (.clk, .a(received[lane]), .b(factors[lane]), .product);
      blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(SPECTRUM_FRAC + FACTOR_FRAC), .FORMAT(SPECTRUM_FORMAT)) u_cell (
          .clk, .d(product), .q(cells[lane])
      );
    end
  end else begin : g_still
    assign cells = received;
  end endgenerate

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
