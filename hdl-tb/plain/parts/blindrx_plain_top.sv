// Wires the receiver between sources and sinks, and plays the scenarios.
module blindrx_plain_tb;
  import blindrx_pkg::*;

  localparam int SAMPLES = SYMBOLS * (SUBCARRIERS + PREFIX);
  // A user's receiver may be far slower than ours, and here only the end of a frame counts as progress.
  localparam longint PATIENCE = 50 * blindrx_bench_sizes_pkg::TIMEOUT_CYCLES;
  localparam int PHASE_WIDTH = 1 + $clog2(blindrx_bench_sizes_pkg::AMBIGUITIES);

  // An output that the receiver lacks is always done.
  typedef enum int {PHASE, CHANNEL, BITS, LEVEL, VERDICT, BYTES} output_e;
  localparam int OUTPUTS = 6;

  logic clk, rst;
  logic [2*ADC_WIDTH-1:0] s_adc_tdata;
  logic [PHASE_WIDTH-1:0] m_phase_tdata;
  logic [2*CHANNEL_WIDTH-1:0] m_channel_tdata;
  logic [0:0] m_bits_tdata;
  logic s_adc_tvalid, s_adc_tready, s_adc_tuser;
  logic m_phase_tlast, m_phase_tvalid, m_phase_tready;
  logic m_channel_tlast, m_channel_tvalid, m_channel_tready;
  logic m_bits_tlast, m_bits_tvalid, m_bits_tready, m_bits_tuser;
`ifdef BLINDRX_LEVEL
  logic [GAIN_WIDTH+INV_NOISE_WIDTH-1:0] m_level_tdata;
  logic m_level_tlast, m_level_tvalid, m_level_tready;
`else
  logic [INV_NOISE_WIDTH-1:0] s_inv_noise_tdata;
  logic s_inv_noise_tvalid, s_inv_noise_tready;
`endif
`ifdef BLINDRX_LOCK
  `define BLINDRX_PLAIN_VERDICT
  localparam int VERDICT_WIDTH = 1 + SCORE_WIDTH;
`endif
`ifdef BLINDRX_DEFRAMER
  `define BLINDRX_PLAIN_VERDICT
  localparam int VERDICT_WIDTH = 1 + $clog2((RETRIES + 1) * TURBO_ITERATIONS + 1);
  logic [7:0] m_bytes_tdata;
  logic m_bytes_tlast, m_bytes_tvalid, m_bytes_tready, m_bytes_tuser;
`endif
`ifdef BLINDRX_PLAIN_VERDICT
  logic [VERDICT_WIDTH-1:0] m_verdict_tdata;
  logic m_verdict_tlast, m_verdict_tvalid, m_verdict_tready;
`endif

  int stall, sample_cycles, reset_cycles;

  // The scenario being played. Only the first keeps to +sample_cycles, and is timed.
  int frames = FRAMES;
  logic timed = 1'b1, shy = 1'b0, ragged = 1'b0;
  logic [OUTPUTS-1:0] shut = '0;

  logic [OUTPUTS-1:0] present, valid, done, in_first;
  logic is_reset, released, is_lost_zero, unknown;
  int samples_taken, inv_noises_taken;
  longint cycle = 0;
  longint frame_end = 0, first_input_end = 0, latency = 0, period = 0, middle = 0;
  int frames_ended = 0;

  wire frame_ends = m_bits_tvalid && m_bits_tready && m_bits_tlast;

  blindrx_bench_control u_control (
      .clk, .rst, .is_reset, .stalls(), .gave_up(released), .moved(frame_ends), .done(1'b0), .failed(1'b0)
  );

  // Each tdata is named, so that a wrong width reaches check_widths and not the compiler.
  // verilator lint_off WIDTH
  blindrx_receiver u_receiver (
      .s_adc_tdata(s_adc_tdata),
`ifdef BLINDRX_LEVEL
      .m_level_tdata(m_level_tdata),
