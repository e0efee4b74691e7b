`ifdef BLINDRX_TRACKING
// Keeps each OFDM symbol's phase and gain, and gives the factor that takes them out of its cells.
//
// `adopt` sets them to what the acquisition found. `update` adds each symbol's steps, less their mean, which is left
// to H. So it goes through the symbols twice.
module blindrx_tracker (
    input  logic clk,
    input  logic rst,
    input  blindrx_gradient_pkg::acquired_t acquired,
    // `order` holds from either of these until `done`.
    input  logic adopt,
    input  logic update,
    input  blindrx_schedule_pkg::order_t order,
    // To a blindrx_symbol_sums, and back through a blindrx_pull_steps. The phase's step is the lowest.
    output logic reads_pulls,
    input  blindrx_gradient_pkg::angle_t [blindrx_gradient_pkg::PULLS-1:0] steps,
    output logic valid,
    output logic [2*blindrx_pkg::PHASOR_WIDTH-1:0] factor,
    output logic done
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int STEPS_LATENCY = 3 * REGISTER_LATENCY + EXPONENTIAL_LATENCY - MEMORY_LATENCY;
  localparam int MOTION_LATENCY = STEPS_LATENCY + 2 * REGISTER_LATENCY;
  localparam int FACTOR_LATENCY = CIS_LATENCY + EXPONENTIAL_LATENCY - MEMORY_LATENCY;
  localparam int TOTAL_WIDTH = $bits(angle_t) + $clog2(SYMBOLS);

  typedef enum logic [1:0] {IDLE, SUM, AVERAGE, APPLY} state_e;
  state_e state;

  logic unused_order;
  assign unused_order = ^order;

  logic [PULLS-1:0] has_mean;
  logic is_adopting, last_symbol, add, is_summed, begins_mean;
  symbol_t symbol;

  assign is_adopting = order.job == ADOPT;
  assign reads_pulls = state == SUM || (state == APPLY && !is_adopting);
  blindrx_counter #(.COUNT(SYMBOLS)) u_symbol (.clk, .rst, .step(state == SUM || state == APPLY), .value(symbol), .last(last_symbol));
  blindrx_delay #(.WIDTH(2), .CYCLES(STEPS_LATENCY), .CLEAR(1'b1)) u_add (
      .clk, .rst, .d({state == SUM, state == SUM && last_symbol}), .q({add, is_summed})
  );

  always_ff @(posedge clk) begin
    case (state)
      IDLE:    if (adopt) state <= APPLY; else if (update) state <= SUM;
      SUM:     if (last_symbol) state <= AVERAGE;
      AVERAGE: if (&has_mean) state <= APPLY;
      default: if (last_symbol) state <= IDLE;
    endcase
    begins_mean <= is_summed;
    if (rst) begin
      state <= IDLE;
      begins_mean <= 1'b0;
    end
  end

  // The corrections

  angle_t [PULLS-1:0] corrections;

  genvar part;
  generate for (part = 0; part < PULLS; part++) begin : g_part
    logic [TOTAL_WIDTH-1:0] total, mean;
    logic unused_mean;

    assign unused_mean = ^mean;
    blindrx_rounded_quotient #(.WIDTH(TOTAL_WIDTH), .DIVISOR(longint'(SYMBOLS))) u_mean (
        .clk, .rst, .start(begins_mean), .dividend(total), .done(has_mean[part]), .quotient(mean)
    );
    always_ff @(posedge clk) begin
      if (add) total <= total + TOTAL_WIDTH'(signed'(steps[part]));
      if (update) total <= '0;
      corrections[part] <= is_adopting ? '0 : steps[part] - angle_t'(mean);
    end
  end endgenerate

  // Each symbol's new motion

  localparam int ACQUIRED_DEPTH = Y_BUFFERS * 2 ** $bits({order.attempt, symbol});
  localparam int TRACKED_DEPTH = SLOTS * 2 ** $bits(symbol);

  typedef logic [$clog2(TRACKED_DEPTH)-1:0] address_t;

  logic write;
  symbol_t read_symbol, write_symbol;
  motion_t of_acquisition, tracked, earlier, motion;
  log_t log_gain;

  blindrx_delay #(.WIDTH($bits(symbol)), .CYCLES(STEPS_LATENCY - MEMORY_LATENCY)) u_read (.clk, .rst, .d(symbol), .q(read_symbol));
  blindrx_ram #(.WIDTH($bits(motion_t)), .DEPTH(ACQUIRED_DEPTH)) u_acquired (
      .clk, .write(acquired.valid), .write_address({acquired.buffer, acquired.attempt, acquired.symbol}),
      .write_data(acquired.motion), .read_address({order.buffer, order.attempt, read_symbol}), .read_data(of_acquisition)
  );
  blindrx_ram #(.WIDTH($bits(motion_t)), .DEPTH(TRACKED_DEPTH)) u_tracked (
      .clk, .write, .write_address(address_t'({order.slot, write_symbol})), .write_data(motion),
      .read_address(address_t'({order.slot, read_symbol})), .read_data(tracked)
  );
  blindrx_delay #(.WIDTH(1 + $bits(symbol)), .CYCLES(MOTION_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({state == APPLY, symbol}), .q({write, write_symbol})
  );

  assign log_gain = log_t'(earlier.log_gain) + log_t'(signed'(corrections[PULLS-1]));
  always_ff @(posedge clk) begin
    earlier <= is_adopting ? of_acquisition : tracked;
    motion <= '{earlier.angle + corrections[0], IS_QAM ? limited_log_gain(log_gain) : earlier.log_gain};
  end

  // Its factor

  logic [2*CIS_WIDTH-1:0] cis;
  log_t inverse_gain;

  blindrx_cis u_cis (.clk, .rst, .angle(-motion.angle), .cis);
  blindrx_delay #(.WIDTH($bits(log_t)), .CYCLES(CIS_LATENCY - MEMORY_LATENCY)) u_inverse_gain (
      .clk, .rst, .d(-log_t'(motion.log_gain)), .q(inverse_gain)
  );
  blindrx_exponential #(
      .LEAST_LOG(-MOST_LOG_GAIN), .MOST_LOG(-LEAST_LOG_GAIN), .IN_WIDTH(CIS_WIDTH), .IN_FRAC(PHASOR_FRAC), .PARTS(2)
  ) u_factor (.clk, .rst, .logarithm(inverse_gain), .d(cis), .q(factor));
  blindrx_delay #(.WIDTH(2), .CYCLES(MOTION_LATENCY + FACTOR_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({state == APPLY, state == APPLY && last_symbol}), .q({valid, done})
  );
endmodule
`endif
