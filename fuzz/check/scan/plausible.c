#include "plausible.h"

#include "terms.h"

#include <math.h>
#include <string.h>

/* For a time whose unit cannot be told. */
#define UNKNOWN_DURATION_MOST 65535
#define UNKNOWN_TICK_SECONDS 1e-3

/* Each list ends with 0, and starts with the value that a report should quote. */
typedef struct usual_values {
    double ordinary[10], rare[6];
} usual_values;

static const usual_values fast_clock = {{48e6, 8e6, 16e6, 64e6, 72e6, 100e6, 125e6, 168e6},
                                        {1e6, 14745600, 200e6, 480e6}};
static const usual_values small_chip_clock = {{16e6, 1e6, 8e6, 20e6}, {14745600, 32e6}};
static const usual_values slow_clock = {{32768, 32000}, {1024, 40000}};
static const usual_values tick_rate = {{1000, 100}, {128, 1024, 10000, 32768, 1e6}};
static const usual_values timer_rate = {{32768, 1e6, 16e6}, {1000, 48e6}};
static const usual_values baud_rate = {{115200, 9600, 19200, 57600, 230400, 921600}, {1200, 3e6}};
static const usual_values any_rate = {{1000, 100000, 1e6}, {1, 50, 32768, 8e6}};
static const usual_values sample_rate = {{48000, 1000, 100}, {1, 44100, 1e6}};
static const usual_values vague_rate = {{100, 1000}, {1, 100000}};
static const usual_values clock_error = {{20, -20, 100, -100}, {1000, -1000}};
static const usual_values factor = {{1}, {2, 8, 64, 1000}};

static void add_value(plausible_input *input, wide value) {
    for (unsigned index = 0; index < input->value_count; index++) {
        if (input->values[index] == value) {
            return;
        }
    }
    if (value >= input->least && value <= input->most &&
        input->value_count < PLAUSIBLE_MAX_VALUES) {
        input->values[input->value_count++] = value;
    }
}

static void add_values(plausible_input *input, const double *values, double unit) {
    for (; *values != 0; values++) {
        if (fabs(*values) >= unit) {
            add_value(input, (wide)llround(*values / unit));
        }
    }
}

static bool has_small_int(const source_conversion *site) {
    g_autoptr(GPtrArray) terms = terms_under(site->value);
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        if (value->kind == TERM_NUMBER && value->type.bits == 16 && value->type.is_signed) {
            return true;
        }
    }
    return false;
}

static bool has_mask(const source_conversion *site) {
    g_autoptr(GPtrArray) terms = terms_under(site->value);
    bool found = false;
    for (unsigned index = 0; index < terms->len; index++) {
        found |= ((const term *)terms->pdata[index])->kind == TERM_AND;
    }
    return found;
}

/* Whoever writes `freq / 1000000` expects megahertz. */
static bool is_divided_by_thousands(const source_conversion *site, const source_input *input) {
    g_autoptr(GPtrArray) terms = terms_of_value(site->value);
    bool found = false;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        found |= value->kind == TERM_DIVIDE && term_core(value->operands[0])->input == input &&
                 terms_decimal_factor(value, TERM_DIVIDE) > 0;
    }
    return found;
}

static const usual_values *rates_for(const source_conversion *site, const source_input *input,
                                     name_facts name, bool scales_time) {
    const bool is_clock = g_regex_match_simple("clock|clk", input->name, G_REGEX_CASELESS, 0);
    if (name.hints & HINT_VAGUE) {
        return &vague_rate;
    }
    if ((name.hints & HINT_BAUD) && !is_clock && name.unit_hz == 1) {
        return &baud_rate;
    }
    if ((name.hints & HINT_SAMPLED) && !is_clock && name.unit_hz == 1) {
        return &sample_rate;
    }
    if (name.hints & HINT_SLOW) {
        return &slow_clock;
    }
    if ((name.hints & HINT_TICKS) && name.unit_hz == 1 && !is_clock && !(name.hints & HINT_FAST)) {
        return &tick_rate;
    }
    if (is_clock || (name.hints & HINT_FAST) || name.unit_hz >= 1e6 ||
        is_divided_by_thousands(site, input)) {
        return has_small_int(site) ? &small_chip_clock : &fast_clock;
    }
    const bool is_of_timer = scales_time || (name.hints & (HINT_TIMER | HINT_TICKS));
    return is_of_timer && input->type.bits > 16 ? &timer_rate : &any_rate;
}

