#include "bench/cli/choices.h"
#include "bench/scale/scaler.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#define BATCH_INPUTS 65536

static bool answer_all(scaler *scaler, GArray *inputs, GError **error) {
    const bool answered =
        scaler_print(scaler, (const scale_input *)inputs->data, inputs->len, stdout, error);
    g_array_set_size(inputs, 0);
    (void)fflush(stdout);
    return answered;
}

/* Answers in batches, and whenever the input pauses, so that it also works as a coprocess. */
static bool answer_stream(scaler *scaler, int descriptor, skew_rounding rounding, GError **error) {
    g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(scale_input));
    scale_lines lines = {.rounding = rounding};
    for (ssize_t length = 1; length > 0;) {
        char bytes[65536];
        length = read(descriptor, bytes, sizeof bytes);
        if (length < 0) {
            return fail_with(error, ERROR_INPUT, "cannot read the input: %s", g_strerror(errno));
        }
        g_autoptr(GError) bad_line = NULL;
        const bool was_past_header = lines.is_past_header;
        scale_lines_feed(&lines, bytes, (size_t)length, inputs, &bad_line);
        if (lines.is_past_header && !was_past_header && lines.last_title_line) {
            fprintf(stderr, "skewline: the text up to line %zu is taken as a title\n",
                    lines.last_title_line);
        }
        const bool pauses = poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, 2) == 0;
        if ((pauses || length == 0 || bad_line || inputs->len >= BATCH_INPUTS) &&
            !answer_all(scaler, inputs, error)) {
            return false;
        }
        if (bad_line) {
            g_propagate_error(error, g_steal_pointer(&bad_line));
            return false;
        }
    }
    return true;
}

/* path is NULL or "-" for standard input. */
static bool answer_file(scaler *scaler, const char *path, skew_rounding rounding, GError **error) {
    if (!path || g_str_equal(path, "-")) {
        return answer_stream(scaler, STDIN_FILENO, rounding, error);
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return fail_with(error, ERROR_INPUT,
                         "cannot open %s: %s; scale takes one file, or three numbers, I D A", path,
                         g_strerror(errno));
    }
    const bool answered = answer_stream(scaler, descriptor, rounding, error);
    (void)close(descriptor);
    if (!answered) {
        g_prefix_error(error, "%s: ", path);
    }
    return answered;
}

static cli_status run(int argc, char **argv, GError **error) {
    const bool has_numbers = argc > 1;
    scale_input input = {0};
    build_options options;
    const target *target = choice_one_target(error);
    const method *method = target ? choice_one_method(&input.rounding, error) : NULL;
    if (!method || !choice_build_options(&options, error) ||
        (has_numbers && !scale_input_parse(argc, argv, &input, error))) {
        return CLI_ERROR;
    }
    /* Any line of the input may name a rounding. */
    const method_build build =
        has_numbers ? method_build_for(input.rounding) : METHOD_BUILD_ANY_ROUNDING;
    g_autoptr(scaler) scaler = scaler_new(target, &options, method, build, error);
    if (scaler &&
        (has_numbers ? scaler_print(scaler, &input, 1, stdout, error)
                     : answer_file(scaler, argc ? argv[0] : NULL, input.rounding, error))) {
        return CLI_FINE;
    }
    return error_is_guest_fault(*error) ? CLI_FINDING : CLI_ERROR;
}

const cli_command cli_scale = {
    .name = "scale",
    .arguments = "[I D A | FILE]",
    .summary = "Compute i * D / A with one method, on the host or on a target",
    .details =
        "With no numbers it reads lines of `I D A` or `I,D,A` from FILE or standard input. A\n"
        "header may name the columns i, d, a and round, in any order and among others; titles\n"
        "and a `sep=` line may stand above it. It prints one answer a line: `overflow` where\n"
        "the answer does not fit, and `unsupported` outside the method's domain. The default\n"
        "method, exact, takes 64-bit operands and negative ticks.",
    .examples = "skewline scale 1e9 1_000_000 1000037\n"
                "skewline scale --target msp430 --method float32 1e9 1e6 1000037\n"
                "skewline scale --with mine.c --target cortex-m0 inputs.csv\n",
    .options = {choice_target_options, choice_method_options},
    .run = run,
};
