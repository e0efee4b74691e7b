// Holds a packet of a word for each segment, until it is `used`.
module blindrx_collect #(
    parameter int WIDTH = 1
) (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s,
    output logic is_full,
    output logic [blindrx_design_pkg::SEGMENT_COUNT-1:0][WIDTH-1:0] words,
    input  logic used
);
  import blindrx_design_pkg::*;

  segment_t unused_count;
  logic take, last;

  assign s.ready = !is_full;
  assign take = s.valid && s.ready;
  blindrx_counter #(.COUNT(SEGMENT_COUNT)) u_count (.clk, .rst, .step(take), .value(unused_count), .last);

  always_ff @(posedge clk) begin
    if (take) words <= $bits(words)'({s.data, words} >> WIDTH);
    if (take && last) is_full <= 1'b1;
    if (rst || used) is_full <= 1'b0;
  end
endmodule
