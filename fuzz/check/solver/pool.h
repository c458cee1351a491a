/* Memory and unbounded integers that all end at once, so that a path can stop anywhere. */
#ifndef SKEWLINE_CHECK_SOLVER_POOL_H
#define SKEWLINE_CHECK_SOLVER_POOL_H

#include "fuzz/oracle/formula.h"

#include <glib.h>
#include <gmp.h>

typedef struct pool pool;

pool *pool_new(void);
/* Ends all that came from it. */
void pool_clear(pool *pool);
void pool_free(pool *pool);
/* An estimate of what was taken since it was last cleared. */
size_t pool_bytes(const pool *pool);

/* Zeroed. */
void *pool_allocate(pool *pool, size_t bytes);
/* Keyed by address. */
GHashTable *pool_table(pool *pool);

/* It never changes once it is made. */
typedef mpz_srcptr number;

number number_of(pool *pool, wide value);
number number_from_text(pool *pool, const char *decimal);
number number_power_of_two(pool *pool, unsigned exponent);
/* Applies one of GMP's functions, such as mpz_add. */
number number_apply(pool *pool, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), number left,
                    number right);
number number_plus(pool *pool, number value, wide addend);
/* The value must fit. */
wide number_to_wide(number value);

static inline number number_min(number left, number right) {
    return mpz_cmp(left, right) <= 0 ? left : right;
}

static inline number number_max(number left, number right) {
    return mpz_cmp(left, right) >= 0 ? left : right;
}

static inline int number_compare(number value, long other) {
    return mpz_cmp_si(value, other);
}

#endif
