#include "pool.h"

/* Roughly what the allocator and this file spend on each piece, beyond its contents. */
#define PIECE_BYTES 64
#define TABLE_BYTES 512

struct pool {
    GPtrArray *blocks, *tables;
    GPtrArray *numbers; /* Kept when it is cleared, to be used again. */
    unsigned numbers_used;
    size_t bytes;
};

static void number_free(void *value) {
    mpz_clear(value);
    g_free(value);
}

pool *pool_new(void) {
    pool *pool = g_new0(struct pool, 1);
    pool->blocks = g_ptr_array_new_with_free_func(g_free);
    pool->tables = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    pool->numbers = g_ptr_array_new_with_free_func(number_free);
    return pool;
}

void pool_clear(pool *pool) {
    g_ptr_array_set_size(pool->blocks, 0);
    g_ptr_array_set_size(pool->tables, 0);
    pool->numbers_used = 0;
    pool->bytes = 0;
}

size_t pool_bytes(const pool *pool) {
    return pool->bytes;
}

void pool_free(pool *pool) {
    g_ptr_array_unref(pool->blocks);
    g_ptr_array_unref(pool->tables);
    g_ptr_array_unref(pool->numbers);
    g_free(pool);
}

void *pool_allocate(pool *pool, size_t bytes) {
    void *block = g_malloc0(bytes);
    pool->bytes += PIECE_BYTES + bytes;
    g_ptr_array_add(pool->blocks, block);
    return block;
}

GHashTable *pool_table(pool *pool) {
    GHashTable *table = g_hash_table_new(NULL, NULL);
    g_ptr_array_add(pool->tables, table);
    pool->bytes += TABLE_BYTES;
    return table;
}

static mpz_ptr number_new(pool *pool) {
    if (pool->numbers_used == pool->numbers->len) {
        mpz_ptr fresh = g_malloc(sizeof(mpz_t));
        mpz_init(fresh);
        g_ptr_array_add(pool->numbers, fresh);
    }
    pool->bytes += PIECE_BYTES;
    return pool->numbers->pdata[pool->numbers_used++];
}

number number_of(pool *pool, wide value) {
    mpz_ptr result = number_new(pool);
    if (value == (long)value) {
        mpz_set_si(result, (long)value);
        return result;
    }
    const wide size = wide_magnitude(value);
    mpz_import(result, 1, 1, sizeof size, 0, 0, &size);
    if (value < 0) {
        mpz_neg(result, result);
    }
    return result;
}

number number_from_text(pool *pool, const char *decimal) {
    mpz_ptr result = number_new(pool);
    if (mpz_set_str(result, decimal, 10) != 0) {
        g_error("%s is not a number", decimal);
    }
    return result;
}

number number_power_of_two(pool *pool, unsigned exponent) {
    mpz_ptr result = number_new(pool);
    mpz_set_ui(result, 0);
    mpz_setbit(result, exponent);
    return result;
}

number number_apply(pool *pool, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), number left,
                    number right) {
    mpz_ptr result = number_new(pool);
    operation(result, left, right);
    pool->bytes += mpz_size(result) * sizeof(mp_limb_t);
    return result;
}

number number_plus(pool *pool, number value, wide addend) {
    return number_apply(pool, mpz_add, value, number_of(pool, addend));
}

wide number_to_wide(number value) {
    wide size = 0;
    if (mpz_sizeinbase(value, 2) >= 8 * sizeof size) {
        g_error("a number outgrew 128 bits");
    }
    mpz_export(&size, NULL, 1, sizeof size, 0, 0, value);
    return size * mpz_sgn(value);
}
