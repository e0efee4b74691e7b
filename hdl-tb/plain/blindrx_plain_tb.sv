// Checks blindrx_receiver against a vector set, with nothing but $readmemh. Compile it after the
// set's blindrx_pkg.sv and rtl/files.f, and run it in the set's folder. It ends with PASS or $fatal.
//
//   +vectors=DIR       where the set is
//   +stall=PERCENT     random idle and backpressure
//   +sample_cycles=N   a sample every N cycles, as from an ADC, which must never have to wait

// One port's words. A marker bit, which no word of the file has, shows where the file ended.
module blindrx_plain_words #(
    parameter string NAME  = "",
    parameter int    WIDTH = 1,
    parameter int    COUNT = 1
) (
    input  logic             clk,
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

  always @(posedge clk) if (step) position <= position + 1;
  assign index = position;
  assign word  = words[position][WIDTH-1:0];
endmodule

// Takes one output, and compares it.
module blindrx_plain_sink #(
    parameter string NAME   = "",
    parameter int    WIDTH  = 1,
    parameter int    PACKET = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  int               stall,
    input  logic [WIDTH-1:0] tdata,
    input  logic             tlast,
    input  logic             tvalid,
    output logic             tready,
    output logic             done
);
  localparam int COUNT = blindrx_pkg::FRAMES * PACKET;

  logic [WIDTH-1:0] expected;
  logic step;
  int index;

  assign step = !rst && tvalid && tready;
  assign done = index == COUNT;
  blindrx_plain_words #(.NAME(NAME), .WIDTH(WIDTH), .COUNT(COUNT)) u_words (.clk, .step, .index, .word(expected));

  always @(posedge clk) begin
    tready <= stall == 0 || $urandom_range(99) >= stall;
    if (step && done) $fatal(1, "FAIL port %s: an extra word, %h", NAME, tdata);
    if (step && (tdata !== expected || tlast !== ((index + 1) % PACKET == 0)))
      $fatal(1, "FAIL port %s, frame %0d, index %0d, receiver.%s.hex:%0d: expected %h, actual %h with tlast %b",
             NAME, index / PACKET, index % PACKET, NAME, index + 2, expected, tdata, tlast);
  end
endmodule

module blindrx_plain_tb;
  import blindrx_pkg::*;

  localparam int SAMPLES = SYMBOLS * (SUBCARRIERS + PREFIX);
  localparam int ITERATIONS = INITIAL_ITERATIONS + TURBO_ITERATIONS * EM_PER_TURBO;
  localparam longint PATIENCE =
      100 * longint'(ITERATIONS) * (longint'(SUBCARRIERS) * (longint'(SYMBOLS) + longint'(TAPS)) + 100);

  logic clk = 1'b0, rst = 1'b1;
  logic [2*ADC_WIDTH-1:0] s_adc_tdata;
  logic [INV_NOISE_WIDTH-1:0] s_inv_noise_tdata;
  logic [2:0] m_phase_tdata, done;
  logic [2*CHANNEL_WIDTH-1:0] m_channel_tdata;
  logic [0:0] m_bits_tdata;
  logic s_adc_tvalid = 1'b0, s_adc_tready, s_inv_noise_tvalid, s_inv_noise_tready;
  logic m_phase_tlast, m_phase_tvalid, m_phase_tready, m_channel_tlast, m_channel_tvalid, m_channel_tready;
  logic m_bits_tlast, m_bits_tvalid, m_bits_tready, sampled;
  int stall, sample_cycles, sample, frame;
  longint cycle = 0, frame_end = 0, first_input_end = 0, latency = 0, period = 0;

  always #5 clk = !clk;

  blindrx_receiver u_receiver (.*);

  assign sampled = s_adc_tvalid && s_adc_tready;
  assign s_inv_noise_tvalid = !rst && frame < FRAMES;
  blindrx_plain_words #(.NAME("adc"), .WIDTH(2 * ADC_WIDTH), .COUNT(FRAMES * SAMPLES)) u_adc (
      .clk, .step(sampled), .index(sample), .word(s_adc_tdata)
  );
  blindrx_plain_words #(.NAME("inv_noise"), .WIDTH(INV_NOISE_WIDTH), .COUNT(FRAMES)) u_inv_noise (
      .clk, .step(s_inv_noise_tvalid && s_inv_noise_tready), .index(frame), .word(s_inv_noise_tdata)
  );
  blindrx_plain_sink #(.NAME("phase"), .WIDTH(3)) u_phase (
      .clk, .rst, .stall, .tdata(m_phase_tdata), .tlast(m_phase_tlast), .tvalid(m_phase_tvalid),
      .tready(m_phase_tready),
      .done(done[0])
  );
  blindrx_plain_sink #(.NAME("channel"), .WIDTH(2 * CHANNEL_WIDTH), .PACKET(SUBCARRIERS)) u_channel (
      .clk, .rst, .stall, .tdata(m_channel_tdata), .tlast(m_channel_tlast), .tvalid(m_channel_tvalid),
      .tready(m_channel_tready), .done(done[1])
  );
  blindrx_plain_sink #(.NAME("bits"), .PACKET(PAYLOAD_BITS)) u_bits (
      .clk, .rst, .stall, .tdata(m_bits_tdata), .tlast(m_bits_tlast), .tvalid(m_bits_tvalid), .tready(m_bits_tready),
      .done(done[2])
  );

  always @(posedge clk) begin
    cycle <= cycle + 1;
    rst   <= cycle < 2;
    if (sample_cycles > 1 && s_adc_tvalid && !s_adc_tready) $fatal(1, "FAIL sample %0d had to wait", sample);
    if (sampled || !s_adc_tvalid) begin
      s_adc_tvalid <= cycle > 4 && sample + int'(sampled) < FRAMES * SAMPLES && cycle % longint'(sample_cycles) == 0
          && (stall == 0 || $urandom_range(99) >= stall);
    end
    if (sampled && sample == SAMPLES - 1) first_input_end <= cycle;
    if (!rst && m_bits_tvalid && m_bits_tready && m_bits_tlast) begin
      if (frame_end == 0) latency <= cycle - first_input_end;
      else if (cycle - frame_end > period) period <= cycle - frame_end;
      frame_end <= cycle;
    end
    if (cycle - frame_end > PATIENCE + longint'(SAMPLES) * longint'(sample_cycles))
        $fatal(1, "FAIL time-out at cycle %0d", cycle);
  end

  initial begin
    if (!$value$plusargs("stall=%d", stall)) stall = 0;
    if (!$value$plusargs("sample_cycles=%d", sample_cycles)) sample_cycles = 1;
    if (stall < 0 || stall > 90 || sample_cycles < 1)
        $fatal(1, "FAIL use +stall=0 to 90, and +sample_cycles=1 or more");
    wait (&done);
    // Long enough for a word too many to show.
    repeat (2000) @(posedge clk);
    $display("PASS %0d frames equal the model", FRAMES);
    $display("%0d cycles from the first frame's last sample to its last bit", latency);
    if (FRAMES > 1) $display("%0d cycles a frame at most", period);
    $finish;
  end
endmodule
