#include "fault.h"

#include "terms.h"

const char *const fault_kind_names[] = {"",     "rounding",  "float",   "truncated-ratio",
                                        "sign", "narrowing", "overflow"};
const char *const scan_level_names[] = {"", "note", "warning", "error", NULL};

/* Few crystals are this good. */
#define HARMLESS_PPM 10
/* A timeout at a rate that is only guessed, such as the count of a waiting loop, is rough anyway.
 */
#define ROUGH_PPM 5000
/* A setting or a field holds a time of no more units than this, unless --range says so. */
#define USUAL_SETTING_MOST 65535

typedef struct guesses {
    unsigned of_rate;
    bool of_factor;
    bool of_count; /* A factor that is no prescaler. */
    bool is_loose;
    bool is_in_range; /* A value that --range allows, and does not fix. */
} guesses;

static guesses guesses_in(const source_conversion *site, const plausible_input *inputs,
                          const term *value) {
    const unsigned used = term_input_bits(site, value);
    guesses found = {0};
    for (unsigned index = 0; index < site->input_count; index++) {
        const plausible_input *input = &inputs[index];
        found.is_in_range |= input->given && !input->is_known && !input->is_swept;
        if ((used >> index & 1) && !input->is_known && !input->is_swept && !input->given) {
            found.of_rate += input->role.kind == ROLE_RATE || input->role.kind == ROLE_PPM;
            found.of_count |= input->role.kind == ROLE_OTHER;
            found.is_loose |= input->is_loose;
            found.of_factor |= input->role.kind == ROLE_OTHER || input->role.kind == ROLE_PRESCALER;
        }
    }
    return found;
}

/* They are one constant, or are made from one input. */
static bool are_akin(const source_conversion *site, const term *left, const term *right) {
    left = term_core(left);
    right = term_core(right);
    return left == right || (term_input_bits(site, left) & term_input_bits(site, right)) ||
           (left->kind == TERM_NUMBER && right->kind == TERM_NUMBER &&
            left->number.numerator == right->number.numerator);
}

/* A quotient that is meant to be whole: one that is rounded up, rounded down to a multiple, or
 * stored as a divider, since the hardware divides by a whole number too. */
static bool is_whole_by_design(const source_conversion *site, const site_fault *fault) {
    const term *quotient = fault->got.ratio;
    g_autoptr(GPtrArray) terms = terms_of_value(site->value);
    bool is_meant = term_core(quotient->operands[0])->kind == TERM_ADD;
    for (unsigned index = 0; index < terms->len; index++) {
        const term *user = terms->pdata[index];
        for (unsigned side = 0; side < 2 && user->operands[side]; side++) {
            if (term_core(user->operands[side]) != quotient) {
                continue;
            }
            const term *other = user->operands[1 - side];
            is_meant |= user->kind == TERM_ADD;
            is_meant |= user->kind == TERM_MULTIPLY && are_akin(site, other, quotient->operands[1]);
            is_meant |= user->kind == TERM_DIVIDE && are_akin(site, other, quotient->operands[0]);
            is_meant |= fault->axis < 0 && names_read(user->local).meaning == NAME_PRESCALER;
        }
    }
    return is_meant;
}

static scan_level level_of_ratio(const source_conversion *site, const plausible_input *axis,
                                 guesses guessed, const site_fault *fault) {
    const bool accumulates = axis && axis->role.kind == ROLE_COUNTER;
    double least_ppm = axis ? HARMLESS_PPM : ERROR_PPM;
    if (guessed.of_rate && !accumulates) {
        least_ppm = ROUGH_PPM;
    }
    /* Two guesses need not suit each other. */
    if (guessed.of_factor || guessed.of_rate > 1 || fault->error_ppm < least_ppm ||
        is_whole_by_design(site, fault)) {
        return LEVEL_NOTE;
    }
    const bool is_known = !guessed.of_rate && !guessed.is_in_range;
    return is_known && (fault->error_ppm >= ERROR_PPM || accumulates) ? LEVEL_ERROR : LEVEL_WARNING;
}

static bool is_cast_on_purpose(const site_fault *fault) {
    return fault->is_outgrown && fault->got.wrapped && fault->got.wrapped->kind == TERM_CONVERT &&
           fault->got.wrapped->is_explicit;
}

static scan_level level_without_axis(const source_conversion *site, guesses guessed,
                                     const site_fault *fault) {
    const bool is_guessed = guessed.of_rate || guessed.of_factor;
    const bool does_not_fit = fault->is_outgrown || fault->got.overflows_cast;
    if (fault->kind == FAULT_FLOAT || is_cast_on_purpose(fault) ||
        (is_guessed && (does_not_fit || site->has_unknown_bound))) {
        return LEVEL_NOTE;
    }
    return is_guessed || guessed.is_in_range ? LEVEL_WARNING : LEVEL_ERROR;
}

