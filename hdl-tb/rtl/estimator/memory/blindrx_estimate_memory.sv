// An H for each slot. MEMORY_LATENCY.
module blindrx_estimate_memory (
    input  logic clk,
    input  blindrx_schedule_pkg::estimate_t estimate,
    input  blindrx_schedule_pkg::slot_t slot,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    output blindrx_design_pkg::channel_t channel
);
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int DEPTH = SLOTS * 2 ** $bits(subcarrier_t);

  typedef logic [$clog2(DEPTH)-1:0] address_t;

  blindrx_ram #(.WIDTH($bits(channel)), .DEPTH(DEPTH)) u_memory (
      .clk, .write(estimate.valid), .write_address(address_t'({estimate.slot, estimate.subcarrier})),
      .write_data(estimate.value), .read_address(address_t'({slot, subcarrier})), .read_data(channel)
  );
endmodule
