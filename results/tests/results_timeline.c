/* The streaming digest against the full reader, and the page's budget. */
#include "results/history/timeline.h"
#include "results/model/document.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static char *fixture_path(void) {
    return g_build_filename(g_getenv("SKEWLINE_SOURCE_DIR"), "results/tests/format-1.json", NULL);
}

static void digest_agrees_with_the_full_reader(void **state G_GNUC_UNUSED) {
    g_autofree char *path = fixture_path();
    json_auto_t *document = document_read(path, NULL);
    g_autoptr(digest) digest = digest_read(path, NULL);
    const json_t *rows = json_object_get(document, "rows");
    assert_true(json_array_size(rows) > 0);
    assert_int_equal(digest->method_row_count, json_array_size(rows));
    assert_int_equal(digest->rows->len - digest->method_row_count,
                     json_array_size(json_object_get(document, "clock")));
    assert_true(json_equal(digest->provenance, json_object_get(document, "provenance")));
    for (unsigned index = 0; index < digest->method_row_count; index++) {
        const json_t *row = json_array_get(rows, index);
        const digest_row *picked = &g_array_index(digest->rows, digest_row, index);
        for (size_t field = 0; field < IDENTITY_FIELDS; field++) {
            const char *expected = document_text(row, identity_field_names[field], NULL);
            assert_int_equal(g_strcmp0(picked->name.by_index[field], expected), 0);
        }
        size_t count;
        const digest_figure *figures = digest_figures(&count);
        assert_true(picked->figures[count - 1] == json_is_true(json_object_get(row, "exact")));
        for (size_t slot = 0; slot + 1 < count; slot++) {
            const digest_figure figure = figures[slot];
            const double expected =
                figure.statistic
                    ? document_number(json_object_get(row, figure.field), figure.statistic)
                    : document_number(row, figure.field);
            assert_true(isnan(expected) ? isnan(picked->figures[slot])
                                        : expected == picked->figures[slot]);
        }
    }
}

/* One row, whose flash is the run's number where it varies and 7 where it does not. */
static GPtrArray *make_runs(unsigned count, bool flash_varies) {
    GPtrArray *runs = g_ptr_array_new_with_free_func((GDestroyNotify)digest_free);
    for (unsigned number = 0; number < count; number++) {
        g_autofree char *text = g_strdup_printf(
            "{\"format\": 1, \"provenance\": {\"seed\": %u}, \"rows\": [{\"target\": \"t\", "
            "\"method\": \"m\", \"workload\": \"w\", \"flash_bytes\": %u}]}",
            number, flash_varies ? number : 7);
        g_ptr_array_add(runs, digest_scan(text, strlen(text)));
    }
    return runs;
}

static const json_t *flash_series(const json_t *timeline) {
    size_t slot = 0, count;
    while (strcmp(digest_figures(&count)[slot].field, "flash_bytes") != 0) {
        slot++;
    }
    const json_t *row = json_array_get(json_object_get(timeline, "rows"), 0);
    return json_array_get(json_object_get(row, "series"), slot);
}

static void a_steady_figure_is_stored_once(void **state G_GNUC_UNUSED) {
    g_autoptr(GPtrArray) runs = make_runs(1000, false);
    g_autofree char *text = timeline_pack(runs, NULL, SIZE_MAX);
    json_auto_t *timeline = json_loads(text, 0, NULL);
    json_auto_t *expected = json_pack("[[ii]]", 7, 1000);
    assert_true(json_equal(flash_series(timeline), expected));
}

static void thinning_meets_the_budget_and_keeps_both_ends(void **state G_GNUC_UNUSED) {
    g_autoptr(GPtrArray) runs = make_runs(1000, true);
    for (size_t budget_bytes = 700; budget_bytes < 50000; budget_bytes += budget_bytes / 3) {
        g_autofree char *text = timeline_pack(runs, NULL, budget_bytes);
        assert_true(strlen(text) <= budget_bytes);
        json_auto_t *timeline = json_loads(text, 0, NULL);
        assert_true(document_number(timeline, "recorded") == 1000);
        const json_t *kept = json_object_get(timeline, "runs");
        double previous = -1;
        for (size_t index = 0; index < json_array_size(kept); index++) {
            const double number = document_number(json_array_get(kept, index), "seed");
            assert_true(index == 0 ? number == 0 : number > previous);
            assert_true(json_number_value(json_array_get(flash_series(timeline), index)) == number);
            previous = number;
        }
        assert_true(previous == 999);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digest_agrees_with_the_full_reader),
        cmocka_unit_test(a_steady_figure_is_stored_once),
        cmocka_unit_test(thinning_meets_the_budget_and_keeps_both_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
