// Takes phases and priors from the decoder, and finds the frame that each is for.
module blindrx_answers (
    input  logic clk,
    input  logic rst,
    input  blindrx_schedule_pkg::job_e [blindrx_schedule_pkg::SLOTS-1:0] jobs,
    input  blindrx_schedule_pkg::done_t emitted,
    blindrx_stream.sink s_phase,
    output blindrx_schedule_pkg::done_t phase_done,
    output blindrx_design_pkg::point_t phase_rotation,
    input  logic prior_valid,
    output logic prior_ready,
    output blindrx_schedule_pkg::slot_t prior_slot,
    output blindrx_schedule_pkg::done_t priors_done
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  // Frames reach phase selection in the order of their slots.

  slot_t phase_slot;
  logic take_phase, unused_wrap;

  assign take_phase = s_phase.valid && s_phase.ready;
  always_ff @(posedge clk) begin
    s_phase.ready <= !rst && jobs[phase_slot] == AWAIT_PHASE && !take_phase && !phase_done.valid;
    phase_done <= '{!rst && take_phase, phase_slot};
    phase_rotation <= point_t'(s_phase.data);
  end
  blindrx_counter #(.COUNT(SLOTS)) u_phase (.clk, .rst, .step(phase_done.valid), .value(phase_slot), .last(unused_wrap));

  // The frames' decodes interleave, so a FIFO remembers their order, in which the priors come back.

  logic [bits(CELLS)-1:0] unused_cell;
  logic write, last_cell, unused_room;
  slot_t decoded_slot;

  assign write = prior_valid && prior_ready;
  assign prior_slot = SLOTS > 1 ? decoded_slot : '0;
  blindrx_counter #(.COUNT(CELLS)) u_cell (.clk, .rst, .step(write), .value(unused_cell), .last(last_cell));
  blindrx_fifo #(.WIDTH($bits(slot_t)), .DEPTH(2 ** $clog2(SLOTS + 2))) u_decoded (
      .clk, .rst, .write(emitted.valid && jobs[emitted.slot] == DECODE), .write_data(emitted.slot), .room(unused_room),
      .m_tdata(decoded_slot), .m_tvalid(prior_ready), .m_tready(write && last_cell)
  );
  always_ff @(posedge clk) priors_done <= '{!rst && write && last_cell, prior_slot};
endmodule
