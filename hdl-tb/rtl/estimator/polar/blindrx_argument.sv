`ifdef BLINDRX_TRACKING
// The angle of a complex word, by successive approximation: a bit is set if the word lies beyond the angle that has it.
module blindrx_argument #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    // `value` must hold from `start` until `done`, which lasts one cycle. `angle` then holds until the next start.
    input  logic start,
    input  logic [1:0][WIDTH-1:0] value,
    output logic done,
    output blindrx_gradient_pkg::angle_t angle,
    // Of `angle`, from a blindrx_cis.
    input  logic [1:0][blindrx_gradient_pkg::CIS_WIDTH-1:0] cis
);
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int BITS = $bits(angle_t);

  logic [1:0][WIDTH+CIS_WIDTH-1:0] products;
  logic signed [WIDTH+CIS_WIDTH-1:0] im_cosine, re_sine;
  logic [BITS-1:0] trial_bit;
  logic tries, decides;

  blindrx_product #(.A_WIDTH(WIDTH), .B_WIDTH(CIS_WIDTH)) u_im_cosine (.a(value[0]), .b(cis[1]), .product(products[1]));
  blindrx_product #(.A_WIDTH(WIDTH), .B_WIDTH(CIS_WIDTH)) u_re_sine (.a(value[1]), .b(cis[0]), .product(products[0]));
  blindrx_delay #(.CYCLES(CIS_LATENCY + SCALE_LATENCY), .CLEAR(1'b1)) u_decides (.clk, .rst, .d(tries), .q(decides));

  always_ff @(posedge clk) begin
    {im_cosine, re_sine} <= products;
    tries <= !rst && (start || (decides && !trial_bit[0]));
    done <= !rst && decides && trial_bit[0];
    if (decides) begin
      angle <= (angle & (im_cosine > re_sine ? '1 : ~trial_bit)) | (trial_bit >> 1);
      trial_bit <= trial_bit >> 1;
    end
    if (start) begin
      angle <= {value[0][WIDTH-1], 1'b1, (BITS - 2)'(0)};
      trial_bit <= {2'b01, (BITS - 2)'(0)};
    end
  end
endmodule
`endif
