// Counts a frame's OFDM symbols, as rows of LANES.
module blindrx_symbol_counter #(
    parameter int LANES = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic step,
    output logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    output logic [blindrx_math_pkg::bits(LANES)-1:0] lane,
    output logic last
);
  logic last_lane, last_row, restart;

  assign last = last_row && int'(lane) == (blindrx_pkg::SYMBOLS - 1) % LANES;
  assign restart = rst || (step && last);
  blindrx_counter #(.COUNT(LANES)) u_lane (.clk, .rst(restart), .step, .value(lane), .last(last_lane));
  blindrx_counter #(.COUNT(ROWS)) u_row (.clk, .rst(restart), .step(step && last_lane), .value(row), .last(last_row));
endmodule
