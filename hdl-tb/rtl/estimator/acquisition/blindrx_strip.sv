`ifdef BLINDRX_TRACKING
// Takes a cell's data out of it, by doubling its angle ROTATION_BITS times. The angle is measured along the square on
// which |re| + |im| is constant, so that no multiplier is needed. Latency ROTATION_BITS + 2.
module blindrx_strip (
    input  logic clk,
    input  logic [1:0][blindrx_pkg::SPECTRUM_WIDTH-1:0] y,
    output logic [1:0][blindrx_gradient_pkg::STRIPPED_WIDTH-1:0] stripped
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_gradient_pkg::*;

  typedef logic [SPECTRUM_WIDTH:0] magnitude_t;

  // Between the stages, each part is a sign and a magnitude.
  magnitude_t [ROTATION_BITS:0][1:0] magnitudes;
  logic [ROTATION_BITS:0][1:0] is_negative;

  genvar part, stage;
  generate for (part = 0; part < 2; part++) begin : g_part
    logic [SPECTRUM_WIDTH-1:0] inverted;
    logic [STRIPPED_WIDTH-1:0] last;
    logic negative;

    assign inverted = y[part] ^ {SPECTRUM_WIDTH{y[part][SPECTRUM_WIDTH-1]}};
    assign {negative, last} = {is_negative[ROTATION_BITS][part], STRIPPED_WIDTH'(magnitudes[ROTATION_BITS][part])};
    always_ff @(posedge clk) begin
      is_negative[0][part] <= y[part][SPECTRUM_WIDTH-1];
      magnitudes[0][part] <= magnitude_t'(inverted) + magnitude_t'(y[part][SPECTRUM_WIDTH-1]);
      stripped[part] <= (last ^ {STRIPPED_WIDTH{negative}}) + STRIPPED_WIDTH'(negative);
    end
  end endgenerate

  generate for (stage = 0; stage < ROTATION_BITS; stage++) begin : g_stage
    magnitude_t re, im, difference;
    logic im_is_larger;

    assign {re, im} = magnitudes[stage];
    assign {im_is_larger, difference} = {1'b0, re} - {1'b0, im};
    always_ff @(posedge clk) begin
      is_negative[stage+1] <= {im_is_larger, ^is_negative[stage]};
      magnitudes[stage+1] <= im_is_larger ? {im - re, re << 1} : {difference, im << 1};
    end
  end endgenerate
endmodule
`endif
