#include "finding_text.h"

#include "results/support/words.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#define SHELL_SAFE G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+,-./:=_"

const char *const finding_field_names[FINDING_FIELDS] = {
    "method", "target",    "kind",   "i",        "d",     "a",        "round", "expected",
    "got",    "reproduce", "detail", "function", "input", "compiler", "opt"};

static char *text_or_null(const char *text) {
    return text && *text ? g_utf8_make_valid(text, -1) : NULL;
}

static char *number_text(uint64_t bits, value_type type) {
    char text[WIDE_TEXT_BYTES];
    return g_strdup(wide_text(type_value(type, bits), text));
}

/* The program is named as it was started, since it need not be on the PATH. */
static GPtrArray *command_new(const char *name) {
    GPtrArray *command = words_new();
    const char *program = program_invocation_name;
    words_take(command,
               strchr(program, '/') ? g_canonicalize_filename(program, NULL) : g_strdup(program));
    words_add(command, name);
    return command;
}

static char *command_text(const GPtrArray *command) {
    g_autoptr(GString) line = g_string_new(NULL);
    for (const char *const *word = words_argv(command); *word; word++) {
        const bool plain = **word && (*word)[strspn(*word, SHELL_SAFE)] == '\0';
        g_autofree char *quoted = plain ? g_strdup(*word) : g_shell_quote(*word);
        g_string_append_printf(line, "%s%s", line->len ? " " : "", quoted);
    }
    return text_or_null(line->str);
}

static void add_range(GPtrArray *command, const char *flag, uint32_t least, uint32_t most,
                      uint32_t usual_least) {
    if (least > usual_least || most != UINT32_MAX) {
        words_add(command, flag);
        words_format(command, "%" PRIu32 "..%" PRIu32, least, most);
    }
}

static void add_user_flags(GPtrArray *command, const method *own) {
    words_add(command, "--with", own->source_file);
    if (own->rounding != SKEW_FLOOR) {
        words_add(command, "--with-round", method_rounding_name(own->rounding));
    }
    if (own->tolerance_ticks != 0) {
        words_add(command, "--with-tolerance");
        words_format(command, "%" PRIu32, own->tolerance_ticks);
    }
    const method_limits *limits = own->limits ? own->limits : &hard_no_limits;
    add_range(command, "--with-i", limits->i_min, limits->i_max, 0);
    add_range(command, "--with-d", limits->d_min, limits->d_max, 0);
    add_range(command, "--with-a", limits->a_min, limits->a_max, 1);
    if (limits->skew_max_ppm != UINT32_MAX) {
        words_add(command, "--with-ppm");
        words_format(command, "%" PRIu32, limits->skew_max_ppm);
    }
}

static bool is_delta(const probe *source, const guest_request *request) {
    return !source->subject.method && library_call_is_signed(request->operation);
}

/* `scale` has no sanitizers, builds no copy of the core, and reaches only two of the library's
 * functions. */
static bool scale_shows(const finding_settings *settings, const probe *source, const fault *fault) {
    const guest_request *request = &fault->request;
    if (settings->build.core_dir || (source->host && fault->kind != FAULT_WRONG_ANSWER)) {
        return false;
    }
    const bool wide = (request->operands[0] | request->operands[1] | request->operands[2]) >> 32;
    return source->subject.method ||
           (request->operands[2] != 0 && request->option <= SKEW_CEIL &&
            request->operation == (wide ? LIBRARY_OP_MULDIV : LIBRARY_OP_SCALE));
}

static char *reproduce_command(const finding_settings *settings, const probe *source,
                               const fault *fault) {
    const bool scales = scale_shows(settings, source, fault);
    const guest_request *request = &fault->request;
    const method *method = source->subject.method ? source->subject.method : &method_exact;
    g_autoptr(GPtrArray) command = command_new(scales ? "scale" : "fuzz");
    if (method_is_users(method)) {
        add_user_flags(command, method);
    } else {
        words_add(command, "--method", method->name);
    }
    if (method->offers_rounding && request->option != SKEW_FLOOR && request->option <= SKEW_CEIL) {
        words_add(command, "--round", method_rounding_name((skew_rounding)request->option));
    }
    if (!scales || !source->host) {
        words_add(command, "--target", source->chip->name);
    }
    if (!source->host && settings->build.compiler) {
        words_add(command, "--compiler", settings->build.compiler);
    }
    if (!source->host && settings->build.optimisation) {
        words_add(command, "--opt", settings->build.optimisation);
    }
    if (!scales) {
        if (settings->build.core_dir) {
            words_add(command, "--core", settings->build.core_dir);
        }
        if (settings->hold_to_tolerance) {
            words_add(command, "--tolerance");
            words_format(command, "%" PRIu32, settings->tolerance_ticks);
        }
        words_add(command, "--replay");
    }
    /* A replay tries both signs of a delta. */
    const uint64_t i = request->operands[0];
    words_format(command, "%" PRIu64, is_delta(source, request) && (int64_t)i < 0 ? 0 - i : i);
    words_format(command, "%" PRIu64, request->operands[1]);
    words_format(command, "%" PRIu64, request->operands[2]);
    return command_text(command);
}

