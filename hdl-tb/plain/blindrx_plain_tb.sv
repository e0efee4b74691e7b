// Checks blindrx_receiver against a vector set, with nothing but $readmemh. Compile it after the
// set's blindrx_pkg.sv and rtl/files.f, and run it in the set's folder. It ends with PASS or $fatal.
//
//   +vectors=DIR       where the set is
//   +stall=PERCENT     random idle and backpressure
//   +sample_cycles=N   a sample every N cycles, as from an ADC, which must never have to wait
//   +reset_cycles=N    how many cycles of reset the receiver needs; 1 by default
//
// Written by `scripts/maintain plain-bench`. Edit the files named below, and not this one.

// ---- portable/blindrx_bench_sizes_pkg.sv

// The sizes that every bench needs, and the one estimate from which they all take their time-outs. It needs
// only blindrx_pkg, so that it serves a user's own receiver too.

// Stand-ins for the sizes that blindrx_pkg has only for some configs.
package blindrx_plain_bench_absent_pkg;
  localparam int USED_SUBCARRIERS = blindrx_pkg::SUBCARRIERS;
  localparam int WALKS = 0;
  localparam int SEGMENTS = 1;
  localparam int RETRIES = 0;
  localparam int CHECKS = 0;
  localparam int CHECK_WEIGHT = 0;
  localparam int WINDOW_DEPTH = 0;
  localparam int HARDWARE_STATES = 64;
  localparam int HARDWARE_FRAMES = 1;
endpackage

// The config's own sizes hide the stand-ins, as in blindrx_options_pkg.sv.
package blindrx_plain_bench_options_pkg;
`ifdef VERILATOR
  import blindrx_pkg::*;
`endif
  import blindrx_plain_bench_absent_pkg::*;

  typedef enum int {
    KEY_USED_SUBCARRIERS, KEY_WALKS, KEY_SEGMENTS, KEY_RETRIES, KEY_CHECKS, KEY_CHECK_WEIGHT, KEY_WINDOWS, KEY_FRAMES, KEY_STATES
  } key_e;

  function automatic int option(key_e key);
`ifndef VERILATOR
    import blindrx_pkg::*;
`endif
    case (key)
      KEY_USED_SUBCARRIERS: return USED_SUBCARRIERS;
      KEY_WALKS: return WALKS;
      KEY_SEGMENTS: return SEGMENTS;
      KEY_RETRIES: return RETRIES;
      KEY_CHECKS: return CHECKS;
      KEY_CHECK_WEIGHT: return CHECK_WEIGHT;
      KEY_WINDOWS: return WINDOW_DEPTH;
      KEY_FRAMES: return HARDWARE_FRAMES;
      default: return HARDWARE_STATES;
    endcase
  endfunction
endpackage

