// The phase-aware schedule of the frame in one slot.
module blindrx_frame_schedule #(
    parameter int SLOT = 0
) (
    input  logic clk,
    input  logic rst,
    // A free slot takes the frame in `buffer`.
    input  logic admit,
    input  blindrx_schedule_pkg::buffer_t buffer,
    // A worker has taken the job, or has done it. An AWAIT job is done when its data arrives.
    input  logic taken,
    input  logic done,
    input  blindrx_design_pkg::point_t phase_rotation,
    output logic is_untaken,
    output blindrx_schedule_pkg::order_t order
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int MOST_SWEEPS = max(max(INITIAL_ITERATIONS, EM_PER_TURBO), LONE_ITERATIONS);

  typedef logic [bits(MOST_SWEEPS)-1:0] sweeps_t;

  // How many sweeps of this kind are left after the current one, and how many decodes after the next one.
  sweeps_t sweeps;
  logic [bits(TURBO_ITERATIONS)-1:0] decodes;
  logic has_phase;
  job_e job, after_sweeps;
  source_e source;
  buffer_t own_buffer;
  logic uses_priors, derotates;
  point_t rotation;

  assign order = '{job, slot_t'(SLOT), own_buffer, source, uses_priors, derotates, rotation};

  always_comb begin
    if (!has_phase) after_sweeps = HAS_SEGMENTS ? CUT : SELECT;
    else after_sweeps = decodes == '0 ? FINAL : DECODE;
  end

  always_ff @(posedge clk) begin
    if (taken) is_untaken <= 1'b0;
    if (admit || done) is_untaken <= 1'b1;

    if (job == FREE) begin
      own_buffer <= buffer;
      source <= FROM_MEAN;
      decodes <= $bits(decodes)'(TURBO_ITERATIONS - 1);
      {has_phase, uses_priors, derotates, rotation} <= '0;
      if (admit) job <= START;
    end else if (done) begin
      case (job)
        START: begin
          job <= HAS_WALK ? PER_SUBCARRIER : ITERATE;
          sweeps <= sweeps_t'(HAS_WALK ? LONE_ITERATIONS - 1 : INITIAL_ITERATIONS - 1);
        end
        PER_SUBCARRIER: begin
          if (sweeps == '0) job <= WALK;
          sweeps <= sweeps - 1'b1;
        end
        WALK: begin
          job <= ITERATE;
          source <= FROM_WALK;
          sweeps <= sweeps_t'(INITIAL_ITERATIONS - 1);
        end
        ITERATE: begin
          if (sweeps == '0) job <= after_sweeps;
          source <= FROM_TAPS;
          sweeps <= sweeps - 1'b1;
          {derotates, rotation} <= '0;
        end
        CUT: job <= SELECT;
        SELECT: job <= AWAIT_PHASE;
        AWAIT_PHASE: begin
          job <= HAS_SEGMENTS ? AWAIT_TURNS : ITERATE;
          sweeps <= sweeps_t'(EM_PER_TURBO - 1);
          {has_phase, derotates, rotation} <= {2'b11, phase_rotation};
        end
        AWAIT_TURNS: job <= ITERATE;
        DECODE: job <= AWAIT_PRIORS;
        AWAIT_PRIORS: begin
          job <= ITERATE;
          sweeps <= sweeps_t'(EM_PER_TURBO - 1);
          decodes <= decodes - 1'b1;
          uses_priors <= 1'b1;
        end
        FINAL: begin
          job <= HAS_LOCK_PASS ? PLAIN : REPORT;
          uses_priors <= 1'b0;
        end
        PLAIN: job <= REPORT;
        default: job <= FREE;
      endcase
    end
    if (rst) job <= FREE;
  end
endmodule
