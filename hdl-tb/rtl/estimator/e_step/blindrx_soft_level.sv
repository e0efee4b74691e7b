// The mean and the mean square of one axis of QAM, as if its soft bits were independent. Each Gray bit, from the
// last, mirrors the magnitude about the middle of its range. The first gives the sign. SOFT_LEVEL_LATENCY.
module blindrx_soft_level #(
    parameter int BITS = blindrx_design_pkg::AXIS_BITS
) (
    input  logic clk,
    input  logic rst,
    input  logic [BITS-1:0][blindrx_pkg::SOFT_WIDTH:0] soft_bits,
    output logic [blindrx_pkg::SOFT_WIDTH-1:0] level,
    output logic [blindrx_pkg::SOFT_WIDTH-1:0] square
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;

  // These hold 1/4, and 1 plus three soft words.
  localparam int FRAC = max(SOFT_FRAC, 2);
  localparam int WIDTH = max(SOFT_WIDTH - SOFT_FRAC, 1) + 2 + FRAC;

  typedef logic [WIDTH-1:0] value_t;

  localparam value_t ONE = value_t'(1) << FRAC;

  function automatic value_t widened(logic signed [SOFT_WIDTH-1:0] word);
    return value_t'(word) << (FRAC - SOFT_FRAC);
  endfunction

  genvar place;
  generate for (place = 0; place < BITS; place++) begin : g_bit
    // Twice the magnitude before this bit, and the mean square. That comes with `offset`.
    logic [WIDTH-2:0] doubled;
    value_t power;
    logic [SOFT_WIDTH:0] soft_bit;
    logic [SOFT_WIDTH+WIDTH-1:0] product, exact;
    logic [SOFT_WIDTH-1:0] offset;

    if (place == 0) begin : g_last
      assign {doubled, power, soft_bit} = {$bits(doubled)'(ONE), ONE >> 2, soft_bits[0]};
    end else begin : g_mirrored
      logic [SOFT_WIDTH:0] waiting;
      logic [SOFT_WIDTH-1:0] quantised, quantised_late;
      value_t sum;

      blindrx_delay #(.WIDTH(SOFT_WIDTH + 1), .CYCLES(place * MIRROR_LATENCY - REGISTER_LATENCY)) u_bit (
          .clk, .rst, .d(soft_bits[place]), .q(waiting)
      );
      always_ff @(posedge clk) begin
        soft_bit <= place == BITS - 1 ? -waiting : waiting;
        doubled <= $bits(doubled)'(ONE + widened(g_bit[place-1].offset));
        sum <= ONE + (widened(g_bit[place-1].offset) << 1) + g_bit[place-1].power;
        quantised_late <= quantised;
      end
      blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(FRAC + 2), .FORMAT(SOFT_FORMAT), .PARTS(1)) u_power (.clk, .d(sum), .q(quantised));
      assign power = widened(quantised_late);
    end

    blindrx_product #(.A_WIDTH(SOFT_WIDTH + 1), .B_WIDTH(WIDTH - 1)) u_product (.a(soft_bit), .b(doubled), .product);
    always_ff @(posedge clk) exact <= product;
    blindrx_narrow #(.IN_WIDTH($bits(exact)), .IN_FRAC(SOFT_FRAC + FRAC + 1), .FORMAT(SOFT_FORMAT), .PARTS(1)) u_offset (
        .clk, .d(exact), .q(offset)
    );
  end endgenerate

  assign level = g_bit[BITS-1].offset;
  assign square = SOFT_WIDTH'(g_bit[BITS-1].power >> (FRAC - SOFT_FRAC));
endmodule
