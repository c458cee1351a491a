/* Tells the unit of a time from the names around it, and from what the site scales it by. */
#include "roles.h"

#include "terms.h"

#include <math.h>

/* The 1000 of MS_TO_TICKS(n * 1000), where an input is multiplied twice; else 1. */
static double first_of_two_factors(const source_conversion *site) {
    g_autoptr(GPtrArray) terms = terms_of_value(site->value);
    double first = 0;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *value = terms->pdata[index];
        if (value->kind != TERM_MULTIPLY || !term_input_bits(site, value)) {
            continue;
        }
        if (first != 0) {
            return first;
        }
        const term *factor = term_core(value->operands[1]);
        first = factor->kind == TERM_NUMBER ? fraction_to_double(factor->number) : 1;
    }
    return 1;
}

static double result_unit_seconds(const source_conversion *site) {
    for (const term *store = site->value; store->kind == TERM_CONVERT; store = store->operands[0]) {
        if (names_read(store->local).unit_seconds > 0) {
            return names_read(store->local).unit_seconds;
        }
    }
    const name_facts destination = names_read(site->destination);
    return destination.converts ? destination.from_seconds : destination.unit_seconds;
}

/* 15625 / 512 is 1000000 / 32768, and so makes microseconds of a watch crystal's ticks. */
static double crystal_tick_seconds(double slope) {
    for (int bits = 7; bits <= 15; bits++) {
        const double per_second = ldexp(slope, bits);
        if (per_second == 1e3 || per_second == 1e6 || per_second == 1e9) {
            return ldexp(1, -bits);
        }
    }
    return 0;
}

static double tick_seconds(const source_conversion *site, double slope, double rate_hz) {
    const name_facts around = roles_converter(site);
    const double multiplier = terms_decimal_factor(site->value, TERM_MULTIPLY);
    const double guesses[] = {slope * result_unit_seconds(site),
                              slope * (around.is_from_ticks ? around.to_seconds : 0),
                              rate_hz > 0 ? 1 / rate_hz : 0,
                              slope * names_read(site->function).unit_seconds,
                              multiplier > 0 && multiplier != slope ? slope / multiplier : 0,
                              crystal_tick_seconds(slope)};
    for (size_t index = 0; index < G_N_ELEMENTS(guesses); index++) {
        if (guesses[index] >= 1e-10 && guesses[index] <= 1) {
            return guesses[index];
        }
    }
    return 0;
}

double roles_unit_seconds(const source_conversion *site, const input_role *role, double slope,
                          double rate_hz) {
    if (role->name.unit_seconds > 0) {
        return role->name.unit_seconds;
    }
    const double multiplier = terms_decimal_factor(site->value, TERM_MULTIPLY);
    if ((role->name.hints & HINT_WRAPS) && multiplier > 0) {
        return slope / multiplier;
    }
    if (role->name.hints & (HINT_TICKS | HINT_COUNT)) {
        return tick_seconds(site, slope, rate_hz);
    }
    const name_facts around = roles_converter(site);
    const double first = first_of_two_factors(site);
    if (around.from_seconds > 0 && around.to_seconds > 0) {
        /* US_PER_MS turns ms into us in a product, and us into ms in a quotient. */
        const double ratio = around.from_seconds / around.to_seconds;
        if (fabs(slope / ratio - 1) < 1e-6 || fabs(slope * ratio - 1) < 1e-6) {
            return (slope > 1) == (ratio > 1) ? around.from_seconds : around.to_seconds;
        }
    } else if (around.from_seconds > 0 && around.meaning == NAME_TIME &&
               (result_unit_seconds(site) == 0 || names_read(site->destination).converts)) {
        return around.from_seconds * (first == 1e3 || first == 1e6 ? first : 1);
    }
    const double divisor = terms_decimal_factor(site->value, TERM_DIVIDE);
    if (result_unit_seconds(site) > 0 || around.is_from_ticks || role->kind == ROLE_COUNTER) {
        return tick_seconds(site, slope, rate_hz);
    }
    if (names_read(site->function).unit_seconds > 0 && !names_read(site->function).converts) {
        return names_read(site->function).unit_seconds;
    }
    if (rate_hz > 0 && fabs(slope * rate_hz - multiplier) < 1e-6 * multiplier) {
        return 1 / rate_hz; /* samples * 1000 / rate */
    }
    if (rate_hz > 0) {
        return slope > 1 / rate_hz && divisor > 0 ? 1 / divisor : 0;
    }
    if (divisor == 0) {
        return multiplier > 0 ? tick_seconds(site, slope, 0) : 0;
    }
    /* In US_TO_TICKS(n * 1250), n counts slots, whose number a protocol bounds. */
    const bool counts_slots = first > 100 && first != 1e3 && first != 1e6;
    return slope * divisor != 1 && !counts_slots ? 1 / divisor : 0;
}
