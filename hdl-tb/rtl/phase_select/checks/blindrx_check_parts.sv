`ifdef BLINDRX_PARITY_CHECKS
// Splits each check by segment. For each segment and digit, it gives the parity of the check's bits in that segment.
// `bin` has the bits of a pattern that flip the check.
module blindrx_check_parts (
    input  logic clk,
    input  logic rst,
    // A trellis step's bits, the first on top. After one that completes a check, GATHER_BEATS cycles pass until the next.
    input  logic shift,
    input  logic completes,
    input  blindrx_checks_pkg::coded_bit_t [1:0] coded_bits,
    // For one cycle.
    output logic valid,
    output blindrx_checks_pkg::belief_t [blindrx_design_pkg::SEGMENT_COUNT-1:0][blindrx_design_pkg::DEMAPPED-1:0] parts,
    output blindrx_checks_pkg::pattern_t bin
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_checks_pkg::*;

  // The check's bits, from a window in which place 0 is the oldest

  coded_bit_t [2*SPAN_STEPS-1:0] window;
  coded_bit_t [GATHER_LANES-1:0] picked;
  logic [bits(GATHER_BEATS)-1:0] beat;
  logic is_gathering, last_beat, is_first, is_last;

  blindrx_counter #(.COUNT(GATHER_BEATS)) u_beat (.clk, .rst, .step(is_gathering), .value(beat), .last(last_beat));
  always_ff @(posedge clk) begin
    if (shift) window <= $bits(window)'({coded_bits[0], coded_bits[1], window} >> $bits(coded_bits));
    is_gathering <= !rst && ((shift && completes) || (is_gathering && !last_beat));
  end

  genvar lane, own, segment, digit;
  generate for (lane = 0; lane < GATHER_LANES; lane++) begin : g_lane
    coded_bit_t [GATHER_BEATS-1:0] in_turn;

    for (own = 0; own < GATHER_BEATS; own++) begin : g_beat
      localparam int MEMBER = own * GATHER_LANES + lane;
      localparam int PLACE = int'(CHECK_BITS_ROM[min(MEMBER, CHECK_WEIGHT - 1)]);
      assign in_turn[own] = MEMBER < CHECK_WEIGHT ? window[PLACE] : '0;
    end
    always_ff @(posedge clk) picked[lane] <= in_turn[beat];
  end endgenerate

  blindrx_delay #(.WIDTH(2), .CYCLES(REGISTER_LATENCY + GATHER_LEVELS), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({beat == '0, is_gathering && last_beat}), .q({is_first, is_last})
  );
  always_ff @(posedge clk) valid <= !rst && is_last;

  // The bin

  pattern_t flipping, flipping_late;

  always_comb begin
    flipping = '0;
    for (int member = 0; member < GATHER_LANES; member++) begin
      if (picked[member].flips) flipping ^= pattern_bits(picked[member].segment);
    end
  end
  blindrx_delay #(.WIDTH(SEGMENT_COUNT), .CYCLES(GATHER_LEVELS)) u_flipping (.clk, .rst, .d(flipping), .q(flipping_late));
  always_ff @(posedge clk) bin <= (is_first ? '0 : bin) ^ flipping_late;

  // The parts

  generate for (segment = 0; segment < SEGMENT_COUNT; segment++) begin : g_segment
    for (digit = 0; digit < DEMAPPED; digit++) begin : g_digit
      belief_t [GATHER_LANES-1:0] members;
      belief_t of_beat, part;

      for (lane = 0; lane < GATHER_LANES; lane++) begin : g_member
        assign members[lane] = picked[lane].segment == segment ? picked[lane].beliefs[digit] : '0;
      end
      blindrx_parity #(.LEVELS(GATHER_LEVELS)) u_parity (.clk, .rst, .members, .parity(of_beat));
      always_ff @(posedge clk) begin
        part.is_negative <= (!is_first && part.is_negative) ^ of_beat.is_negative;
        if (is_first || of_beat.doubt > part.doubt) part.doubt <= of_beat.doubt;
      end
      assign parts[segment][digit] = part;
    end
  end endgenerate
endmodule
`endif
