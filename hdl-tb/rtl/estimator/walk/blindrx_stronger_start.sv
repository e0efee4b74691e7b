// Chooses between a subcarrier's two first estimates. With `is_second`, it gives whichever of this mean and the
// previous one has more power, and the previous one in a tie. Otherwise it passes the mean on. STRONGER_LATENCY.
module blindrx_stronger_start (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  logic is_second,
    input  blindrx_design_pkg::channel_t mean,
    output blindrx_design_pkg::channel_t stronger
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  logic [2*CHANNEL_WIDTH:0] power, earlier_power;
  logic is_due, competes, replaces;
  channel_t mean_late;

  blindrx_power #(.WIDTH(CHANNEL_WIDTH)) u_power (.clk, .d(mean), .power);
  blindrx_delay #(.WIDTH(2), .CYCLES(POWER_LATENCY)) u_flags (.clk, .rst, .d({valid, is_second}), .q({is_due, competes}));
  blindrx_delay #(.WIDTH($bits(mean)), .CYCLES(POWER_LATENCY + REGISTER_LATENCY)) u_mean (.clk, .rst, .d(mean), .q(mean_late));

  always_ff @(posedge clk) begin
    if (is_due) earlier_power <= power;
    replaces <= is_due && (!competes || power > earlier_power);
    if (replaces) stronger <= mean_late;
  end
endmodule