/* Each side of each constant that the site compares something with. */
static void add_compared_values(const source_conversion *site, plausible_input *input) {
    const term *roots[] = {site->value, site->guard};
    for (size_t root = 0; root < G_N_ELEMENTS(roots); root++) {
        g_autoptr(GPtrArray) terms = terms_under(roots[root]);
        for (unsigned index = 0; index < terms->len; index++) {
            const term *test = terms->pdata[index];
            for (unsigned side = 0;
                 (test->kind == TERM_LESS || test->kind == TERM_EQUAL) && side < 2; side++) {
                const term *bound = term_core(test->operands[side]);
                if (bound->kind == TERM_NUMBER) {
                    add_value(input, bound->number.numerator / bound->number.denominator);
                    add_value(input, bound->number.numerator / bound->number.denominator + 1);
                }
            }
        }
    }
}

static void choose_values(const source_conversion *site, const source_input *source,
                          bool scales_time, plausible_input *input) {
    const role_kind kind = input->role.kind;
    const bool is_rate = kind == ROLE_RATE;
    const usual_values *usual = kind == ROLE_PPM ? &clock_error : &factor;
    usual = is_rate ? rates_for(site, source, input->role.name, scales_time) : usual;
    const double unit = is_rate ? MAX(input->role.name.unit_hz, 1e-3) : 1;
    const fraction initial = source->initial_value;
    if (input->given) {
        add_value(input, input->most);
        add_value(input, input->least);
        add_values(input, usual->ordinary, unit);
        add_values(input, usual->rare, unit);
        /* A range also holds rates that are not round. */
        add_values(input, (const double[]){32768, 1843200, 14745600, 73728000, 0}, unit);
        input->is_known = input->least == input->most;
    } else if (kind == ROLE_START) {
        add_value(input, CLAMP(0, input->least, input->most));
    } else if (kind == ROLE_CONDITION) {
        add_value(input, 0);
        add_value(input, 1);
        add_value(input, input->most);
        add_compared_values(site, input);
    } else if (source->has_initial_value && initial.denominator == 1 && initial.numerator > 1 &&
               initial.numerator >= input->least && initial.numerator <= input->most) {
        add_value(input, initial.numerator);
        input->is_known = true;
    } else if (input->least == input->most) {
        add_value(input, input->least);
        input->is_known = true;
    } else {
        input->is_loose = usual == &timer_rate || usual == &any_rate || usual == &vague_rate ||
                          usual == &sample_rate;
        add_values(input, usual->ordinary, unit);
        if (input->value_count == 0) {
            add_value(input, CLAMP(1, input->least, input->most));
        }
        input->ordinary_count = input->value_count;
        add_values(input, usual->rare, unit);
        if (!is_rate && has_mask(site)) {
            add_value(input, input->most / 15); /* It sets a bit in each field of a register. */
        }
        return;
    }
    input->ordinary_count = input->value_count;
}

bool plausible_is_named(const char *name, const char *wanted) {
    const size_t length = strlen(wanted) - (g_str_has_suffix(wanted, "()") ? 2 : 0);
    if (strncmp(name, wanted, length) == 0 && strchr("(#", name[length])) {
        return true;
    }
    return g_str_has_suffix(name, wanted) && strchr(".>:", name[strlen(name) - strlen(wanted) - 1]);
}

