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
    input  logic [LANES-1:0][blindrx_design_pkg::AXES-1:0][2*blindrx_pkg::WEIGHT_WIDTH-1:0] weights,
    input  logic [LANES-1:0][blindrx_design_pkg::ENERGY_WIDTH-1:0] energies,
    input  logic [LANES-1:0][2*blindrx_pkg::SPECTRUM_WIDTH-1:0] cells,
    input  logic [LANES-1:0][blindrx_design_pkg::PRIOR_WORD-1:0] priors,
    // `channel` holds a word for the cutter.
    output logic cut_valid,
    blindrx_stream.source m_cell,
    blindrx_stream.source m_pass,
    blindrx_stream.source m_retry,
    blindrx_stream.source m_channel
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  localparam int CUT_PASSES = 3;
  localparam int SELECT_PASSES = DEMAPPED / ROTATIONS;

  logic unused_fields;
  assign unused_fields = ^{order, written, weights};

  // Reads

  logic is_cut, is_report, is_pass, is_select, is_written, cell_room, pass_room, retry_room, channel_room;
  logic step, emit, band_ends, pass_ends, last_subcarrier, last_symbol, last_cell, last_cut_pass, last_select;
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

  assign emit = is_written && is_pass && cell_room && pass_room && (!TAKES_RETRIES || retry_room);
  assign step = emit || (is_written && (is_cut || (is_report && channel_room)));
  assign band_ends = step && last_subcarrier;
  assign last_cell = last_subcarrier && last_symbol;
  assign pass_ends = emit && last_cell;
  assign finish = (pass_ends && (!is_select || last_select)) || (band_ends && (is_report || (is_cut && last_cut_pass)));

  blindrx_counter #(.COUNT(USED)) u_subcarrier (.clk, .rst, .step, .value(subcarrier), .last(last_subcarrier));
  blindrx_symbol_counter #(.LANES(LANES)) u_symbols (.clk, .rst, .step(emit && last_subcarrier), .row, .lane, .last(last_symbol));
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

  logic [2*WEIGHT_WIDTH-1:0] weight;
  logic [ENERGY_WIDTH-1:0] energy;
  logic [SYMBOL_WORD-1:0] fetched, symbol;
  logic [bits(LANES)-1:0] weight_lane, cell_lane, prior_lane;
  rotation_t rotation;

  blindrx_delay #(.WIDTH($bits(lane)), .CYCLES(WEIGHT_LATENCY)) u_weight_lane (.clk, .rst, .d(lane), .q(weight_lane));
  always_ff @(posedge clk) {weight, energy} <= {weights[weight_lane][0], energies[weight_lane]};
  assign fetched = SYMBOL_WORD'({rotation, weight, cells[cell_lane], energy} >> (IS_QAM ? 0 : ENERGY_WIDTH));
  blindrx_delay #(.WIDTH($bits({rotation, lane})), .CYCLES(CELL_LATENCY)) u_cell_tags (
      .clk, .rst, .d({rotation_t'(select) << $clog2(ROTATIONS), lane}), .q({rotation, cell_lane})
  );
  blindrx_delay #(.WIDTH($bits({lane, symbol})), .CYCLES(PRIOR_WAIT)) u_symbol (
      .clk, .rst, .d({cell_lane, fetched}), .q({prior_lane, symbol})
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
  blindrx_stream_output #(.LATENCY(0)) u_retries (
      .clk, .rst, .room(retry_room), .issue(TAKES_RETRIES && finish && is_select), .issue_last(1'b1), .data(order.is_retry), .m(m_retry)
  );

  // H

  blindrx_stream_output #(.WIDTH($bits(channel)), .LATENCY(CHANNEL_LATENCY)) u_channel (
      .clk, .rst, .room(channel_room), .issue(step && is_report), .issue_last(last_subcarrier), .data(channel), .m(m_channel)
  );
  blindrx_delay #(.CYCLES(CHANNEL_LATENCY), .CLEAR(1'b1)) u_cut (.clk, .rst, .d(step && is_cut), .q(cut_valid));
endmodule
