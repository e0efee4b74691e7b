// Drives one block of the reference RTL with constrained-random words and stalls, under the scoreboard.
//
//   +config=FILE  the config, or the manifest of the set whose package was compiled
//   +block=NAME   which block
//   +words=N      at least this many input words; 100000 by default

`define SOURCE(port, width) \
  logic [width-1:0] s_``port``_tdata; \
  logic s_``port``_tvalid, s_``port``_tready; \
  blindrx_random_source #(.PORT(`"port`"), .WIDTH(width)) u_``port ( \
      .clk, .rst, .tdata(s_``port``_tdata), .tvalid(s_``port``_tvalid), .tready(s_``port``_tready));

`define SINK(port, width) \
  logic [width-1:0] m_``port``_tdata; \
  logic m_``port``_tlast, m_``port``_tvalid, m_``port``_tready; \
  blindrx_random_sink #(.PORT(`"port`"), .WIDTH(width)) u_``port ( \
      .clk, .rst, .tdata(m_``port``_tdata), .tlast(m_``port``_tlast), .tvalid(m_``port``_tvalid), \
      .tready(m_``port``_tready));

module blindrx_random_tb;
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_random_pkg::*;

  localparam int ADC_WORD = 2 * ADC_WIDTH;
  localparam int SPECTRUM_WORD = 2 * SPECTRUM_WIDTH;
  localparam int CUT_WORD = $bits(subcarrier_t);
  localparam int SENT_WORD = CELL_BITS * LLR_WIDTH;
  localparam int CHANNEL_WORD = 2 * CHANNEL_WIDTH;
  localparam int LLR_WORD = 2 * LLR_WIDTH;
  localparam int EXTRINSIC_WORD = 2 * EXTRINSIC_WIDTH;
  localparam int BLOCKS = 10;
  localparam string BLOCK_NAMES[BLOCKS] = '{
    "demod", "estimator", "demapper", "deinterleaver", "phase_select", "bcjr", "interleaver", "receiver", "level", "lock"
  };
  // Several times what a frame takes at one cell or one tap a cycle.
  localparam int ITERATIONS = INITIAL_ITERATIONS + TURBO_ITERATIONS * EM_PER_TURBO + WALK_COUNT + 20;
  localparam longint PATIENCE = 4 * longint'(ITERATIONS) * SUBCARRIERS * (longint'(SYMBOLS) + 2 * TAPS) + 10000
      + longint'(SEGMENT_COUNT) ** 2 * HYPOTHESES * (longint'(STEPS) + 100);
  localparam int POLL_CYCLES = 1000;

  logic tick = 0, rst = 1;
  // Only the chosen block's clock runs.
  logic [BLOCKS-1:0] chosen = '0;
  always #5 tick = !tick;

  initial begin
    string config_file, block_name;
    automatic longint words = 100000;
    if ($value$plusargs("config=%s", config_file) == 0 || $value$plusargs("block=%s", block_name) == 0) begin
      $fatal(1, "give +config=FILE and +block=NAME");
    end
    void'($value$plusargs("words=%d", words));
    begin_test(config_file, block_name, words);
    foreach (BLOCK_NAMES[i]) chosen[i] = BLOCK_NAMES[i] == block_name;

    repeat (4) @(negedge tick);
    rst = 0;
    wait_for_the_end();
    // A word too many would come now.
    #(10 * POLL_CYCLES);
    if (!scoreboard.finish()) $fatal(1, "FAIL %s: %0d error(s)", block_name, scoreboard.errors);
    if (words_left > 0) $fatal(1, "FAIL %s: it stopped taking words", block_name);
    $display("PASS %s: %0d words in, of which %0d at full scale; %0d words out equal the model", block_name,
             words_sent, full_scale_words, scoreboard.checked);
    $finish;
  end

  task automatic wait_for_the_end();
    longint silent_cycles = 0;
    while (scoreboard.errors == 0 && silent_cycles < PATIENCE && !(words_left == 0 && scoreboard.is_idle())) begin
      longint earlier = words_sent + scoreboard.checked;
      #(10 * POLL_CYCLES);
      silent_cycles = words_sent + scoreboard.checked == earlier ? silent_cycles + longint'(POLL_CYCLES) : 0;
    end
  endtask

  if (1) begin : g_demod
    wire clk = tick && chosen[0];
    `SOURCE(adc, ADC_WORD)
    `SINK(spectrum, 2 * BIN_BITS)
    blindrx_demod u_block (.*);
  end

  if (1) begin : g_estimator
    wire clk = tick && chosen[1];
    `SOURCE(spectrum, SPECTRUM_WORD)
    `SOURCE(inv_noise, INV_NOISE_WIDTH)
    `SOURCE(phase, PHASE_WORD)
    `SOURCE(prior, PRIOR_WORD)
