// Holds a block's outputs to the model's, for whatever words the block is given.
//
// Call put for each word that the block accepts, check for each that it sends, and finish at the end.
// The model answers once it has a whole run, so a word that comes out earlier waits here until then.
class blindrx_scoreboard;
  string block_name;
  blindrx_port ports[string];
  longint checked = 0;
  longint errors = 0;
  int most_reports = 5;

  protected chandle block;
  protected word_t waiting[string][$];
  protected longint compared[string];

  // config_file may be a vector set's manifest.json.
  function new(string config_file, string name);
    chandle cfg;
    int count;
    block_name = name;
    blindrx_require(blindrx_config_from_file(config_file, cfg));
    blindrx_require(blindrx_block_new(cfg, name, block));
    blindrx_config_free(cfg);
    blindrx_require(blindrx_block_port_count(block, count));
    for (int i = 0; i < count; i++) begin
      string port_name;
      blindrx_port described;
      blindrx_require(blindrx_block_port_name(block, i, port_name));
      described = new(block, port_name);
      ports[port_name] = described;
      compared[port_name] = 0;
    end
  endfunction

  function void put(string port_name, word_t word);
    blindrx_port port = find(port_name, 1'b1);
    if ($isunknown(word) || word >> port.width != 0) begin
      $fatal(1, "blindrx: %0h is not a %0d-bit word of %s.%s", word, port.width, block_name, port_name);
    end
    blindrx_require(blindrx_block_write(block, port_name, port.unpack(word), longint'(port.fields)));
    blindrx_require(blindrx_block_advance(block));
    foreach (ports[name]) if (!ports[name].is_input) compare(ports[name]);
  endfunction

  function void check(string port_name, word_t word);
    blindrx_port port = find(port_name, 1'b0);
    waiting[port_name].push_back(word);
    compare(port);
  endfunction

  // Forgets every word that is on its way. Call it when the block is reset.
  function void reset();
    blindrx_require(blindrx_block_reset(block));
    waiting.delete();
  endfunction

  // Whether every word that was put has had its answer, and nothing more has come.
  function bit is_idle();
    foreach (ports[name]) if (words_in_model(ports[name]) > 0 || waiting[name].size() > 0) return 1'b0;
    return 1'b1;
  endfunction

  // Whether the block passed: some words were compared, all were equal, and none is left over.
  // Frees the model, so it is the last call.
  function bit finish();
    foreach (ports[name]) begin
      longint left = words_in_model(ports[name]);
      string fault = ports[name].is_input ? "are only part of a run" : "never came";
      if (left > 0) complain($sformatf("%s: %0d word(s) %s", name, left, fault));
      if (waiting[name].size() > 0) complain($sformatf("%s: %0d word(s) too many", name, waiting[name].size()));
    end
    if (checked == 0) complain("outputs: no word was compared");
    blindrx_block_free(block);
    block = null;
    return errors == 0;
  endfunction

  protected function blindrx_port find(string port_name, bit is_input);
    if (ports.exists(port_name) == 0 || ports[port_name].is_input != is_input) begin
      $fatal(1, "blindrx: %s has no %s called %s", block_name, is_input ? "input" : "output", port_name);
    end
    return ports[port_name];
  endfunction

  protected function longint words_in_model(blindrx_port port);
    longint values;
    blindrx_require(blindrx_block_waiting(block, port.name, values));
    return values / longint'(port.fields);
  endfunction

  protected function void compare(blindrx_port port);
    if (waiting[port.name].size() == 0) return;
    for (longint left = words_in_model(port); left > 0 && waiting[port.name].size() > 0; left--) begin
      values_t values;
      word_t actual = waiting[port.name].pop_front();
      blindrx_require(blindrx_block_read(block, port.name, values, longint'(port.fields)));
      if (actual !== port.pack(values)) begin
        complain($sformatf("%s, word %0d:\n  expected %s\n  actual   %s", port.name, compared[port.name],
                           port.describe(port.pack(values)), port.describe(actual)));
      end
      compared[port.name]++;
      checked++;
    end
  endfunction

  protected function void complain(string text);
    if (errors < longint'(most_reports)) $display("MISMATCH %s.%s", block_name, text);
    errors++;
  endfunction
endclass