/* A failure in the top three bits of 32, or the last sixteenth of fewer, costs little of what the
 * type could hold. */
static bool is_near_end_of_type(const source_input *input, wide value) {
    const wide most = type_most(input->type);
    return wide_magnitude(value) > (input->type.bits >= 32 ? most / 8 : most - most / 16);
}

static scan_level level_of_duration(const source_conversion *site, const plausible_input *axis,
                                    guesses guessed, const site_fault *fault) {
    const source_input *input = site->inputs[fault->axis];
    const wide value = wide_magnitude(fault->inputs[fault->axis]);
    if (fault->kind == FAULT_FLOAT) {
        return LEVEL_NOTE;
    }
    if (axis->given || axis->role.field_most) {
        return LEVEL_WARNING;
    }
    const bool is_time_of_one_item = guessed.of_count && input->kind != INPUT_PARAMETER;
    const bool is_large = value > type_most(input->type) / 8;
    const bool may_be_no_time = axis->role.name.meaning == NAME_UNKNOWN && fault->unit_seconds == 0;
    if (site->has_unknown_bound || is_near_end_of_type(input, value) || is_time_of_one_item ||
        (may_be_no_time && is_large)) {
        return LEVEL_NOTE;
    }
    if (!fault->is_outgrown) {
        return LEVEL_WARNING;
    }
    /* No other arithmetic would help: the destination sets a limit, which its author may know. */
    const bool is_open_to_callers =
        input->kind == INPUT_PARAMETER && !site->is_private && !is_cast_on_purpose(fault);
    const bool is_usual_setting = value <= USUAL_SETTING_MOST && !is_large;
    return !guessed.of_factor && !guessed.is_loose && (is_open_to_callers || is_usual_setting)
               ? LEVEL_WARNING
               : LEVEL_NOTE;
}

static scan_level level_of_counter(const source_conversion *site, const plausible_input *inputs,
                                   const site_fault *fault) {
    const term *wrapped = fault->got.wrapped;
    if (site->has_unknown_bound || fault->is_outgrown ||
        (wrapped && wrapped->kind == TERM_ADD &&
         is_near_end_of_type(site->inputs[fault->axis], fault->inputs[fault->axis]))) {
        return LEVEL_NOTE;
    }
    /* What is guessed outside the part that wraps does not put the fault in doubt. */
    const guesses guessed = guesses_in(site, inputs, wrapped ? wrapped : site->value);
    return guessed.of_rate || guessed.of_factor || site->result.is_float ? LEVEL_WARNING
                                                                         : LEVEL_ERROR;
}

static bool has_negative_input(const source_conversion *site, const site_fault *fault) {
    bool found = false;
    for (unsigned index = 0; index < site->input_count; index++) {
        found |= fault->inputs[index] < 0;
    }
    return found;
}

/* What only decides a condition has values that are guessed, and often impossible. */
static bool wraps_in_condition(const source_conversion *site, const plausible_input *inputs,
                               const term *wrapped) {
    const unsigned used = term_input_bits(site, wrapped);
    bool is_condition = false;
    for (unsigned index = 0; index < site->input_count; index++) {
        is_condition |= (used >> index & 1) && inputs[index].role.kind == ROLE_CONDITION;
    }
    return is_condition;
}

scan_level fault_level(const source_conversion *site, const plausible_input *inputs,
                       const plausible_settings *settings, const site_fault *fault) {
    const plausible_input *axis = fault->axis < 0 ? NULL : &inputs[fault->axis];
    const guesses guessed = guesses_in(site, inputs, site->value);
    if (fault->kind == FAULT_ROUNDING) {
        return LEVEL_NOTE;
    }
    if (axis && wide_magnitude(fault->inputs[fault->axis]) >
                    plausible_most(axis, settings, fault->unit_seconds)) {
        return fault->is_outgrown ? LEVEL_NONE : LEVEL_NOTE;
    }
    if (fault->kind == FAULT_TRUNCATED_RATIO) {
        return level_of_ratio(site, axis, guessed, fault);
    }
    if (fault->got.wrapped && wraps_in_condition(site, inputs, fault->got.wrapped)) {
        return LEVEL_NOTE;
    }
    /* As in (ticks - 1) / 2 at no ticks. */
    if (fault->got.runs_backwards ||
        (fault->got.wrapped_below_zero && !has_negative_input(site, fault))) {
        return LEVEL_NOTE;
    }
    if (!axis) {
        return level_without_axis(site, guessed, fault);
    }
    return axis->role.kind == ROLE_COUNTER ? level_of_counter(site, inputs, fault)
                                           : level_of_duration(site, axis, guessed, fault);
}
