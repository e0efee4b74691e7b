// Plays a vector set's words for one block into the scoreboard, in place of any RTL.
// +vectors=DIR +block=NAME; +spoil=N turns a bit of output word N, and +drop leaves out the last.
module replay_tb;
  import blindrx_dpi_pkg::*;

  initial begin
    string folder, block_name, header;
    blindrx_scoreboard scoreboard;
    automatic int spoilt = -1, outputs = 0;
    void'($value$plusargs("vectors=%s", folder));
    void'($value$plusargs("block=%s", block_name));
    void'($value$plusargs("spoil=%d", spoilt));
    scoreboard = new({folder, "/manifest.json"}, block_name);
    foreach (scoreboard.ports[name]) begin
      word_t word, words[$];
      int file;
      words.delete();
      file = $fopen({folder, "/", block_name, ".", name, ".hex"}, "r");
      void'($fgets(header, file));
      while ($fscanf(file, "%h", word) == 1) words.push_back(word);
      $fclose(file);
      if (!scoreboard.ports[name].is_input && $test$plusargs("drop")) void'(words.pop_back());
      foreach (words[i]) begin
        if (scoreboard.ports[name].is_input) scoreboard.put(name, words[i]);
        else begin
          scoreboard.check(name, words[i] ^ word_t'(outputs == spoilt));
          outputs++;
        end
      end
    end
    $display("%s after %0d words", scoreboard.finish() ? "PASS" : "FAIL", outputs);
    $finish;
  end
endmodule
