/* Tells conversions of time from the other products, quotients and shifts. */
#include "roles.h"

#include "terms.h"

#include <math.h>
#include <string.h>

typedef struct evidence {
    bool scales;          /* It multiplies or divides. */
    bool scales_time;     /* It does that to an input that is a time or a rate. */
    bool shifts_time;     /* It shifts one, and not by whole bytes. */
    bool has_time_number; /* Such as 1000000, 32768 or 3600. */
    bool packs_bits;
} evidence;

static bool is_time_number(const term *value) {
    const double number = fabs(fraction_to_double(value->number));
    const double whole = number > 0 && number < 1 ? round(1 / number) : number;
    return (whole >= 1000 && fmod(whole, 1000) == 0) || whole == 32768 || whole == 60 ||
           whole == 3600 || whole == 86400;
}

static bool shifts_by_bytes(const term *shift) {
    const term *count = term_core(shift->operands[1]);
    return count->kind == TERM_NUMBER && count->number.numerator % 8 == 0;
}

static unsigned timed_inputs(const source_conversion *site) {
    input_role roles[GUEST_MAX_OPERANDS];
    roles_assign(site, roles);
    const name_facts function = names_read(site->function);
    const bool is_delay = function.unit_seconds > 0 && (function.hints & HINT_SPAN);
    unsigned bits = 0;
    for (unsigned input = 0; input < site->input_count; input++) {
        /* The n of delay_us(n). */
        const bool is_its_time = is_delay && roles[input].kind == ROLE_DURATION &&
                                 site->inputs[input]->kind == INPUT_PARAMETER;
        bits |= (unsigned)(is_its_time || name_is_timed(roles[input].name)) << input;
    }
    return bits;
}

static evidence evidence_in(const source_conversion *site) {
    g_autoptr(GPtrArray) terms = terms_of_value(site->value);
    const unsigned timed = timed_inputs(site);
    evidence found = {0};
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        if (value->kind == TERM_MULTIPLY || value->kind == TERM_DIVIDE) {
            found.scales = true;
            found.scales_time |= (term_input_bits(site, value) & timed) != 0;
        } else if (term_is_shift(value) && !shifts_by_bytes(value)) {
            found.shifts_time |= (term_input_bits(site, value->operands[0]) & timed) != 0;
        }
        found.has_time_number |= value->kind == TERM_NUMBER && is_time_number(value);
        found.packs_bits |= value->kind >= TERM_AND && value->kind <= TERM_XOR;
    }
    if (!site->value) {
        found.scales = true;
        found.scales_time = timed != 0;
    }
    return found;
}

static bool is_input_name(const source_conversion *site, const char *name) {
    for (unsigned input = 0; input < site->input_count; input++) {
        if (strstr(site->inputs[input]->name, name)) {
            return true;
        }
    }
    return false;
}

/* As `config` is in config->divider. */
static bool is_owner_name(const source_conversion *site, const char *name) {
    g_autofree char *pointer = g_strconcat(name, "->", NULL), *whole = g_strconcat(name, ".", NULL);
    return is_input_name(site, pointer) || is_input_name(site, whole);
}

static bool is_limit_of_type(const source_conversion *site) {
    return site->input_count == 0 && site->macro &&
           g_regex_match_simple("^_*U?(INT|LONG|LLONG|SHRT|SIZE)\\w*_M(AX|IN)", site->macro,
                                G_REGEX_RAW, 0);
}

bool roles_is_conversion(const source_conversion *site) {
    if (is_limit_of_type(site)) {
        return false;
    }
    const name_facts destination = names_read(site->destination);
    bool names_time = false, names_other = false;
    for (const char *const *name = site->names; name && *name; name++) {
        const name_facts facts = names_read(*name);
        names_time |= name_is_timed(facts) && !is_input_name(site, *name);
        names_other |= facts.meaning == NAME_UNRELATED && !is_owner_name(site, *name);
    }
    const evidence found = evidence_in(site);
    if (!found.scales) {
        return found.shifts_time && !found.packs_bits && !names_other;
    }
    if (found.scales_time || (names_time && (found.has_time_number || !names_other))) {
        return true;
    }
    const name_facts function = names_read(site->function);
    const bool is_for_time = name_is_timed(destination) || (destination.hints & HINT_TIMER) ||
                             (destination.meaning != NAME_UNRELATED &&
                              (name_is_timed(function) || (function.hints & HINT_TIMER)));
    return !names_other && ((is_for_time && found.has_time_number) ||
                            (name_is_timed(destination) && !found.packs_bits));
}
