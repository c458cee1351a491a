#include "../registry.h"
#include "peers.h"

#define EXACT_IN(file)                                                                             \
    .source_file = "conversions/" file, .promise = PROMISE_EXACT, .offers_rounding = true

static const method exact64 = {
    .name = "exact64",
    .summary = "The library's skew_ratio64_scale(): 64-bit ticks and a prepared ratio",
    EXACT_IN("wide_ticks.c"),
    .prepare_symbol = "skew_ratio64_prepare",
    .apply_symbol = "skew_ratio64_scale",
    .kind = {.has_wide_ticks = true},
};

static const method split64 = {
    .name = "split64",
    .summary = "i / A * D + i % A * D / A, the usual overflow-safe form for 64-bit ticks",
    EXACT_IN("wide_ticks.c"),
    .prepare_symbol = "split64_prepare",
    .apply_symbol = "split64_apply",
    .is_peer = true,
    .kind = {.has_wide_ticks = true},
};

static const method one_shot64 = {
    .name = "one-shot64",
    .summary = "The library's skew_muldiv() on 64-bit ticks",
    EXACT_IN("wide_ticks.c"),
    .prepare_symbol = "one_shot64_prepare",
    .apply_symbol = "one_shot64_apply",
    .kind = {.has_wide_ticks = true},
};

static const method convert64 = {
    .name = "convert64",
    .summary = "The library's SKEW_CONVERT64(): 64-bit ticks and a constant ratio",
    EXACT_IN("constant_library.c"),
    .apply_symbol = "convert64_apply",
    .kind = {.has_wide_ticks = true, .has_constant_ratio = true},
};

static const method split64_const = {
    .name = "split64-const",
    .summary = "i / A * D + i % A * D / A in 64 bits, with constant D and A",
    EXACT_IN("constant_idioms.c"),
    .apply_symbol = "split64_const_apply",
    .is_peer = true,
    .kind = {.has_wide_ticks = true, .has_constant_ratio = true},
};

static const method convert32 = {
    .name = "convert32",
    .summary = "The library's SKEW_CONVERT32(): 32-bit ticks and a constant ratio",
    EXACT_IN("constant_library.c"),
    .apply_symbol = "convert32_apply",
    .kind = {.has_constant_ratio = true},
};

static const method div64_const = {
    .name = "div64-const",
    .summary = "(uint64_t)i * D / A with constant D and A",
    EXACT_IN("constant_idioms.c"),
    .apply_symbol = "div64_const_apply",
    .is_peer = true,
    .kind = {.has_constant_ratio = true},
};

static bool remainder_product_fits(uint32_t i, uint32_t d, uint32_t a) {
    (void)i;
    return (uint64_t)(a - 1) * d + (a - 1) <= UINT32_MAX;
}

static const method split32_const = {
    .name = "split32-const",
    .summary = "i / A * D + i % A * D / A in 32 bits, with constant D and A",
    EXACT_IN("constant_idioms.c"),
    .apply_symbol = "split32_const_apply",
    .is_peer = true,
    .supports = remainder_product_fits,
    .domain = "(A - 1) * (D + 1) fits 32 bits",
    .kind = {.has_constant_ratio = true},
};

static const method convert64_upto = {
    .name = "convert64-upto",
    .summary = "The library's SKEW_CONVERT64_UPTO(), told the workload's largest i",
    EXACT_IN("constant_library.c"),
    .apply_symbol = "convert64_upto_apply",
    .domain = "i up to its bound, or else ten years of microseconds",
    .is_library = true,
    .is_bounded = true,
    .kind = {.has_wide_ticks = true, .has_constant_ratio = true},
};

static const method plain64_const = {
    .name = "plain64-const",
    .summary = "i * D / A in 64 bits, with constant D and A",
    EXACT_IN("constant_idioms.c"),
    .apply_symbol = "plain64_const_apply",
    .promised_wide = peer_product_fits,
    .domain = "right while i * D fits 64 bits",
    .is_peer = true,
    .kind = {.has_wide_ticks = true, .has_constant_ratio = true},
};

static const method zephyr_tmcvt = {
    .name = "zephyr-tmcvt",
    .summary = "Zephyr's z_tmcvt() in 32 bits: one multiply or division, or else div64-const",
    EXACT_IN("constant_peers.c"),
    .apply_symbol = "zephyr_tmcvt_apply",
    .is_peer = true,
    .kind = {.has_constant_ratio = true},
};

static const method zephyr_tmcvt64 = {
    .name = "zephyr-tmcvt64",
    .summary = "Zephyr's z_tmcvt() in 64 bits, which splits only where a year would overflow",
    EXACT_IN("constant_peers.c"),
    .apply_symbol = "zephyr_tmcvt64_apply",
    .promised_wide = zephyr_is_right,
    .domain = "right while i * D fits 64 bits, or where it splits",
    .is_peer = true,
    .kind = {.has_wide_ticks = true, .has_constant_ratio = true},
};

static const method linux_do_div = {
    .name = "linux-do-div",
    .summary = "(uint64_t)i * D with the ratio reduced, then Linux's do_div() by a constant",
    EXACT_IN("constant_peers.c"),
    .apply_symbol = "linux_do_div_apply",
    .is_peer = true,
    .kind = {.has_constant_ratio = true},
};

static const method linux_do_div64 = {
    .name = "linux-do-div64",
    .summary = "i * D in 64 bits with the ratio reduced, then Linux's do_div() by a constant",
    EXACT_IN("constant_peers.c"),
    .apply_symbol = "linux_do_div64_apply",
    .promised_wide = linux_is_right,
    .domain = "right while i times the reduced D fits 64 bits",
    .is_peer = true,
    .kind = {.has_wide_ticks = true, .has_constant_ratio = true},
};

static const method libdivide64 = {
    .name = "libdivide64",
    .summary = "i * D in 64 bits, divided by libdivide with a prepared divisor",
    .source_file = "libdivide.c",
    .promise = PROMISE_EXACT,
    .offers_rounding = true,
    .apply_symbol = "libdivide64_apply",
    .prepare_symbol = "libdivide_prepare",
    .promised_wide = peer_product_fits,
    .domain = "right while i * D fits 64 bits",
    .is_peer = true,
    .kind = {.has_wide_ticks = true},
};

const method *const method_conversions[] = {
    &exact64,        &split64,        &one_shot64,    &libdivide64,
    &convert64,      &convert64_upto, &split64_const, &plain64_const,
    &zephyr_tmcvt64, &linux_do_div64, &convert32,     &div64_const,
    &split32_const,  &zephyr_tmcvt,   &linux_do_div,  NULL};

const method *method_of_library(method_kind kind) {
    if (kind.has_constant_ratio) {
        return kind.has_wide_ticks ? &convert64 : &convert32;
    }
    return kind.has_wide_ticks ? &exact64 : &method_exact;
}

const method *method_baseline(method_kind kind) {
    if (kind.has_constant_ratio) {
        return kind.has_wide_ticks ? &split64_const : &div64_const;
    }
    return kind.has_wide_ticks ? &split64 : &method_div64;
}
