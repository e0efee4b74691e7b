// Checks the whole modem against a stream's vectors, at the pace of a free-running ADC and DAC.
// Before that, it floods the modem to check `overrun`, and resets it in the middle of its work.
//
//   +vectors=DIR      the files of the transmitter, the synchroniser and the receiver; by default, this folder
//   +sample_cycles=N  a sample every N cycles; by default, the macro BLINDRX_SAMPLE_CYCLES
//   +stall=PERCENT    how often the bytes wait, on both sides
//
// With the macro BLINDRX_LIVE_CHANNEL, the ADC's words are what the model's channel makes of the RTL's own DAC words.
// That needs the DPI-C package, +config=FILE, +seed=S and +snr_millidb=N.
// verilator lint_off WIDTH
module blindrx_modem_tb;
  import blindrx_pkg::*;
  import blindrx_sync_pkg::FRAME_SAMPLES;
  import blindrx_sync_pkg::GUESS_WIDTH;

  typedef logic [127:0] word_t;
  typedef word_t words_t[$];

  logic clk = 0, rst = 1, is_checking = 0;
  always #5 clk = !clk;

  logic [7:0] s_bytes_tdata, m_bytes_tdata;
  logic [2*DAC_WIDTH-1:0] m_dac_tdata;
  logic [2*ADC_WIDTH-1:0] s_adc_tdata;
  logic [GUESS_WIDTH:0] report;
  logic s_bytes_tvalid = 0, s_bytes_tready, m_dac_tlast, m_dac_tvalid, m_dac_tready = 0, s_adc_tvalid = 0;
  logic m_bytes_tlast, m_bytes_tvalid, m_bytes_tready = 0, overrun, clear_overrun = 0, report_valid;

  blindrx_modem u_modem (.*);

  // What is still to be sent, and to come.
  words_t sent_bytes, dac, adc, reports, good_bytes;
  string folder = ".", flood_result = "A flood lost no sample, so overrun is unchecked";
  int sample_cycles = `BLINDRX_SAMPLE_CYCLES, stall = 30, packets_sent, guesses;
  longint cycle = 0, last_progress = 0, dac_words = 0, adc_words = 0, bytes = 0;

  function automatic void fail(string message);
    if (is_checking) $display("FAIL blindrx_modem: %s, at cycle %0d", message, cycle);
    else $display("FAIL blindrx_modem: %s", message);
    $fatal(1);
  endfunction

  function automatic words_t read(string port);
    words_t words;
    word_t word;
    string header, path = {folder, "/", port, ".hex"};
    int file = $fopen(path, "r");
    if (file == 0) fail({"cannot read ", path});
    void'($fgets(header, file));
    while ($fscanf(file, "%h", word) == 1) words.push_back(word);
    $fclose(file);
    return words;
  endfunction

  function automatic void load();
    words_t verdicts = read("receiver.verdict"), all_bytes = read("receiver.bytes");
    sent_bytes = read("transmitter.bytes");
    dac = read("transmitter.dac");
    adc = read("synchroniser.adc");
    reports = read("synchroniser.guess");
    packets_sent = sent_bytes.size() / PACKET_BYTES;
    guesses = reports.size();
    if (guesses == 0 || verdicts.size() != guesses) fail("these files are not of one stream with a frame in it");
    foreach (verdicts[guess]) begin
      bit crc_ok = verdicts[guess][blindrx_design_pkg::PACKET_VERDICT_WORD-1];
      reports[guess] |= word_t'(crc_ok) << GUESS_WIDTH;
      for (int place = 0; crc_ok && place < PACKET_BYTES; place++) good_bytes.push_back(all_bytes[guess*PACKET_BYTES+place]);
    end
  endfunction

  function automatic void expect_word(string port, ref words_t expected, input word_t actual, longint place);
    if (expected.size() == 0) fail({port, " has a word too many"});
    else if (expected[0] !== actual) fail($sformatf("%s, word %0d: expected %0h, but got %0h", port, place, expected[0], actual));
    void'(expected.pop_front());
    last_progress = cycle;
  endfunction

`ifdef BLINDRX_LIVE_CHANNEL
  import blindrx_dpi_pkg::*;

  chandle channel;

  function automatic void open_channel();
    chandle cfg;
    string path;
    longint seed;
    int snr;
    if (!$value$plusargs("config=%s", path) || !$value$plusargs("seed=%d", seed) || !$value$plusargs("snr_millidb=%d", snr)) begin
      fail("give +config=FILE, +seed=S and +snr_millidb=N");
    end
    blindrx_require(blindrx_config_from_file(path, cfg));
    blindrx_require(blindrx_channel_new(cfg, seed, snr, packets_sent, channel));
  endfunction

  function automatic void to_the_air();
    values_t parts = '{default: 0};
    parts[0] = signed'(m_dac_tdata[DAC_WIDTH+:DAC_WIDTH]);
    parts[1] = signed'(m_dac_tdata[0+:DAC_WIDTH]);
    blindrx_require(blindrx_channel_write(channel, parts, 2));
  endfunction

  // The channel answers a frame at a time, so the ADC begins after the first.
  function automatic bit from_the_air(output word_t word);
    values_t parts;
    longint waiting;
    blindrx_require(blindrx_channel_waiting(channel, waiting));
    if (waiting == 0) return 0;
    blindrx_require(blindrx_channel_read(channel, parts, 2));
    word = {ADC_WIDTH'(parts[0]), ADC_WIDTH'(parts[1])};
    return 1;
  endfunction
