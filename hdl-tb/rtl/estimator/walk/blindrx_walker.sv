// The walk. Each per-subcarrier estimate in `lone` has a phase ambiguity of its own. A Kalman filter on the taps
// moves across the band and resolves each against its prediction, which leaves one ambiguity for the whole of H.
module blindrx_walker (
    input  logic clk,
    input  logic rst,
    input  logic active,
    input  blindrx_schedule_pkg::slot_t slot,
    output logic finish,
    input  blindrx_schedule_pkg::estimate_t lone,
    output blindrx_schedule_pkg::estimate_t estimate,
    blindrx_multiplier_loan.borrower correction_loan,
    blindrx_multiplier_loan.borrower response_loan
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_walk_pkg::*;

  localparam int ROUTE_LATENCY = 2 * REGISTER_LATENCY;
  localparam int ESTIMATE_DELAY = RESPONSE_DELAY + NARROW_LATENCY + DIAGONAL_LATENCY;
  localparam int WRITE_DELAY = RESPONSE_DELAY + REGISTER_LATENCY + NARROW_LATENCY;

  beat_t beat;
  walk_t best, runner_up;
  subcarrier_t row, subcarrier;
  logic has_best, is_downward;

  blindrx_walk_laps u_laps (.clk, .rst, .active, .has_best, .best, .runner_up, .finish, .beat);
  blindrx_walk_route u_route (.clk, .walk(beat.walk), .step(beat.step), .row, .subcarrier, .is_downward);

  // The taps' response

  logic [TAP_LANES-1:0][2*width_of(WALK_TAP)-1:0] taps;
  logic [TAP_LANES-1:0][2*BASIS_WIDTH-1:0] basis;
  logic [TAP_LANES*2*(width_of(WALK_TAP)+BASIS_WIDTH+1)-1:0] products;
  logic [1:0][WALK_RESPONSE_WIDTH-1:0] response;
  logic first_group;
  tap_group_t group;

  always_ff @(posedge clk) group <= beat.group;
  blindrx_tap_table u_basis (.clk, .rst, .row, .group, .words(basis));
  blindrx_delay #(.CYCLES(TAPS_DELAY)) u_first_group (.clk, .rst, .d(beat.group == '0), .q(first_group));
  blindrx_walk_products #(.A_WIDTH(width_of(WALK_TAP)), .B_WIDTH(BASIS_WIDTH)) u_products (
      .clk, .is_walking(active), .a(taps), .b(basis), .products, .loan(response_loan)
  );
  blindrx_response #(.WIDTH(width_of(WALK_TAP))) u_response (.clk, .rst, .first_group, .products, .response);

  // The prediction error. A walk down the band works on conjugates, so that it can share the upward walk's tables.

  logic [1:0][CHANNEL_WIDTH-1:0] stored;
  logic [CHANNEL_WIDTH:0] stored_im;
  logic [1:0][CHANNEL_WIDTH:0] observed;
  logic [2*ERROR_WIDTH-1:0] error;
  logic sees_conjugate, corrects, scores, last_step;
  subcarrier_t read_subcarrier;

  blindrx_delay #(.WIDTH($bits(subcarrier)), .CYCLES(ESTIMATE_DELAY - CHANNEL_LATENCY - ROUTE_LATENCY)) u_read (
      .clk, .rst, .d(subcarrier), .q(read_subcarrier)
  );
  blindrx_delay #(.CYCLES(ESTIMATE_DELAY - REGISTER_LATENCY - ROUTE_LATENCY)) u_sees (.clk, .rst, .d(is_downward), .q(sees_conjugate));
  blindrx_estimate_memory u_per_subcarrier (.clk, .estimate(lone), .slot, .bank('0), .subcarrier(read_subcarrier), .channel(stored));
  assign stored_im = (CHANNEL_WIDTH + 1)'(signed'(stored[0]));
  always_ff @(posedge clk) observed <= {(CHANNEL_WIDTH + 1)'(signed'(stored[1])), sees_conjugate ? -stored_im : stored_im};

  blindrx_walk_error u_error (.clk, .rst, .response, .lone(observed), .error);
  blindrx_delay #(.WIDTH(3), .CYCLES(ERROR_DELAY), .CLEAR(1'b1)) u_error_flags (
      .clk, .rst, .d({beat.learns && beat.last_group, beat.scores && beat.last_group, beat.last_step}),
      .q({corrects, scores, last_step})
  );
  blindrx_walk_taps u_taps (.clk, .rst, .beat, .taps, .has_error(corrects), .error, .is_walking(active), .loan(correction_loan));
  blindrx_best_walk u_best (.clk, .rst, .valid(scores), .last_step, .error, .has_best, .best, .runner_up);

  // The best walk's H

  logic [1:0][WALK_RESPONSE_WIDTH-1:0] unconjugated;
  logic is_conjugate, emits, write, is_runner_up;
  subcarrier_t write_subcarrier;
  channel_t channel;

  blindrx_delay #(.CYCLES(RESPONSE_DELAY - ROUTE_LATENCY)) u_conjugate (.clk, .rst, .d(is_downward), .q(is_conjugate));
  always_ff @(posedge clk) unconjugated <= {response[1], is_conjugate ? -response[0] : response[0]};
  blindrx_narrow #(.IN_WIDTH(WALK_RESPONSE_WIDTH), .IN_FRAC(WALK_RESPONSE_FRAC), .FORMAT(CHANNEL_FORMAT)) u_channel (
      .clk, .d(unconjugated), .q(channel)
  );

  assign emits = beat.emits && beat.last_group;
  blindrx_delay #(.WIDTH(3), .CYCLES(WRITE_DELAY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({emits, beat.is_runner_up, emits && beat.last_step && beat.is_runner_up == KEEPS_RUNNER_UP}),
      .q({write, is_runner_up, finish})
  );
  blindrx_delay #(.WIDTH($bits(subcarrier)), .CYCLES(WRITE_DELAY - ROUTE_LATENCY)) u_written (
      .clk, .rst, .d(subcarrier), .q(write_subcarrier)
  );
  assign estimate = '{write, slot, bank_t'(is_runner_up), write_subcarrier, channel};
endmodule
