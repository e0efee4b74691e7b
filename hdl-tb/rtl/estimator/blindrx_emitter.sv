// Reads a frame out of the estimator's memories. For the demapper, it sends each cell with its weight. For the
// cutter and the channel output, it sends the channel estimate H.
module blindrx_emitter #(
    parameter int LANES = 1,
    // How many phase candidates one pass of phase selection serves.
    parameter int ROTATIONS = 1,
    parameter int ROWS = blindrx_math_pkg::groups_of(blindrx_pkg::SYMBOLS, LANES)
) (
    input  logic clk,
    input  logic rst,
    input  logic active,
    input  blindrx_schedule_pkg::order_t order,
    output logic finish,
    output blindrx_schedule_pkg::done_t done,
    // The projection may still be writing this frame's H.
    input  blindrx_schedule_pkg::estimate_t written,
    // To a blindrx_fetch, and back
    output logic [blindrx_math_pkg::bits(ROWS)-1:0] row,
    output blindrx_design_pkg::subcarrier_t subcarrier,
    input  blindrx_design_pkg::channel_t channel,
    input  logic [2*blindrx_pkg::WEIGHT_WIDTH-1:0] weight,
    input  logic [LANES-1:0][2*blindrx_pkg::SPECTRUM_WIDTH-1:0] cells,
    input  logic [LANES-1:0][blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    // `channel` holds a word for the cutter.
    output logic cut_valid,
    blindrx_stream.source m_cell,
    blindrx_stream.source m_pass,
    blindrx_stream.source m_channel
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int CUT_PASSES = 3;
  localparam int SELECT_PASSES = ORDER / ROTATIONS;

  logic unused_fields;
  assign unused_fields = ^{order, written};

  // Reads

  logic is_cut, is_report, is_pass, is_select, is_written, cell_room, pass_room, channel_room;
  logic step, emit, band_ends, pass_ends, last_subcarrier, last_lane, last_row, last_cell, last_cut_pass, last_select;
  logic [bits(LANES)-1:0] lane;
  logic [1:0] unused_cut_pass;
  logic [bits(SELECT_PASSES)-1:0] select;

  // These are a cycle late, so `is_written` looks one subcarrier ahead.
  always_ff @(posedge clk) begin
    is_cut <= HAS_SEGMENTS && order.job == CUT;
    is_report <= order.job == REPORT;
    is_pass <= order.job != CUT && order.job != REPORT;
    is_select <= order.job == SELECT;
    is_written <= !rst && active && !finish
        && (written.slot != order.slot || written.subcarrier == '0 || int'(written.subcarrier) > int'(subcarrier) + 1);
  end

  assign emit = is_written && is_pass && cell_room && pass_room;
  assign step = emit || (is_written && (is_cut || (is_report && channel_room)));
  assign band_ends = step && last_subcarrier;
  assign last_cell = last_subcarrier && last_row && int'(lane) == (SYMBOLS - 1) % LANES;
  assign pass_ends = emit && last_cell;
  assign finish = (pass_ends && (!is_select || last_select)) || (band_ends && (is_report || (is_cut && last_cut_pass)));

  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step, .value(subcarrier), .last(last_subcarrier));
  blindrx_counter #(.COUNT(LANES)) u_lane (
      .clk, .rst(rst || pass_ends), .step(emit && last_subcarrier), .value(lane), .last(last_lane)
  );
  blindrx_counter #(.COUNT(ROWS)) u_row (
      .clk, .rst(rst || pass_ends), .step(emit && last_subcarrier && last_lane), .value(row), .last(last_row)
  );
  blindrx_counter #(.COUNT(SELECT_PASSES)) u_select (.clk, .rst, .step(pass_ends && is_select), .value(select), .last(last_select));
  blindrx_counter #(.COUNT(CUT_PASSES)) u_cut_pass (
      .clk, .rst, .step(band_ends && is_cut), .value(unused_cut_pass), .last(last_cut_pass)
  );

  // `done` waits for the last read, since it lets the next job overwrite the frame's memories.
  blindrx_delay #(.WIDTH($bits(done)), .CYCLES(CELL_LATENCY), .CLEAR(1'b1)) u_done (
      .clk, .rst, .d({finish, order.slot}), .q(done)
  );

  // Cells

  localparam int PRIOR_WAIT = HAS_INDEPENDENT_BITS ? 0 : PRIOR_LATENCY - CELL_LATENCY;

  logic [2*WEIGHT_WIDTH-1:0] weight_late;
  logic [SYMBOL_WORD-1:0] symbol;
  logic [bits(LANES)-1:0] cell_lane, prior_lane;
  point_t rotation;

  always_ff @(posedge clk) weight_late <= weight;
  blindrx_delay #(.WIDTH($bits({rotation, lane})), .CYCLES(CELL_LATENCY)) u_cell_tags (
      .clk, .rst, .d({point_t'(select) << $clog2(ROTATIONS), lane}), .q({rotation, cell_lane})
  );
  blindrx_delay #(.WIDTH($bits({lane, symbol})), .CYCLES(PRIOR_WAIT)) u_symbol (
      .clk, .rst, .d({cell_lane, rotation, weight_late, cells[cell_lane]}), .q({prior_lane, symbol})
  );
  blindrx_stream_output #(.WIDTH(CELL_WORD), .LATENCY(CELL_LATENCY + PRIOR_WAIT)) u_cells (
      .clk, .rst, .room(cell_room), .issue(emit), .issue_last(last_cell), .data(CELL_WORD'({priors[prior_lane], symbol})),
      .m(m_cell)
  );

  pass_e pass;

  always_ff @(posedge clk) begin
    case (order.job)
      SELECT:  pass <= SELECT_PASS;
      DECODE:  pass <= DECODE_PASS;
      FINAL:   pass <= FINAL_PASS;
      default: pass <= LOCK_PASS;
    endcase
  end
  blindrx_stream_output #(.WIDTH($bits(pass)), .LATENCY(0)) u_passes (
      .clk, .rst, .room(pass_room), .issue(pass_ends), .issue_last(1'b1), .data(pass), .m(m_pass)
  );

  // H

  blindrx_stream_output #(.WIDTH($bits(channel)), .LATENCY(CHANNEL_LATENCY)) u_channel (
      .clk, .rst, .room(channel_room), .issue(step && is_report), .issue_last(last_subcarrier), .data(channel), .m(m_channel)
  );
  blindrx_delay #(.CYCLES(CHANNEL_LATENCY), .CLEAR(1'b1)) u_cut (.clk, .rst, .d(step && is_cut), .q(cut_valid));
endmodule