`ifdef BLINDRX_SEGMENT_PORTS
    `SOURCE(turns, CELL_BITS)
    `SINK(cuts, CUT_WORD)
`endif
    `SINK(symbol, SYMBOL_WORD)
    `SINK(channel, CHANNEL_WORD)
    blindrx_estimator u_block (.*);
  end

  if (1) begin : g_demapper
    wire clk = tick && chosen[2];
    `SOURCE(symbol, SYMBOL_WORD)
`ifdef BLINDRX_PRIOR_PORT
    `SOURCE(prior, PRIOR_WORD)
`endif
    `SINK(llr, SENT_WORD)
    blindrx_demapper u_block (.*);
  end

  if (1) begin : g_deinterleaver
    wire clk = tick && chosen[3];
    `SOURCE(sent, SENT_WORD)
    `SINK(coded, LLR_WORD)
    blindrx_deinterleaver u_block (.*);
  end

  if (1) begin : g_phase_select
    wire clk = tick && chosen[4];
    `SOURCE(llr, LLR_WORD)
`ifdef BLINDRX_SEGMENT_PORTS
    `SOURCE(cuts, CUT_WORD)
    `SINK(turns, CELL_BITS)
`endif
    `SINK(evidence, EVIDENCE_WIDTH)
    `SINK(phase, PHASE_WORD)
    blindrx_phase_select u_block (.*);
  end

  if (1) begin : g_bcjr
    wire clk = tick && chosen[5];
    `SOURCE(llr, LLR_WORD)
    `SINK(extrinsic, EXTRINSIC_WORD)
    `SINK(bits, 1)
    blindrx_bcjr u_block (.*);
  end

  if (1) begin : g_interleaver
    wire clk = tick && chosen[6];
    `SOURCE(coded, EXTRINSIC_WORD)
    `SINK(sent, PRIOR_WORD)
    blindrx_interleaver u_block (.*);
  end

  if (1) begin : g_receiver
    wire clk = tick && chosen[7];
    `SOURCE(adc, ADC_WORD)
`ifdef BLINDRX_LEVEL
    `SINK(level, GAIN_WIDTH + INV_NOISE_WIDTH)
`else
    `SOURCE(inv_noise, INV_NOISE_WIDTH)
`endif
`ifdef BLINDRX_LOCK
    `SINK(verdict, 1 + SCORE_WIDTH)
`endif
`ifdef BLINDRX_FRAME_MARKER
    int sample = 0;
    logic s_adc_tuser, m_bits_tuser;
    always @(posedge clk) if (!rst && s_adc_tvalid && s_adc_tready) sample <= (sample + 1) % (SYMBOLS * (SUBCARRIERS + PREFIX));
    assign s_adc_tuser = sample == 0;
`endif
    `SINK(phase, PHASE_WORD)
    `SINK(channel, CHANNEL_WORD)
    `SINK(bits, 1)
    blindrx_receiver u_block (.*);
  end

`ifdef BLINDRX_LEVEL
  if (1) begin : g_level
    wire clk = tick && chosen[8];
    `SOURCE(bins, 2 * BIN_WIDTH)
    `SINK(level, GAIN_WIDTH + INV_NOISE_WIDTH)
    `SINK(spectrum, SPECTRUM_WORD)
    blindrx_level u_block (.*);
  end
`endif

`ifdef BLINDRX_LOCK
  if (1) begin : g_lock
    wire clk = tick && chosen[9];
    `SOURCE(llr, LLR_WORD)
    `SOURCE(phase, PHASE_WORD)
    `SINK(verdict, 1 + SCORE_WIDTH)
    blindrx_lock u_block (.*);
  end
`endif
endmodule

`undef SOURCE
`undef SINK
