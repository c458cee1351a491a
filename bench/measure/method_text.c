#include "method_text.h"

char *method_promise_text(const method *method) {
    const char *rounding = method_rounding_name(method->rounding);
    switch (method->promise) {
    case PROMISE_EXACT:
        return g_strconcat("exact, ", method->offers_rounding ? "any rounding" : rounding, NULL);
    case PROMISE_NEAREST:
        return g_strdup("exact, nearest, ties either way");
    case PROMISE_WITHIN:
        return g_strdup_printf("within %u tick%s of %s", method->tolerance_ticks,
                               method->tolerance_ticks == 1 ? "" : "s", rounding);
    default:
        return g_strdup("nothing");
    }
}

const char *method_kind_text(method_kind kind) {
    if (kind.has_constant_ratio) {
        return kind.has_wide_ticks ? "64-bit ticks and a constant ratio"
                                   : "32-bit ticks and a constant ratio";
    }
    return kind.has_wide_ticks ? "64-bit ticks and a prepared ratio"
                               : "32-bit ticks and a prepared ratio";
}

void method_describe_kind(method_kind kind, json_t *entry) {
    json_object_set_new(entry, "tick_bits", json_integer(kind.has_wide_ticks ? 64 : 32));
    json_object_set_new(entry, "constant_ratio", json_boolean(kind.has_constant_ratio));
}

json_t *method_describe(const method *method) {
    g_autofree char *promise = method_promise_text(method);
    json_t *entry = json_pack("{ss ss ss? sb sb sb}", "summary", method->summary, "promise",
                              promise, "domain", method->domain, "user", method_is_users(method),
                              "peer", method->is_peer, "library", method_is_ours(method));
    method_describe_kind(method->kind, entry);
    return entry;
}
