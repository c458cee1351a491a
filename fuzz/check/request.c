#include "request.h"

#include "results/support/number.h"
#include "results/support/words.h"

#define MAX_SECONDS 1e6
#define MAX_STEP (UINT64_C(1) << 40)

static unsigned number_in(const GMatchInfo *match, int group) {
    g_autofree char *digits = g_match_info_fetch(match, group);
    return digits ? (unsigned)g_ascii_strtoull(digits, NULL, 10) : 0;
}

bool request_set_place(check_request *request, const char *text) {
    g_autoptr(GRegex) position =
        g_regex_new("^(.+?):([1-9][0-9]{0,8})(?::([0-9]{1,9}))?:?$", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    request->file = g_intern_string(text);
    if (g_file_test(text, G_FILE_TEST_EXISTS) || !g_regex_match(position, text, 0, &match)) {
        return false;
    }
    g_autofree char *file = g_match_info_fetch(match, 1);
    request->file = g_intern_string(file);
    request->site = (site_position){number_in(match, 2), number_in(match, 3), 0};
    return true;
}

void request_add_include(GPtrArray *flags, const char *path, const char *directory) {
    g_autofree char *absolute = g_canonicalize_filename(path, directory);
    if (g_file_test(absolute, G_FILE_TEST_IS_REGULAR)) {
        words_add(flags, "-include", absolute);
    } else if (g_str_has_suffix(path, ".h") && !g_file_test(absolute, G_FILE_TEST_EXISTS)) {
        words_add(flags, "-include", path); /* The compiler looks for it among the headers. */
    } else {
        words_add(flags, "-I", absolute);
    }
}

bool request_set_seconds(check_request *request, const char *text, GError **error) {
    return number_parse_real(text, "--time", 0.1, MAX_SECONDS, &request->seconds, error);
}

bool request_step(const check_request *request, uint64_t *step, GError **error) {
    if (request->step && !request->is_rising) {
        return fail_with(error, ERROR_INPUT, "--step needs --rising");
    }
    return number_parse_option(request->step, "--step", 1, MAX_STEP, step, error);
}
