/* A corpus is a directory of inputs, each named by its SHA-1 as libFuzzer names them. Any bytes
 * are a valid input, so campaigns may share one and be killed at any moment. */
#ifndef SKEWLINE_FUZZ_CORPUS_H
#define SKEWLINE_FUZZ_CORPUS_H

#include "fuzz/oracle/hard_case.h"
#include "results/support/files.h"

unsigned corpus_size(const char *directory);

/* Appends the directory's files, as GBytes. Passes over those that cannot be inputs. */
void corpus_load(const char *directory, GPtrArray *inputs);
GPtrArray *corpus_inputs_new(void);

static inline hard_input corpus_hard_input(GBytes *input) {
    return hard_input_from_bytes(g_bytes_get_data(input, NULL), g_bytes_get_size(input));
}

/* Returns the file's path. Makes the directory if need be. */
char *corpus_add(const char *directory, GBytes *input, GError **error);

void corpus_remove(const char *directory, GBytes *input);

/* Copies the inputs that `to` lacks. */
bool corpus_import(const char *from, const char *to, GError **error);

#endif
