// The normalised metrics of STEP_COUNT steps, a beat to a word, in each of BUFFERS. MEMORY_LATENCY.
module blindrx_metric_ram #(
    parameter int STEP_COUNT = 2,
    parameter int BUFFERS = 1,
    parameter int WIDTH = blindrx_design_pkg::STATE_LANES * blindrx_pkg::METRIC_WIDTH
) (
    input  logic clk,
    input  logic write,
    input  logic write_buffer,
    input  logic [$clog2(STEP_COUNT)-1:0] write_step,
    input  blindrx_design_pkg::step_beat_t write_beat,
    input  logic [WIDTH-1:0] write_metrics,
    input  logic read_buffer,
    input  logic [$clog2(STEP_COUNT)-1:0] read_step,
    input  blindrx_design_pkg::step_beat_t read_beat,
    output logic [WIDTH-1:0] read_metrics
);
  import blindrx_design_pkg::*;

  // State 0's metric is zero, so it is not stored where it has a lane to itself.
  localparam int SKIPPED = STEP_BEATS == 1 ? blindrx_pkg::METRIC_WIDTH : 0;

  typedef logic [$clog2(STEP_COUNT*STEP_BEATS)-1:0] word_t;

  function automatic word_t word_of(logic [$clog2(STEP_COUNT)-1:0] step, step_beat_t beat);
    return STEP_BEATS > 1 ? word_t'({step, beat}) : word_t'(step);
  endfunction

  logic [WIDTH-SKIPPED-1:0] stored;

  blindrx_packet_ram #(.WIDTH($bits(stored)), .WORDS(STEP_COUNT * STEP_BEATS), .BUFFERS(BUFFERS)) u_memory (
      .clk, .write, .write_buffer, .write_word(word_of(write_step, write_beat)),
      .write_data($bits(stored)'(write_metrics >> SKIPPED)), .read_buffer, .read_word(word_of(read_step, read_beat)),
      .read_data(stored)
  );
  assign read_metrics = WIDTH'(stored) << SKIPPED;
endmodule