`else
      .s_inv_noise_tdata(s_inv_noise_tdata),
`endif
`ifdef BLINDRX_PLAIN_VERDICT
      .m_verdict_tdata(m_verdict_tdata),
`endif
`ifdef BLINDRX_DEFRAMER
      .m_bytes_tdata(m_bytes_tdata),
`endif
      .m_phase_tdata(m_phase_tdata),
      .m_channel_tdata(m_channel_tdata),
      .m_bits_tdata(m_bits_tdata),
      .*
  );
  // verilator lint_on WIDTH

  blindrx_plain_source #(.NAME("adc"), .WIDTH(2 * ADC_WIDTH), .PACKET(SAMPLES)) u_adc (
      .tdata(s_adc_tdata), .tvalid(s_adc_tvalid), .tready(s_adc_tready), .tuser(s_adc_tuser), .index(samples_taken),
      .offer(!timed || (cycle > 4 && cycle % longint'(sample_cycles) == 0)), .*
  );
  blindrx_plain_sink #(.NAME("phase"), .WIDTH(PHASE_WIDTH)) u_phase (
      .tdata(m_phase_tdata), .tlast(m_phase_tlast), .tvalid(m_phase_tvalid), .tready(m_phase_tready),
      .shut(shut[PHASE]), .done(done[PHASE]), .in_first_frame(in_first[PHASE]), .*
  );
  blindrx_plain_sink #(.NAME("channel"), .WIDTH(2 * CHANNEL_WIDTH), .PACKET(blindrx_bench_sizes_pkg::USED)) u_channel (
      .tdata(m_channel_tdata), .tlast(m_channel_tlast), .tvalid(m_channel_tvalid), .tready(m_channel_tready),
      .shut(shut[CHANNEL]), .done(done[CHANNEL]), .in_first_frame(in_first[CHANNEL]), .*
  );
  blindrx_plain_sink #(.NAME("bits"), .PACKET(PAYLOAD_BITS)) u_bits (
      .tdata(m_bits_tdata), .tlast(m_bits_tlast), .tvalid(m_bits_tvalid), .tready(m_bits_tready),
      .shut(shut[BITS]), .done(done[BITS]), .in_first_frame(in_first[BITS]), .*
  );
  assign present[BITS:PHASE] = '1;
  assign valid[BITS:PHASE] = {m_bits_tvalid, m_channel_tvalid, m_phase_tvalid};

`ifdef BLINDRX_LEVEL
  blindrx_plain_sink #(.NAME("level"), .WIDTH(GAIN_WIDTH + INV_NOISE_WIDTH)) u_level (
      .tdata(m_level_tdata), .tlast(m_level_tlast), .tvalid(m_level_tvalid), .tready(m_level_tready),
      .shut(shut[LEVEL]), .done(done[LEVEL]), .in_first_frame(in_first[LEVEL]), .*
  );
  assign {present[LEVEL], valid[LEVEL]} = {1'b1, m_level_tvalid};
  assign inv_noises_taken = frames;
`else
  blindrx_plain_source #(.NAME("inv_noise"), .WIDTH(INV_NOISE_WIDTH)) u_inv_noise (
      .tdata(s_inv_noise_tdata), .tvalid(s_inv_noise_tvalid), .tready(s_inv_noise_tready), .index(inv_noises_taken),
      .offer(1'b1), .ragged(1'b0), .tuser(), .is_lost_zero(), .*
  );
  assign {present[LEVEL], valid[LEVEL], done[LEVEL]} = 3'b001;