static const char *status_name(uint32_t status) {
    static const char *const names[] = {"SKEW_OK", "SKEW_ZERO_DIVISOR", "SKEW_OVERFLOW",
                                        "SKEW_BAD_ARGUMENT"};
    return status < G_N_ELEMENTS(names) ? names[status] : "an unknown status";
}

static char *detail_of(const probe *source, const fault *fault, const guest_reply *exact) {
    g_autoptr(GPtrArray) parts = words_new();
    const method *method = source->subject.method;
    if (!method) {
        g_autofree char *function = ledger_function_name(fault->request.operation);
        words_format(parts, "in %s", function);
        if (fault->kind == FAULT_WRONG_ANSWER && fault->reply.status != exact->status) {
            words_format(parts, "returned %s, not %s", status_name(fault->reply.status),
                         status_name(exact->status));
        }
        if (fault->reply.detail != 0) {
            words_format(parts, "outputs wrong or wrongly written: %" PRIu32, fault->reply.detail);
        }
    } else if (fault->kind == FAULT_WRONG_ANSWER && method->promise == PROMISE_WITHIN) {
        words_format(parts, "held to within %" PRIu32 " tick%s", method->tolerance_ticks,
                     method->tolerance_ticks == 1 ? "" : "s");
    }
    if (*fault->detail) {
        words_add(parts, fault->detail);
    }
    g_autofree char *text = g_strjoinv("; ", (char **)parts->pdata);
    return text_or_null(text);
}

static char *reproduce_input_command(const finding_settings *settings, const finding *finding) {
    const method *method = finding->place.subject.method;
    g_autoptr(GPtrArray) command = command_new("fuzz");
    if (method && method_is_users(method)) {
        add_user_flags(command, method);
    }
    if (settings->build.core_dir) {
        words_add(command, "--core", settings->build.core_dir);
    }
    words_add(command, "--fuzzer", finding->place.host->name, "--replay", finding->input_path);
    return command_text(command);
}

finding_text finding_describe(const finding *finding, const finding_settings *settings) {
    const probe *source = &finding->place;
    const fault *fault = &finding->fault;
    const method *method = source->subject.method ? source->subject.method : &method_exact;
    const bool names_fuzzer = finding->input_path && !method_is_users(method);
    finding_text text = {.method = text_or_null(names_fuzzer ? source->host->name : method->name),
                         .target = g_strdup(source->chip->name),
                         .kind = g_strdup(fault_kind_name(fault->kind))};
    if (finding->input_path) {
        text.reproduce = reproduce_input_command(settings, finding);
        text.detail = text_or_null(fault->detail);
        g_autofree char *name = g_path_get_basename(finding->input_path);
        text.input = text_or_null(name);
        return text;
    }
    const guest_request *request = &fault->request;
    const signature *signature = subject_signature(&source->subject, request);
    const guest_reply exact = subject_exact_reply(&source->subject, request);
    text.i = number_text(request->operands[0], signature->inputs[0].type);
    text.d = number_text(request->operands[1], signature->inputs[1].type);
    text.a = number_text(request->operands[2], signature->inputs[2].type);
    text.round =
        g_strdup(request->option <= SKEW_CEIL ? rounding_rule_names[request->option] : "invalid");
    /* A call that is refused has no number to show. */
    text.expected = exact.status == SKEW_OK ? number_text(exact.value, signature->result) : NULL;
    if (fault->kind == FAULT_WRONG_ANSWER && fault->reply.status == SKEW_OK) {
        text.got = number_text(fault->reply.value, signature->result);
    }
    text.reproduce = reproduce_command(settings, source, fault);
    text.function = source->subject.method ? NULL : ledger_function_name(request->operation);
    text.compiler = text_or_null(settings->build.compiler);
    text.opt = text_or_null(settings->build.optimisation);
    text.detail = detail_of(source, fault, &exact);
    return text;
}

void finding_text_clear(finding_text *text) {
    for (size_t field = 0; field < FINDING_FIELDS; field++) {
        g_free(text->by_index[field]);
    }
}

void finding_print(const finding_text *text, const char *status, FILE *stream) {
    g_autofree char *kind = g_strdelimit(g_strdup(text->kind), "-", ' ');
    g_autoptr(GString) lines = g_string_new(NULL);
    g_string_printf(lines, "FINDING: %s in %s on %s", kind, text->method, text->target);
    g_string_append_printf(lines, status ? " (%s)\n" : "\n", status);
    if (text->i) {
        g_string_append_printf(lines, "  i = %s, D = %s, A = %s (%s)\n  expected %s, got %s\n",
                               text->i, text->d, text->a, text->round,
                               text->expected ? text->expected : "a refusal",
                               text->got ? text->got : "no answer");
    }
    if (text->detail) {
        g_string_append_printf(lines, "  %s\n", text->detail);
    }
    fprintf(stream, "%s  reproduce: %s\n\n", lines->str, text->reproduce);
    fflush(stream);
}
