// One port of a block, as the model describes it.
class blindrx_port;
  string name;
  bit is_input;
  int width = 0;
  int fields;
  int packet_words;
  int run_words;
  string field_name[MAX_FIELDS];
  int field_width[MAX_FIELDS];
  bit field_is_signed[MAX_FIELDS];

  function new(chandle block, string port);
    int direction, unused_frac_bits, is_signed;
    name = port;
    blindrx_require(blindrx_block_port_info(block, port, direction, fields, packet_words, run_words));
    is_input = direction != 0;
    for (int i = 0; i < fields; i++) begin
      blindrx_require(
          blindrx_block_field_info(block, port, i, field_name[i], field_width[i], unused_frac_bits, is_signed));
      field_is_signed[i] = is_signed != 0;
      width += field_width[i];
    end
  endfunction

  function word_t pack(values_t values);
    word_t word = '0;
    for (int i = 0; i < fields; i++) begin
      word_t mask = (word_t'(1) << field_width[i]) - 1;
      word = word << field_width[i] | word_t'(values[i]) & mask;
    end
    return word;
  endfunction

  function values_t unpack(word_t word);
    values_t values = '{default: 0};
    for (int i = fields - 1; i >= 0; i--) begin
      int spare = 64 - field_width[i];
      longint on_top = word[63:0] << spare;
      values[i] = field_is_signed[i] ? on_top >>> spare : on_top >> spare;
      word >>= field_width[i];
    end
    return values;
  endfunction

  function string describe(word_t word);
    values_t values = unpack(word);
    string text = $sformatf("%0h ", word);
    for (int i = 0; i < fields; i++) text = $sformatf("%s %s=%0d", text, field_name[i], values[i]);
    return text;
  endfunction
endclass
