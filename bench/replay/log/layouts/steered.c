/* The logs of daemons that steer the clock. Their offsets show how well it is steered, and a line
 * through them has a slope near 0 whatever the crystal does, so they are refused. */
#include "bench/replay/log/layout.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define REAL "[-+]?\\d+\\.\\d+(?:e[-+]\\d+)?"
#define DATE_AND_SOURCE "^\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)? +\\S+ +"
#define DAY_AND_SECOND "^[4-7]\\d{4} \\d{1,5}\\.\\d{3} +"
#define ADDRESS "(?:[\\d.]{7,}|\\S*:\\S*|\\w+\\(\\d+\\))"
#define PTP_FREQUENCY "(?:offset +-?\\d+ s\\d|rms +\\d+ max +\\d+) freq +([-+]?\\d+)"

/* A line belongs to the first that matches it. One log may hold several daemons, each with a clock
 * of its own. */
static const struct {
    const char *name;
    const char *pattern; /* Its one group, if it has any, is the daemon's frequency. */
    double skew_ppm;     /* The crystal's skew where that frequency is 1. */
} daemons[] = {
    {"phc2sys", "\\b(?:phc2sys|CLOCK_REALTIME)\\b.*" PTP_FREQUENCY, 1e-3},
    {"ts2phc", "\\bts2phc\\b.*" PTP_FREQUENCY, 1e-3},
    {"ptp4l", PTP_FREQUENCY, 1e-3},
    {"ptp4l or phc2sys", "\\b(?:ptp4l|phc2sys|ts2phc)(?:\\[[\\d.]+\\])?: ", 0},
    {"chrony", DATE_AND_SOURCE "\\d+ +(" REAL ") +" REAL " +" REAL " [N+?-] ", 1},
    {"chrony", DATE_AND_SOURCE "(?:[N+?-] +\\d+ [01]{3} [01]{3} |[\\d-]+ [N+?-] [01-] +" REAL ")",
     0},
    {"chrony", DATE_AND_SOURCE "(?:\\d\\.\\d{3}e[-+]\\d\\d +-?){4}", 0},
    {"chrony", "Date \\(UTC\\) Time|\\bchronyd\\[\\d+\\]: |^Residual freq +: ", 0},
    {"chrony", "^[0-9A-F]{8},[^,]*,\\d+,(?:" REAL ",){4}(" REAL "),", 1},
    {"ptpd", "Offset From Master|, slv, |\\bptpd2?\\[\\d+\\]", 0},
    {"systemd-timesyncd", "systemd-timesyncd\\[\\d+\\]: ", 0},
    {"ntpdate", "ntpdate\\[\\d+\\]: (?:adjust|step) time", 0},
    {"ntpd", DAY_AND_SECOND "-?\\d+\\.\\d{6,} +(" REAL ") +(?:" REAL " +" REAL " +)?\\d+\\s*$", -1},
    {"ntpd", DAY_AND_SECOND ADDRESS " +(?:[0-9a-f]{4}|" ADDRESS ") +" REAL " +" REAL, 0},
    {"ntpd", "\\bntpd\\[\\d+\\]: |^ +remote +refid +st ", 0},
};

