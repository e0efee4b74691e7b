// The blocks of blindrx from SystemVerilog: the C library's functions, and a scoreboard on top of them.
package blindrx_dpi_pkg;
  localparam int MAX_FIELDS = 8;
  localparam int MAX_WORD_BITS = 256;

  // A word as tdata carries it: in the low bits, with its first field on top.
  typedef logic [MAX_WORD_BITS-1:0] word_t;
  typedef longint values_t[MAX_FIELDS];

  // blindrx.h describes these. Here, write and read move one word at a time.
  import "DPI-C" function string blindrx_last_error();
  import "DPI-C" function int blindrx_config_from_json(input string json, output chandle cfg);
  import "DPI-C" function int blindrx_config_from_file(input string path, output chandle cfg);
  import "DPI-C" function int blindrx_config_from_link(input string name, output chandle cfg);
  import "DPI-C" function int blindrx_config_set(input chandle cfg, input string assignments);
  import "DPI-C" function int blindrx_config_use_preset(input chandle cfg, input string preset);
  import "DPI-C" function void blindrx_config_free(input chandle cfg);
  import "DPI-C" function int blindrx_block_new(input chandle cfg, input string name, output chandle block);
  import "DPI-C" function int blindrx_block_add_probes(input chandle block, input string name);
  import "DPI-C" function void blindrx_block_free(input chandle block);
  import "DPI-C" function int blindrx_block_port_count(input chandle block, output int count);
  import "DPI-C" function int blindrx_block_port_name(input chandle block, input int index, output string name);
  import "DPI-C" function int blindrx_block_port_info(
    input chandle block, input string port,
    output int is_input, output int fields, output int packet_words, output int run_words
  );
  import "DPI-C" function int blindrx_block_field_info(
    input chandle block, input string port, input int index,
    output string name, output int width, output int frac_bits, output int is_signed
  );
  import "DPI-C" function int blindrx_block_write(
    input chandle block, input string port, input values_t values, input longint count
  );
  import "DPI-C" function int blindrx_block_run(input chandle block);
  import "DPI-C" function int blindrx_block_advance(input chandle block);
  import "DPI-C" function int blindrx_block_waiting(input chandle block, input string port, output longint count);
  import "DPI-C" function int blindrx_block_read(
    input chandle block, input string port, output values_t values, input longint count
  );
  import "DPI-C" function int blindrx_block_reset(input chandle block);
  import "DPI-C" function int blindrx_channel_new(
    input chandle cfg, input longint seed, input int snr_millidb, input int frames, output chandle channel
  );
  import "DPI-C" function int blindrx_channel_write(input chandle channel, input values_t values, input longint count);
  import "DPI-C" function int blindrx_channel_waiting(input chandle channel, output longint count);
  import "DPI-C" function int blindrx_channel_read(input chandle channel, output values_t values, input longint count);
  import "DPI-C" function void blindrx_channel_free(input chandle channel);

  // Ends the simulation with the library's message, unless the call succeeded.
  function automatic void blindrx_require(int status);
    if (status != 0) $fatal(1, "blindrx: %s", blindrx_last_error());
  endfunction

  `include "blindrx_port.svh"
  `include "blindrx_scoreboard.svh"
endpackage
