/* Makes terms, and knows what C's arithmetic does to them. */
#ifndef SKEWLINE_CHECK_SOURCE_TERMS_H
#define SKEWLINE_CHECK_SOURCE_TERMS_H

#include "file.h"

/* A long double holds every 64-bit integer exactly. */
typedef struct bounds {
    long double least, most;
} bounds;

/* Where an operation came from. */
typedef struct term_origin {
    CXCursor cursor;    /* The expression, in the function that is being read: for an operation in
                         * a helper, the call. */
    const char *helper; /* Then its name. */
    unsigned statement; /* Counts the statements of that function; 0 for a named constant. */
    bool is_in_macro;
    source_span identity; /* The same for each use of a macro or a helper. */
} term_origin;

/* Every term is the first member of one of these. */
typedef struct term_facts {
    term self;
    term_origin origin;
    const term *original; /* Itself, or the one of which term_rewrite() made it. */
    bounds range;         /* Of the value that C computes. */
    bool is_constant;     /* It reads no input. For an integer, `range` is then one value. */
    unsigned zero_bits;   /* This many of its lowest bits are 0. */
    unsigned size;        /* Its operations, with a shared one counted each time; it saturates. */
    /* The first and the last product, quotient or shift on the way to its value. */
    const term *first_scaling, *last_scaling;
} term_facts;

/* Every input is the first member of one of these. */
typedef struct input_facts {
    source_input self;
    const char *key;      /* Of its place (state.h), or NULL. */
    const char *why_lost; /* It stands for a value that could not be followed, or NULL. */
    bool is_out_of_reach; /* A global that no other function can name. */
} input_facts;

static inline const term_facts *facts_of(const term *of) {
    return (const term_facts *)of;
}

static const value_type truth_type = {32, true, false};

bounds type_bounds(value_type type);
static inline bool type_equal(value_type left, value_type right) {
    return left.bits == right.bits && left.is_signed == right.is_signed &&
           left.is_float == right.is_float;
}

/* Copies `shape`, and works out its facts. origin may be NULL. */
const term *term_make(source_file *file, const term *shape, const term_origin *origin);

const term *term_integer(source_file *file, value_type type, wide value);
const term *term_of_input(source_file *file, const source_input *input, source_span span);
const term *term_binary(source_file *file, term_kind kind, const term *left, const term *right);
const term *term_convert(source_file *file, const term *value, value_type type);
const term *term_select(source_file *file, const term *test, const term *yes, const term *no);

/* These give 1 or 0. */
const term *term_truth(source_file *file, const term *value);
const term *term_not(source_file *file, const term *test);
const term *term_both(source_file *file, const term *first, const term *second);
const term *term_either(source_file *file, const term *first, const term *second);

/* Whether C computes one integer for it, whatever the inputs. */
bool term_value(const term *value, wide *number);
bool term_is(const term *value, wide number);
bool term_is_truth(const term *value); /* It is 0 or 1. */

/* The test that it negates, or NULL. */
const term *term_negated(const term *test);

/* As term_core(), but only without the conversions that change no value. */
const term *term_unconverted(const term *value);

/* Whether an OR of these is their sum, as in `high << 32 | low`. */
bool term_bits_are_apart(const term *left, const term *right);

/* Calls `visit` once for each term in it, operands first. value may be NULL. */
void term_each(const term *value, void (*visit)(const term *part, void *data), void *data);

/* Adds the inputs that it reads and that are not in the list yet. */
void term_add_inputs(const term *value, GPtrArray *inputs);

/* A copy in which each part for which `replace` returns a term is that term. `done` maps each part
 * to its copy, and may be shared among calls. */
const term *term_rewrite(source_file *file, const term *value,
                         const term *(*replace)(const term *part, void *data), void *data,
                         GHashTable *done);

/* An input with all the values of its type. */
input_facts *input_new(source_file *file, const char *name, input_kind kind, value_type type);

/* An input that stands for a term, with its bounds. */
const term *term_summary(source_file *file, const term *value, const char *name, const char *why);

/* decimal.c. The first fails unless the text is a decimal near `real`. The second gives the
 * shortest decimal that the type stores as `real`. */
bool decimal_read(const char *text, double real, fraction *result);
bool real_as_decimal(double real, value_type type, fraction *result);

/* term_bounds.c: sets range and zero_bits. */
void term_set_bounds(term_facts *facts);
bounds bounds_of_product(bounds left, bounds right);

#endif