`else
  function automatic void open_channel();
  endfunction

  function automatic void to_the_air();
  endfunction

  function automatic bit from_the_air(output word_t word);
    word = adc[0];
    return 1;
  endfunction
`endif

  // A sample comes in every cycle, and no packet is read. A stream without a good packet may still not overrun.
  task automatic flood();
    localparam int MOST_SAMPLES = 4 * SYNC_BUFFER + 16 * FRAME_SAMPLES;
    bit is_lost = 0;
    {s_adc_tvalid, s_bytes_tvalid, s_bytes_tdata, m_dac_tready} = '1;
    for (int place = 0; place < MOST_SAMPLES && !is_lost; place++) begin
      s_adc_tdata = adc[place%adc.size()];
      @(negedge clk) is_lost = u_modem.u_synchroniser.s_adc_tvalid && !u_modem.u_synchroniser.s_adc_tready;
      if (overrun) fail("overrun rose before a sample was lost");
    end
    {s_adc_tvalid, m_dac_tready} = '0;
    if (!is_lost) return;
    repeat (8) @(negedge clk);
    if (!overrun) fail("a sample was lost, but overrun is low");
    clear_overrun = 1;
    @(negedge clk) clear_overrun = 0;
    if (overrun) fail("clear_overrun did not clear it");
    flood_result = "A flood set overrun";
    // The reset must clear it too.
    s_adc_tvalid = 1;
    repeat (8) @(negedge clk);
    s_adc_tvalid = 0;
  endtask

  always @(posedge clk) if (is_checking) begin
    automatic bit is_sample_time = cycle % sample_cycles == 0;
    automatic word_t sample;

    if (!s_bytes_tvalid || s_bytes_tready) begin
      automatic bit sends = sent_bytes.size() > 0 && $urandom_range(99) >= stall;
      s_bytes_tvalid <= sends;
      if (sends) s_bytes_tdata <= sent_bytes.pop_front();
    end

    m_dac_tready <= is_sample_time;
    if (m_dac_tready && m_dac_tvalid) begin
      expect_word("m_dac", dac, m_dac_tdata, dac_words++);
      if (m_dac_tlast != (dac_words % FRAME_SAMPLES == 0)) fail("m_dac_tlast is wrong");
      to_the_air();
    end else if (m_dac_tready && dac_words % FRAME_SAMPLES != 0) begin
      fail("the DAC found no sample in the middle of a frame; raise +sample_cycles");
    end

    s_adc_tvalid <= 1'b0;
    if (is_sample_time && adc.size() > 0) begin
      if (from_the_air(sample)) begin
        expect_word("the channel", adc, sample, adc_words++);
        s_adc_tvalid <= 1'b1;
        s_adc_tdata <= sample;
      end
    end
    if (overrun) fail($sformatf("an overrun near sample %0d; raise +sample_cycles", adc_words));

    m_bytes_tready <= $urandom_range(99) >= stall;
    if (m_bytes_tvalid && m_bytes_tready) begin
      expect_word("m_bytes", good_bytes, m_bytes_tdata, bytes++);
      if (m_bytes_tlast != (bytes % PACKET_BYTES == 0)) fail("m_bytes_tlast is wrong");
    end
    if (report_valid) expect_word("report", reports, report, guesses - reports.size());
    cycle++;
  end

  initial begin
    longint frame_cycles;
    void'($value$plusargs("vectors=%s", folder));
    void'($value$plusargs("sample_cycles=%d", sample_cycles));
    void'($value$plusargs("stall=%d", stall));
    if (sample_cycles < 1 || stall > 90) fail("+sample_cycles must be 1 or more, and +stall at most 90");
    frame_cycles = longint'(FRAME_SAMPLES) * (sample_cycles + `BLINDRX_SAMPLE_CYCLES);
    load();
    open_channel();
    @(negedge clk) rst = 0;
    flood();
    {rst, s_bytes_tvalid} = 2'b10;
    @(negedge clk) {rst, is_checking} = 2'b01;

    // After the last word, it listens for one too many.
    while (cycle - last_progress < (dac.size() + adc.size() + reports.size() + good_bytes.size() > 0 ? 16 : 1) * frame_cycles) begin
      repeat (1000) @(negedge clk);
    end
    if (dac.size() + adc.size() + reports.size() + good_bytes.size() > 0) begin
      fail($sformatf("%0d DAC word(s), %0d report(s) and %0d byte(s) never came", dac.size(), reports.size(), good_bytes.size()));
    end
    $display("PASS blindrx_modem: %0d packet(s) sent, and %0d delivered of %0d guess(es), as in the model; a sample every %0d cycles, with no overrun. %s",
             packets_sent, bytes / PACKET_BYTES, guesses, sample_cycles, flood_result);
    $finish;
  end
endmodule
// verilator lint_on WIDTH
