// The phase-aware schedule of the frame in one slot.
module blindrx_frame_schedule #(
    parameter int SLOT = 0
) (
    input  logic clk,
    input  logic rst,
    // A free slot takes the frame in `buffer`. `slips` says which of its attempts repair a cycle slip.
    input  logic admit,
    input  blindrx_schedule_pkg::buffer_t buffer,
    input  logic [blindrx_design_pkg::ATTEMPTS-1:0] slips,
    // A worker has taken the job, or has done it. An AWAIT job is done when its data arrives.
    input  logic taken,
    input  logic done,
    input  blindrx_design_pkg::rotation_t phase_rotation,
    input  logic crc_ok,
    output logic is_untaken,
    output blindrx_schedule_pkg::order_t order
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int MOST_SWEEPS = max(max(INITIAL_ITERATIONS, EM_PER_TURBO), LONE_ITERATIONS);
  localparam job_e FIRST_SWEEP = HAS_GRADIENT ? MEASURE : START;
  localparam job_e SELECTION = HAS_SEGMENTS ? CUT : SELECT;
  localparam job_e RESTART_SWEEP = HAS_SLOPE ? MEASURE : ITERATE;

  typedef logic [bits(MOST_SWEEPS)-1:0] sweeps_t;

  // How many sweeps of this kind are left after the current one, and how many decodes after the next one.
  sweeps_t sweeps;
  logic [bits(TURBO_ITERATIONS)-1:0] decodes;
  logic [ATTEMPTS-1:0] own_slips;
  logic bank, is_retry, has_phase, uses_priors, uses_symbol_noise, derotates, restarts, repairs;
  job_e job, after_sweeps;
  source_e source;
  buffer_t own_buffer;
  attempt_t attempt;
  window_t window;
  rotation_t rotation;

  assign order = '{
      job, slot_t'(SLOT), own_buffer, source, bank, attempt, is_retry, has_phase, uses_priors, window, uses_symbol_noise,
      derotates, rotation
  };
  assign restarts = RESTARTS && int'(attempt) == RESTART;
  assign repairs = TRACKS && own_slips[attempt];

  always_comb begin
    if (!has_phase) after_sweeps = SELECTION;
    else after_sweeps = decodes == '0 ? FINAL : DECODE;
  end

  always_ff @(posedge clk) begin
    if (taken) is_untaken <= 1'b0;
    if (admit || done) is_untaken <= 1'b1;

    if (job == FREE) begin
      {own_buffer, own_slips} <= {buffer, slips};
      source <= FROM_MEAN;
      window <= window_t'(START_WINDOW);
      decodes <= $bits(decodes)'(TURBO_ITERATIONS - 1);
      {bank, attempt, is_retry, has_phase, uses_priors, uses_symbol_noise, derotates, rotation} <= '0;
      if (admit) job <= TRACKS ? ADOPT : FIRST_SWEEP;
    end else if (ATTEMPTS > 1 && job == RETRY) begin
      decodes <= $bits(decodes)'(TURBO_ITERATIONS - 1);
      {is_retry, has_phase} <= {!restarts && !repairs, 1'b0};
      if (restarts) begin
        job <= TRACKS ? ADOPT : RESTART_SWEEP;
        source <= FROM_WALK;
        {bank, window, uses_symbol_noise} <= {KEEPS_RUNNER_UP, window_t'(WINDOW_COUNT - 1), 1'b0};
        sweeps <= sweeps_t'(INITIAL_ITERATIONS - 1);
      end else if (repairs) begin
        job <= ADOPT;
        bank <= 1'b0;
      end else begin
        job <= SELECTION;
      end
    end else if (done) begin
      case (job)
        ADOPT: if (TRACKS) job <= attempt == '0 ? MEASURE : restarts ? RESTART_SWEEP : SELECTION;
        MEASURE: begin
          job <= START;
          if (HAS_GRADIENT) source <= FROM_SEEDS;
        end
        START: begin
          job <= HAS_WALK || HAS_GRADIENT ? PER_SUBCARRIER : ITERATE;
          source <= FROM_MEAN;
          sweeps <= sweeps_t'(HAS_WALK || HAS_GRADIENT ? LONE_ITERATIONS - 1 : INITIAL_ITERATIONS - 1);
        end
        PER_SUBCARRIER: begin
          if (sweeps == '0) job <= HAS_WALK ? WALK : ITERATE;
          sweeps <= sweeps == '0 ? sweeps_t'(INITIAL_ITERATIONS - 1) : sweeps - 1'b1;
        end
        WALK: begin
          job <= ITERATE;
          source <= FROM_WALK;
        end
        ITERATE: begin
          if (sweeps == '0) job <= after_sweeps;
          source <= FROM_TAPS;
          {bank, uses_symbol_noise} <= {KEEPS_UNSELECTED && has_phase, IS_QAM};
          if (int'(window) != WINDOW_COUNT - 1) window <= window + 1'b1;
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
        DECODE: job <= HAS_PACKETS ? AWAIT_CRC : AWAIT_PRIORS;
        AWAIT_PRIORS: begin
          job <= ITERATE;
          sweeps <= sweeps_t'(EM_PER_TURBO - 1);
          decodes <= decodes - 1'b1;
          uses_priors <= 1'b1;
        end
        FINAL: begin
          job <= HAS_PACKETS ? AWAIT_CRC : HAS_LOCK_PASS ? PLAIN : REPORT;
          uses_priors <= 1'b0;
        end
        AWAIT_CRC: begin
          if (!HAS_PACKETS || crc_ok) job <= REPORT;
          else if (decodes != '0) job <= AWAIT_PRIORS;
          else if (int'(attempt) == ATTEMPTS - 1) job <= REPORT;
          else begin
            job <= RETRY;
            attempt <= attempt + 1'b1;
          end
        end
        PLAIN: job <= REPORT;
        default: job <= FREE;
      endcase
    end
    if (rst) job <= FREE;
  end
endmodule
