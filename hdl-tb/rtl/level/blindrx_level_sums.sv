`ifdef BLINDRX_LEVEL
// A frame's sum of powers, and its sum of squared changes in power from one symbol to the next.
module blindrx_level_sums #(
    parameter int POWERS_WIDTH = 2,
    parameter int CHANGES_WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic take,
    input  logic take_last,
    input  logic [2*blindrx_pkg::BIN_WIDTH-1:0] bin,
    // The sums hold for this one cycle. No cell may be taken between the last and this.
    output logic complete,
    output logic [POWERS_WIDTH-1:0] powers,
    output logic [CHANGES_WIDTH-1:0] changes
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int CHANGE_WIDTH = POWER_WIDTH + 1;

  logic [2*BIN_WIDTH-1:0] held;
  logic [2*BIN_WIDTH:0] exact;
  logic [POWER_WIDTH-1:0] power, power_late, earlier;
  logic valid, last, has_earlier;

  always_ff @(posedge clk) held <= bin;
  blindrx_power #(.WIDTH(BIN_WIDTH)) u_exact (.clk, .d(held), .power(exact));
  blindrx_narrow #(.IN_WIDTH(2 * BIN_WIDTH + 1), .IN_FRAC(2 * BIN_FRAC), .FORMAT(POWER_FORMAT), .PARTS(1)) u_power (
      .clk, .d(exact), .q(power)
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(REGISTER_LATENCY + POWER_LATENCY + NARROW_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({take, take && take_last}), .q({valid, last})
  );

  // The power to compare with follows by MEMORY_LATENCY.
  logic ends_lag;

  generate if (SYMBOLS > 1) begin : g_same_subcarrier
    logic [POWER_WIDTH-1:0] write_data;
    logic write;
    subcarrier_t subcarrier, write_address;

    blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step(valid), .value(subcarrier), .last(ends_lag));
    always_ff @(posedge clk) {write, write_address, write_data} <= {valid, subcarrier, power};
    blindrx_ram #(.WIDTH(POWER_WIDTH), .DEPTH(USED)) u_symbol (
        .clk, .write, .write_address, .write_data, .read_address(subcarrier), .read_data(earlier)
    );
  end else begin : g_neighbour
    logic [POWER_WIDTH-1:0] previous;

    assign ends_lag = 1'b1;
    always_ff @(posedge clk) if (valid) previous <= power;
    blindrx_delay #(.WIDTH(POWER_WIDTH), .CYCLES(MEMORY_LATENCY)) u_earlier (.clk, .rst, .d(previous), .q(earlier));
  end endgenerate

  logic [CHANGE_WIDTH-1:0] change;
  // Without its sign, a change is no wider than a power, which saves multipliers.
  logic [POWER_WIDTH-1:0] distance;
  logic [2*POWER_WIDTH-1:0] square;
  logic add_change;

  blindrx_delay #(.WIDTH(POWER_WIDTH), .CYCLES(MEMORY_LATENCY)) u_late (.clk, .rst, .d(power), .q(power_late));
  blindrx_delay #(.CYCLES(MEMORY_LATENCY + 3 * REGISTER_LATENCY), .CLEAR(1'b1)) u_add_change (
      .clk, .rst, .d(valid && has_earlier), .q(add_change)
  );
  blindrx_delay #(.CYCLES(MEMORY_LATENCY + 4 * REGISTER_LATENCY), .CLEAR(1'b1)) u_complete (
      .clk, .rst, .d(last), .q(complete)
  );

  always_ff @(posedge clk) begin
    change <= CHANGE_WIDTH'(signed'(power_late)) - CHANGE_WIDTH'(signed'(earlier));
    distance <= POWER_WIDTH'(change[POWER_WIDTH] ? -change : change);
    square <= $bits(square)'(distance) * $bits(square)'(distance);
    if (valid && ends_lag) has_earlier <= 1'b1;
    if (valid) powers <= powers + POWERS_WIDTH'(signed'(power));
    if (add_change) changes <= changes + CHANGES_WIDTH'(square);
    if (rst || complete) {has_earlier, powers, changes} <= '0;
  end
endmodule
`endif
