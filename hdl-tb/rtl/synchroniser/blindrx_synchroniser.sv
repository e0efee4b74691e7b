`ifdef BLINDRX_SYNCHRONISER
// From a stream of samples to guesses at its frames, each without its DC offset and CFO. It takes a verdict for each
// guess, but only once GUESSES_IN_FLIGHT of them are without one.
module blindrx_synchroniser (
    input  logic clk,
    input  logic rst,
    input  logic [2*blindrx_pkg::ADC_WIDTH-1:0] s_adc_tdata,
    input  logic s_adc_tvalid,
    output logic s_adc_tready,
    input  logic [0:0] s_verdict_tdata,
    input  logic s_verdict_tvalid,
    output logic s_verdict_tready,
    output logic [blindrx_sync_pkg::GUESS_WIDTH-1:0] m_guess_tdata,
    output logic m_guess_tlast,
    output logic m_guess_tvalid,
    input  logic m_guess_tready,
    output logic [2*blindrx_pkg::ADC_WIDTH-1:0] m_frame_tdata,
    output logic m_frame_tlast,
    output logic m_frame_tvalid,
    input  logic m_frame_tready
);
  import blindrx_pkg::*;
  import blindrx_sync_pkg::*;

  blindrx_stream #($bits(peak_t)) peaks (.clk, .rst);
  blindrx_stream #(1 + 2 * ADC_WIDTH) corrected (.clk, .rst);
  blindrx_stream #(2 * ADC_WIDTH) searched (.clk, .rst);

  // The input. It waits rather than overwrite the frame of the oldest peak.

  // The cycles by which `is_full` is late, and one more.
  localparam int LATE_SAMPLES = 4;

  typedef logic [$bits(buffer_address_t):0] age_t;

  logic take, has_room, had_peak, is_full;
  age_t taken, age;
  peak_t queued, peak;

  assign queued = peaks.data;
  assign s_adc_tready = has_room && !is_full;
  assign take = s_adc_tvalid && s_adc_tready;
  always_ff @(posedge clk) begin
    taken <= rst ? '0 : taken + age_t'(take);
    age <= taken - age_t'(peak.start);
    is_full <= !rst && had_peak && age >= age_t'(SYNC_BUFFER - LATE_SAMPLES);
  end

  blindrx_detector u_detector (.clk, .rst, .room(has_room), .valid(take), .sample(s_adc_tdata), .m_peak(peaks));

  // A peak's steps

  typedef enum logic [2:0] {NEXT, DECIDE, MEASURE, ANALYSE, ANNOUNCE, PLAY} state_e;
  state_e state;

  logic [CFO_FRAC-1:0] fraction;
  logic has_peak, take_peak, measure, play, pay, has_rival, is_rival, guess_room, issue;
  logic has_decided, is_guessed, is_cfo_known, can_pay, awaits_verdict, corrector_done, search_done, is_close;
  reason_e reason;
  shift_t best, rival;
  cfo_t cfo, confirmed_cfo, fractional_cfo;

  // The queue is read when the peak before is done with, so that `peak` is a register.
  assign peaks.ready = !has_peak;
  assign s_verdict_tready = awaits_verdict;
  assign fractional_cfo = cfo_t'(signed'(fraction));
  assign issue = state == ANNOUNCE && guess_room;

  always_ff @(posedge clk) begin
    if (!has_peak && peaks.valid) {has_peak, peak} <= {1'b1, queued};
    had_peak <= has_peak;
    {take_peak, measure, play, pay} <= '0;
    case (state)
      NEXT: begin
        is_rival <= has_rival;
        if (has_rival) cfo <= fractional_cfo + {rival, CFO_FRAC'(0)};
        if (has_peak && !awaits_verdict) {state, take_peak} <= {has_rival ? ANNOUNCE : DECIDE, !has_rival};
      end
      DECIDE: if (has_decided) {state, measure, has_peak} <= {is_guessed ? MEASURE : NEXT, is_guessed, is_guessed};
      MEASURE: begin
        cfo <= is_cfo_known ? confirmed_cfo + cfo_t'(signed'(fraction - CFO_FRAC'(confirmed_cfo))) : fractional_cfo;
        if (corrector_done) {state, play} <= {is_cfo_known ? ANNOUNCE : ANALYSE, !is_cfo_known};
      end
      ANALYSE: if (search_done) begin
        cfo <= fractional_cfo + {best, CFO_FRAC'(0)};
        {has_rival, pay} <= {2{is_close && can_pay}};
        state <= ANNOUNCE;
      end
      ANNOUNCE: if (guess_room) {state, play, has_rival} <= {PLAY, 1'b1, has_rival && !is_rival};
      default: if (corrector_done) {state, has_peak} <= {NEXT, has_rival};
    endcase
    if (rst) begin
      state <= NEXT;
      {has_peak, had_peak, has_rival, take_peak, measure, play, pay} <= '0;
    end
  end

  // The angle is ready long before the DC offset.
  blindrx_cordic u_cordic (.clk, .rst, .start(measure), .correlation(peak.correlation), .angle(fraction));
  blindrx_flywheel u_flywheel (
      .clk, .rst, .take_peak, .start(peak.start), .rises(peak.edges.rises), .falls(peak.edges.falls),
      .is_steady(peak.edges.is_steady), .has_decided, .is_guessed, .reason, .is_cfo_known, .confirmed_cfo, .can_pay, .pay,
      .issue, .cfo, .awaits_verdict, .take_verdict(s_verdict_tvalid && awaits_verdict), .crc_ok(s_verdict_tdata)
  );
  blindrx_corrector u_corrector (
      .clk, .rst, .write(take), .sample(s_adc_tdata), .measure, .play, .first(peak.address), .top_bit(peak.edges.top_bit),
      .cfo, .tag(state == ANALYSE), .done(corrector_done), .m_frame(corrected)
  );
  blindrx_shift_search u_shift_search (.clk, .rst, .s_frame(searched), .done(search_done), .best, .rival, .is_close);

  // The outputs

  logic is_for_search;
  guess_t guess;

  assign {is_for_search, m_frame_tdata} = corrected.data;
  assign {searched.data, searched.last, m_frame_tlast} = {m_frame_tdata, corrected.last, corrected.last};
  assign {searched.valid, m_frame_tvalid} = {corrected.valid && is_for_search, corrected.valid && !is_for_search};
  assign corrected.ready = is_for_search ? searched.ready : m_frame_tready;

  assign guess = {peak.start, cfo, 8'(peak.edges.top_bit) - 8'(1 + BIN_INDEX_BITS + ADC_FRAC), is_rival ? RIVAL : reason};
  blindrx_fifo #(.WIDTH(GUESS_WIDTH), .DEPTH(4)) u_guesses (
      .clk, .rst, .write(issue), .write_data(guess), .room(guess_room),
      .m_tdata(m_guess_tdata), .m_tvalid(m_guess_tvalid), .m_tready(m_guess_tready)
  );
  assign m_guess_tlast = 1'b1;
endmodule
`endif
