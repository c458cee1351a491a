#include "path.h"

#include "integer_sets.h"

#define MAX_COMPARISONS 2000

/* What is stored for a comparison. */
enum {
    ANSWER_NEGATIVE = 1,
    ANSWER_FORCED = 2 /* The earlier conditions allow no other, so it adds none. */
};

void path_stop(path *path, path_end end, const char *reason) {
    path->end = end;
    path->reason = g_intern_string(reason);
    longjmp(path->stop, 1);
}

void path_give_up(path *path, const char *format, ...) {
    char reason[300];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    path_stop(path, PATH_UNDECIDED, reason);
}

unsigned path_inputs_of(const path *path, const linear *value) {
    unsigned inputs = 0;
    for (unsigned index = 0; index < value->count; index++) {
        inputs |= path->variables[value->terms[index].variable].inputs;
    }
    return inputs;
}

bool path_is_nonlinear(const path *path, const linear *value) {
    bool holds = false;
    for (unsigned index = 0; index < value->count; index++) {
        holds |= path->variables[value->terms[index].variable].is_nonlinear;
    }
    return holds;
}

number path_sample_of(path *path, const linear *value) {
    number sum = value->constant;
    for (const linear_term *term = value->terms; term < value->terms + value->count; term++) {
        const number share =
            number_apply(path->pool, mpz_mul, term->factor, path->variables[term->variable].sample);
        sum = number_apply(path->pool, mpz_add, sum, share);
    }
    return sum;
}

static void mark_variables(const linear *value, bool *is_used) {
    for (unsigned index = 0; value && index < value->count; index++) {
        is_used[value->terms[index].variable] = true;
    }
}

const char *path_looseness(const path *path, const linear *value) {
    bool is_used[PATH_MAX_VARIABLES] = {false};
    mark_variables(value, is_used);
    for (unsigned index = 0; index < path->conditions->len; index++) {
        mark_variables(path->conditions->pdata[index], is_used);
    }
    const char *reason = NULL;
    for (unsigned index = path->variable_count; index-- > 0;) {
        const variable *known = &path->variables[index];
        if (is_used[index]) {
            mark_variables(known->left, is_used);
            mark_variables(known->right, is_used);
            reason = known->looseness ? known->looseness : reason;
        }
    }
    return reason;
}

static bool has_operands(const variable *known, const linear *left, const linear *right) {
    return linear_is_same(known->left, left) && linear_is_same(known->right, right);
}

static number sample_of_operation(path *path, const variable *made) {
    const number left = path_sample_of(path, made->left), right = path_sample_of(path, made->right);
    if (made->kind != VARIABLE_QUOTIENT) {
        return number_apply(path->pool, made->kind == VARIABLE_AND ? mpz_and : mpz_mul, left,
                            right);
    }
    /* A sample that has left the path may divide by zero. */
    return mpz_sgn(right) == 0 ? right : number_apply(path->pool, mpz_fdiv_q, left, right);
}

unsigned path_variable(path *path, variable wanted) {
    for (unsigned index = 0; wanted.left && index < path->variable_count; index++) {
        const variable *known = &path->variables[index];
        if (known->kind == wanted.kind && (has_operands(known, wanted.left, wanted.right) ||
                                           (known->kind != VARIABLE_QUOTIENT &&
                                            has_operands(known, wanted.right, wanted.left)))) {
            return index;
        }
    }
    if (path->variable_count == PATH_MAX_VARIABLES) {
        path_stop(path, PATH_ABANDONED, "it has too many steps for the solver");
    }
    if (wanted.left) {
        wanted.inputs = path_inputs_of(path, wanted.left) | path_inputs_of(path, wanted.right);
        wanted.is_nonlinear |=
            path_is_nonlinear(path, wanted.left) || path_is_nonlinear(path, wanted.right);
        wanted.sample = sample_of_operation(path, &wanted);
    }
    path->variables[path->variable_count] = wanted;
    return path->variable_count++;
}

const linear *path_unknown(path *path, number least, number most, const char *reason) {
    const variable unknown = {VARIABLE_UNKNOWN, .least = least, .most = most,
                              .looseness = g_intern_string(reason), .sample = least};
    return linear_variable(path, path_variable(path, unknown));
}

