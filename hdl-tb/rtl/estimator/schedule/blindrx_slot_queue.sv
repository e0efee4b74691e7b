// Remembers the order in which frames will be answered. A frame is in it at most once.
module blindrx_slot_queue (
    input  logic clk,
    input  logic rst,
    input  blindrx_schedule_pkg::done_t asked,
    output logic is_waiting,
    output blindrx_schedule_pkg::slot_t slot,
    input  logic answered
);
  import blindrx_schedule_pkg::*;

  generate if (SLOTS > 1) begin : g_several
    logic unused_room;

    blindrx_fifo #(.WIDTH($bits(slot_t)), .DEPTH(2 ** $clog2(SLOTS + 2))) u_slots (
        .clk, .rst, .write(asked.valid), .write_data(asked.slot), .room(unused_room), .m_tdata(slot), .m_tvalid(is_waiting),
        .m_tready(answered)
    );
  end else begin : g_one
    logic unused_slot;
    assign unused_slot = asked.slot;
    assign slot = '0;
    always_ff @(posedge clk) is_waiting <= !rst && (asked.valid || (is_waiting && !answered));
  end endgenerate
endmodule
