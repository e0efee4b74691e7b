`ifdef BLINDRX_TRACKING
// Measures each OFDM symbol's stripped angle against the sum of the other symbols, in two sweeps from the middle of
// the frame outwards. It then tells whether those angles fit better than still ones, and finds their usual step.
module blindrx_alignment (
    input  logic clk,
    input  logic rst,
    input  logic start,
    // A read of the frame. `stripped` follows it by STRIPPED_LATENCY.
    output blindrx_design_pkg::symbol_t symbol,
    output blindrx_design_pkg::subcarrier_t subcarrier,
    input  logic [2*blindrx_gradient_pkg::STRIPPED_WIDTH-1:0] stripped,
    // For one cycle. The results then hold until the next start.
    output logic complete,
    output logic is_moving,
    output blindrx_gradient_pkg::angle_t rate,
    output blindrx_gradient_pkg::angle_t middle_angle,
    // The angle of the symbol that is read, by this module or another. MEMORY_LATENCY.
    input  blindrx_design_pkg::symbol_t read_symbol,
    output blindrx_gradient_pkg::angle_t stored_angle
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;
  import blindrx_acquisition_pkg::*;

  localparam int MIDDLE = SYMBOLS / 2;
  // A pass may not read a sum before the pass before has written it.
  localparam int REST_CYCLES = max(SUMS_WRITE_DELAY + 1 - SUMS_READ_DELAY - USED, 1);

  typedef enum logic [2:0] {IDLE, PASS, REST, DRAIN, MEASURE} state_e;
  state_e state;
  use_e purpose;

  // Reads

  logic [bits(REST_CYCLES)-1:0] unused_rested;
  logic [bits(MOST_MEAN_SHIFT+1)-1:0] shift;
  logic is_second_sweep, reads, is_by_symbol, last_subcarrier, last_rank, pass_ends, is_rested, is_drained, next_rank, is_measured;
  symbol_t rank, distance;
  visit_t visit;

  assign reads = state == PASS;
  assign is_by_symbol = purpose == FIND_RATE;
  assign pass_ends = reads && (is_by_symbol ? last_rank : last_subcarrier);
  assign next_rank = reads && (is_by_symbol || (purpose == INCLUDE && last_subcarrier));
  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(reads && !is_by_symbol), .value(subcarrier), .last(last_subcarrier));
  blindrx_counter #(.COUNT(SYMBOLS)) u_rank (.clk, .rst, .step(next_rank), .value(rank), .last(last_rank));
  blindrx_counter #(.COUNT(REST_CYCLES)) u_rest (.clk, .rst, .step(state == REST), .value(unused_rested), .last(is_rested));
  blindrx_delay #(.CYCLES(SUMS_WRITE_DELAY + REGISTER_LATENCY), .CLEAR(1'b1)) u_drained (
      .clk, .rst, .d(pass_ends && purpose != REMOVE && purpose != INCLUDE), .q(is_drained)
  );

  // The earlier side comes first. The sums' mean is over the symbols so far, rounded up to a power of two.
  symbol_t outwards;

  assign distance = rank >> 1;
  assign symbol = is_by_symbol ? rank : outwards;
  always_ff @(posedge clk) begin
    outwards <= symbol_t'(MIDDLE) + (rank[0] ? ~distance : distance);
    shift <= '0;
    for (int places = MOST_MEAN_SHIFT - 1; places >= 0; places--) begin
      if (!is_second_sweep && int'(rank) <= 2 ** places) shift <= $bits(shift)'(MOST_MEAN_SHIFT - places);
    end
  end
  assign visit = '{purpose, !is_second_sweep && rank == '0, !is_second_sweep, is_by_symbol ? rank == '0 : subcarrier == '0, shift, subcarrier};

  // The angles

  logic [1:0][RESULTANT_WIDTH-1:0] resultant;
  logic [2*CIS_WIDTH-1:0] cis;
  logic measures, is_stepping;
  angle_t angle, earlier_angle, read_angle, due_angle;

  assign measures = is_drained && (purpose == CORRELATE || is_by_symbol);
  assign rate = angle;

  blindrx_ram #(.WIDTH($bits(angle_t)), .DEPTH(2 ** $bits(symbol))) u_angles (
      .clk, .write(is_measured && !is_by_symbol), .write_address(outwards), .write_data(angle), .read_address(read_symbol),
      .read_data(stored_angle)
  );
  blindrx_delay #(.CYCLES(MEMORY_LATENCY)) u_stepping (.clk, .rst, .d(is_by_symbol), .q(is_stepping));
  always_ff @(posedge clk) begin
    earlier_angle <= stored_angle;
    read_angle <= stored_angle - (is_stepping ? earlier_angle : '0);
    if (is_measured && !is_by_symbol && rank == '0) middle_angle <= angle;
  end
  blindrx_delay #(.WIDTH($bits(angle_t)), .CYCLES(STRIPPED_LATENCY - CIS_LATENCY - REGISTER_LATENCY - MEMORY_LATENCY)) u_due (
      .clk, .rst, .d(read_angle), .q(due_angle)
  );
  blindrx_cis u_cis (.clk, .rst, .angle(state == MEASURE ? angle : due_angle), .cis);
  blindrx_aligned_sums u_sums (.clk, .rst, .valid(reads), .visit, .stripped, .cis, .resultant);
  blindrx_argument #(.WIDTH(RESULTANT_WIDTH)) u_argument (.clk, .rst, .start(measures), .value(resultant), .done(is_measured), .angle, .cis);

  // The phases move if their score is above 4/3 of the still one.

  logic signed [RESULTANT_WIDTH+1:0] score, thrice_moving;

  assign score = $bits(score)'(signed'(resultant[1]));
  assign complete = is_measured && is_by_symbol;

  always_ff @(posedge clk) begin
    case (state)
      IDLE: begin
        purpose <= CORRELATE;
        is_second_sweep <= 1'b0;
        if (start) state <= PASS;
      end
      PASS: begin
        if (pass_ends) state <= purpose == REMOVE || purpose == INCLUDE ? REST : DRAIN;
        if (pass_ends && purpose == REMOVE) purpose <= CORRELATE;
        if (pass_ends && purpose == INCLUDE) begin
          purpose <= !last_rank && !is_second_sweep ? CORRELATE : last_rank && is_second_sweep ? SCORE_MOVING : REMOVE;
          if (last_rank) is_second_sweep <= 1'b1;
        end
      end
      REST: if (is_rested) state <= PASS;
      DRAIN: if (is_drained) begin
        state <= measures ? MEASURE : PASS;
        if (purpose == SCORE_MOVING) begin
          purpose <= SCORE_STILL;
          thrice_moving <= (score << 1) + score;
        end
        if (purpose == SCORE_STILL) begin
          purpose <= FIND_RATE;
          is_moving <= thrice_moving > (score <<< 2);
        end
      end
      default: if (is_measured) begin
        state <= is_by_symbol ? IDLE : PASS;
        purpose <= INCLUDE;
      end
    endcase
    if (rst) state <= IDLE;
  end
endmodule
`endif
