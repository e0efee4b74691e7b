// The weight H*2/sigma^2, and for QAM the energy |H|^2*2/sigma^2. Counted from the read, the inputs come at
// CELL_CHANNEL_LATENCY and the outputs at WEIGHT_LATENCY.
module blindrx_weight (
    input  logic clk,
    input  logic rst,
    input  blindrx_design_pkg::channel_t channel,
    input  logic [blindrx_pkg::INV_NOISE_WIDTH-1:0] inv_noise,
    output logic [blindrx_design_pkg::AXES-1:0][2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    output logic [blindrx_design_pkg::ENERGY_WIDTH-1:0] energy
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int SCALED_WIDTH = CHANNEL_WIDTH + INV_NOISE_WIDTH;

  logic [2*SCALED_WIDTH-1:0] scaled;
  logic [2*WEIGHT_WIDTH-1:0] weight, weight_late;

  blindrx_scale #(.WIDTH(CHANNEL_WIDTH), .GAIN_WIDTH(INV_NOISE_WIDTH)) u_scaled (.clk, .d(channel), .gain(inv_noise), .q(scaled));
  blindrx_narrow #(.IN_WIDTH(SCALED_WIDTH), .IN_FRAC(CHANNEL_FRAC + INV_NOISE_FRAC), .FORMAT(WEIGHT_FORMAT)) u_weight (
      .clk, .d(scaled), .q(weight)
  );
  blindrx_delay #(.WIDTH($bits(weight)), .CYCLES(ENERGY_LATENCY)) u_weight_late (.clk, .rst, .d(weight), .q(weight_late));
  blindrx_axes u_axes (.clk, .rst, .weight(weight_late), .weights);

  generate if (IS_QAM) begin : g_energy
    logic [CHANNEL_WIDTH+WEIGHT_WIDTH:0] exact;
    channel_t channel_late;

    blindrx_delay #(.WIDTH($bits(channel)), .CYCLES(SCALE_LATENCY + NARROW_LATENCY)) u_channel (.clk, .rst, .d(channel), .q(channel_late));
    blindrx_dot #(.A_WIDTH(CHANNEL_WIDTH), .B_WIDTH(WEIGHT_WIDTH)) u_exact (.clk, .a(channel_late), .b(weight), .dot(exact));
    blindrx_narrow #(.IN_WIDTH($bits(exact)), .IN_FRAC(CHANNEL_FRAC + WEIGHT_FRAC), .FORMAT(LIKELIHOOD), .PARTS(1)) u_energy (
        .clk, .d(exact), .q(energy)
    );
  end else begin : g_no_energy
    assign energy = '0;
  end endgenerate
endmodule
