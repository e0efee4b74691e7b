// Drives one block of the reference RTL with constrained-random words and stalls, under the scoreboard.
//
//   +config=FILE  the config, or the manifest of the set whose package was compiled
//   +block=NAME   which block
//   +words=N      at least this many input words; 100000 by default

module blindrx_random_tb;
  import blindrx_bench_sizes_pkg::TIMEOUT_CYCLES;
  import blindrx_random_pkg::*;

  localparam int POLL_CYCLES = 1000;

  logic tick = 0, rst = 1;
  string block_name;
  always #5 tick = !tick;

  // scripts/dpi-test writes this module from the model's ports. Only the chosen block's clock runs.
  blindrx_random_blocks u_blocks (.tick, .rst, .chosen(block_name));

  initial begin
    string config_file;
    automatic longint words = 100000;
    if ($value$plusargs("config=%s", config_file) == 0 || $value$plusargs("block=%s", block_name) == 0) begin
      $fatal(1, "give +config=FILE and +block=NAME");
    end
    void'($value$plusargs("words=%d", words));
    begin_test(config_file, block_name, words);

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
    while (scoreboard.errors == 0 && silent_cycles < TIMEOUT_CYCLES && !(words_left == 0 && scoreboard.is_idle())) begin
      longint earlier = words_sent + scoreboard.checked;
      #(10 * POLL_CYCLES);
      silent_cycles = words_sent + scoreboard.checked == earlier ? silent_cycles + longint'(POLL_CYCLES) : 0;
    end
  endtask
endmodule
