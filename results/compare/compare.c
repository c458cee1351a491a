#include "parts.h"

#include "results/model/measurement_json.h"
#include "results/support/lookup.h"
#include "results/support/number.h"
#include "results/support/words.h"

#include <string.h>

static compare_threshold *find_threshold(compare_options *options, const char *name,
                                         GError **error) {
    g_autoptr(GPtrArray) names = words_new();
    compare_threshold *thresholds[METRIC_COUNT + 1];
    for (metric_id id = 0; id < METRIC_COUNT; id++) {
        if (metrics[id].worse != WORSE_NEVER) {
            const bool is_host = metrics[id].source == SOURCE_HOST_CLOCK;
            thresholds[names->len - 1] = is_host ? &options->host_noise : &options->thresholds[id];
            words_add(names, metrics[id].name);
        }
    }
    thresholds[names->len - 1] = &options->host_noise;
    words_add(names, "host");
    const int index = lookup_name("metric", name, words_argv(names), error);
    return index < 0 ? NULL : thresholds[index];
}

bool compare_set_threshold(compare_options *options, const char *setting, GError **error) {
    g_auto(GStrv) halves = g_strsplit(setting, "=", 2);
    char *amount = halves[0] ? halves[1] : NULL;
    const bool is_percent = amount && g_str_has_suffix(amount, "%");
    if (is_percent) {
        amount[strlen(amount) - 1] = '\0';
    }
    double size = 0;
    if (!amount || !number_parse_real(amount, "a threshold", 0, 1e15, &size, NULL)) {
        return fail_with(error, ERROR_INPUT,
                         "a threshold is written like cycles=2%% or flash_bytes=16, not '%s'",
                         setting);
    }
    compare_threshold *threshold = find_threshold(options, halves[0], error);
    if (threshold) {
        *threshold = (compare_threshold){size, is_percent};
    }
    return threshold != NULL;
}

void comparison_add(comparison *comparison, change_kind kind, const char *subject,
                    const char *figure, const char *before, const char *after, const char *amount) {
    const change change = {g_strdup(subject), g_strdup(figure), g_strdup(before), g_strdup(after),
                           g_strdup(amount)};
    g_array_append_val(comparison->changes[kind], change);
}

static void change_clear(void *data) {
    const change *change = data;
    g_free(change->subject);
    g_free(change->figure);
    g_free(change->before);
    g_free(change->after);
    g_free(change->amount);
}

void comparison_note(comparison *comparison, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(comparison->notes, note, g_str_equal, NULL)) {
        g_ptr_array_add(comparison->notes, g_steal_pointer(&note));
    }
}

comparison *compare_documents(const json_t *before, const json_t *after,
                              const compare_options *options) {
    comparison *result = g_new0(comparison, 1);
    for (change_kind kind = 0; kind < CHANGE_KIND_COUNT; kind++) {
        result->changes[kind] = g_array_new(FALSE, FALSE, sizeof(change));
        g_array_set_clear_func(result->changes[kind], change_clear);
    }
    result->notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) old_rows = measurements_read(before);
    g_autoptr(GPtrArray) new_rows = measurements_read(after);
    compare_provenance(result, before, after);
    compare_verdicts(result, before, after, options);
    compare_measurements(result, old_rows, new_rows, options);
    return result;
}

void comparison_free(comparison *comparison) {
    for (change_kind kind = 0; kind < CHANGE_KIND_COUNT; kind++) {
        g_array_unref(comparison->changes[kind]);
    }
    g_ptr_array_unref(comparison->notes);
    g_free(comparison);
}
