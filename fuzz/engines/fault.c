#include "fault.h"

#include <string.h>

const char *fault_kind_name(fault_kind kind) {
    static const char *const names[] = {"none", "wrong-answer", "undefined-behaviour", "crash",
                                        "hang"};
    return names[kind];
}

static bool copy_first_match(const char *text, const char *pattern, fault *fault) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, text, 0, &match)) {
        return false;
    }
    g_autofree char *line = g_match_info_fetch(match, 1);
    g_strlcpy(fault->detail, line, sizeof fault->detail);
    return true;
}

/* A sanitizer names the place. An assertion's words do too, but for the figures among them. */
static unsigned site_in(const char *log, const char *detail) {
    fault place = {0};
    if (copy_first_match(log, "([^/\\n]*): runtime error: ", &place) ||
        copy_first_match(log, "^SUMMARY: AddressSanitizer: (?!ABRT|\\d)(.*)", &place)) {
        return g_str_hash(place.detail);
    }
    g_autoptr(GRegex) figures = g_regex_new("-?\\b\\d\\w*", G_REGEX_RAW, 0, NULL);
    g_autofree char *words = g_regex_replace_literal(figures, detail, -1, 0, "", 0, NULL);
    return g_str_hash(words);
}

void fault_from_log(const host_run *run, fault *fault) {
    const char *log = run->log;
    fault->kind = FAULT_CRASH;
    if (strstr(log, HARNESS_HANG_MESSAGE) || strstr(log, "ERROR: libFuzzer: timeout")) {
        fault->kind = FAULT_HANG;
        g_snprintf(fault->detail, sizeof fault->detail, FAULT_HANG_DETAIL);
    } else if (copy_first_match(log, "^(wrong answer from .*)", fault)) {
        fault->kind = FAULT_WRONG_ANSWER;
    } else if (copy_first_match(log, "([^/\\n]*: runtime error: .*)", fault)) {
        fault->kind = FAULT_UNDEFINED_BEHAVIOUR;
    } else if (copy_first_match(log, "^SUMMARY: (AddressSanitizer: [^(\\n]*[^ (\\n])", fault) &&
               !strstr(fault->detail, ": ABRT")) {
        const bool signalled = strstr(log, "DEADLYSIGNAL") || strstr(log, "LeakSanitizer");
        fault->kind = signalled ? FAULT_CRASH : FAULT_UNDEFINED_BEHAVIOUR;
    } else if (!copy_first_match(log, "^(.+)\\n+(?:AddressSanitizer:DEADLY|==.*deadly)", fault) &&
               !copy_first_match(log, "^SUMMARY: (\\S+ [^(\\n]*[^ (\\n])", fault)) {
        g_snprintf(fault->detail, sizeof fault->detail, "the program ended with %s %d",
                   run->signal_number ? "signal" : "status",
                   run->signal_number ? run->signal_number : run->exit_status);
    }
    fault->site = site_in(log, fault->detail);
}
