#include "roles.h"

#include "terms.h"

#include <string.h>

/* A local that takes an input as it is gives it a second name. */
static const char *alias_of(const source_conversion *site, const GPtrArray *terms, unsigned input) {
    for (unsigned index = 0; index < terms->len; index++) {
        const term *store = terms->pdata[index];
        if (store->local && term_input_index(site, term_core(store)) == (int)input &&
            names_read(store->local).meaning != NAME_UNKNOWN) {
            return store->local;
        }
    }
    return NULL;
}

static bool is_member(const source_input *input) {
    return strpbrk(input->name, ".>") != NULL;
}

static wide field_most(const source_input *input, name_facts name) {
    static const struct {
        const char *pattern;
        wide most;
    } fields[] = {{"[.>](tv_nsec|nsec|nanoseconds)$", 999999999},
                  {"[.>](tv_usec|usec|microseconds)$", 999999},
                  {"[.>](tm_sec|tm_min|min|minutes?)$", 59},
                  {"[.>](tm_hour|hours?)$", 23},
                  {"[.>](tm_mday|day)$", 31},
                  {"[.>]tm_yday$", 365}};
    for (size_t index = 0; is_member(input) && index < G_N_ELEMENTS(fields); index++) {
        if (g_regex_match_simple(fields[index].pattern, input->name, G_REGEX_CASELESS, 0)) {
            return fields[index].most;
        }
    }
    return (name.hints & HINT_CALENDAR) && name.unit_seconds == 1 && is_member(input) ? 59 : 0;
}

static bool is_running(const source_input *input, name_facts name) {
    if ((name.hints & HINT_SPAN) || name.converts) {
        return false;
    }
    /* A local struct timespec that is read has been filled by a clock. */
    if (input->kind != INPUT_PARAMETER && input->kind != INPUT_GLOBAL &&
        g_regex_match_simple("^\\w+\\.tv_sec$", input->name, G_REGEX_RAW, 0)) {
        return true;
    }
    const bool counts = name.hints & (HINT_TICKS | HINT_COUNT);
    switch (g_str_has_suffix(input->name, ")") ? INPUT_CALL : input->kind) {
    case INPUT_CALL:
        return (name.hints & HINT_RUNNING) || name.is_plain;
    case INPUT_GLOBAL:
        return (name.hints & HINT_RUNNING) || (name.is_plain && (counts || input->is_volatile));
    case INPUT_MEMORY:
        return (name.hints & HINT_RUNNING) || (name.is_plain && counts && input->is_volatile);
    case INPUT_LOCAL:
        return name.hints & (HINT_RUNNING | HINT_WRAPS);
    default:
        return name.hints & HINT_RUNNING;
    }
}

/* Two standard names mislead: C's clock() is no rate, and std::chrono's count() is a duration. */
static const char *telling_name(const source_input *input) {
    if (g_str_has_suffix(input->name, "count()") &&
        g_regex_match_simple("\\brep$", input->type_name ? input->type_name : "", G_REGEX_RAW, 0)) {
        return "duration";
    }
    return g_str_equal(input->name, "clock()") ? "ticks" : input->name;
}

static input_role role_by_name(const source_input *input, const char *alias) {
    name_facts name = names_read(telling_name(input));
    const name_facts second = names_read(alias), type = names_read(input->type_name);
    if (name.meaning == NAME_UNKNOWN && alias) {
        const unsigned wraps = name.hints & HINT_WRAPS;
        name = second;
        name.hints |= wraps ? HINT_RUNNING : 0;
        name.is_plain &= input->is_volatile;
    } else if (name.meaning == NAME_UNKNOWN && type.meaning == NAME_TIME) {
        name.meaning = NAME_TIME;
        name.hints |= type.hints & HINT_TICKS;
        name.unit_seconds = type.unit_seconds;
        name.is_plain = false;
    } else if (name.meaning == NAME_TIME && second.meaning == NAME_TIME) {
        name.hints |= second.hints & (HINT_RUNNING | HINT_SPAN);
        name.unit_seconds = name.unit_seconds > 0 ? name.unit_seconds : second.unit_seconds;
    }
    input_role role = {ROLE_OTHER, name, field_most(input, name)};
    if (role.field_most) {
        role.kind = ROLE_DURATION;
    } else if (name.meaning == NAME_TIME) {
        /* us_per_tick is a factor, and no time that grows. */
        const bool is_variable = name.converts && input->kind != INPUT_CALL;
        const bool is_factor = is_variable && name.has_two_units;
        role.name.unit_seconds = is_variable ? name.from_seconds : name.unit_seconds;
        role.kind = is_running(input, name) ? ROLE_COUNTER : ROLE_DURATION;
        role.kind = is_factor ? ROLE_PRESCALER : role.kind;
    } else if (name.meaning == NAME_RATE) {
        role.kind = ROLE_RATE;
    } else if (name.meaning == NAME_PRESCALER) {
        role.kind = ROLE_PRESCALER;
    } else if (name.meaning == NAME_PPM) {
        role.kind = ROLE_PPM;
    }
    return role;
}

/* The inputs that divide, shift, or have bits picked out of them: none is a time that grows. */
static unsigned factor_bits(const source_conversion *site, const GPtrArray *terms) {
    unsigned bits = 0;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        if (value->kind == TERM_DIVIDE || value->kind == TERM_REMAINDER || term_is_shift(value)) {
            bits |= term_input_bits(site, value->operands[1]);
        }
    }
    return bits;
}

