`ifdef BLINDRX_PARITY_CHECKS
// What 2^LEVELS LLRs say of their bits' XOR: the product of their signs, with their least magnitude. Latency LEVELS.
module blindrx_parity #(
    parameter int LEVELS = 1
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_checks_pkg::belief_t [2**LEVELS-1:0] members,
    output blindrx_checks_pkg::belief_t parity
);
  import blindrx_checks_pkg::*;

  logic [2**LEVELS-1:0][MAGNITUDE_WIDTH:0] doubts;
  logic [2**LEVELS-1:0] signs;
  logic [MAGNITUDE_WIDTH-1:0] most_doubt;
  logic is_negative, unused_sign;

  genvar n;
  generate for (n = 0; n < 2 ** LEVELS; n++) begin : g_member
    assign {signs[n], doubts[n]} = {members[n].is_negative, 1'b0, members[n].doubt};
  end endgenerate

  blindrx_max_tree #(.WIDTH(MAGNITUDE_WIDTH + 1), .LEVELS(LEVELS)) u_doubt (.clk, .values(doubts), .largest({unused_sign, most_doubt}));
  blindrx_delay #(.CYCLES(LEVELS)) u_sign (.clk, .rst, .d(^signs), .q(is_negative));
  assign parity = {is_negative, most_doubt};
endmodule
`endif