`endif

`ifdef BLINDRX_PLAIN_VERDICT
  blindrx_plain_sink #(.NAME("verdict"), .WIDTH(VERDICT_WIDTH)) u_verdict (
      .tdata(m_verdict_tdata), .tlast(m_verdict_tlast), .tvalid(m_verdict_tvalid), .tready(m_verdict_tready),
      .shut(shut[VERDICT]), .done(done[VERDICT]), .in_first_frame(in_first[VERDICT]), .unknown(ragged), .*
  );
  assign {present[VERDICT], valid[VERDICT]} = {1'b1, m_verdict_tvalid};
`else
  assign {present[VERDICT], valid[VERDICT], done[VERDICT]} = 3'b001;
`endif
`ifdef BLINDRX_LOCK
  always @(posedge clk) begin
    if (!rst && ragged && m_verdict_tvalid && in_first[VERDICT] && m_verdict_tdata[SCORE_WIDTH])
      $fatal(1, "FAIL port verdict: a short frame is locked");
  end
`endif

`ifdef BLINDRX_DEFRAMER
  blindrx_plain_sink #(.NAME("bytes"), .WIDTH(8), .PACKET(PACKET_BYTES)) u_bytes (
      .tdata(m_bytes_tdata), .tlast(m_bytes_tlast), .tvalid(m_bytes_tvalid), .tready(m_bytes_tready),
      .shut(shut[BYTES]), .done(done[BYTES]), .in_first_frame(in_first[BYTES]), .*
  );
  assign {present[BYTES], valid[BYTES]} = {1'b1, m_bytes_tvalid};

  wire passes_crc = u_verdict.u_part.words[u_bytes.u_part.index/PACKET_BYTES][VERDICT_WIDTH-1];
  always @(posedge clk) begin
    if (!rst && m_bytes_tvalid && !done[BYTES] && !(unknown && in_first[BYTES]) && m_bytes_tuser !== !passes_crc)
      $fatal(1, "FAIL port bytes: tuser is %b; it must be 1 in a packet that fails its CRC, and only there", m_bytes_tuser);
  end
`else
  assign {present[BYTES], valid[BYTES], done[BYTES]} = 3'b001;
`endif

  // A zero takes a lost sample's place, so the set still tells what follows from losing a zero.
  assign unknown = ragged && !is_lost_zero;
`ifdef BLINDRX_FRAME_MARKER
  always @(posedge clk) begin
    if (!rst && m_bits_tvalid && m_bits_tuser !== (ragged && in_first[BITS]))
      $fatal(1, "FAIL port bits: tuser is %b; it must be 1 in a short frame, and only there", m_bits_tuser);
  end
`endif

  // Where a sink withholds tready, a time-out first releases it, and only a second one ends the run.
  always @(posedge clk) begin
    cycle <= cycle + 1;
    if (released && (!(shy || |shut) || u_control.silent_cycles > 2 * u_control.timeout_cycles))
      $fatal(1, "FAIL time-out at cycle %0d", cycle);
  end

  always @(posedge clk) begin
    if (timed) begin
      if (sample_cycles > 1 && s_adc_tvalid && !s_adc_tready) $fatal(1, "FAIL sample %0d had to wait", samples_taken);
      if (s_adc_tvalid && s_adc_tready && samples_taken == SAMPLES - 1) first_input_end <= cycle;
      if (frame_ends) begin
        if (frame_end == 0) latency <= cycle - first_input_end;
        else if (cycle - frame_end > period) period <= cycle - frame_end;
        frame_end <= cycle;
        frames_ended <= frames_ended + 1;
        if (frames_ended >= FRAMES / 4 && frames_ended < FRAMES / 4 + FRAMES / 2) middle <= middle + cycle - frame_end;
      end
    end
  end

  function automatic int is_wrong_width(string name, int actual, int wanted);
    if (actual != wanted) $display("%s has width %0d, but its word has width %0d", name, actual, wanted);
    return int'(actual != wanted);
  endfunction

  task automatic check_widths;
    int wrong = 0;
    wrong += is_wrong_width("s_adc_tdata", $bits(u_receiver.s_adc_tdata), $bits(s_adc_tdata));
`ifdef BLINDRX_LEVEL
    wrong += is_wrong_width("m_level_tdata", $bits(u_receiver.m_level_tdata), $bits(m_level_tdata));
`else
    wrong += is_wrong_width("s_inv_noise_tdata", $bits(u_receiver.s_inv_noise_tdata), $bits(s_inv_noise_tdata));
`endif
`ifdef BLINDRX_PLAIN_VERDICT
    wrong += is_wrong_width("m_verdict_tdata", $bits(u_receiver.m_verdict_tdata), $bits(m_verdict_tdata));
`endif
`ifdef BLINDRX_DEFRAMER
    wrong += is_wrong_width("m_bytes_tdata", $bits(u_receiver.m_bytes_tdata), $bits(m_bytes_tdata));
`endif
    wrong += is_wrong_width("m_phase_tdata", $bits(u_receiver.m_phase_tdata), $bits(m_phase_tdata));
    wrong += is_wrong_width("m_channel_tdata", $bits(u_receiver.m_channel_tdata), $bits(m_channel_tdata));
    wrong += is_wrong_width("m_bits_tdata", $bits(u_receiver.m_bits_tdata), $bits(m_bits_tdata));
    if (wrong > 0) $fatal(1, "FAIL broken rule: a port must be exactly as wide as its word");
  endtask

  // Entered at time 0 or on a falling edge, and left on a falling edge.
  task automatic reset(int extra_cycles);
    u_control.restart = 1'b1;
    repeat (reset_cycles + extra_cycles) @(posedge clk);
    @(negedge clk) u_control.restart = 1'b0;
  endtask

  task automatic play_to_the_end;
    wait (&done);
    // Long enough for a word too many to show.
    repeat (2000) @(negedge clk);
    if (samples_taken != frames * SAMPLES) $fatal(1, "FAIL port adc: finished without taking all of the input");
    if (inv_noises_taken != frames) $fatal(1, "FAIL port inv_noise: finished without taking all of the input");
  endtask

  initial begin
    if (!$value$plusargs("stall=%d", stall)) stall = 0;
    if (!$value$plusargs("sample_cycles=%d", sample_cycles)) sample_cycles = 1;
    if (!$value$plusargs("reset_cycles=%d", reset_cycles)) reset_cycles = 1;
    if (stall < 0 || stall > 90 || sample_cycles < 1 || reset_cycles < 1)
        $fatal(1, "FAIL use +stall=0 to 90, and 1 or more for +sample_cycles and +reset_cycles");
    u_control.reset_cycles = reset_cycles;
    u_control.timeout_cycles = PATIENCE + longint'(SAMPLES) * longint'(sample_cycles);
    check_widths();

    reset(2);
    play_to_the_end();
    timed = 1'b0;

    // Each output in turn is left unread, so that the next reset finds a word waiting there.
    frames = 1;
    for (int unread = 0; unread < OUTPUTS; unread++) begin
      if (!present[unread]) continue;
      shut = OUTPUTS'(1 << unread);
      reset(unread == 0 ? 16 : 0);
      while (!valid[unread]) @(negedge clk);
      repeat (64) @(negedge clk);
    end

    // The next reset finds half a frame taken.
    shut = '0;
    reset(0);
    while (samples_taken < SAMPLES / 2) @(negedge clk);

    // Every sink waits for tvalid.
    frames = FRAMES > 1 ? 2 : 1;
    shy = 1'b1;
    reset(0);
    play_to_the_end();

`ifdef BLINDRX_FRAME_MARKER
    // A sample is lost, and later one too many comes. The marker must bring the receiver back each time.
    if (FRAMES > 1) begin
      frames = FRAMES > 2 ? 3 : 2;
      ragged = 1'b1;
      reset(0);
      play_to_the_end();
    end
`endif

    $display("PASS %0d frames equal the model", FRAMES);
    $display("%0d cycles from the first frame's last sample to its last bit", latency);
    if (FRAMES > 1) $display("%0d cycles a frame at most", period);
    // Frames in flight leave in bursts, and the first and the last have the receiver to themselves.
    if (FRAMES > 3) $display("%0d cycles a frame on average, over the middle half", (middle - 1) / (longint'(FRAMES) / 2) + 1);
    $finish;
  end
endmodule

`undef BLINDRX_PLAIN_VERDICT