// `blindrx export` evaluates TIMEOUT_CYCLES from this text, for its benches in Verilog-2001 and VHDL.
// verilator lint_off WIDTH
package blindrx_plain_bench_sizes_pkg;
  import blindrx_pkg::*;
  import blindrx_plain_bench_options_pkg::*;

  localparam int USED = option(KEY_USED_SUBCARRIERS);
  localparam int WALK_COUNT = option(KEY_WALKS);
  localparam int SEGMENT_COUNT = option(KEY_SEGMENTS);
  localparam int AMBIGUITIES = ORDER > 8 ? 4 : ORDER;
  localparam int ATTEMPTS = option(KEY_RETRIES) + 1;
  localparam int CHECK_COUNT = option(KEY_CHECKS);
  localparam int CHECK_BITS = option(KEY_CHECK_WEIGHT);
  localparam int TAKES_GRADIENT_STEPS = option(KEY_WINDOWS) > 0;
  localparam int FRAMES_IN_FLIGHT = option(KEY_FRAMES);
  localparam int STEP_BEATS = (2 ** CODE_MEMORY - 1) / option(KEY_STATES) + 1;

  // Sweeps through the estimator, and passes of a frame's cells through the other blocks, with some to spare.
  localparam longint WALK_SWEEPS = WALK_COUNT == 0 ? 0 : 2 * WALK_COUNT + 12;
  localparam longint SWEEPS = INITIAL_ITERATIONS + TURBO_ITERATIONS * EM_PER_TURBO + WALK_SWEEPS + 5 + 20 * TAKES_GRADIENT_STEPS;
  localparam longint TRIALS = SEGMENT_COUNT == 1 ? 0 : SEGMENT_COUNT * (SEGMENT_COUNT - 1) * AMBIGUITIES ** 2 - AMBIGUITIES;
  localparam longint CELL_STEPS = ORDER == AMBIGUITIES ? 2 : $clog2(ORDER);
  localparam longint PASSES = (60 + 15 * TURBO_ITERATIONS + (CHECK_BITS == 0 ? CELL_STEPS * TRIALS : 0)) * STEP_BEATS;
  // The search on parity checks, and the acquisition's angles.
  localparam longint CHOICES = 2 ** (SEGMENT_COUNT * ($clog2(AMBIGUITIES) - 1));
  localparam longint SCORING = CHECK_BITS == 0 ? 0 : CHECK_COUNT * (CHOICES + CHECK_BITS + 4) + 2 * CHOICES * 2 ** SEGMENT_COUNT;
  localparam longint ANGLES = 200 * SYMBOLS * TAKES_GRADIENT_STEPS;
  // Twice what a design would need for a frame at one cell, tap, butterfly or choice a cycle.
  localparam longint ATTEMPT_CYCLES = SUBCARRIERS * (SWEEPS * (SYMBOLS + 2 * TAPS) + PASSES * SYMBOLS) + 100 * SWEEPS + SCORING;
  // No word leaves during a frame's retries, and the other frames in flight take turns with them.
  localparam longint SILENT_ATTEMPTS = ATTEMPTS == 1 ? 1 : ATTEMPTS * FRAMES_IN_FLIGHT;
  localparam longint TIMEOUT_CYCLES = 2 * (SILENT_ATTEMPTS * ATTEMPT_CYCLES + ANGLES) + 10000;
endpackage
// verilator lint_on WIDTH

// ---- portable/blindrx_bench_control.v

// Clocks a bench, and gives its verdict. The words are played twice, with a reset before each: at full
// rate, and then with stalls. On a pass the clock stops, so that another bench can still go on.
// Like the RTL, the benches set no timescale, since some tools refuse a design in which only some files do.
module blindrx_plain_bench_control #(
    parameter NAME = "",
    parameter integer STREAMS = 1,
    parameter integer WORDS = 0,
    parameter integer RESET_CYCLES = 1,
    parameter integer TIMEOUT_CYCLES = 1000
) (
    output reg clk,
    output wire rst,
    output wire is_reset,  // reset has lasted long enough to have worked
    output reg stalls,
    output reg gave_up,    // each stream that is not done now says so, and fails
    input wire [STREAMS-1:0] moved,
    input wire [STREAMS-1:0] done,
    input wire [STREAMS-1:0] failed
);
  // How long to listen for a word too many.
  localparam [63:0] QUIET_CYCLES = 2000;

  // If the clock's own block cleared this, Verilator 5.020 would take it for a constant there.
  reg passed = 1'b0;
  reg resetting;
  integer reset_edges;
  reg [63:0] silent_cycles;

  // A bench with scenarios of its own ties `done` low, and sets these three as it runs.
  reg restart = 1'b0;
  integer reset_cycles = RESET_CYCLES;
  reg [63:0] timeout_cycles = 64'd1 * TIMEOUT_CYCLES;

  assign rst = resetting || restart;
  assign is_reset = reset_edges >= reset_cycles;

  initial begin
    {clk, resetting, stalls, gave_up} = 4'b0100;
    reset_edges = 0;
    silent_cycles = 0;
    while (!passed) #5 clk = !clk;
  end

  always @(posedge clk) begin
    reset_edges <= rst ? reset_edges + 1 : 0;
    silent_cycles <= rst || (|moved) === 1'b1 ? 0 : silent_cycles + 1;
    if (rst) resetting <= reset_edges + 1 < reset_cycles;

    if (|failed) begin
      $display("FAIL %0s, %0s", NAME, stalls ? "with random stalls" : "without any stalls");
`ifdef __ICARUS__
      $fatal(1);
`else
      $stop;
