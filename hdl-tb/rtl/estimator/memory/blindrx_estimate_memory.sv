// BANKS of H for each slot. MEMORY_LATENCY.
module blindrx_estimate_memory #(
    parameter int BANKS = 1
) (
    input  logic clk,
    input  blindrx_schedule_pkg::estimate_t estimate,
    input  blindrx_schedule_pkg::slot_t slot,
    input  blindrx_schedule_pkg::bank_t bank,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    output blindrx_design_pkg::channel_t channel
);
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int DEPTH = SLOTS * BANKS * 2 ** $bits(subcarrier_t);

  typedef logic [$clog2(DEPTH)-1:0] address_t;

  function automatic address_t address_of(slot_t own_slot, bank_t own_bank, subcarrier_t own_subcarrier);
    return address_t'({(int'(own_slot) << $clog2(BANKS)) | (int'(own_bank) & (BANKS - 1)), own_subcarrier});
  endfunction

  blindrx_ram #(.WIDTH($bits(channel)), .DEPTH(DEPTH)) u_memory (
      .clk, .write(estimate.valid), .write_address(address_of(estimate.slot, estimate.bank, estimate.subcarrier)),
      .write_data(estimate.value), .read_address(address_of(slot, bank, subcarrier)), .read_data(channel)
  );
endmodule
