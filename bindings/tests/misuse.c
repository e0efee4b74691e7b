/* Every kind of wrong call must give its code and a message, and leave the block as it was. */
#include <stdio.h>
#include <string.h>

#include "blindrx.h"

static int failures = 0;

static void expect(int line, int32_t status, int32_t code, const char *words) {
  if (status != code || !strstr(blindrx_last_error(), words)) {
    printf("line %d: code %d, \"%s\"\n", line, (int)status, blindrx_last_error());
    failures++;
  }
}

#define WORKS(call) expect(__LINE__, call, BLINDRX_OK, "")
#define IS_NULL(call, name) expect(__LINE__, call, BLINDRX_ERROR_NULL, name)
#define REFUSED(call, words) expect(__LINE__, call, BLINDRX_ERROR_INPUT, words)

int main(void) {
  blindrx_config *config;
  blindrx_block *block;
  const char *name;
  int32_t n;
  int64_t count, values[64] = {0}, too_large[4] = {0, 0, 0, 128};

  IS_NULL(blindrx_config_from_json(NULL, &config), "json");
  IS_NULL(blindrx_config_from_json("{}", NULL), "config");
  IS_NULL(blindrx_config_from_file(NULL, &config), "path");
  REFUSED(blindrx_config_from_json("{", &config), "JSON");
  REFUSED(blindrx_config_from_json("\xff", &config), "UTF-8");
  expect(__LINE__, blindrx_config_from_file("absent.json", &config), BLINDRX_ERROR_FILE, "absent.json");
  WORKS(blindrx_config_from_json("{}", &config));
  IS_NULL(blindrx_config_set(NULL, "link.order=8"), "config");
  IS_NULL(blindrx_config_use_preset(config, NULL), "preset");
  REFUSED(blindrx_config_set(config, "link.ordr=8"), "link.order");
  REFUSED(blindrx_config_from_link("wifi", &config), "packet-64");
  REFUSED(blindrx_config_use_preset(config, "tiny"), "balanced");
  WORKS(blindrx_config_set(config, "link.subcarriers=16; link.symbols=1;"));

  IS_NULL(blindrx_block_new(NULL, "bcjr", &block), "config");
  IS_NULL(blindrx_block_new(config, NULL, &block), "name");
  REFUSED(blindrx_block_new(config, "viterbi", &block), "bcjr");
  WORKS(blindrx_block_new(config, "bcjr", &block));

  IS_NULL(blindrx_block_port_count(block, NULL), "count");
  IS_NULL(blindrx_block_port_info(block, "llr", &n, &n, NULL, &n), "packet_words");
  REFUSED(blindrx_block_port_name(block, -1, &name), "3 ports");
  REFUSED(blindrx_block_field_info(block, "llr", 2, &name, &n, &n, &n), "2 fields");

  IS_NULL(blindrx_block_write(NULL, "llr", values, 2), "block");
  IS_NULL(blindrx_block_write(block, NULL, values, 2), "port");
  IS_NULL(blindrx_block_write(block, "llr", NULL, 2), "values");
  REFUSED(blindrx_block_write(block, "lr", values, 2), "bcjr.llr");
  REFUSED(blindrx_block_write(block, "bits", values, 2), "is an output");
  REFUSED(blindrx_block_write(block, "llr", values, 3), "2 fields");
  REFUSED(blindrx_block_write(block, "llr", values, -2), "count is -2");
  REFUSED(blindrx_block_write(block, "llr", too_large, 4), "word 1: llr1 is 128");
  WORKS(blindrx_block_write(block, "llr", NULL, 0));
  WORKS(blindrx_block_write(block, "llr", values, 34));
  IS_NULL(blindrx_block_run(NULL), "block");
  IS_NULL(blindrx_block_advance(NULL), "block");
  IS_NULL(blindrx_block_reset(NULL), "block");
  REFUSED(blindrx_block_run(block), "17 words; give whole packets of 16");

  WORKS(blindrx_block_advance(block));
  WORKS(blindrx_block_waiting(block, "llr", &count));
  failures += count != 2;
  IS_NULL(blindrx_block_read(block, "bits", NULL, 1), "values");
  REFUSED(blindrx_block_read(block, "llr", values, 2), "is an input");
  REFUSED(blindrx_block_read(block, "bits", values, 15), "14 values wait");
  REFUSED(blindrx_block_read(block, "extrinsic", values, 1), "words of 2");
  WORKS(blindrx_block_read(block, "bits", values, 14));
  WORKS(blindrx_block_reset(block));
  WORKS(blindrx_block_waiting(block, "extrinsic", &count));
  failures += count != 0;

  IS_NULL(blindrx_block_add_probes(block, NULL), "name");
  REFUSED(blindrx_block_add_probes(block, "update"), "bcjr.alpha");
  WORKS(blindrx_block_add_probes(block, "metric"));
  WORKS(blindrx_block_write(block, "llr", values, 32));
  WORKS(blindrx_block_run(block));
  WORKS(blindrx_block_read(block, "bcjr.beta", values, 64));
  /* After the first step back, state 3 cannot reach the end. */
  failures += values[0] != 0 || values[3] != -512;

  blindrx_block_free(block);
  blindrx_config_free(config);
  blindrx_block_free(NULL);
  blindrx_config_free(NULL);
  return failures;
}
