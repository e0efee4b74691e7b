// Divides the band into segments at its edge and at its deepest fades, where the estimate's phase may slip. Once
// phase selection has sent a phase correction for each segment, it looks up any subcarrier's as `turn`.
module blindrx_cutter (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  blindrx_design_pkg::channel_t channel,
    blindrx_stream.source m_cuts,
    blindrx_stream.sink s_turns,
    output logic has_turns,
    input  logic used,
    input  blindrx_design_pkg::subcarrier_t subcarrier,
    // SEGMENT_OF_LATENCY after `subcarrier`.
    output blindrx_design_pkg::rotation_t turn
);
  import blindrx_design_pkg::*;

  localparam int FADES = SEGMENT_COUNT - int'(HAS_SPAN);

  logic complete;
  logic [FADES-1:0] is_found;
  subcarrier_t [FADES-1:0] places;

  blindrx_fades #(.COUNT(FADES)) u_fades (.clk, .rst, .valid, .channel, .complete, .is_found, .places);

  // A scan of the band sorts the cuts by subcarrier. If there are too few, the first is repeated.

  typedef enum logic [2:0] {AWAIT_FADES, SCAN, LAST_CUT, SEND, SENT} state_e;
  state_e state;

  logic last_scanned, is_fade, is_cut, has_cut;
  subcarrier_t scanned, cut;
  cuts_t cuts;
  segment_t sent;

  blindrx_counter #(.COUNT(USED)) u_scanned (.clk, .rst, .step(state == SCAN), .value(scanned), .last(last_scanned));
  blindrx_counter #(.COUNT(SEGMENT_COUNT)) u_sent (.clk, .rst, .step(m_cuts.valid && m_cuts.ready), .value(sent), .last(m_cuts.last));
  assign m_cuts.valid = state == SEND;
  assign m_cuts.data = cuts[sent];

  always_comb begin
    is_fade = 1'b0;
    for (int rank = 0; rank < FADES; rank++) is_fade |= is_found[rank] && places[rank] == scanned;
  end

  always_ff @(posedge clk) begin
    cut <= scanned;
    is_cut <= state == SCAN && (is_fade || (HAS_SPAN && int'(scanned) == LOWEST_SUBCARRIER));
    if (is_cut) {has_cut, cuts} <= {1'b1, has_cut ? cuts_t'({cut, cuts} >> $bits(cut)) : {SEGMENT_COUNT{cut}}};
    if (complete) {has_cut, cuts} <= '0;

    case (state)
      AWAIT_FADES: if (complete) state <= SCAN;
      SCAN:        if (last_scanned) state <= LAST_CUT;
      LAST_CUT:    state <= SEND;
      SEND:        if (m_cuts.ready && m_cuts.last) state <= SENT;
      default:     if (used) state <= AWAIT_FADES;
    endcase
    if (rst) state <= AWAIT_FADES;
  end

  rotation_t [SEGMENT_COUNT-1:0] corrections;
  segment_t segment;
  logic is_full;

  blindrx_collect #(.WIDTH(ROTATION_BITS)) u_corrections (.clk, .rst, .s(s_turns), .is_full, .words(corrections), .used);
  blindrx_segment_of u_segment (.clk, .cuts, .subcarrier, .segment);
  assign has_turns = is_full && state == SENT;
  assign turn = corrections[segment];
endmodule
