// Keeps a packet's LLRs, and its forward metrics at the start of each window. It then replays the windows to the
// forward trellis, last window first.
module blindrx_checkpoints #(
    parameter int BUFFERS = 1,
    parameter int METRICS_WIDTH = blindrx_design_pkg::STATE_LANES * blindrx_pkg::METRIC_WIDTH
) (
    input  logic clk,
    input  logic rst,
    // The packet, a beat at a time. `metrics` follows a beat by TRELLIS_LATENCY.
    output logic can_take,
    input  logic take,
    input  logic take_last,
    input  logic [$clog2(blindrx_design_pkg::STEPS)-1:0] taken_step,
    input  blindrx_design_pkg::step_beat_t taken_beat,
    input  logic [2*blindrx_pkg::LLR_WIDTH-1:0] taken_llrs,
    input  logic [METRICS_WIDTH-1:0] metrics,
    // A window begins only with `may_replay`, and ends with `window_ends`.
    output logic wants_trellis,
    input  logic may_replay,
    input  logic window_ends,
    // For blindrx_trellis
    output logic step,
    output logic last,
    output logic [2*blindrx_pkg::LLR_WIDTH-1:0] llrs,
    output logic resumes,
    output logic [METRICS_WIDTH-1:0] checkpoint
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int WINDOWS = groups_of(STEPS, WINDOW_STEPS);

  typedef logic [$clog2(WINDOWS)-1:0] window_t;
  typedef logic [$clog2(WINDOW_STEPS)-1:0] offset_t;

  // Replay

  logic can_replay, is_reading, is_busy, last_beat, last_step, read_ends, write_buffer, read_buffer;
  window_t window;
  offset_t offset;
  step_beat_t beat;

  assign last_step = &offset || {window, offset} == $bits(taken_step)'(STEPS - 1);
  assign read_ends = is_reading && last_beat && last_step;
  assign wants_trellis = can_replay || is_busy;

  blindrx_buffers #(.BUFFERS(BUFFERS)) u_buffers (
      .clk, .rst, .filled(take && take_last), .emptied(read_ends && window == '0), .can_write(can_take),
      .can_read(can_replay), .write_buffer, .read_buffer
  );
  blindrx_counter #(.COUNT(STEP_BEATS)) u_beat (.clk, .rst, .step(is_reading), .value(beat), .last(last_beat));

  always_ff @(posedge clk) begin
    if (can_replay && may_replay && !is_busy) {is_reading, is_busy} <= '1;
    if (is_reading && last_beat) offset <= offset + 1'b1;
    if (read_ends) window <= window - 1'b1;
    if (rst || read_ends) {is_reading, offset} <= '0;
    if (rst || window_ends) is_busy <= 1'b0;
    if (rst || (read_ends && window == '0)) window <= window_t'(WINDOWS - 1);
  end

  blindrx_packet_ram #(.WIDTH($bits(llrs)), .WORDS(STEPS), .BUFFERS(BUFFERS)) u_llrs (
      .clk, .write(take), .write_buffer, .write_word(taken_step), .write_data(taken_llrs), .read_buffer,
      .read_word({window, offset}), .read_data(llrs)
  );
  // Window 0 begins as any packet does.
  blindrx_delay #(.WIDTH(3), .CYCLES(MEMORY_LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({is_reading, last_step, offset == '0 && window != '0}), .q({step, last, resumes})
  );

  // The checkpoints

  logic write, stored_buffer, fetched_buffer;
  window_t stored_window, fetched_window;
  step_beat_t stored_beat, fetched_beat;

  blindrx_delay #(.WIDTH(2 + $bits({window, beat})), .CYCLES(TRELLIS_LATENCY)) u_store (
      .clk, .rst, .d({take && offset_t'(taken_step) == '0, write_buffer, window_t'(taken_step >> $bits(offset)), taken_beat}),
      .q({write, stored_buffer, stored_window, stored_beat})
  );
  blindrx_delay #(.WIDTH(1 + $bits({window, beat})), .CYCLES(2 * REGISTER_LATENCY)) u_fetch (
      .clk, .rst, .d({read_buffer, window, beat}), .q({fetched_buffer, fetched_window, fetched_beat})
  );
  blindrx_metric_ram #(.STEP_COUNT(WINDOWS), .BUFFERS(BUFFERS)) u_metrics (
      .clk, .write, .write_buffer(stored_buffer), .write_step(stored_window), .write_beat(stored_beat), .write_metrics(metrics),
      .read_buffer(fetched_buffer), .read_step(fetched_window), .read_beat(fetched_beat), .read_metrics(checkpoint)
  );
endmodule
