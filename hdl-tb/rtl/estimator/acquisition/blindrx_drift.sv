`ifdef BLINDRX_TRACKING
// The slope of the least-squares line through the stripped angles. They come in order, without a gap.
module blindrx_drift (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  logic is_last,
    // Less that of the frame's middle.
    input  blindrx_gradient_pkg::angle_t angle,
    // For one cycle. The slope then holds until the next angles come.
    output logic done,
    output blindrx_gradient_pkg::angle_t slope
);
  import blindrx_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam longint COUNT = longint'(SYMBOLS);
  localparam int TIME_WIDTH = $clog2(6 * SYMBOLS) + 1;
  localparam int PRODUCT_WIDTH = TIME_WIDTH + $bits(angle_t);
  localparam int WIDTH = PRODUCT_WIDTH + $clog2(SYMBOLS);

  // 6*(2n + 1 - SYMBOLS) for symbol n.
  logic [TIME_WIDTH-1:0] centred_time;
  logic [PRODUCT_WIDTH-1:0] product, term;
  logic signed [WIDTH-1:0] total, quotient;
  logic add, was_adding, is_summed, begins, unused_quotient;

  blindrx_product #(.A_WIDTH(TIME_WIDTH), .B_WIDTH($bits(angle_t))) u_product (.a(centred_time), .b(angle), .product);
  always_ff @(posedge clk) begin
    centred_time <= valid ? centred_time + TIME_WIDTH'(12) : TIME_WIDTH'(6 * (1 - SYMBOLS));
    term <= product;
    if (add) total <= (was_adding ? total : '0) + WIDTH'(signed'(term));
    {add, was_adding, is_summed, begins} <= rst ? '0 : {valid, add, valid && is_last, is_summed};
  end

  blindrx_rounded_quotient #(.WIDTH(WIDTH), .DIVISOR(COUNT * (COUNT * COUNT - 1))) u_quotient (
      .clk, .rst, .start(begins), .dividend(total), .done, .quotient
  );
  assign unused_quotient = ^quotient;
  assign slope = angle_t'(quotient);
endmodule
`endif
