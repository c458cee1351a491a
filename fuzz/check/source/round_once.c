/* Code rounds at each division, and a formula once. The last rounding is the one that is meant: it
 * moves to the end where that changes nothing, and stays in its place where it would. */
#include "exact.h"

/* Sets of rounding rules. */
enum {
    FLOOR = 1 << ROUND_FLOOR,
    NEAREST = 1 << ROUND_NEAREST,
    CEIL = 1 << ROUND_CEIL,
    ZERO = 1 << ROUND_ZERO,
    ANY = FLOOR | NEAREST | CEIL | ZERO
};

/* A body without marks, and the rules that each round it to the value. */
typedef struct pending {
    const exact *body;
    unsigned rules;
} pending;

static pending pending_of(const exact *body, unsigned rules) {
    if (body->is_whole) {
        rules = ANY;
    } else if (body->range.least >= 0 && (rules & (FLOOR | ZERO))) {
        rules |= FLOOR | ZERO;
    }
    return (pending){body, rules};
}

static rounding_rule first_rule(unsigned rules) {
    return (rounding_rule)__builtin_ctz(rules);
}

static const exact *negative(exact_pool *pool, const exact *node) {
    return exact_unary(pool, FORMULA_NEGATE, node);
}

static const exact *half_up(exact_pool *pool, const exact *node) {
    const exact *half = exact_number(pool, (fraction){1, 2});
    return exact_unary(pool, FORMULA_FLOOR, exact_binary(pool, FORMULA_ADD, node, half));
}

static const exact *done(exact_pool *pool, pending value) {
    const exact *body = value.body;
    if (value.rules == ANY) {
        return body;
    }
    switch (first_rule(value.rules)) {
    case ROUND_FLOOR:
        return exact_unary(pool, FORMULA_FLOOR, body);
    case ROUND_CEIL:
        return negative(pool, exact_unary(pool, FORMULA_FLOOR, negative(pool, body)));
    case ROUND_ZERO:
        return exact_unary(pool, FORMULA_TRUNCATE, body);
    default:
        if (body->range.least >= 0) {
            return half_up(pool, body);
        }
        return exact_make(pool, FORMULA_SELECT,
                          exact_binary(pool, FORMULA_LESS, body, exact_whole(pool, 0)),
                          negative(pool, half_up(pool, negative(pool, body))), half_up(pool, body));
    }
}

static const exact *unrounded(exact_pool *pool, const exact *node, bool finds_reciprocals);

/* The outermost shift is tried first, since (x * m >> 32) >> 5 is one reciprocal. */
static const exact *marked_value(exact_pool *pool, const exact *mark, bool finds_reciprocals) {
    const exact *simple = NULL;
    if (finds_reciprocals && mark->mark == MARK_SHIFT) {
        simple = exact_without_reciprocal(
            pool, exact_recombined(pool, unrounded(pool, mark->operands[0], false)));
    }
    return simple ? simple : unrounded(pool, mark->operands[0], finds_reciprocals);
}

static const exact *unrounded(exact_pool *pool, const exact *node, bool finds_reciprocals) {
    if (!node || !node->has_mark) {
        return node;
    }
    if (node->mark != MARK_NONE) {
        return node->mark == MARK_DELIBERATE ? exact_rounded_once(pool, node)
                                             : marked_value(pool, node, finds_reciprocals);
    }
    return exact_make(pool, node->operation, unrounded(pool, node->operands[0], finds_reciprocals),
                      unrounded(pool, node->operands[1], finds_reciprocals),
                      unrounded(pool, node->operands[2], finds_reciprocals));
}

/* A product rounds as its rounded factor does, and a rounded magnitude with a sign towards zero. */
static unsigned last_rules(const exact *node) {
    const exact *mark = node;
    while (mark->mark == MARK_NONE) {
        unsigned index = 0;
        while (!mark->operands[index]->has_mark) {
            index++;
        }
        mark = mark->operands[index];
    }
    const bool is_magnitude = mark->rule == ROUND_FLOOR && mark->range.least >= 0;
    return is_magnitude ? ZERO : 1u << mark->rule;
}

static unsigned mirrored(unsigned rules) {
    return (rules & (NEAREST | ZERO)) | (rules & FLOOR ? CEIL : 0) | (rules & CEIL ? FLOOR : 0);
}

