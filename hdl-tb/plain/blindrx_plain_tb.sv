// Checks blindrx_receiver against a vector set, with nothing but $readmemh. Compile it after the
// set's blindrx_pkg.sv and rtl/files.f, and run it in the set's folder. It ends with PASS or $fatal.
//
//   +vectors=DIR       where the set is
//   +stall=PERCENT     random idle and backpressure
//   +sample_cycles=N   a sample every N cycles, as from an ADC, which must never have to wait
//   +reset_cycles=N    how many cycles of reset the receiver needs; 1 by default

// Stand-ins for the sizes that blindrx_pkg has only for some configs.
package blindrx_plain_absent_pkg;
  localparam int USED_SUBCARRIERS = blindrx_pkg::SUBCARRIERS;
  localparam int WALKS = 0;
  localparam int SEGMENTS = 1;
endpackage

// The config's own sizes hide the stand-ins, as in rtl/blindrx_options_pkg.sv. The bench must not need that file.
package blindrx_plain_sizes_pkg;
`ifdef VERILATOR
  import blindrx_pkg::*;
`endif
  import blindrx_plain_absent_pkg::*;

  typedef struct packed {
    int used;
    int walks;
    int segments;
  } sizes_t;

  function automatic sizes_t read_sizes();
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    return '{USED_SUBCARRIERS, WALKS, SEGMENTS};
  endfunction
endpackage

// One port's words. A marker bit, which no word of the file has, shows where the file ended.
module blindrx_plain_words #(
    parameter string NAME  = "",
    parameter int    WIDTH = 1,
    parameter int    COUNT = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             step,
    output int               index,
    output logic [WIDTH-1:0] word
);
  logic [WIDTH:0] words[COUNT+1];
  int position = 0;

  initial begin
    string folder;
    if (!$value$plusargs("vectors=%s", folder)) folder = ".";
    foreach (words[i]) words[i] = '1;
    $readmemh({folder, "/receiver.", NAME, ".hex"}, words);
    if (words[COUNT-1][WIDTH] || !words[COUNT][WIDTH])
      $fatal(1, "FAIL %s/receiver.%s.hex must hold exactly %0d words", folder, NAME, COUNT);
  end

  always @(posedge clk) begin
    if (rst) position <= 0;
    else if (step) position <= position + 1;
  end
  assign index = position;
  assign word  = words[position][WIDTH-1:0];
endmodule

// Drives one input. A word may start in any cycle with `offer`.
module blindrx_plain_source #(
    parameter string NAME   = "",
    parameter int    WIDTH  = 1,
    parameter int    PACKET = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  int               frames,
    input  int               stall,
    input  logic             offer,
    input  logic             ragged,  // the first packet lacks its last word, and a stray word follows the second
    output logic             tuser,   // marks a packet's first word
    output logic             is_lost_zero,
    output logic [WIDTH-1:0] tdata,
    output logic             tvalid,
    input  logic             tready,
    output int               index
);
  logic [WIDTH-1:0] word;
  logic offered = 1'b0, is_stray = 1'b0;
  logic taken, is_lost, step;

  assign is_lost = ragged && index == PACKET - 1;
  assign tvalid = offered && !rst && !is_lost;
  assign taken = tvalid && tready;
  assign step = is_lost || (taken && !is_stray);
  // Junk between words shows a block that reads tdata or tuser without tvalid.
  assign tdata = tvalid && !is_stray ? word : ~word;
  assign tuser = !tvalid || (index % PACKET == 0 && !is_stray);
  blindrx_plain_words #(.NAME(NAME), .WIDTH(WIDTH), .COUNT(blindrx_pkg::FRAMES * PACKET)) u_words (.*);

  always @(posedge clk) begin
    if (is_lost) is_lost_zero <= word == '0;
    if (taken) is_stray <= ragged && !is_stray && index == 2 * PACKET - 1 && frames > 2;
    if (taken || !offered)
      offered <= offer && index + int'(step) < frames * PACKET && (stall == 0 || $urandom_range(99) >= stall);
    if (rst) {offered, is_stray, is_lost_zero} <= '0;
  end
endmodule

