`ifdef BLINDRX_GRADIENT_STEPS
// Takes a sum for each subcarrier, in order. It then gives the logarithm of each one's total with its
// POOLED_NEIGHBOURS on either side, for BEATS cycles. The band's edges stand in for what lies beyond them.
module blindrx_pool #(
    parameter int BEATS = blindrx_gradient_pkg::POOL_SIZE
) (
    input  logic clk,
    input  logic rst,
    input  logic write,
    input  logic [blindrx_gradient_pkg::SYMBOLS_SUM_WIDTH-1:0] sum,
    output logic valid,
    output logic last,
    output logic [blindrx_math_pkg::bits(BEATS)-1:0] beat,
    output blindrx_design_pkg::subcarrier_t subcarrier,
    output blindrx_gradient_pkg::log_t logarithm
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int READ_LATENCY = REGISTER_LATENCY + MEMORY_LATENCY;
  localparam int LATENCY = READ_LATENCY + POOL_SIZE + REGISTER_LATENCY + LOGARITHM_LATENCY;

  // A place counts from the lowest frequency. That is subcarrier 0, or the middle one of a power of two.
  function automatic subcarrier_t subcarrier_at(subcarrier_t own_place);
    return own_place ^ subcarrier_t'(LOWEST_SUBCARRIER);
  endfunction

  logic [$bits(beat)-1:0] read_beat;
  logic last_write, is_reading, last_beat, last_place;
  subcarrier_t write_subcarrier, place, read_subcarrier;
  int neighbour;

  blindrx_counter #(.COUNT(USED)) u_written (.clk, .rst, .step(write), .value(write_subcarrier), .last(last_write));
  blindrx_counter #(.COUNT(BEATS)) u_beat (.clk, .rst, .step(is_reading), .value(read_beat), .last(last_beat));
  blindrx_counter #(.COUNT(USED)) u_place (.clk, .rst, .step(is_reading && last_beat), .value(place), .last(last_place));

  assign neighbour = POOL_SIZE > 1 ? int'(place) + int'(read_beat) - POOLED_NEIGHBOURS : int'(place);
  always_ff @(posedge clk) begin
    is_reading <= !rst && ((write && last_write) || (is_reading && !(last_beat && last_place)));
    read_subcarrier <= subcarrier_at(subcarrier_t'(neighbour < 0 ? 0 : neighbour < USED ? neighbour : USED - 1));
  end

  logic [SYMBOLS_SUM_WIDTH-1:0] stored;
  logic [POOLED_WIDTH-1:0] total, pooled;
  logic is_first, is_whole;

  blindrx_ram #(.WIDTH(SYMBOLS_SUM_WIDTH), .DEPTH(USED)) u_sums (
      .clk, .write, .write_address(write_subcarrier), .write_data(sum), .read_address(read_subcarrier), .read_data(stored)
  );
  blindrx_delay #(.CYCLES(READ_LATENCY)) u_first (.clk, .rst, .d(read_beat == '0), .q(is_first));
  blindrx_delay #(.CYCLES(READ_LATENCY + POOL_SIZE)) u_whole (.clk, .rst, .d(is_reading && read_beat == '0), .q(is_whole));
  always_ff @(posedge clk) begin
    total <= (is_first || POOL_SIZE == 1 ? '0 : total) + POOLED_WIDTH'(signed'(stored));
    if (is_whole) pooled <= total;
  end

  blindrx_fine_logarithm #(.WIDTH(POOLED_WIDTH)) u_logarithm (.clk, .sum(pooled), .logarithm);
  blindrx_delay #(.WIDTH(2), .CYCLES(LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({is_reading, is_reading && last_beat && last_place}), .q({valid, last})
  );
  blindrx_delay #(.WIDTH($bits({beat, subcarrier})), .CYCLES(LATENCY)) u_tags (
      .clk, .rst, .d({read_beat, subcarrier_at(place)}), .q({beat, subcarrier})
  );
endmodule
`endif
