// A schedule for each slot, and an arbiter for each worker.
module blindrx_scheduler (
    input  logic clk,
    input  logic rst,
    input  logic [blindrx_schedule_pkg::SLOTS-1:0] admit,
    input  blindrx_schedule_pkg::buffer_t buffer,
    input  logic [blindrx_design_pkg::ATTEMPTS-1:0] slips,
    output blindrx_schedule_pkg::job_e [blindrx_schedule_pkg::SLOTS-1:0] jobs,
    output logic retire,
    output logic [blindrx_schedule_pkg::WORKERS-1:0] active,
    output blindrx_schedule_pkg::order_t [blindrx_schedule_pkg::WORKERS-1:0] given,
    input  logic [blindrx_schedule_pkg::WORKERS-1:0] finish,
    input  blindrx_schedule_pkg::done_t sweep_done,
    input  blindrx_schedule_pkg::done_t walk_done,
    input  blindrx_schedule_pkg::done_t taps_done,
    input  blindrx_schedule_pkg::done_t emitted,
    input  blindrx_schedule_pkg::done_t phase_done,
    input  blindrx_design_pkg::rotation_t phase_rotation,
    input  blindrx_schedule_pkg::done_t crc_done,
    input  logic crc_ok,
    input  blindrx_schedule_pkg::done_t priors_done,
    // The cutter holds one frame's segments and their phase corrections, from its CUT until `segments_used`.
    input  logic has_turns,
    input  logic segments_used,
    // The projection is giving an H, as it still does after its job is done.
    input  logic is_synthesising
);
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  order_t [SLOTS-1:0] orders;
  logic [WORKERS-1:0][SLOTS-1:0] requests, taken;
  logic [SLOTS-1:0] walks, iterates;
  logic may_walk, may_iterate, are_segments_held, unused_wrap;
  slot_t oldest;

  function automatic logic is_for(done_t done, slot_t own);
    return done.valid && (SLOTS == 1 || done.slot == own);
  endfunction

  genvar slot, worker;
  generate for (slot = 0; slot < SLOTS; slot++) begin : g_slot
    localparam slot_t SLOT = slot_t'(slot);
    logic is_untaken, worked, answered, needs_sweeper, needs_emitter, may_report;
    job_e job;

    assign job = orders[slot].job;
    assign jobs[slot] = job;
    always_ff @(posedge clk) begin
      worked <= is_for(sweep_done, SLOT) || is_for(walk_done, SLOT) || is_for(taps_done, SLOT) || is_for(emitted, SLOT);
      if (rst) worked <= 1'b0;
    end
    assign answered = is_for(phase_done, SLOT) || is_for(crc_done, SLOT) || is_for(priors_done, SLOT)
        || (job == AWAIT_TURNS && has_turns);
    blindrx_frame_schedule #(.SLOT(slot)) u_schedule (
        .clk, .rst, .admit(admit[slot]), .buffer, .slips, .done(worked || answered), .phase_rotation, .crc_ok, .is_untaken,
        .taken(taken[SWEEPER][slot] || taken[WALKER][slot] || taken[EMITTER][slot]), .order(orders[slot])
    );

    // A frame that passes its CRC early waits for the older ones.
    assign may_report = job == REPORT && (!HAS_PACKETS || oldest == SLOT);
    assign needs_emitter = job == SELECT || job == DECODE || job == FINAL || job == PLAIN || may_report;
    assign needs_sweeper =
        job == START || job == PER_SUBCARRIER || (job == ITERATE && may_iterate) || (HAS_GRADIENT && (job == ADOPT || job == MEASURE));
    assign {walks[slot], iterates[slot]} = {job == WALK, job == ITERATE && !is_untaken};
    assign requests[SWEEPER][slot] = is_untaken && needs_sweeper;
    assign requests[WALKER][slot] = is_untaken && HAS_WALK && walks[slot] && may_walk;
    assign requests[EMITTER][slot] = is_untaken && (needs_emitter || (HAS_SEGMENTS && job == CUT && !are_segments_held));
  end endgenerate

  generate for (worker = 0; worker < WORKERS; worker++) begin : g_worker
    blindrx_arbiter u_arbiter (
        .clk, .rst, .requests(requests[worker]), .oldest, .orders, .taken(taken[worker]), .active(active[worker]),
        .order(given[worker]), .finish(finish[worker])
    );
  end endgenerate

  // Shared multipliers serve one frame at a time. A walk waits only for the iteration that has begun.
  generate if (SHARES_MULTIPLIERS && SLOTS > 1) begin : g_turns
    assign may_iterate = walks == '0;
    always_ff @(posedge clk) may_walk <= !may_iterate && taken[SWEEPER] == '0 && iterates == '0 && !is_synthesising;
  end else begin : g_no_turns
    logic unused_users;
    assign unused_users = ^{iterates, is_synthesising};
    assign {may_walk, may_iterate} = 2'b11;
  end endgenerate

  blindrx_counter #(.COUNT(SLOTS)) u_oldest (.clk, .rst, .step(retire), .value(oldest), .last(unused_wrap));

  always_ff @(posedge clk) begin
    retire <= !rst && emitted.valid && jobs[emitted.slot] == REPORT;
    if (active[EMITTER] && given[EMITTER].job == CUT) are_segments_held <= 1'b1;
    if (rst || segments_used) are_segments_held <= 1'b0;
  end
endmodule
