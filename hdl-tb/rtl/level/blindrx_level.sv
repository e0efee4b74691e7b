`ifdef BLINDRX_LEVEL
// The fixed-point front end. It holds a frame's bins until it has found their gain and 2/sigma^2.
module blindrx_level (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::BIN_WIDTH-1:0] s_bins_tdata,
    input  logic s_bins_tvalid,
    output logic s_bins_tready,
    output logic [blindrx_pkg::GAIN_WIDTH+blindrx_pkg::INV_NOISE_WIDTH-1:0] m_level_tdata,
    output logic m_level_tlast,
    output logic m_level_tvalid,
    input  logic m_level_tready,
    output logic [2*blindrx_pkg::SPECTRUM_WIDTH-1:0] m_spectrum_tdata,
    output logic m_spectrum_tlast,
    output logic m_spectrum_tvalid,
    input  logic m_spectrum_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int POWERS_WIDTH = POWER_WIDTH + $clog2(CELLS);
  localparam int CHANGES_WIDTH = 2 * POWER_WIDTH + 2 + $clog2(CELLS);
  // Signed, for twice the logarithm of the widest sum.
  localparam int LOG_WIDTH = 13;
  localparam int LIFT_WIDTH = 6;

  typedef enum logic [1:0] {TAKE, SUM, NORMALISE, LOOK_UP} state_e;
  state_e state;

  // Sums

  logic [$clog2(CELLS)-1:0] unused_taken;
  logic [POWERS_WIDTH-1:0] powers;
  logic [CHANGES_WIDTH-1:0] changes;
  logic take, take_last, bin_room, summed;

  assign s_bins_tready = state == TAKE && bin_room;
  assign take = s_bins_tvalid && s_bins_tready;
  blindrx_counter #(.COUNT(CELLS)) u_taken (.clk, .rst, .step(take), .value(unused_taken), .last(take_last));
  blindrx_level_sums #(.POWERS_WIDTH(POWERS_WIDTH), .CHANGES_WIDTH(CHANGES_WIDTH)) u_sums (
      .clk, .rst, .take, .take_last, .bin(s_bins_tdata), .complete(summed), .powers, .changes
  );

  // Logarithms and tables. Each value settles, and then holds until the next frame is summed.

  localparam int TABLE_LATENCY = 2 * REGISTER_LATENCY + MEMORY_LATENCY;

  logic signed [LOG_WIDTH-1:0] log_powers, log_changes, noise_index, gain_index;
  logic [blindrx_math_pkg::bits(NOISE_DEPTH)-1:0] noise_address;
  logic [$clog2(GAIN_DEPTH)-1:0] gain_address;
  logic [INV_NOISE_WIDTH-1:0] inv_noise;
  logic [LIFT_WIDTH-1:0] lift;
  logic [GAIN_WIDTH-1:0] found_gain;
  logic has_log_powers, has_log_changes, gain_room, level_room, look_up, found;

  blindrx_logarithm #(.WIDTH(POWERS_WIDTH), .LOG_WIDTH(LOG_WIDTH)) u_log_powers (
      .clk, .start(summed), .sum(powers), .is_done(has_log_powers), .logarithm(log_powers)
  );
  blindrx_logarithm #(.WIDTH(CHANGES_WIDTH), .LOG_WIDTH(LOG_WIDTH)) u_log_changes (
      .clk, .start(summed), .sum(changes), .is_done(has_log_changes), .logarithm(log_changes)
  );

  function automatic int clamped(int index, int depth);
    return index < 0 ? 0 : index < depth ? index : depth - 1;
  endfunction

  always_ff @(posedge clk) begin
    noise_index <= (log_powers << 1) - log_changes + LOG_WIDTH'(NOISE_OFFSET);
    noise_address <= $bits(noise_address)'(clamped(int'(noise_index), NOISE_DEPTH));
    gain_index <= log_powers - LOG_WIDTH'(lift) + LOG_WIDTH'(POWER_OFFSET);
    gain_address <= $bits(gain_address)'(clamped(int'(gain_index), GAIN_DEPTH));
  end
  blindrx_rom #(.WIDTH(INV_NOISE_WIDTH + LIFT_WIDTH), .DEPTH(NOISE_DEPTH), .CONTENTS(NOISE_ROM)) u_noise (
      .clk, .address(noise_address), .data({inv_noise, lift})
  );
  blindrx_rom #(.WIDTH(GAIN_WIDTH), .DEPTH(GAIN_DEPTH), .CONTENTS(GAIN_ROM)) u_gain (
      .clk, .address(gain_address), .data(found_gain)
  );

  assign look_up = state == NORMALISE && has_log_powers && has_log_changes && gain_room && level_room;
  blindrx_delay #(.CYCLES(REGISTER_LATENCY + 2 * TABLE_LATENCY), .CLEAR(1'b1)) u_found (
      .clk, .rst, .d(look_up), .q(found)
  );

  always_ff @(posedge clk) begin
    case (state)
      TAKE:      if (take && take_last) state <= SUM;
      SUM:       if (summed) state <= NORMALISE;
      NORMALISE: if (look_up) state <= LOOK_UP;
      default:   if (found) state <= TAKE;
    endcase
    if (rst) state <= TAKE;
  end

  blindrx_fifo #(.WIDTH(GAIN_WIDTH + INV_NOISE_WIDTH), .DEPTH(4)) u_levels (
      .clk, .rst, .write(found), .write_data({found_gain, inv_noise}), .room(level_room),
      .m_tdata(m_level_tdata), .m_tvalid(m_level_tvalid), .m_tready(m_level_tready)
  );
  assign m_level_tlast = 1'b1;

  // Gain

  logic [$clog2(CELLS)-1:0] unused_given;
  logic [2*BIN_WIDTH-1:0] queued_bin, bin;
  logic [GAIN_WIDTH-1:0] queued_gain, gain;
  logic [2*(BIN_WIDTH+GAIN_WIDTH)-1:0] scaled;
  logic [2*SPECTRUM_WIDTH-1:0] spectrum;
  logic has_bin, has_gain, spectrum_room, give, give_last;

  assign give = has_bin && has_gain && spectrum_room;
  blindrx_counter #(.COUNT(CELLS)) u_given (.clk, .rst, .step(give), .value(unused_given), .last(give_last));
  blindrx_fifo #(.WIDTH(2 * BIN_WIDTH), .DEPTH(2 ** $clog2(CELLS + 4))) u_bins (
      .clk, .rst, .write(take), .write_data(s_bins_tdata), .room(bin_room),
      .m_tdata(queued_bin), .m_tvalid(has_bin), .m_tready(give)
  );
  blindrx_fifo #(.WIDTH(GAIN_WIDTH), .DEPTH(4)) u_gains (
      .clk, .rst, .write(found), .write_data(found_gain), .room(gain_room),
      .m_tdata(queued_gain), .m_tvalid(has_gain), .m_tready(give && give_last)
  );

  always_ff @(posedge clk) {bin, gain} <= {queued_bin, queued_gain};
  blindrx_scale #(.WIDTH(BIN_WIDTH), .GAIN_WIDTH(GAIN_WIDTH)) u_scaled (.clk, .d(bin), .gain, .q(scaled));
  blindrx_narrow #(.IN_WIDTH(BIN_WIDTH + GAIN_WIDTH), .IN_FRAC(BIN_FRAC + GAIN_FRAC), .FORMAT(SPECTRUM_FORMAT)) u_spectrum (
      .clk, .d(scaled), .q(spectrum)
  );
  blindrx_output #(.WIDTH(2 * SPECTRUM_WIDTH), .LATENCY(REGISTER_LATENCY + SCALE_LATENCY + NARROW_LATENCY)) u_output (
      .clk, .rst, .room(spectrum_room), .issue(give), .issue_last(give_last), .data(spectrum),
      .m_tdata(m_spectrum_tdata), .m_tlast(m_spectrum_tlast), .m_tvalid(m_spectrum_tvalid), .m_tready(m_spectrum_tready)
  );
endmodule
`endif