static pending sum(exact_pool *pool, formula_operation operation, pending left, pending right) {
    const exact *body = exact_binary(pool, operation, left.body, right.body);
    const unsigned right_rules = operation == FORMULA_ADD ? right.rules : mirrored(right.rules);
    const bool both_round = left.rules != ANY && right.rules != ANY;
    if (both_round && operation == FORMULA_ADD && (left.rules & right_rules) != 0) {
        return pending_of(body, left.rules & right_rules);
    }
    /* A whole number may carry the sum across zero, where the other two rules change direction. */
    const bool keeps_ties = left.rules != ANY && left.body->range.least >= 0;
    const bool adds_size = operation == FORMULA_ADD && right.body->range.least >= 0;
    const unsigned rules =
        left.rules & right_rules & (FLOOR | CEIL | (keeps_ties || adds_size ? NEAREST : 0));
    /* A difference of two quotients counts the boundaries between them, as of leap years. */
    if (rules == 0 || both_round) {
        return (pending){exact_binary(pool, operation, done(pool, left), done(pool, right)), ANY};
    }
    return pending_of(body, rules);
}

static pending settle(exact_pool *pool, const exact *node) {
    if (!node->has_mark) {
        return (pending){node, ANY};
    }
    if (node->mark != MARK_NONE) {
        return pending_of(marked_value(pool, node, true), 1u << node->rule);
    }
    const formula_operation operation = node->operation;
    if (operation == FORMULA_MULTIPLY || operation == FORMULA_DIVIDE) {
        return pending_of(unrounded(pool, node, true), last_rules(node));
    }
    const unsigned first = operation == FORMULA_SELECT;
    pending left = settle(pool, node->operands[first]);
    if (operation == FORMULA_NEGATE) {
        return (pending){negative(pool, left.body), mirrored(left.rules)};
    }
    pending right = settle(pool, node->operands[first + 1]);
    if (operation == FORMULA_ADD || operation == FORMULA_SUBTRACT) {
        return sum(pool, operation, left, right);
    }
    if ((left.rules & right.rules) == 0) {
        left = (pending){done(pool, left), ANY};
        right = (pending){done(pool, right), ANY};
    }
    return (pending){first ? exact_make(pool, operation, node->operands[0], left.body, right.body)
                           : exact_binary(pool, operation, left.body, right.body),
                     left.rules & right.rules};
}

static pending simplified(exact_pool *pool, const exact *node) {
    const pending value = settle(pool, node);
    const exact *body = exact_recombined(pool, value.body);
    if (body == value.body) {
        /* The rounding of a signed split stayed in its place, and hides the remainder. */
        const exact *split = node->operation == FORMULA_ADD && node->has_mark
                                 ? exact_split_ratio(pool, unrounded(pool, node, false))
                                 : NULL;
        if (split) {
            return pending_of(split, value.rules == ANY ? last_rules(node) : value.rules);
        }
        return value;
    }
    const exact *simple = node->has_shift ? exact_without_reciprocal(pool, body) : NULL;
    return (pending){simple ? simple : body, value.rules};
}

const exact *exact_before_rounding(exact_pool *pool, const exact *node, rounding_rule *rule) {
    const pending value = simplified(pool, node);
    *rule = first_rule(value.rules);
    return value.body;
}

const exact *exact_rounded_once(exact_pool *pool, const exact *node) {
    /* A part of a long product must keep its limbs, to cancel with those of the other parts. */
    return done(pool,
                node->has_limb || !node->has_mark ? settle(pool, node) : simplified(pool, node));
}

const exact *exact_as_real(exact_pool *pool, const exact *node) {
    const bool is_meant =
        node->mark == MARK_CAST || (node->mark != MARK_NONE && node->rule == ROUND_NEAREST);
    return is_meant ? exact_rounded_once(pool, node)
                    : exact_recombined(pool, unrounded(pool, node, true));
}

static bool is_same(const exact *left, const exact *right) {
    return left == right ||
           (left->is_known && right->is_known && left->value.numerator == right->value.numerator &&
            left->value.denominator == right->value.denominator);
}

/* The rule that adding `bias` before a division turns a floor into; else ROUND_FLOOR. */
static rounding_rule rule_of_bias(exact_pool *pool, const exact *bias, const exact *bottom) {
    const exact *half = exact_binary(pool, FORMULA_DIVIDE, bottom, exact_whole(pool, 2));
    if (is_same(bias, half) ||
        (bottom->is_known && is_same(bias, exact_unary(pool, FORMULA_FLOOR, half)))) {
        return exact_is(bias, 0) ? ROUND_FLOOR : ROUND_NEAREST;
    }
    return is_same(bias, exact_binary(pool, FORMULA_SUBTRACT, bottom, exact_whole(pool, 1)))
               ? ROUND_CEIL
               : ROUND_FLOOR;
}