`endif
      $finish;
    end else if (!rst && &done && silent_cycles >= QUIET_CYCLES) begin
      if (stalls) begin
        $display("PASS %0s: %0d words equal the model", NAME, WORDS);
        passed <= 1'b1;
      end
      {resetting, stalls} <= 2'b11;
    end else if (!rst && !(&done) && silent_cycles >= timeout_cycles) begin
      gave_up <= 1'b1;
    end
  end
endmodule

// ---- portable/blindrx_bench_source.v

// Drives one input from a file.
module blindrx_plain_bench_source #(
    parameter FILE = "",
    parameter integer WIDTH = 1,
    parameter integer COUNT = 1,
    parameter integer STALL_PERCENT = 0,
    parameter integer SEED = 1,
    // The bench loads `words` and sets `count` itself, and no word starts in a cycle with `stalls`.
    parameter STEERED = 1'b0
) (
    input wire clk,
    input wire rst,
    input wire stalls,
    input wire gave_up,
    output wire [WIDTH-1:0] tdata,
    output wire tvalid,
    input wire tready,
    output wire moved,
    output wire done,
    output reg failed
);
  localparam integer LAST = COUNT > 0 ? COUNT - 1 : 0;

  reg offered;
  // A marker bit, which no word of the file has, shows whether the file ended early.
  reg [WIDTH:0] words[0:COUNT];
  reg [31:0] dice;
  integer index, i;
  integer count = COUNT;

  initial begin
    failed = 1'b0;
    if (!STEERED) begin
      for (i = 0; i <= COUNT; i = i + 1) words[i] = {(WIDTH + 1) {1'b1}};
      if (COUNT > 0) $readmemh(FILE, words, 0, LAST);
      failed = COUNT > 0 && words[LAST][WIDTH] !== 1'b0;
    end
    if (failed) $display("FAIL %0s must hold %0d words; run in the export's folder, or set VECTORS", FILE, COUNT);
    dice = SEED * 32'h9e3779b9;
    index = 0;
    offered = 1'b0;
  end

  assign tvalid = offered && !rst;
  // Junk between words shows a block that reads tdata without tvalid.
  assign tdata = tvalid ? words[index][WIDTH-1:0] : ~words[index][WIDTH-1:0];
  assign moved = tvalid && tready === 1'b1;
  assign done = index == count;

  always @(posedge clk) begin
    dice <= dice * 32'd1664525 + 32'd1013904223;
    if (moved) index <= index + 1;
    if (moved || !offered)
      offered <= index + (moved ? 1 : 0) < count && !(stalls && (STEERED || $signed((dice >> 16) % 100) < STALL_PERCENT));
    if (rst) begin
      index <= 0;
      offered <= 1'b0;
    end

    if (gave_up && !done && !failed) begin
      $display("FAIL time-out: the block has not taken word %0d, at %0s:%0d", index, FILE, index + 2);
      failed <= 1'b1;
    end
  end
endmodule

// ---- portable/blindrx_bench_sink.v

// Takes one output, compares it with a file, and holds it to the rules of a stream.
module blindrx_plain_bench_sink #(
    parameter FILE = "",
    parameter integer WIDTH = 1,
    parameter integer COUNT = 1,
    parameter integer STALL_PERCENT = 0,
    parameter integer SEED = 1,
    parameter integer PACKET = 1,
    // The first field is on top, in a word and in these three. A name has 12 characters.
    parameter integer FIELDS = 1,
    parameter [8*FIELDS-1:0] FIELD_WIDTHS = 1,
    parameter [FIELDS-1:0] FIELD_SIGNS = 0,
    parameter [96*FIELDS-1:0] FIELD_NAMES = 0,
    // The bench loads `words`, sets `count` and `unchecked`, and prints `symptom` itself. tready is then !stalls.
    parameter STEERED = 1'b0
) (
    input wire clk,
    input wire rst,
    input wire is_reset,
    input wire stalls,
    input wire gave_up,
    input wire [WIDTH-1:0] tdata,
    input wire tlast,
    input wire tvalid,
    output wire tready,
    output wire moved,
    output wire done,
    output reg failed
);
  localparam integer LAST = COUNT > 0 ? COUNT - 1 : 0;

  reg willing, waiting;
  reg [WIDTH:0] held;
  integer pause;
  // A marker bit, which no word of the file has, shows whether the file ended early.
  reg [WIDTH:0] words[0:COUNT];
  reg [31:0] dice;
  integer index, i;
  // The words that must come, and how many of the first may have any tdata.
  integer count = COUNT, unchecked = 0;
  reg [8*64-1:0] symptom;

  initial begin
    failed = 1'b0;
    if (!STEERED) begin
      for (i = 0; i <= COUNT; i = i + 1) words[i] = {(WIDTH + 1) {1'b1}};
      if (COUNT > 0) $readmemh(FILE, words, 0, LAST);
      failed = COUNT > 0 && words[LAST][WIDTH] !== 1'b0;
    end
    if (failed) $display("FAIL %0s must hold %0d words; run in the export's folder, or set VECTORS", FILE, COUNT);
    dice = SEED * 32'h9e3779b9;
    index = 0;
    pause = 0;
    {willing, waiting} = 2'b00;
  end

  wire [WIDTH-1:0] expected = words[index][WIDTH-1:0];
  wire expected_last = (index + 1) % PACKET == 0;

  // With stalls, a packet's first word is taken only after it has waited, as a sink may insist.
  assign tready = !rst && (STEERED ? !stalls : willing && (!stalls || waiting || index % PACKET != 0));
  assign moved = tvalid === 1'b1 && tready;
  assign done = index == count;

  // Field 0 is the lowest.
  function signed [63:0] field_of(input [WIDTH-1:0] word, input integer field);
    reg [WIDTH+63:0] bits;
    integer lower, spare;
    begin
      bits = {64'd0, word};
      for (lower = 0; lower < field; lower = lower + 1) bits = bits >> FIELD_WIDTHS[8*lower+:8];
      spare = 64 - {24'd0, FIELD_WIDTHS[8*field+:8]};
      field_of = bits[63:0] << spare;
      if (FIELD_SIGNS[field]) field_of = field_of >>> spare;
      else field_of = field_of >> spare;
    end
  endfunction

  task fail(input [8*64-1:0] found);
    begin
      if (!STEERED) begin
        $display("FAIL %0s, at packet %0d, index %0d, time %0d", found, index / PACKET, index % PACKET, $time);
        $display("  file         %0s:%0d", FILE, index + 2);
      end
      symptom <= found;
      failed <= 1'b1;
    end
  endtask

  task show_words;
    integer field;
    begin
      $display("  tdata        expected %h, actual %h", expected, tdata);
      $display("  tlast        expected %b, actual %b", expected_last, tlast);
      for (field = FIELDS - 1; field >= 0; field = field - 1)
        $display("  %s expected %0d, actual %0d", FIELD_NAMES[96*field+:96], field_of(expected, field),
                 field_of(tdata, field));
    end
  endtask

  always @(posedge clk) begin
    dice <= dice * 32'd1664525 + 32'd1013904223;
    // Now and then a long pause fills the block's buffers. One in four outlasts some short frames.
    if (pause > 0) pause <= pause - 1;
    else if (dice[31:23] == 0 && STALL_PERCENT > 0) pause <= dice[22:21] == 0 ? 400 : 80;
    willing <= !stalls || (pause == 0 && $signed((dice >> 8) % 100) >= STALL_PERCENT);
    waiting <= !rst && tvalid && !tready;
    held <= {tlast, tdata};
    if (moved && !done) index <= index + 1;
    if (rst) index <= 0;

    if (!failed) begin
      if (is_reset && tvalid !== 1'b0) fail("broken rule: tvalid must be low in reset");
      else if (!rst && tvalid !== 1'b0 && tvalid !== 1'b1) fail("broken rule: tvalid must be 0 or 1");
      else if (!rst && waiting && {tvalid, tlast, tdata} !== {1'b1, held})
        fail("broken rule: tvalid, tdata and tlast must hold until tready");
      else if (!rst && tvalid && done) fail("extra word");
      else if (moved && ((tdata !== expected && index >= unchecked) || tlast !== expected_last)) begin
        fail("mismatch");
        if (!STEERED) show_words;
      end else if (gave_up && !done) fail("time-out: no word, or tvalid waits for tready");
    end
  end
endmodule

// ---- plain/parts/blindrx_plain_streams.sv

// Loads the words of `u_part`. A marker bit, which no word of the file has, shows where the file ended.
`define BLINDRX_LOAD_WORDS \
  initial begin \
    string folder; \
    if (!$value$plusargs("vectors=%s", folder)) folder = "."; \
    for (int i = 0; i <= COUNT; i++) u_part.words[i] = '1; \
    $readmemh({folder, "/receiver.", NAME, ".hex"}, u_part.words); \
    if (u_part.words[COUNT-1][WIDTH] || !u_part.words[COUNT][WIDTH]) \
      $fatal(1, "FAIL %s/receiver.%s.hex must hold exactly %0d words", folder, NAME, COUNT); \
  end