/* A table that was made from such a log has a frequency or a servo's state beside the offset. */
static bool has_servo_columns(const log_table *table) {
    const char *header = table->names ? table->lines->pdata[table->shown_line] : "";
    return g_regex_match_simple("^(?=.*offset)(?=.*(freq(?!(uency)?.{0,2}(offset|hz))|servo))",
                                header, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

static const GRegex *regex_of(size_t daemon) {
    static GRegex *regexes[G_N_ELEMENTS(daemons)];
    if (!regexes[daemon]) {
        regexes[daemon] = g_regex_new(daemons[daemon].pattern, G_REGEX_RAW, 0, NULL);
    }
    return regexes[daemon];
}

/* Names the daemon, or returns NULL. */
static const char *find_daemon(const GPtrArray *lines) {
    for (size_t daemon = 0; daemon < G_N_ELEMENTS(daemons); daemon++) {
        for (size_t index = 0; index < lines->len; index++) {
            if (g_regex_match(regex_of(daemon), lines->pdata[index], 0, NULL)) {
                return daemons[daemon].name;
            }
        }
    }
    return NULL;
}

/* One daemon's estimates of the skew, in ppm. */
typedef struct estimate_sums {
    uint64_t count;
    double sum, squares, least, most;
} estimate_sums;

/* In its state s0, linuxptp's servo has no estimate yet. */
static void add_estimate(estimate_sums *by_daemon, const char *line) {
    for (size_t daemon = 0; daemon < G_N_ELEMENTS(daemons) && !strstr(line, " s0 freq ");
         daemon++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (daemons[daemon].skew_ppm == 0 || !g_regex_match(regex_of(daemon), line, 0, &match)) {
            continue;
        }
        g_autofree char *text = g_match_info_fetch(match, 1);
        double frequency = 0;
        if (number_parse_real(text, "", -1e9, 1e9, &frequency, NULL)) {
            const double ppm = frequency * daemons[daemon].skew_ppm;
            estimate_sums *sums = &by_daemon[daemon];
            sums->least = sums->count ? fmin(sums->least, ppm) : ppm;
            sums->most = sums->count ? fmax(sums->most, ppm) : ppm;
            sums->count++;
            sums->sum += ppm;
            sums->squares += ppm * ppm;
        }
        return;
    }
}

/* Reads the log to its end, and words what each daemon makes of the skew. */
static char *describe_estimates(const GPtrArray *opening, line_source *rest) {
    estimate_sums by_daemon[G_N_ELEMENTS(daemons)] = {0};
    for (size_t index = 0; index < opening->len; index++) {
        add_estimate(by_daemon, opening->pdata[index]);
    }
    g_autoptr(GError) damage = NULL;
    for (const char *line; (line = line_source_next(rest, &damage));) {
        add_estimate(by_daemon, line);
    }
    GString *text = g_string_new(NULL);
    for (size_t daemon = 0; daemon < G_N_ELEMENTS(daemons); daemon++) {
        const estimate_sums *sums = &by_daemon[daemon];
        if (sums->squares == 0) {
            continue;
        }
        const double mean = sums->sum / (double)sums->count;
        const double variance = fmax(sums->squares / (double)sums->count - mean * mean, 0);
        g_string_append_printf(text,
                               "; over %" PRIu64
                               " line%s, %s puts that at %+.3f ppm on average, from "
                               "%+.3f to %+.3f, with a standard deviation of %.3f",
                               sums->count, sums->count == 1 ? "" : "s", daemons[daemon].name, mean,
                               sums->least, sums->most, sqrt(variance));
    }
    if (damage && text->len) {
        g_string_append_printf(text, " (the rest was not read: %s)", damage->message);
    }
    return g_string_free(text, FALSE);
}

/* With free_running, ptp4l's servo never leaves its state s0. */
static bool runs_free(const GPtrArray *lines) {
    size_t unlocked = 0;
    for (size_t index = 0; index < lines->len; index++) {
        const char *line = lines->pdata[index];
        if (strstr(line, " freq ") && !strstr(line, " s0 freq ")) {
            return false;
        }
        unlocked += strstr(line, " s0 freq ") != NULL;
    }
    return unlocked > 2;
}

bool layout_check_unsteered(const log_table *table, const log_options *options, line_source *rest,
                            GError **error) {
    const char *daemon = find_daemon(table->lines);
    bool names_local = false;
    for (size_t column = 0; column < table->width; column++) {
        names_local |= table->meanings[column].fitness[ROLE_LOCAL] > 0;
    }
    if (!daemon && (names_local || !has_servo_columns(table))) {
        return true;
    }
    const bool is_told = options->columns[ROLE_LOCAL] || options->columns[ROLE_OFFSET];
    if (daemon && runs_free(table->lines)) {
        if (is_told) {
            return true;
        }
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "is a log of %s, whose offsets show the crystal's skew only if nothing steers "
                    "the clock; in its first lines the servo is idle (s0)",
                    daemon);
        return log_suggest(error, "--offset offset --offset-unit ns");
    }
    g_autofree char *cause = g_strdup_printf(
        "is the log of a clock that is steered (by %s), so its offsets do not show the crystal's "
        "own skew",
        daemon ? daemon : "a servo, as its header suggests");
    if (is_told) {
        log_note("this %s", cause);
        return true;
    }
    g_autofree char *estimates = daemon ? describe_estimates(table->lines, rest) : g_strdup("");
    return fail_with(error, ERROR_INPUT,
                     "%s%s. To measure the crystal, record it with the steering off%s", cause,
                     estimates, daemon ? "" : "; if it was off, name the column with --offset");
}