const exact *exact_quotient(exact_pool *pool, mark_kind mark, rounding_rule rule, const exact *top,
                            const exact *bottom) {
    const bool lacks_one = top->operation == FORMULA_SUBTRACT && exact_is(top->operands[1], 1);
    const exact *added = lacks_one ? top->operands[0] : top;
    for (unsigned side = 0; added->operation == FORMULA_ADD && side < 2; side++) {
        const exact *rest = added->operands[side], *bias = added->operands[!side];
        bias = lacks_one ? exact_binary(pool, FORMULA_SUBTRACT, bias, top->operands[1]) : bias;
        const rounding_rule meant =
            rule_of_bias(pool, unrounded(pool, bias, false), unrounded(pool, bottom, false));
        if (meant == ROUND_FLOOR) {
            continue;
        }
        /* A remainder that is rounded is the fraction field of a divider. */
        mark = meant == ROUND_CEIL || rest->operation == FORMULA_REMAINDER ? MARK_DELIBERATE : mark;
        const bool is_half = meant == ROUND_NEAREST && !bottom->has_mark &&
                             is_same(exact_binary(pool, FORMULA_ADD, bias, bias), bottom);
        if (rest->range.least >= 0 && bottom->range.least >= 0 && (rest->is_whole || is_half)) {
            return exact_mark(pool, mark, meant, exact_binary(pool, FORMULA_DIVIDE, rest, bottom));
        }
        break;
    }
    return exact_mark(pool, mark, rule, exact_binary(pool, FORMULA_DIVIDE, top, bottom));
}

/* (x + d / 2) / d, (x - d / 2) / d, (x + d - 1) / d and (x - 1) / d + 1 as x / d. */
static const exact *without_bias(exact_pool *pool, const exact *node) {
    const bool is_sum = node->operation == FORMULA_ADD;
    if (is_sum && node->operands[1]->is_known && node->operands[1]->range.least == 0.5L) {
        return node->operands[0];
    }
    const bool has_one_more = is_sum && exact_is(node->operands[1], 1);
    const exact *ratio = has_one_more ? node->operands[0] : node;
    if (ratio->operation != FORMULA_DIVIDE) {
        return node;
    }
    const exact *top = ratio->operands[0], *bottom = ratio->operands[1],
                *bias = exact_whole(pool, 0);
    while (top->operation == FORMULA_ADD || top->operation == FORMULA_SUBTRACT) {
        const exact *part =
            top->operation == FORMULA_ADD ? top->operands[1] : negative(pool, top->operands[1]);
        bias = exact_is(bias, -1) ? exact_binary(pool, FORMULA_SUBTRACT, part, exact_whole(pool, 1))
                                  : exact_binary(pool, FORMULA_ADD, bias, part);
        top = top->operands[0];
        const bool is_bias =
            has_one_more ? exact_is(bias, -1)
                         : rule_of_bias(pool, bias, bottom) != ROUND_FLOOR ||
                               rule_of_bias(pool, negative(pool, bias), bottom) != ROUND_FLOOR;
        if (is_bias) {
            return exact_binary(pool, FORMULA_DIVIDE, top, bottom);
        }
    }
    return node;
}

static bool has_rounding(const exact *node) {
    return node && !node->is_known &&
           (node->operation == FORMULA_FLOOR || node->operation == FORMULA_TRUNCATE ||
            has_rounding(node->operands[0]) || has_rounding(node->operands[1]) ||
            has_rounding(node->operands[2]));
}

const exact *exact_unbiased(exact_pool *pool, const exact *node) {
    const formula_operation operation = node->operation;
    if (node->mark != MARK_NONE) {
        const exact *value = exact_recombined(pool, marked_value(pool, node, true));
        return has_rounding(value) ? NULL : without_bias(pool, value);
    }
    if (node->has_mark &&
        (operation == FORMULA_SELECT || operation == FORMULA_MIN || operation == FORMULA_MAX)) {
        const unsigned first = operation == FORMULA_SELECT;
        const exact *left = exact_unbiased(pool, node->operands[first]),
                    *right = exact_unbiased(pool, node->operands[first + 1]);
        if (!left || !right) {
            return NULL;
        }
        return first ? exact_make(pool, operation, node->operands[0], left, right)
                     : exact_binary(pool, operation, left, right);
    }
    const exact *value = simplified(pool, node).body;
    return has_rounding(value) ? NULL : without_bias(pool, value);
}
