`ifdef BLINDRX_GRADIENT_STEPS
// OCTAVE*log2 of a signed sum, which counts as 1 if it is less. LOGARITHM_LATENCY.
module blindrx_fine_logarithm #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic [WIDTH-1:0] sum,
    output blindrx_gradient_pkg::log_t logarithm
);
  import blindrx_pkg::*;
  import blindrx_gradient_pkg::*;

  localparam int MANTISSA_BITS = $clog2(FINE_LOGARITHM_DEPTH);
  localparam int BITS = WIDTH - 1;

  // The leading one moves to the top. Each stage finds two bits of the count of zeros above it.

  logic [3:0][BITS-1:0] words;
  logic [3:0][5:0] zeros;

  always_ff @(posedge clk) words[0] <= sum[BITS] || sum == '0 ? BITS'(1) : BITS'(sum);
  always_ff @(posedge clk) zeros[0] <= '0;

  genvar stage;
  generate for (stage = 0; stage < 3; stage++) begin : g_stage
    logic [BITS-1:0] word;
    logic [5:0] count;

    always_comb begin
      {word, count} = {words[stage], zeros[stage]};
      for (int place = 5 - 2 * stage; place >= 4 - 2 * stage; place--) begin
        if (2 ** place < BITS && word >> (BITS - 2 ** place) == '0) begin
          word <<= 2 ** place;
          count[place] = 1'b1;
        end
      end
    end
    always_ff @(posedge clk) {words[stage+1], zeros[stage+1]} <= {word, count};
  end endgenerate

  logic [MANTISSA_BITS-1:0] mantissa;
  logic [$clog2(OCTAVE):0] fraction;
  logic [5:0] octaves, octaves_late;

  assign mantissa = MANTISSA_BITS'({words[3], MANTISSA_BITS'(0)} >> (BITS - 1));
  blindrx_rom #(.WIDTH($bits(fraction)), .DEPTH(FINE_LOGARITHM_DEPTH), .CONTENTS(FINE_LOGARITHM_ROM)) u_fraction (
      .clk, .address(mantissa), .data(fraction)
  );
  always_ff @(posedge clk) begin
    {octaves, octaves_late} <= {6'(BITS - 1) - zeros[3], octaves};
    logarithm <= (log_t'(octaves_late) << $clog2(OCTAVE)) + log_t'(fraction);
  end
endmodule
`endif
