/* replay SET BLOCK: runs one block on a vector set's inputs, and compares its outputs with the set's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "blindrx.h"

enum { MAX_FIELDS = 8 };

static void require(int32_t status) {
  if (status != BLINDRX_OK) {
    printf("error %d: %s\n", (int)status, blindrx_last_error());
    exit(2);
  }
}

/* Bit `place` of a hex word, counted from the bottom. */
static int bit_of(const char *digits, int place) {
  char digit = digits[strlen(digits) - 1 - place / 4];
  return (digit <= '9' ? digit - '0' : digit - 'a' + 10) >> place % 4 & 1;
}

static void unpack(const blindrx_block *block, const char *port, int fields, const char *digits, int64_t *values) {
  int below = 0;
  for (int i = fields - 1; i >= 0; i--) {
    const char *name;
    int32_t width, frac_bits, is_signed;
    require(blindrx_block_field_info(block, port, i, &name, &width, &frac_bits, &is_signed));
    values[i] = is_signed ? -bit_of(digits, below + width - 1) : 0;
    for (int place = below + width - 1; place >= below; place--) values[i] = 2 * values[i] + bit_of(digits, place);
    below += width;
  }
}

/* Writes every input's words, or compares every output's. Gives the number of words. */
static long play(blindrx_block *block, char **argv, int wants_inputs) {
  int32_t ports;
  long words = 0;
  require(blindrx_block_port_count(block, &ports));
  for (int32_t index = 0; index < ports; index++) {
    const char *port;
    int32_t is_input, fields, packet_words, run_words;
    require(blindrx_block_port_name(block, index, &port));
    require(blindrx_block_port_info(block, port, &is_input, &fields, &packet_words, &run_words));
    if (is_input != wants_inputs) continue;

    char path[4096], line[1024];
    snprintf(path, sizeof path, "%s/%s.%s.hex", argv[1], argv[2], port);
    FILE *file = fopen(path, "r");
    if (!file || !fgets(line, sizeof line, file)) exit(2);
    for (; fscanf(file, "%1000s", line) == 1; words++) {
      int64_t stored[MAX_FIELDS], computed[MAX_FIELDS];
      unpack(block, port, fields, line, stored);
      require(is_input ? blindrx_block_write(block, port, stored, fields) : blindrx_block_read(block, port, computed, fields));
      if (!is_input && memcmp(stored, computed, fields * sizeof *stored) != 0) {
        printf("%s differs at %s\n", path, line);
        exit(1);
      }
    }
    fclose(file);
    int64_t left;
    require(blindrx_block_waiting(block, port, &left));
    if (!is_input && left > 0) exit(1);
  }
  return words;
}

int main(int argc, char **argv) {
  char manifest[4096];
  blindrx_config *config;
  blindrx_block *block;
  if (argc < 3) return 2;
  snprintf(manifest, sizeof manifest, "%s/manifest.json", argv[1]);
  require(blindrx_config_from_file(manifest, &config));
  require(blindrx_block_new(config, argv[2], &block));
  play(block, argv, 1);
  require(argc == 4 ? blindrx_block_advance(block) : blindrx_block_run(block));
  printf("%ld words equal\n", play(block, argv, 0));
  blindrx_block_free(block);
  blindrx_config_free(config);
  return 0;
}
