/* The blocks of blindrx, bit for bit. Generated from bindings/c/src; docs/api.md has the manual.
 *
 * Every function that returns int32_t gives BLINDRX_OK or an error code, and blindrx_last_error() then has the message.
 * After an error, nothing has changed. A pointer must be null, which is an error, or valid. One thread at a time may use a handle.
 */

#ifndef BLINDRX_H
#define BLINDRX_H

#include <stdint.h>

/**
 * Success.
 */
#define BLINDRX_OK 0

/**
 * A pointer is null.
 */
#define BLINDRX_ERROR_NULL 1

/**
 * A name, a value or a length is wrong.
 */
#define BLINDRX_ERROR_INPUT 2

/**
 * A file could not be read.
 */
#define BLINDRX_ERROR_FILE 3

/**
 * A bug in blindrx.
 */
#define BLINDRX_ERROR_INTERNAL 4

/**
 * One block of the bit-true receiver, with a queue at each input and output.
 */
typedef struct blindrx_block blindrx_block;

/**
 * The model's channel, with a queue at each end.
 */
typedef struct blindrx_channel blindrx_channel;

/**
 * A valid config.
 */
typedef struct blindrx_config blindrx_config;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes a block: "demod", "estimator", "demapper", "deinterleaver", "phase_select", "bcjr", "interleaver",
 * or the whole "receiver". Some configs also have "level", "lock", "deframer", "transmitter" or "synchroniser".
 * The synchroniser takes any number of words at a time, and keeps its state until a reset.
 */
int32_t blindrx_block_new(const struct blindrx_config *config,
                          const char *name,
                          struct blindrx_block **block);

/**
 * Makes probes readable as outputs, under their full names, from the next run on. `name` is a probe's, such
 * as "estimator.update", a signal's, a block's, or "all".
 */
int32_t blindrx_block_add_probes(struct blindrx_block *block, const char *name);

/**
 * Frees a block, or does nothing with null.
 */
void blindrx_block_free(struct blindrx_block *block);

/**
 * The message of this thread's last error, or an empty string. It stays valid until the next error.
 */
const char *blindrx_last_error(void);

/**
 * Makes the channel of a config with receiver.sync=fixed, for a stream of so many frames. The SNR is in
 * thousandths of a dB. With the same seed, it is the channel of `blindrx transmit --bursts`.
 */
int32_t blindrx_channel_new(const struct blindrx_config *config,
                            int64_t seed,
                            int32_t snr_millidb,
                            int32_t frames,
                            struct blindrx_channel **channel);

/**
 * Sends DAC words, each as its two parts. A frame's ADC words come once all of it has been written.
 */
int32_t blindrx_channel_write(struct blindrx_channel *channel, const int64_t *values, int64_t count);

/**
 * How many values wait to be read, two for each ADC word.
 */
int32_t blindrx_channel_waiting(const struct blindrx_channel *channel, int64_t *count);

/**
 * Takes whole ADC words: exactly `count` values.
 */
int32_t blindrx_channel_read(struct blindrx_channel *channel, int64_t *values, int64_t count);

/**
 * Frees a channel, or does nothing with null.
 */
void blindrx_channel_free(struct blindrx_channel *channel);

/**
 * Makes a config from JSON text. Missing keys take their defaults, so "{}" is the paper's link.
 */
int32_t blindrx_config_from_json(const char *json, struct blindrx_config **config);

/**
 * Makes a config from a JSON file, which may be a vector set's manifest.json.
 */
int32_t blindrx_config_from_file(const char *path, struct blindrx_config **config);

/**
 * Makes the config of a built-in link: "packet-64" or "packet-256".
 */
int32_t blindrx_config_from_link(const char *name, struct blindrx_config **config);

/**
 * Changes keys, all at once: "link.subcarriers=64; formats.llr.width=6".
 */
int32_t blindrx_config_set(struct blindrx_config *config, const char *assignments);

/**
 * Replaces the formats with those of a preset, and the schedule if the preset has one.
 */
int32_t blindrx_config_use_preset(struct blindrx_config *config, const char *preset);

/**
 * Frees a config, or does nothing with null. Blocks that were made from it stay valid.
 */
void blindrx_config_free(struct blindrx_config *config);

/**
 * How many inputs, outputs and added probes the block has.
 */
int32_t blindrx_block_port_count(const struct blindrx_block *block, int32_t *count);

/**
 * The name of one of them, counted from 0. The string lives as long as the block.
 */
int32_t blindrx_block_port_name(const struct blindrx_block *block, int32_t index, const char **name);

/**
 * A port's direction, the fields of its word, and the words of one packet and of one run. A run is the
 * least that the block can be given.
 */
int32_t blindrx_block_port_info(const struct blindrx_block *block,
                                const char *port,
                                int32_t *is_input,
                                int32_t *fields,
                                int32_t *packet_words,
                                int32_t *run_words);

/**
 * One field of a port's word; field 0 is in the top bits. Its value is its integer times 2^-frac_bits.
 * The name lives as long as the block.
 */
int32_t blindrx_block_field_info(const struct blindrx_block *block,
                                 const char *port,
                                 int32_t index,
                                 const char **name,
                                 int32_t *width,
                                 int32_t *frac_bits,
                                 int32_t *is_signed);

/**
 * Adds whole words to an input's queue. `count` is the number of values, which is words times fields.
 */
int32_t blindrx_block_write(struct blindrx_block *block,
                            const char *port,
                            const int64_t *values,
                            int64_t count);

/**
 * Runs the block on all that was written, which must be the same whole number of runs on every input.
 */
int32_t blindrx_block_run(struct blindrx_block *block);

/**
 * Runs the block on as many whole runs as have been written, and keeps the rest. For a live scoreboard.
 */
int32_t blindrx_block_advance(struct blindrx_block *block);

/**
 * How many values wait in a port's queue.
 */
int32_t blindrx_block_waiting(const struct blindrx_block *block, const char *port, int64_t *count);

/**
 * Takes whole words from an output's queue: exactly `count` values.
 */
int32_t blindrx_block_read(struct blindrx_block *block, const char *port, int64_t *values, int64_t count);

/**
 * Empties every queue, as a reset does.
 */
int32_t blindrx_block_reset(struct blindrx_block *block);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BLINDRX_H */
