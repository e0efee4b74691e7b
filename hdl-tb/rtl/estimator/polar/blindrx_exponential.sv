`ifdef BLINDRX_GRADIENT_STEPS
// PARTS signed words times 2^(logarithm/OCTAVE), quantised. EXPONENTIAL_LATENCY.
module blindrx_exponential #(
    // The logarithm lies between these.
    parameter int LEAST_LOG = 0,
    parameter int MOST_LOG = 0,
    parameter int IN_WIDTH = 2,
    parameter int IN_FRAC = 0,
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::PHASOR_FORMAT,
    parameter int PARTS = 1
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_gradient_pkg::log_t logarithm,
    // MEMORY_LATENCY after the logarithm.
    input  logic [PARTS-1:0][IN_WIDTH-1:0] d,
    output logic [PARTS*blindrx_math_pkg::width_of(FORMAT)-1:0] q
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int FRACTION_BITS = $clog2(OCTAVE);
  // The model shifts no further than this, up or down.
  localparam int LIMIT = 32;
  localparam int LEAST = min(max(LEAST_LOG >>> FRACTION_BITS, -LIMIT), LIMIT);
  localparam int MOST = min(max(MOST_LOG >>> FRACTION_BITS, -LIMIT), LIMIT);
  localparam int WIDTH = IN_WIDTH + PHASOR_WIDTH;

  logic signed [$bits(log_t)-FRACTION_BITS-1:0] octaves;
  logic [FRACTION_BITS-1:0] fraction;
  logic [bits(MOST-LEAST+1)-1:0] found_shift, shift;
  logic [PHASOR_WIDTH-1:0] mantissa;
  logic [PARTS-1:0][WIDTH-1:0] products, scaled;

  assign {octaves, fraction} = logarithm;
  always_ff @(posedge clk) begin
    if (LEAST == -LIMIT && int'(octaves) < LEAST) found_shift <= '0;
    else if (MOST == LIMIT && int'(octaves) > MOST) found_shift <= $bits(shift)'(MOST - LEAST);
    else if (MOST == LEAST) found_shift <= '0;
    else found_shift <= $bits(shift)'(int'(octaves) - LEAST);
    scaled <= products;
  end
  blindrx_delay #(.WIDTH($bits(shift)), .CYCLES(MEMORY_LATENCY)) u_shift (.clk, .rst, .d(found_shift), .q(shift));
  blindrx_rom #(.WIDTH(PHASOR_WIDTH), .DEPTH(POWER_OF_TWO_DEPTH), .CONTENTS(POWER_OF_TWO_ROM)) u_mantissa (
      .clk, .address(fraction), .data(mantissa)
  );

  genvar part;
  generate for (part = 0; part < PARTS; part++) begin : g_part
    blindrx_product #(.A_WIDTH(IN_WIDTH), .B_WIDTH(PHASOR_WIDTH)) u_product (.a(d[part]), .b(mantissa), .product(products[part]));
  end endgenerate

  blindrx_shift_narrow #(
      .IN_WIDTH(WIDTH), .IN_FRAC(IN_FRAC + PHASOR_FRAC - LEAST), .MOST_SHIFT(MOST - LEAST), .FORMAT(FORMAT), .PARTS(PARTS)
  ) u_result (.clk, .d(scaled), .shift, .q);
endmodule
`endif
