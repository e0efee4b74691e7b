// Gives one worker to the oldest frame that asks for it. So a frame overtakes another only by taking fewer decodes.
module blindrx_arbiter (
    input  logic clk,
    input  logic rst,
    input  logic [blindrx_schedule_pkg::SLOTS-1:0] requests,
    input  blindrx_schedule_pkg::slot_t oldest,
    input  blindrx_schedule_pkg::order_t [blindrx_schedule_pkg::SLOTS-1:0] orders,
    output logic [blindrx_schedule_pkg::SLOTS-1:0] taken,
    // `order` holds while `active`, which ends after the cycle with `finish`.
    output logic active,
    output blindrx_schedule_pkg::order_t order,
    input  logic finish
);
  import blindrx_schedule_pkg::*;

  slot_t first, chosen;
  logic granted;

  // Slots are filled round-robin, so those below `oldest` are the youngest.
  always_comb begin
    first = '0;
    for (int slot = SLOTS - 1; slot >= 0; slot--) if (requests[slot]) first = slot_t'(slot);
    for (int slot = SLOTS - 1; slot >= 0; slot--) if (requests[slot] && slot >= int'(oldest)) first = slot_t'(slot);
  end

  assign taken = SLOTS'(granted) << chosen;

  always_ff @(posedge clk) begin
    chosen <= first;
    granted <= |requests && !granted && !active;
    if (granted) order <= orders[chosen];
    active <= granted || (active && !finish);
    if (rst) {granted, active} <= '0;
  end
endmodule