static bool is_multiplied(const GPtrArray *terms, const term *value) {
    bool found = false;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *user = terms->pdata[index];
        found |= user->kind == TERM_MULTIPLY && term_core(user->operands[0]) == value;
    }
    return found;
}

/* In `cpu_freq * 1000000` the rate is in megahertz, although its name does not say so. */
static void mark_megahertz(const source_conversion *site, const GPtrArray *terms,
                           input_role *roles) {
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        for (unsigned side = 0; value->kind == TERM_MULTIPLY && side < 2; side++) {
            const int rate = term_input_index(site, term_core(value->operands[side]));
            const term *factor = term_core(value->operands[1 - side]);
            if (rate >= 0 && roles[rate].kind == ROLE_RATE &&
                (value->type.bits <= 32 || is_multiplied(terms, value)) && !value->type.is_float &&
                factor->kind == TERM_NUMBER && fraction_to_double(factor->number) == 1e6 &&
                !g_regex_match_simple("hz", site->inputs[rate]->name, G_REGEX_CASELESS, 0)) {
                roles[rate].name.unit_hz = 1e6;
            }
        }
    }
}

/* In `now - start` it is the difference that is a time. */
static void mark_differences(const source_conversion *site, const GPtrArray *terms,
                             input_role *roles) {
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        if (value->kind != TERM_SUBTRACT) {
            continue;
        }
        const int later = term_input_index(site, term_core(value->operands[0]));
        const int earlier = term_input_index(site, term_core(value->operands[1]));
        if (later < 0 || earlier < 0 || later == earlier || roles[later].kind == ROLE_RATE ||
            (!role_is_time(roles[later].kind) && !role_is_time(roles[earlier].kind))) {
            continue;
        }
        if (!role_is_time(roles[later].kind)) {
            roles[later] = roles[earlier];
        }
        roles[later].kind = ROLE_DURATION;
        roles[later].name.hints |= HINT_SPAN;
        roles[earlier].kind = ROLE_START;
    }
}

name_facts roles_converter(const source_conversion *site) {
    name_facts facts = names_read(site->macro);
    for (const char *const *name = site->names; !facts.converts && name && *name; name++) {
        facts = names_read(*name);
    }
    return facts.converts ? facts : names_read(site->function);
}

/* As x * 1000000 / 32768 and x * hz / 1000 do. */
static bool has_shape_of_conversion(const source_conversion *site, const GPtrArray *terms) {
    bool multiplies = false, divides = false;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        multiplies |= value->kind == TERM_MULTIPLY;
        divides |= value->kind == TERM_DIVIDE;
    }
    return multiplies && divides &&
           terms_decimal_factor(site->value, TERM_MULTIPLY) +
                   terms_decimal_factor(site->value, TERM_DIVIDE) >
               0;
}

/* In (overflows << 16 | count) * 1000 / hz it is `overflows` that runs. */
static void promote_counts(const source_conversion *site, const GPtrArray *terms,
                           input_role *roles) {
    const unsigned factors = factor_bits(site, terms);
    for (unsigned input = 0; input < site->input_count; input++) {
        input_role *role = &roles[input];
        if (role->kind == ROLE_OTHER && role->name.meaning == NAME_UNKNOWN &&
            !(factors >> input & 1) && (role->name.hints & HINT_WRAPS) &&
            has_shape_of_conversion(site, terms)) {
            role->kind = ROLE_COUNTER;
        }
    }
}

/* In ms_to_ticks(x), delay_us(n) and usleep(t * 1000), a sole input with no telling name is the
 * time. */
static void promote_sole_input(const source_conversion *site, const GPtrArray *terms,
                               input_role *roles) {
    const unsigned factors = factor_bits(site, terms);
    int sole = -1;
    for (unsigned input = 0; input < site->input_count; input++) {
        const bool is_candidate = roles[input].kind == ROLE_OTHER && !(factors >> input & 1) &&
                                  roles[input].name.meaning == NAME_UNKNOWN;
        if (role_is_time(roles[input].kind) || (is_candidate && sole >= 0)) {
            return;
        }
        sole = is_candidate ? (int)input : sole;
    }
    const name_facts around = roles_converter(site);
    const bool is_parameter = sole >= 0 && site->inputs[sole]->kind == INPUT_PARAMETER;
    const bool becomes_time = names_read(site->destination).unit_seconds > 0 &&
                              terms_decimal_factor(site->value, TERM_MULTIPLY) > 0;
    if (sole >= 0 &&
        (around.converts || (is_parameter && becomes_time) ||
         (is_parameter && around.meaning == NAME_TIME) || has_shape_of_conversion(site, terms))) {
        roles[sole].kind = ROLE_DURATION;
        roles[sole].name.hints |= around.is_from_ticks ? HINT_TICKS : 0;
    }
}

void roles_assign(const source_conversion *site, input_role roles[GUEST_MAX_OPERANDS]) {
    g_autoptr(GPtrArray) terms = terms_of_value(site->value);
    const unsigned used = site->value ? term_input_bits(site, site->value) : ~0u;
    const unsigned factors = factor_bits(site, terms);
    for (unsigned input = 0; input < site->input_count; input++) {
        roles[input] = role_by_name(site->inputs[input], alias_of(site, terms, input));
        if (!(used >> input & 1) && roles[input].kind != ROLE_RATE) {
            roles[input].kind = ROLE_CONDITION;
        } else if (role_is_time(roles[input].kind) && (factors >> input & 1)) {
            roles[input].kind = ROLE_OTHER;
        }
    }
    mark_megahertz(site, terms, roles);
    mark_differences(site, terms, roles);
    promote_counts(site, terms, roles);
    promote_sole_input(site, terms, roles);
}
