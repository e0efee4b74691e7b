// Takes phases, CRCs and priors from the decoder, and finds the frame that each is for.
module blindrx_answers (
    input  logic clk,
    input  logic rst,
    input  blindrx_schedule_pkg::job_e [blindrx_schedule_pkg::SLOTS-1:0] jobs,
    input  blindrx_schedule_pkg::done_t emitted,
    blindrx_stream.sink s_phase,
    output blindrx_schedule_pkg::slot_t phase_slot,
    output blindrx_schedule_pkg::done_t phase_done,
    output blindrx_design_pkg::rotation_t phase_rotation,
    blindrx_stream.sink s_crc,
    output logic awaits_crc,
    output blindrx_schedule_pkg::slot_t crc_slot,
    output blindrx_schedule_pkg::done_t crc_done,
    output logic crc_ok,
    input  logic prior_valid,
    output logic prior_ready,
    output blindrx_schedule_pkg::slot_t prior_slot,
    output blindrx_schedule_pkg::done_t priors_done
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  job_e emitted_job;

  assign emitted_job = jobs[emitted.slot];

  // Phases

  logic awaits_phase, take_phase;

  assign take_phase = s_phase.valid && s_phase.ready;
  blindrx_slot_queue u_selected (
      .clk, .rst, .asked({emitted.valid && emitted_job == SELECT, emitted.slot}), .is_waiting(awaits_phase), .slot(phase_slot),
      .answered(phase_done.valid)
  );
  always_ff @(posedge clk) begin
    s_phase.ready <= !rst && awaits_phase && jobs[phase_slot] == AWAIT_PHASE && !take_phase && !phase_done.valid;
    phase_done <= '{!rst && take_phase, phase_slot};
    phase_rotation <= rotation_t'(s_phase.data);
  end

  // CRCs. With packets, priors come only for a frame that goes on after one.

  done_t needs_priors;

  generate if (HAS_PACKETS) begin : g_packets
    logic is_waiting, take_crc;
    done_t judged;

    assign take_crc = s_crc.valid && s_crc.ready;
    assign awaits_crc = is_waiting && !crc_done.valid;
    blindrx_slot_queue u_decoded (
        .clk, .rst, .asked({emitted.valid && (emitted_job == DECODE || emitted_job == FINAL), emitted.slot}), .is_waiting,
        .slot(crc_slot), .answered(crc_done.valid)
    );
    always_ff @(posedge clk) begin
      s_crc.ready <= !rst && awaits_crc && jobs[crc_slot] == AWAIT_CRC && !take_crc;
      crc_done <= '{!rst && take_crc, crc_slot};
      crc_ok <= s_crc.data;
      judged <= '{!rst && crc_done.valid, crc_done.slot};
    end
    assign needs_priors = '{judged.valid && jobs[judged.slot] == AWAIT_PRIORS, judged.slot};
  end else begin : g_bits
    assign {s_crc.ready, awaits_crc, crc_slot, crc_done, crc_ok} = '0;
    assign needs_priors = '{emitted.valid && emitted_job == DECODE, emitted.slot};
  end endgenerate

  // Priors

  logic [bits(CELLS)-1:0] unused_cell;
  logic write, last_cell;

  assign write = prior_valid && prior_ready;
  blindrx_counter #(.COUNT(CELLS)) u_cell (.clk, .rst, .step(write), .value(unused_cell), .last(last_cell));
  blindrx_slot_queue u_fed_back (
      .clk, .rst, .asked(needs_priors), .is_waiting(prior_ready), .slot(prior_slot), .answered(write && last_cell)
  );
  always_ff @(posedge clk) priors_done <= '{!rst && write && last_cell, prior_slot};
endmodule
