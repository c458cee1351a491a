#include "integer_sets.h"

#include <isl/aff.h>
#include <isl/ilp.h>
#include <isl/lp.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <isl/val_gmp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#define MAX_SECONDS 1e6
#define MAX_PATH_BYTES (128u << 20)
#define MAX_REMEMBERED 4096

typedef struct search_result {
    bool exists;
    input_point point;
} search_result;

struct integer_sets {
    isl_ctx *context;
    GPtrArray *rows;     /* Of the problem in hand. */
    GHashTable *results; /* By the digest of their problems. Paths often ask the same. */
    clockid_t clock;     /* The solving thread's processor time, so that load changes no verdict. */
    gint64 deadline_us;
    atomic_bool is_late;
    GThread *alarm; /* isl has no clock of its own, but can be told to stop. */
    GMutex lock;
    GCond ending;
    bool has_ended;
};

static gint64 used_us(const integer_sets *sets) {
    struct timespec now = {0};
    clock_gettime(sets->clock, &now);
    return now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

static void *await_deadline(void *data) {
    integer_sets *sets = data;
    g_mutex_lock(&sets->lock);
    for (gint64 left_us; !sets->has_ended && (left_us = sets->deadline_us - used_us(sets)) > 0;) {
        g_cond_wait_until(&sets->ending, &sets->lock, g_get_monotonic_time() + MAX(left_us, 1000));
    }
    g_mutex_unlock(&sets->lock);
    sets->is_late = true;
    isl_ctx_abort(sets->context);
    return NULL;
}

integer_sets *integer_sets_new(double seconds) {
    integer_sets *sets = g_new0(integer_sets, 1);
    sets->context = isl_ctx_alloc();
    isl_options_set_on_error(sets->context, ISL_ON_ERROR_CONTINUE);
    sets->rows = g_ptr_array_new();
    sets->results = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    pthread_getcpuclockid(pthread_self(), &sets->clock);
    sets->is_late = !(seconds > 0);
    sets->deadline_us =
        sets->is_late ? 0 : used_us(sets) + (gint64)(MIN(seconds, MAX_SECONDS) * G_USEC_PER_SEC);
    g_mutex_init(&sets->lock);
    g_cond_init(&sets->ending);
    sets->alarm = g_thread_new("solver alarm", await_deadline, sets);
    return sets;
}

void integer_sets_free(integer_sets *sets) {
    g_mutex_lock(&sets->lock);
    sets->has_ended = true;
    g_cond_signal(&sets->ending);
    g_mutex_unlock(&sets->lock);
    g_thread_join(sets->alarm);
    g_cond_clear(&sets->ending);
    g_mutex_clear(&sets->lock);
    g_hash_table_unref(sets->results);
    g_ptr_array_unref(sets->rows);
    isl_ctx_free(sets->context);
    g_free(sets);
}

void integer_sets_check_budget(path *path) {
    /* One input alone is soon run, and may be a failing one that was found just in time. */
    if (!path->is_one_input && path->sets->is_late) {
        path_stop(path, PATH_ABANDONED, "the solver ran out of time");
    }
    if (pool_bytes(path->pool) > MAX_PATH_BYTES) {
        path_stop(path, PATH_ABANDONED, "the solver ran out of memory");
    }
}

/* No answer counts once isl was interrupted, or has met an error. */
static void check_answer(path *path, bool is_answer) {
    integer_sets_check_budget(path);
    if (!is_answer || isl_ctx_last_error(path->sets->context) != isl_error_none) {
        path_stop(path, PATH_ABANDONED, "the solver failed");
    }
}

/* Inequalities, and the variables in them. */
typedef struct problem {
    GPtrArray *rows; /* Of linear. None is below 0. */
    bool uses[PATH_MAX_VARIABLES];
    int columns[PATH_MAX_VARIABLES]; /* Of those that it uses, from 1. The inputs come first. */
    unsigned dimensions;
} problem;

static void add_row(problem *problem, const linear *row) {
    g_ptr_array_add(problem->rows, (void *)row);
    for (unsigned index = 0; index < row->count; index++) {
        problem->uses[row->terms[index].variable] = true;
    }
}

static void add_bounds(path *path, problem *problem, unsigned index, number least, number most) {
    const number minus_one = number_of(path->pool, -1);
    const linear *value = linear_variable(path, index);
    add_row(problem, linear_add_scaled_as_is(path, value, linear_constant(path, least), minus_one));
    add_row(problem, linear_add_scaled_as_is(path, linear_constant(path, most), value, minus_one));
}

static void add_variable(path *path, problem *problem, unsigned index) {
    const variable *known = &path->variables[index];
    number least = known->least, most = known->most;
    if (index == 0 && known->kind == VARIABLE_INPUT) {
        least = number_max(least, number_of(path->pool, -path->horizon));
        most = number_min(most, number_of(path->pool, path->horizon));
    }
    add_bounds(path, problem, index, least, most);
    for (unsigned rule = 0; rule < VARIABLE_MAX_RULES && known->rules[rule]; rule++) {
        add_row(problem, known->rules[rule]);
    }
}

/* A variable that no condition leads to always has a value, so it is left out. An exact variable's
 * rules name only earlier ones. Loose ones are tied to each other, so one brings in them all. */
static void add_variables(path *path, problem *problem) {
    bool is_nonlinear = false;
    for (unsigned index = 0; index < path->variable_count; index++) {
        is_nonlinear |= problem->uses[index] && path->variables[index].is_nonlinear;
    }
    for (unsigned index = 0; is_nonlinear && index < path->lemmas->len; index++) {
        add_row(problem, path->lemmas->pdata[index]);
    }
    for (unsigned index = path->variable_count; index-- > 0;) {
        const variable *known = &path->variables[index];
        if (problem->uses[index] || known->kind == VARIABLE_INPUT ||
            (is_nonlinear && known->looseness && known->is_nonlinear)) {
            add_variable(path, problem, index);
        }
    }
}

/* The rows last until the next call. */
static problem pose(path *path, const linear *extra) {
    problem problem = {.rows = path->sets->rows};
    g_ptr_array_set_size(problem.rows, 0);
    for (unsigned index = 0; index < path->conditions->len; index++) {
        const linear *row = path->conditions->pdata[index];
        /* The bounds of an unknown already hold what was learnt of it alone. */
        if (row->count != 1 || path->variables[row->terms[0].variable].kind != VARIABLE_UNKNOWN) {
            add_row(&problem, row);
        }
    }
    if (extra) {
        add_row(&problem, extra);
    }
    add_variables(path, &problem);
    for (unsigned index = 0; index < path->variable_count; index++) {
        problem.dimensions += problem.uses[index];
        problem.columns[index] = (int)problem.dimensions;
    }
    return problem;
}

static void digest_entry(GChecksum *digest, int column, number value) {
    const int head[] = {column, mpz_sgn(value), (int)mpz_size(value)};
    g_checksum_update(digest, (const guchar *)head, sizeof head);
    g_checksum_update(digest, (const guchar *)mpz_limbs_read(value),
                      (gssize)(mpz_size(value) * sizeof(mp_limb_t)));
}

static char *digest_of(const problem *problem) {
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    for (unsigned row = 0; row < problem->rows->len; row++) {
        const linear *value = problem->rows->pdata[row];
        digest_entry(digest, 0, value->constant);
        for (const linear_term *term = value->terms; term < value->terms + value->count; term++) {
            digest_entry(digest, problem->columns[term->variable], term->factor);
        }
    }
    return g_strdup(g_checksum_get_string(digest));
}

static isl_basic_set *build_set(path *path, const problem *problem) {
    const GPtrArray *rows = problem->rows;
    const unsigned dimensions = problem->dimensions;
    isl_ctx *context = path->sets->context;
    isl_mat *matrix = isl_mat_alloc(context, rows->len, dimensions + 1);
    for (int row = 0; matrix && row < (int)rows->len; row++) {
        const linear *value = rows->pdata[row];
        for (int column = 1; column <= (int)dimensions; column++) {
            matrix = isl_mat_set_element_si(matrix, row, column, 0);
        }
        matrix = isl_mat_set_element_val(matrix, row, 0,
                                         isl_val_int_from_gmp(context, (mpz_ptr)value->constant));
        for (const linear_term *term = value->terms; term < value->terms + value->count; term++) {
            matrix = isl_mat_set_element_val(matrix, row, problem->columns[term->variable],
                                             isl_val_int_from_gmp(context, (mpz_ptr)term->factor));
        }
    }
    return isl_basic_set_from_constraint_matrices(
        isl_space_set_alloc(context, 0, dimensions), isl_mat_alloc(context, 0, dimensions + 1),
        matrix, isl_dim_cst, isl_dim_set, isl_dim_param, isl_dim_div);
}

/* Frees the value. */
static bool take_integer(isl_val *value, wide *integer) {
    mpz_t whole;
    mpz_init(whole);
    const bool holds =
        isl_val_is_int(value) == isl_bool_true && isl_val_get_num_gmp(value, whole) == 0;
    *integer = holds ? number_to_wide(whole) : 0;
    mpz_clear(whole);
    isl_val_free(value);
    return holds;
}

/* False where isl gave no answer. */
static bool search(path *path, const problem *problem, search_result *result) {
    isl_point *point = isl_basic_set_sample_point(build_set(path, problem));
    const isl_bool is_empty = isl_point_is_void(point);
    bool is_answer = is_empty != isl_bool_error;
    result->exists = is_empty == isl_bool_false;
    for (unsigned index = 0; result->exists && index < path->input_count; index++) {
        is_answer &= take_integer(isl_point_get_coordinate_val(point, isl_dim_set, (int)index),
                                  &result->point.values[index]);
    }
    isl_point_free(point);
    return is_answer && isl_ctx_last_error(path->sets->context) == isl_error_none;
}

static bool recall_or_search(path *path, const problem *problem, search_result *result) {
    GHashTable *results = path->sets->results;
    g_autofree char *digest = digest_of(problem);
    const search_result *known = g_hash_table_lookup(results, digest);
    if (known) {
        *result = *known;
        return true;
    }
    if (!search(path, problem, result)) {
        return false;
    }
    if (g_hash_table_size(results) < MAX_REMEMBERED) {
        g_hash_table_insert(results, g_steal_pointer(&digest), g_memdup2(result, sizeof *result));
    }
    return true;
}

bool integer_sets_find(path *path, const linear *extra, input_point *found) {
    const problem problem = pose(path, extra);
    search_result result = {0};
    check_answer(path, recall_or_search(path, &problem, &result));
    *found = result.point;
    return result.exists;
}

bool integer_sets_least(path *path, unsigned input, bool negates, wide *least) {
    const problem problem = pose(path, NULL);
    isl_basic_set *set = build_set(path, &problem);
    isl_aff *goal = isl_aff_var_on_domain(isl_basic_set_get_local_space(set), isl_dim_set, input);
    goal = negates ? goal : isl_aff_neg(goal);
    isl_val *most = isl_basic_set_max_val(set, goal);
    isl_aff_free(goal);
    isl_basic_set_free(set);
    const bool is_empty = isl_val_is_nan(most) == isl_bool_true;
    const bool is_integer = take_integer(isl_val_neg(most), least);
    check_answer(path, is_empty || is_integer);
    return !is_empty;
}

bool integer_sets_have_real_point(path *path, const linear *extra) {
    const problem problem = pose(path, extra);
    isl_basic_set *set = build_set(path, &problem);
    isl_aff *goal = isl_aff_zero_on_domain(isl_basic_set_get_local_space(set));
    isl_val *least = isl_basic_set_min_lp_val(set, goal);
    isl_aff_free(goal);
    isl_basic_set_free(set);
    const isl_bool is_empty = isl_val_is_nan(least);
    isl_val_free(least);
    check_answer(path, is_empty != isl_bool_error);
    return is_empty == isl_bool_false;
}