static plausible_input bounded(const source_input *source, input_role role,
                               const plausible_settings *settings) {
    plausible_input input = {.role = role, .least = source->least, .most = source->most};
    for (unsigned index = 0; index < settings->range_count; index++) {
        const named_range *range = &settings->ranges[index];
        input.given = plausible_is_named(source->name, range->name) ? range : input.given;
    }
    if (input.given) {
        input.least = CLAMP(input.given->least, source->least, source->most);
        input.most = CLAMP(input.given->most, source->least, source->most);
    } else if (role.kind != ROLE_CONDITION) {
        const bool may_be_negative = (role.kind == ROLE_DURATION || role.kind == ROLE_PPM) &&
                                     (role.name.hints & HINT_SIGNED);
        input.least = may_be_negative ? input.least : CLAMP(0, input.least, input.most);
        input.most = role.field_most ? CLAMP(role.field_most, input.least, input.most) : input.most;
    }
    input.is_swept = (role_is_time(role.kind) || (input.given && role.kind == ROLE_OTHER)) &&
                     input.least < input.most;
    return input;
}

void plausible_inputs(const source_conversion *site, const plausible_settings *settings,
                      plausible_input inputs[GUEST_MAX_OPERANDS]) {
    input_role roles[GUEST_MAX_OPERANDS];
    roles_assign(site, roles);
    bool scales_time = false;
    for (unsigned index = 0; index < site->input_count; index++) {
        inputs[index] = bounded(site->inputs[index], roles[index], settings);
        scales_time |= role_is_time(roles[index].kind);
    }
    for (unsigned index = 0; index < site->input_count; index++) {
        if (!inputs[index].is_swept) {
            choose_values(site, site->inputs[index], scales_time, &inputs[index]);
        }
    }
}

wide plausible_most(const plausible_input *input, const plausible_settings *settings,
                    double unit_seconds) {
    double most =
        unit_seconds > 0 ? PLAUSIBLE_DURATION_SECONDS / unit_seconds : UNKNOWN_DURATION_MOST;
    if (input->role.kind == ROLE_COUNTER) {
        most = settings->lasts_seconds / (unit_seconds > 0 ? unit_seconds : UNKNOWN_TICK_SECONDS);
    }
    if (input->given || input->role.field_most || most >= (double)input->most) {
        return input->most;
    }
    return MAX((wide)most, input->least);
}

char *plausible_text(const plausible_input *input, const plausible_settings *settings) {
    static const char *const nouns[] = {
        [ROLE_OTHER] = "a number",      [ROLE_COUNTER] = "a running counter",
        [ROLE_DURATION] = "a duration", [ROLE_START] = "an earlier reading",
        [ROLE_RATE] = "a rate",         [ROLE_PRESCALER] = "a factor",
        [ROLE_PPM] = "a clock's error", [ROLE_CONDITION] = "a condition"};
    GString *text = g_string_new(nouns[input->role.kind]);
    char low[WIDE_TEXT_BYTES], high[WIDE_TEXT_BYTES];
    if (!input->is_swept && input->given && !input->is_known) {
        g_string_append_printf(text, ", tried at %u values from %s to %s", input->value_count,
                               wide_text(input->least, low), wide_text(input->most, high));
    } else if (!input->is_swept) {
        g_string_append(text, input->is_known ? ", at " : ", tried at ");
        for (unsigned index = 0; index < input->ordinary_count; index++) {
            g_string_append_printf(text, "%s%s", index ? ", " : "",
                                   wide_text(input->values[index], low));
        }
    } else if (input->given || input->role.field_most) {
        g_string_append_printf(text, ", from %s to %s", wide_text(input->least, low),
                               wide_text(input->most, high));
    } else {
        const bool is_counter = input->role.kind == ROLE_COUNTER;
        g_autofree char *lasts = units_duration_text(settings->lasts_seconds);
        g_string_append_printf(text, is_counter ? ", for %s" : " of up to %s",
                               is_counter ? lasts : "a day");
        g_string_append(text, input->least < 0 ? ", of either sign" : "");
        if ((input->most & (input->most + 1)) != 0) {
            g_string_append_printf(text, ", and at most %s", wide_text(input->most, high));
        }
    }
    return g_string_free(text, FALSE);
}