// Takes one output, compares it, and holds it to the rules of a stream.
module blindrx_plain_sink #(
    parameter string NAME   = "",
    parameter int    WIDTH  = 1,
    parameter int    PACKET = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  int               frames,
    input  int               stall,
    input  logic             is_reset,  // reset has lasted long enough to have worked
    input  logic             shut,      // tready stays low
    input  logic             shy,       // tready rises only for a word that has waited
    input  logic             released,  // after a time-out, to see whether tready was the cause
    input  logic             unknown,   // the first frame's words are not those of the set
    input  logic [WIDTH-1:0] tdata,
    input  logic             tlast,
    input  logic             tvalid,
    output logic             tready,
    output logic             done,
    output logic             in_first_frame
);
  logic [WIDTH-1:0] expected;
  logic [WIDTH:0] held;
  logic willing = 1'b0, waiting = 1'b0;
  logic step;
  int index;

  assign tready = !rst && (released || (willing && !shut && (!shy || waiting)));
  assign step = tvalid && tready;
  assign in_first_frame = index < PACKET;
  assign done = index == frames * PACKET;
  blindrx_plain_words #(.NAME(NAME), .WIDTH(WIDTH), .COUNT(blindrx_pkg::FRAMES * PACKET)) u_words (
      .word(expected), .*
  );

  function automatic void broken(string rule);
    $fatal(1, "FAIL port %s, frame %0d, index %0d: broken rule: %s", NAME, index / PACKET, index % PACKET, rule);
  endfunction

  always @(posedge clk) begin
    willing <= stall == 0 || $urandom_range(99) >= stall;
    waiting <= !rst && tvalid && !tready;
    held <= {tlast, tdata};

    if (is_reset && tvalid !== 1'b0) broken("tvalid must be low in reset");
    else if (!rst && $isunknown(tvalid)) broken("tvalid must be 0 or 1");
    else if (!rst && waiting && {tvalid, tlast, tdata} !== {1'b1, held})
      broken("tvalid, tdata and tlast must hold until tready");
    else if (step && released) broken("tvalid must not wait for tready");
    else if (step && done) $fatal(1, "FAIL port %s: an extra word, %h", NAME, tdata);
    else if (step && ((tdata !== expected && !(unknown && in_first_frame)) || tlast !== ((index + 1) % PACKET == 0)))
      $fatal(1, "FAIL port %s, frame %0d, index %0d, receiver.%s.hex:%0d: expected %h, actual %h with tlast %b",
             NAME, index / PACKET, index % PACKET, NAME, index + 2, expected, tdata, tlast);
  end
endmodule

module blindrx_plain_tb;
  import blindrx_pkg::*;

  localparam blindrx_plain_sizes_pkg::sizes_t SIZES = blindrx_plain_sizes_pkg::read_sizes();
  localparam int SAMPLES = SYMBOLS * (SUBCARRIERS + PREFIX);
  localparam int ITERATIONS = INITIAL_ITERATIONS + TURBO_ITERATIONS * EM_PER_TURBO + SIZES.walks;
  localparam int SEARCH_LAPS = (SIZES.segments * ORDER) ** 2;
  localparam longint PATIENCE =
      100 * longint'(ITERATIONS) * (longint'(SUBCARRIERS) * (longint'(SYMBOLS) + longint'(TAPS)) + 100)
      + longint'(SEARCH_LAPS) * (longint'(CODED_BITS) + 100);
  localparam int PHASE_WIDTH = 1 + $clog2(ORDER);

  // An output that the receiver lacks is always done.
  typedef enum int {PHASE, CHANNEL, BITS, LEVEL, VERDICT} output_e;
  localparam int OUTPUTS = 5;

  logic clk = 1'b0, rst = 1'b1;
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
  logic [SCORE_WIDTH:0] m_verdict_tdata;
  logic m_verdict_tlast, m_verdict_tvalid, m_verdict_tready;
`endif

  int stall, sample_cycles, reset_cycles;

  // The scenario being played. Only the first keeps to +sample_cycles, and is timed.
  int frames = FRAMES;
  logic timed = 1'b1, shy = 1'b0, released = 1'b0, ragged = 1'b0;
  logic [OUTPUTS-1:0] shut = '0;

  logic [OUTPUTS-1:0] present, valid, done, in_first;
  logic is_reset, is_lost_zero, unknown;
  int reset_edges = 0;
  int samples_taken, inv_noises_taken;
  longint cycle = 0, last_progress = 0;
  longint frame_end = 0, first_input_end = 0, latency = 0, period = 0, middle = 0;
  int frames_ended = 0;

  always #5 clk = !clk;

  // Each tdata is named, so that a wrong width reaches check_widths and not the compiler.
  // verilator lint_off WIDTH
  blindrx_receiver u_receiver (
      .s_adc_tdata(s_adc_tdata),
`ifdef BLINDRX_LEVEL
      .m_level_tdata(m_level_tdata),
`else
      .s_inv_noise_tdata(s_inv_noise_tdata),
`endif
`ifdef BLINDRX_LOCK
      .m_verdict_tdata(m_verdict_tdata),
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
  blindrx_plain_sink #(.NAME("channel"), .WIDTH(2 * CHANNEL_WIDTH), .PACKET(SIZES.used)) u_channel (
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

`ifdef BLINDRX_LOCK
  blindrx_plain_sink #(.NAME("verdict"), .WIDTH(1 + SCORE_WIDTH)) u_verdict (
      .tdata(m_verdict_tdata), .tlast(m_verdict_tlast), .tvalid(m_verdict_tvalid), .tready(m_verdict_tready),
      .shut(shut[VERDICT]), .done(done[VERDICT]), .in_first_frame(in_first[VERDICT]), .unknown(ragged), .*
  );
  assign {present[VERDICT], valid[VERDICT]} = {1'b1, m_verdict_tvalid};
  always @(posedge clk) begin
    if (!rst && ragged && m_verdict_tvalid && in_first[VERDICT] && m_verdict_tdata[SCORE_WIDTH])
      $fatal(1, "FAIL port verdict: a short frame is locked");
  end
`else
  assign {present[VERDICT], valid[VERDICT], done[VERDICT]} = 3'b001;
`endif

  // A zero takes a lost sample's place, so the set still tells what follows from losing a zero.
  assign unknown = ragged && !is_lost_zero;
`ifdef BLINDRX_FRAME_MARKER
  always @(posedge clk) begin
    if (!rst && m_bits_tvalid && m_bits_tuser !== (ragged && in_first[BITS]))
      $fatal(1, "FAIL port bits: tuser is %b; it must be 1 in a short frame, and only there", m_bits_tuser);
  end
`endif

  assign is_reset = reset_edges >= reset_cycles;
  wire frame_ends = m_bits_tvalid && m_bits_tready && m_bits_tlast;

  always @(posedge clk) begin
    cycle <= cycle + 1;
    reset_edges <= rst ? reset_edges + 1 : 0;
    if (rst || frame_ends) begin
      last_progress <= cycle;
    end else if (cycle - last_progress > PATIENCE + longint'(SAMPLES) * longint'(sample_cycles)) begin
      if (released || !(shy || |shut)) $fatal(1, "FAIL time-out at cycle %0d", cycle);
      released <= 1'b1;
      last_progress <= cycle;
    end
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
`ifdef BLINDRX_LOCK
    wrong += is_wrong_width("m_verdict_tdata", $bits(u_receiver.m_verdict_tdata), $bits(m_verdict_tdata));
`endif
    wrong += is_wrong_width("m_phase_tdata", $bits(u_receiver.m_phase_tdata), $bits(m_phase_tdata));
    wrong += is_wrong_width("m_channel_tdata", $bits(u_receiver.m_channel_tdata), $bits(m_channel_tdata));
    wrong += is_wrong_width("m_bits_tdata", $bits(u_receiver.m_bits_tdata), $bits(m_bits_tdata));
    if (wrong > 0) $fatal(1, "FAIL broken rule: a port must be exactly as wide as its word");
  endtask

  // Entered at time 0 or on a falling edge, and left on a falling edge.
  task automatic reset(int extra_cycles);
    rst = 1'b1;
    repeat (reset_cycles + extra_cycles) @(posedge clk);
    @(negedge clk) rst = 1'b0;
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
