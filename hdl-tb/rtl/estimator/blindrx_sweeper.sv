// Sweeps a frame through the E-step and the M-step, subcarrier by subcarrier.
//
// A subcarrier takes one cycle for each row of LANES OFDM symbols. In a sweep that is projected, it takes at least
// TAP_GROUPS cycles, so that the projector keeps up. With the walk, the START sweep visits each subcarrier twice,
// from two initial phases, and keeps the stronger estimate.
module blindrx_sweeper #(
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic active,
    input  blindrx_schedule_pkg::order_t order,
    output logic finish,
    // To a blindrx_fetch, and back
    output logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    output blindrx_design_pkg::subcarrier_t subcarrier,
    input  logic [blindrx_design_pkg::AXES-1:0][1:0][blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    input  logic [LANES-1:0][2*blindrx_pkg::SPECTRUM_WIDTH-1:0] cells,
    input  logic [LANES-1:0][blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    // The mean of an ITERATE, for the projection
    output blindrx_schedule_pkg::update_t update,
    // The mean of any other sweep
    output blindrx_schedule_pkg::estimate_t estimate,
    output blindrx_schedule_pkg::done_t done
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int BEATS = max(ROWS, TAP_GROUPS);

  logic unused_order;
  assign unused_order = ^order;

  // Reads

  logic [bits(BEATS)-1:0] beat;
  logic is_start, is_projected, is_second, last_row, last_beat, visit_ends, subcarrier_ends, last_subcarrier;

  assign is_start = order.job == START;
  assign is_projected = order.job == ITERATE;
  assign last_row = int'(beat) == ROWS - 1;
  assign visit_ends = active && (is_projected ? last_beat : last_row);
  assign subcarrier_ends = visit_ends && (!HAS_WALK || !is_start || is_second);
  assign finish = subcarrier_ends && last_subcarrier;
  assign row = $bits(row)'(beat);

  blindrx_counter #(.COUNT(BEATS)) u_beat (.clk, .rst(rst || visit_ends), .step(active), .value(beat), .last(last_beat));
  blindrx_counter #(.COUNT(USED)) u_subcarrier (
      .clk, .rst, .step(subcarrier_ends), .value(subcarrier), .last(last_subcarrier)
  );
  always_ff @(posedge clk) begin
    if (visit_ends) is_second <= !subcarrier_ends;
    if (rst) is_second <= 1'b0;
  end

  // The START sweep has no H yet. Its weight is point 0 on the first visit, and the sum of points 0 and 1 on the second.

  typedef logic [E_WEIGHT_WIDTH-1:0] part_t;
  localparam part_t ONE = part_t'(POINT_ONE);
  localparam part_t ZERO = '0;
  localparam part_t HALF_ROOT_2 = part_t'(POINT_DIAGONAL);
  localparam part_t [1:0][1:0] FIRST_WEIGHTS = {HALF_ROOT_2, HALF_ROOT_2, ONE, ZERO};
  localparam part_t [1:0][1:0] SECOND_WEIGHTS = HAS_DIAGONALS
      ? {HALF_ROOT_2, ONE + HALF_ROOT_2, ONE + HALF_ROOT_2, HALF_ROOT_2}
      : {ZERO, ZERO, ORDER == 2 ? ZERO : ONE, ONE};

  part_t [AXES-1:0][1:0] e_step_weights;
  logic weighs_start, weighs_second, is_hard;

  blindrx_delay #(.WIDTH(2), .CYCLES(WEIGHT_LATENCY)) u_weighs (
      .clk, .rst, .d({is_start, is_second}), .q({weighs_start, weighs_second})
  );
  genvar axis, lane;
  generate for (axis = 0; axis < AXES; axis++) begin : g_axis
    always_ff @(posedge clk) begin
      if (weighs_start) e_step_weights[axis] <= HAS_WALK && weighs_second ? SECOND_WEIGHTS[axis] : FIRST_WEIGHTS[axis];
      else e_step_weights[axis] <= {part_t'(signed'(weights[axis][1])), part_t'(signed'(weights[axis][0]))};
    end
  end endgenerate

  // E-step and M-step

  localparam int TERM_LATENCY = CELL_LATENCY + E_STEP_LATENCY;

  logic [LANES-1:0][2*TERM_WIDTH-1:0] terms;
  logic [2*UPDATE_WIDTH-1:0] new_update;
  logic first_term;
  channel_t mean;

  blindrx_delay #(.CYCLES(PRIOR_LATENCY + EXPECTED_LATENCY - WEIGHT_LATENCY)) u_hard (
      .clk, .rst, .d(weighs_start), .q(is_hard)
  );
  generate for (lane = 0; lane < LANES; lane++) begin : g_lane
    logic [SOFT_WIDTH:0] unused_power;

    blindrx_expectation u_e_step (
        .clk, .rst, .y(cells[lane]), .weights(e_step_weights), .energy('0), .priors(priors[lane]), .is_hard,
        .term(terms[lane]), .power(unused_power)
    );
  end endgenerate
  blindrx_delay #(.CYCLES(TERM_LATENCY)) u_first_term (.clk, .rst, .d(beat == '0), .q(first_term));
  blindrx_maximisation #(.LANES(LANES)) u_m_step (.clk, .rst, .first_row(first_term), .terms, .update(new_update), .channel(mean));

  // Results

  localparam int MEAN_LATENCY = TERM_LATENCY + mean_latency(LANES);

  logic update_valid, mean_valid, mean_is_second, is_kept, write, last_write;
  subcarrier_t write_subcarrier;
  slot_t update_slot, write_slot;
  channel_t kept;

  blindrx_delay #(.WIDTH(3), .CYCLES(MEAN_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({active && last_row && is_projected, visit_ends && !is_projected, subcarrier_ends}),
      .q({update_valid, mean_valid, is_kept})
  );
  blindrx_delay #(.WIDTH(1 + $bits(slot_t)), .CYCLES(MEAN_LATENCY)) u_tags (
      .clk, .rst, .d({is_second, order.slot}), .q({mean_is_second, update_slot})
  );

  generate if (HAS_WALK) begin : g_two_starts
    blindrx_stronger_start u_stronger (.clk, .rst, .valid(mean_valid), .is_second(mean_is_second), .mean, .stronger(kept));
  end else begin : g_one_start
    logic unused_second;
    assign unused_second = mean_is_second;
    assign kept = mean;
  end endgenerate

  blindrx_delay #(.WIDTH(1 + $bits(slot_t)), .CYCLES(STRONGER_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({mean_valid && is_kept, update_slot}), .q({write, write_slot})
  );
  blindrx_counter #(.COUNT(USED)) u_written (.clk, .rst, .step(write), .value(write_subcarrier), .last(last_write));
  assign estimate = '{write, write_slot, '0, write_subcarrier, kept};
  assign update = '{update_valid, update_slot, 1'b0, new_update};
  assign done = '{write && last_write, write_slot};
endmodule