/* What is not below 0 where the value is negative, or where it is not. */
static const linear *condition_for(path *path, const linear *value, bool is_negative) {
    return is_negative ? linear_add_scaled_as_is(path, linear_of(path, -1), value,
                                                 number_of(path->pool, -1))
                       : value;
}

/* False where no input takes the path with that answer. With loose variables, isl's whole numbers
 * take far longer than fractions, and seldom make a true sample. */
static bool may_answer(path *path, const linear *value, bool is_negative, input_point *sample) {
    const linear *condition = condition_for(path, value, is_negative);
    bool is_nonlinear = path_is_nonlinear(path, condition);
    for (unsigned index = 0; index < path->conditions->len; index++) {
        is_nonlinear |= path_is_nonlinear(path, path->conditions->pdata[index]);
    }
    if (is_nonlinear) {
        return integer_sets_have_real_point(path, condition);
    }
    return integer_sets_find(path, condition, sample);
}

/* Answers a comparison that no earlier walk has met, and leaves a fork if it has another answer. */
static guint8 choose_answer(path *path, const linear *value) {
    path_fork other = {.sample = path->start.sample};
    const bool is_negative = path->has_sample ? mpz_sgn(path_sample_of(path, value)) < 0
                                              : may_answer(path, value, true, &other.sample);
    const guint8 answer = is_negative ? ANSWER_NEGATIVE : 0;
    if (!may_answer(path, value, !is_negative, &other.sample)) {
        return answer | ANSWER_FORCED;
    }
    const guint8 opposite = answer ^ ANSWER_NEGATIVE;
    other.answers = g_byte_array_new();
    g_byte_array_append(other.answers, path->start.answers->data, path->start.answers->len);
    g_byte_array_append(other.answers, &opposite, 1);
    g_array_append_val(path->forks, other);
    return answer;
}

bool path_is_negative(path *path, const linear *value) {
    value = linear_tighten(path, value);
    if (mpz_sgn(value->most) < 0 || mpz_sgn(value->least) >= 0) {
        return mpz_sgn(value->most) < 0;
    }
    if (path->is_one_input) {
        path_stop(path, PATH_UNDECIDED, path_looseness(path, value));
    }
    integer_sets_check_budget(path);
    if (path->comparisons == MAX_COMPARISONS) {
        path_stop(path, PATH_ABANDONED, "it has too many branches for the solver");
    }
    if (path->comparisons == path->start.answers->len) {
        const guint8 chosen = choose_answer(path, value);
        g_byte_array_append(path->start.answers, &chosen, 1);
    }
    const guint8 answer = path->start.answers->data[path->comparisons++];
    const bool is_negative = answer & ANSWER_NEGATIVE;
    if (!(answer & ANSWER_FORCED)) {
        g_ptr_array_add(path->conditions, (void *)condition_for(path, value, is_negative));
    }
    path->has_sample &= (mpz_sgn(path_sample_of(path, value)) < 0) == is_negative;
    if (is_negative) {
        linear_narrow(path, value, value->least, number_of(path->pool, -1));
    } else {
        linear_narrow(path, value, number_of(path->pool, 0), value->most);
    }
    return is_negative;
}

bool path_is_less(path *path, const linear *left, const linear *right) {
    return path_is_negative(path, linear_subtract(path, left, right));
}

bool path_is_equal(path *path, const linear *left, const linear *right) {
    return !path_is_less(path, left, right) && !path_is_less(path, right, left);
}

number path_pin(path *path, const linear *value) {
    pool *pool = path->pool;
    for (value = linear_tighten(path, value); value->count != 0;) {
        const number sum = number_apply(pool, mpz_add, value->least, value->most);
        const number middle = number_apply(pool, mpz_cdiv_q, sum, number_of(pool, 2));
        value = path_is_less(path, value, linear_constant(path, middle))
                    ? linear_narrow(path, value, value->least, number_plus(pool, middle, -1))
                    : linear_narrow(path, value, middle, value->most);
    }
    return value->constant;
}
