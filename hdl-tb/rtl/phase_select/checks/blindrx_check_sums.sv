`ifdef BLINDRX_PARITY_CHECKS
// For each choice and each bin, the sum of its checks' values. Checks must be CHECK_CYCLES apart.
module blindrx_check_sums (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  blindrx_checks_pkg::belief_t [blindrx_design_pkg::SEGMENT_COUNT-1:0][blindrx_design_pkg::DEMAPPED-1:0] parts,
    input  blindrx_checks_pkg::pattern_t bin,
    // For one cycle, once the frame's last check is in the sums.
    output logic complete,
    // These act on the sum of `choice` and `pattern`. A read takes MEMORY_LATENCY + REGISTER_LATENCY.
    input  logic clear,
    input  logic read,
    input  logic [blindrx_math_pkg::bits(blindrx_checks_pkg::CHOICES)-1:0] choice,
    input  blindrx_checks_pkg::pattern_t pattern,
    output blindrx_checks_pkg::check_score_t sum
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_checks_pkg::*;

  localparam int LEVELS = $clog2(SEGMENT_COUNT);
  localparam int DEPTH = SCORE_BEATS * PATTERNS;
  localparam int VALUE_LATENCY = LEVELS + 2 * REGISTER_LATENCY;

  typedef logic [$clog2(DEPTH)-1:0] address_t;
  typedef logic [bits(SCORE_LANES)-1:0] lane_t;

  belief_t [SEGMENT_COUNT-1:0][DEMAPPED-1:0] held;
  logic [bits(CHECKS)-1:0] unused_check;
  logic is_scoring, last_beat, last_check, write, is_clearing;
  pattern_t held_bin;
  score_beat_t beat;

  always_ff @(posedge clk) begin
    if (valid) {held, held_bin} <= {parts, bin};
    is_scoring <= !rst && (valid || (is_scoring && !last_beat));
  end
  blindrx_counter #(.COUNT(SCORE_BEATS)) u_beat (.clk, .rst, .step(is_scoring), .value(beat), .last(last_beat));
  blindrx_counter #(.COUNT(max(CHECKS, 1))) u_check (
      .clk, .rst, .step(is_scoring && last_beat), .value(unused_check), .last(last_check)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(VALUE_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({is_scoring || clear, is_scoring && last_beat && last_check}), .q({write, complete})
  );

  // One sum's way: its read, the addition, and its write

  check_score_t [SCORE_LANES-1:0] stored, latest, added;
  address_t outer_address, scored_address, read_address, write_address;
  lane_t read_lane;

  assign outer_address = address_t'({choice >> $clog2(SCORE_LANES), pattern});
  blindrx_delay #(.WIDTH($bits(address_t)), .CYCLES(VALUE_LATENCY - MEMORY_LATENCY)) u_scored (
      .clk, .rst, .d(clear ? outer_address : address_t'({beat, held_bin})), .q(scored_address)
  );
  assign read_address = read ? outer_address : scored_address;
  blindrx_delay #(.WIDTH($bits(address_t)), .CYCLES(MEMORY_LATENCY + REGISTER_LATENCY)) u_written (
      .clk, .rst, .d(scored_address), .q(write_address)
  );
  blindrx_delay #(.CYCLES(VALUE_LATENCY)) u_clearing (.clk, .rst, .d(clear), .q(is_clearing));
  blindrx_ram #(.WIDTH($bits(stored)), .DEPTH(DEPTH)) u_sums (
      .clk, .write, .write_address, .write_data(added), .read_address, .read_data(stored)
  );

  // A read misses the UNSEEN results before it. If checks come that fast, the youngest for its address stands in.
  localparam int UNSEEN = MEMORY_LATENCY + REGISTER_LATENCY;

  generate if (CHECK_CYCLES <= UNSEEN) begin : g_bypass
    typedef struct packed {
      logic valid;
      address_t address;
      check_score_t [SCORE_LANES-1:0] sums;
    } result_t;

    result_t [UNSEEN:1] results;
    result_t [UNSEEN:2] older;
    address_t stored_address;

    blindrx_delay #(.WIDTH($bits(address_t)), .CYCLES(MEMORY_LATENCY)) u_stored (.clk, .rst, .d(scored_address), .q(stored_address));
    assign results = {older, write, write_address, added};
    always_ff @(posedge clk) older <= results[UNSEEN-1:1];
    always_comb begin
      latest = stored;
      for (int age = UNSEEN; age >= CHECK_CYCLES; age--) begin
        if (results[age].valid && results[age].address == stored_address) latest = results[age].sums;
      end
    end
  end else begin : g_no_bypass
    assign latest = stored;
  end endgenerate

  blindrx_delay #(.WIDTH($bits(lane_t)), .CYCLES(MEMORY_LATENCY)) u_lane (
      .clk, .rst, .d(lane_t'(choice) & lane_t'(SCORE_LANES - 1)), .q(read_lane)
  );
  always_ff @(posedge clk) sum <= stored[read_lane];

  genvar lane, segment;
  generate for (lane = 0; lane < SCORE_LANES; lane++) begin : g_lane
    belief_t [2**LEVELS-1:0] members;
    belief_t parity;
    logic signed [MAGNITUDE_WIDTH:0] magnitude, value;

    for (segment = 0; segment < 2 ** LEVELS; segment++) begin : g_segment
      if (segment < SEGMENT_COUNT) begin : g_part
        logic [bits(DEMAPPED)-1:0] digit;
        assign digit = $bits(digit)'(((int'(beat) << $clog2(SCORE_LANES) | lane) >> segment * DIGIT_BITS) & (DEMAPPED - 1));
        always_ff @(posedge clk) members[segment] <= held[segment][digit];
      end else begin : g_none
        always_ff @(posedge clk) members[segment] <= '0;
      end
    end
    blindrx_parity #(.LEVELS(LEVELS)) u_parity (.clk, .rst, .members, .parity);

    assign magnitude = {1'b0, ~parity.doubt};
    always_ff @(posedge clk) begin
      value <= parity.is_negative ? -magnitude : magnitude;
      added[lane] <= is_clearing ? '0 : latest[lane] + check_score_t'(value);
    end
  end endgenerate
endmodule
`endif
