// The random bench's stimulus, and what its sources and sinks share.
package blindrx_random_pkg;
  import blindrx_dpi_pkg::*;

  blindrx_scoreboard scoreboard;
  longint runs;
  longint words_left = 0, words_sent = 0, full_scale_words = 0;

  function automatic void begin_test(string config_file, string block_name, longint words);
    longint words_in_a_run = 0;
    scoreboard = new(config_file, block_name);
    foreach (scoreboard.ports[name]) begin
      if (scoreboard.ports[name].is_input) words_in_a_run += longint'(scoreboard.ports[name].run_words);
    end
    runs = (words + words_in_a_run - 1) / words_in_a_run;
    words_left = runs * words_in_a_run;
  endfunction

  // Uniform words alone would saturate everything and tie nothing, so each packet has a style.
  typedef enum {UNIFORM, FULL_SCALE, SCALED, TINY, MIXED} style_e;
  // Weighted by repeating, which needs no constraint solver.
  localparam style_e STYLES[11] = '{
    UNIFORM, UNIFORM, FULL_SCALE, FULL_SCALE, SCALED, SCALED, SCALED, SCALED, TINY, MIXED, MIXED
  };

  class stimulus;
    protected blindrx_port port;
    protected style_e style;
    // For SCALED: how many top bits only repeat the sign.
    protected int headroom;
    protected int place = 0;

    function new(blindrx_port described);
      port = described;
    endfunction

    function word_t next();
      values_t values = '{default: 0};
      bit is_full_scale = 1'b0;
      if (place == 0) choose_style();
      place = (place + 1) % port.packet_words;
      for (int i = 0; i < port.fields; i++) begin
        longint most = (longint'(1) << (port.field_width[i] - 1)) - 1;
        values[i] = port.field_is_signed[i] ? signed_field(port.field_width[i], most) : longint'($urandom);
        is_full_scale |= port.field_is_signed[i] && (values[i] == most || values[i] == -most - 1);
      end
      full_scale_words += longint'(is_full_scale);
      return port.pack(values);
    endfunction

    protected function void choose_style();
      style = STYLES[$urandom_range(0, $size(STYLES) - 1)];
      headroom = $urandom_range(1, 6);
    endfunction

    protected function longint signed_field(int width, longint most);
      longint uniform = longint'({$urandom, $urandom}) >>> (64 - width);
      longint full_scale = $urandom_range(0, 1) == 1 ? most : -most - 1;
      longint tiny = longint'($urandom_range(0, 2)) - 1;
      int pick = $urandom_range(0, 7);
      case (style)
        UNIFORM: return uniform;
        FULL_SCALE: return full_scale;
        SCALED: return uniform >>> headroom;
        TINY: return tiny;
        default: return pick == 0 ? full_scale : pick == 1 ? tiny : uniform >>> $urandom_range(0, width - 1);
      endcase
    endfunction
  endclass
endpackage
