// Counts the cells of Y into their buffers, and admits each whole frame to the next slot once that is free.
module blindrx_intake #(
    parameter bit ONE_AT_A_TIME = 1'b0
) (
    input  logic clk,
    input  logic rst,
    input  logic spectrum_valid,
    output logic spectrum_ready,
    output blindrx_schedule_pkg::buffer_t write_buffer,
    // With tracking, a frame also waits for its acquisition, which takes the same cells.
    input  logic can_acquire,
    input  logic acquired,
    blindrx_stream.sink s_inv_noise,
    input  logic [blindrx_schedule_pkg::SLOTS-1:0] is_free,
    // The oldest frame is finished.
    input  logic retire,
    output logic [blindrx_schedule_pkg::SLOTS-1:0] admit,
    output blindrx_schedule_pkg::buffer_t buffer,
    output blindrx_schedule_pkg::inv_noises_t inv_noises
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_schedule_pkg::*;

  typedef logic [bits(Y_BUFFERS+1)-1:0] count_t;

  // Buffers that are full, and those of them that have no slot yet.
  count_t stored, waiting;
  logic [bits(CELLS)-1:0] unused_cell;
  logic [2:0] unused_wraps;
  logic write, last_cell, filled, is_ready, may_admit, admitted, is_above_limit;
  slot_t slot;

  assign spectrum_ready = stored != count_t'(Y_BUFFERS) && can_acquire;
  assign write = spectrum_valid && spectrum_ready;
  assign filled = write && last_cell;
  blindrx_counter #(.COUNT(CELLS)) u_cell (.clk, .rst, .step(write), .value(unused_cell), .last(last_cell));
  blindrx_counter #(.COUNT(Y_BUFFERS)) u_write (.clk, .rst, .step(filled), .value(write_buffer), .last(unused_wraps[0]));

  assign is_ready = TRACKS ? acquired : filled;
  assign may_admit = waiting != '0 && (ONE_AT_A_TIME ? &is_free : is_free[slot]);
  assign is_above_limit = IS_QAM && int'(signed'(s_inv_noise.data)) > START_INV_NOISE_LIMIT;
  assign admit = SLOTS'(admitted) << slot;
  blindrx_counter #(.COUNT(SLOTS)) u_slot (.clk, .rst, .step(admitted), .value(slot), .last(unused_wraps[1]));
  blindrx_counter #(.COUNT(Y_BUFFERS)) u_read (.clk, .rst, .step(admitted), .value(buffer), .last(unused_wraps[2]));

  always_ff @(posedge clk) begin
    // The port may be far away, so its signals go straight to and from registers.
    s_inv_noise.ready <= may_admit && !admitted && !(s_inv_noise.valid && s_inv_noise.ready);
    admitted <= s_inv_noise.valid && s_inv_noise.ready;
    if (s_inv_noise.ready) inv_noises[slot] <= is_above_limit ? (blindrx_pkg::INV_NOISE_WIDTH)'(START_INV_NOISE_LIMIT) : s_inv_noise.data;
    stored <= stored + count_t'(filled) - count_t'(retire);
    waiting <= waiting + count_t'(is_ready) - count_t'(admitted);
    if (rst) {stored, waiting, s_inv_noise.ready, admitted} <= '0;
  end
endmodule
