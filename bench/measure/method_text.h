/* A method's promise and domain, in words. */
#ifndef SKEWLINE_BENCH_METHOD_TEXT_H
#define SKEWLINE_BENCH_METHOD_TEXT_H

#include "cross/guest/method_guest.h"

#include <jansson.h>

char *method_promise_text(const method *method);

/* "32-bit ticks and a prepared ratio", and so on. */
const char *method_kind_text(method_kind kind);

static inline bool method_is_ours(const method *method) {
    return method->is_library || g_str_equal(method->name, method_of_library(method->kind)->name);
}

/* Adds a kind's fields to a method's or a workload's entry in the results document. */
void method_describe_kind(method_kind kind, json_t *entry);

/* Its entry in the results document. */
json_t *method_describe(const method *method);

#endif
