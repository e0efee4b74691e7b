/* Gives the BCJR one packet of LLRs, and prints the bits that it decodes. docs/api.md says how to build it. */
#include <stdio.h>
#include <stdlib.h>

#include "blindrx.h"

enum { STEPS = 16, PAYLOAD_BITS = 14 };

static void require(int32_t status) {
  if (status != BLINDRX_OK) {
    fprintf(stderr, "error %d: %s\n", (int)status, blindrx_last_error());
    exit(1);
  }
}

int main(void) {
  blindrx_config *config;
  blindrx_block *bcjr;
  require(blindrx_config_from_json("{}", &config));
  require(blindrx_config_set(config, "link.subcarriers=16; link.symbols=1"));
  require(blindrx_block_new(config, "bcjr", &bcjr));
  blindrx_config_free(config);

  /* The codeword of 1011 and zeros, with its third bit wrong. A negative LLR is a one. */
  const char *received = "11110010101100000000000000000000";
  int64_t llrs[2 * STEPS];
  for (int k = 0; k < 2 * STEPS; k++) llrs[k] = received[k] == '1' ? -20 : 20;
  require(blindrx_block_write(bcjr, "llr", llrs, 2 * STEPS));
  require(blindrx_block_run(bcjr));

  int64_t bits[PAYLOAD_BITS];
  require(blindrx_block_read(bcjr, "bits", bits, PAYLOAD_BITS));
  for (int k = 0; k < PAYLOAD_BITS; k++) printf("%d", (int)bits[k]);
  printf("\n");

  blindrx_block_free(bcjr);
  return 0;
}