// Steers a portable source. A word may start in any cycle with `offer`.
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
  localparam int COUNT = blindrx_pkg::FRAMES * PACKET;

  logic [WIDTH-1:0] word;
  logic has_word, is_lost, idles = 1'b0, is_stray = 1'b0;

  blindrx_plain_bench_source #(.WIDTH(WIDTH), .COUNT(COUNT), .STEERED(1'b1)) u_part (
      .clk, .rst, .stalls(idles || !offer), .gave_up(1'b0), .tdata(word), .tvalid(has_word),
      .tready(is_lost || (tready && !is_stray)), .moved(), .done(), .failed()
  );
  `BLINDRX_LOAD_WORDS

  assign index = u_part.index;
  assign is_lost = ragged && has_word && index == PACKET - 1;
  assign tvalid = has_word && !is_lost;
  assign tdata = is_lost || (has_word && is_stray) ? ~word : word;
  // Junk between words shows a block that reads tuser without tvalid.
  assign tuser = !tvalid || (index % PACKET == 0 && !is_stray);

  always @(posedge clk) begin
    idles <= stall > 0 && $urandom_range(99) < stall;
    if (is_lost) is_lost_zero <= word == '0;
    if (tvalid && tready) is_stray <= ragged && !is_stray && index == 2 * PACKET - 1 && frames > 2;
    if (rst) {u_part.count, is_stray, is_lost_zero} <= {frames * PACKET, 2'b00};
  end
endmodule

// Steers a portable sink, and reports what that finds.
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
  localparam int COUNT = blindrx_pkg::FRAMES * PACKET;

  logic willing = 1'b0, moved, failed;

  blindrx_plain_bench_sink #(.WIDTH(WIDTH), .COUNT(COUNT), .PACKET(PACKET), .STEERED(1'b1)) u_part (
      .stalls(!released && (!willing || shut || (shy && !u_part.waiting))), .gave_up(1'b0), .*
  );
  `BLINDRX_LOAD_WORDS

  assign in_first_frame = u_part.index < PACKET;

  // The part's verdict on a word comes a cycle after it, when the part's index may have moved on.
  int index;
  logic was_released = 1'b0;

  function automatic string place();
    return $sformatf("port %s, frame %0d, index %0d", NAME, index / PACKET, index % PACKET);
  endfunction

  always @(posedge clk) begin
    willing <= stall == 0 || $urandom_range(99) >= stall;
    index <= u_part.index;
    was_released <= moved && released;
    u_part.unchecked <= unknown ? PACKET : 0;
    if (rst) u_part.count <= frames * PACKET;

    if (was_released) $fatal(1, "FAIL %s: broken rule: tvalid must not wait for tready", place());
    else if (failed) begin
      case (u_part.symptom)
        "extra word": $fatal(1, "FAIL port %s: an extra word, %h", NAME, u_part.held[WIDTH-1:0]);
        "mismatch":
          $fatal(1, "FAIL %s, receiver.%s.hex:%0d: expected %h, actual %h with tlast %b", place(), NAME, index + 2,
                 u_part.words[index][WIDTH-1:0], u_part.held[WIDTH-1:0], u_part.held[WIDTH]);
        default: $fatal(1, "FAIL %s: %0s", place(), u_part.symptom);
      endcase
    end
  end
endmodule

`undef BLINDRX_LOAD_WORDS

// ---- plain/parts/blindrx_plain_top.sv

// Wires the receiver between sources and sinks, and plays the scenarios.
module blindrx_plain_tb;
  import blindrx_pkg::*;

  localparam int SAMPLES = SYMBOLS * (SUBCARRIERS + PREFIX);
  // A user's receiver may be far slower than ours, and here only the end of a frame counts as progress.
  localparam longint PATIENCE = 50 * blindrx_plain_bench_sizes_pkg::TIMEOUT_CYCLES;
  localparam int PHASE_WIDTH = 1 + $clog2(blindrx_plain_bench_sizes_pkg::AMBIGUITIES);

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

  blindrx_plain_bench_control u_control (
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
  blindrx_plain_sink #(.NAME("channel"), .WIDTH(2 * CHANNEL_WIDTH), .PACKET(blindrx_plain_bench_sizes_pkg::USED)) u_channel (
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
