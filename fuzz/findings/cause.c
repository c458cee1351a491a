#include "cause.h"

#include "fuzz/oracle/random.h"

#define NEIGHBOURS 768
#define EDGE_COUNT (HARNESS_EDGE_WORDS * 64)

/* Fewer calls than this show nothing about a branch. */
#define LEAST_EVIDENCE 8

/* How many times likelier a failure must be with a branch than without it. */
#define CONTRAST 16

/* Nearby calls, and how many of them failed. */
typedef struct failure_rate {
    unsigned calls, failures;
} failure_rate;

static bool has_edge(const edge_set *edges, int edge) {
    return edges->words[edge / 64] >> edge % 64 & 1;
}

call_trace *cause_trace(const cause_finder *tracer, const subject *subject, const GArray *calls,
                        GError **error) {
    g_autofree edge_set *edges = NULL;
    g_autofree call_outcome *outcomes = NULL;
    if (tracer->host && !(outcomes = survey_trace(tracer->host, subject, calls,
                                                  tracer->is_known_to_hang, &edges, error))) {
        return NULL;
    }
    call_trace *traces = g_new0(call_trace, calls->len + 1);
    for (size_t index = 0; index < calls->len; index++) {
        call_trace *trace = &traces[index];
        trace->was_traced = !outcomes || outcomes[index].was_tried;
        if (outcomes) {
            trace->kind = outcomes[index].kind;
            trace->edges = edges[index];
        }
        if (outcomes && trace->kind == FAULT_WRONG_ANSWER && subject->method) {
            const uint64_t exact = subject_exact_reply(subject, calls_at(calls, index)).value;
            trace->side = outcomes[index].reply.value < exact ? SIDE_TOO_LOW : SIDE_TOO_HIGH;
        }
    }
    return traces;
}

/* A value of about the same size. A larger leap would land in other bugs. */
static uint64_t nudge(uint64_t *random, uint64_t value) {
    const uint64_t shift = random_next(random) % 2 ? random_next(random) % 32 : 0;
    const uint64_t reach = MAX(value >> shift, 4);
    const uint64_t step = 1 + random_next(random) % reach;
    return random_next(random) % 2 && step <= value ? value - step : value + step;
}

/* Code often branches on whether D is above A, so some neighbours cross over with the same skew. */
static guest_request neighbour_of(uint64_t *random, guest_request call) {
    uint64_t *operands = call.operands;
    const uint64_t d = operands[1], a = operands[2];
    switch (random_next(random) % 12) {
    case 0:
        operands[1] = a;
        operands[2] = d;
        break;
    case 1:
        operands[1] = 2 * a - d;
        break;
    case 2:
        operands[2] = 2 * d - a;
        break;
    case 3:
        operands[1] = a;
        break;
    default:
        operands[1] = random_next(random) % 2 ? nudge(random, d) : d;
        operands[2] = random_next(random) % 2 ? nudge(random, a) : a;
    }
    if (random_next(random) % 2 || (operands[1] == d && operands[2] == a)) {
        operands[0] = nudge(random, operands[0]);
    }
    return call;
}

/* The call itself comes first. */
static GArray *neighbourhood_of(const subject *subject, const guest_request *call) {
    GArray *calls = calls_new();
    uint64_t random = 0;
    g_array_append_vals(calls, call, 1);
    for (unsigned tries = 0; tries < 8 * NEIGHBOURS && calls->len < NEIGHBOURS; tries++) {
        const guest_request neighbour = neighbour_of(&random, *call);
        if (subject_accepts(subject, &neighbour)) {
            g_array_append_val(calls, neighbour);
        }
    }
    return calls;
}

static bool is_bound_to_fail(const GPtrArray *causes, const call_trace *trace) {
    for (unsigned index = 0; index < causes->len; index++) {
        const cause *cause = causes->pdata[index];
        if (cause->always_fails && has_edge(&trace->edges, cause->blamed_edge)) {
            return true;
        }
    }
    return false;
}

static double rate_of(failure_rate rate) {
    return (double)rate.failures / rate.calls;
}

/* `with` counts the nearby calls that take each edge, and `all` every one. */
static void blame_edge(cause *cause, const failure_rate *with, failure_rate all) {
    double best_contrast = 0;
    for (int edge = 0; edge < EDGE_COUNT; edge++) {
        const failure_rate without = {all.calls - with[edge].calls,
                                      all.failures - with[edge].failures};
        if (!has_edge(&cause->trace.edges, edge) || with[edge].calls == 0 ||
            without.calls < LEAST_EVIDENCE) {
            continue;
        }
        const double rate = rate_of(with[edge]), other_rate = rate_of(without);
        const bool always_fails = rate >= 7.0 / 8 && other_rate <= 0.5;
        const bool fails_alone = with[edge].failures >= LEAST_EVIDENCE &&
                                 rate * without.calls >= LEAST_EVIDENCE &&
                                 rate >= CONTRAST * other_rate;
        if ((always_fails || fails_alone) && rate - other_rate > best_contrast) {
            best_contrast = rate - other_rate;
            cause->blamed_edge = edge;
            cause->always_fails = always_fails;
        }
    }
}

bool cause_study(const cause_finder *tracer, const probe *probe, const fault *fault,
                 const GPtrArray *others, cause *cause, GError **error) {
    g_autoptr(GArray) calls = neighbourhood_of(&probe->subject, &fault->request);
    g_autofree call_trace *traces = cause_trace(tracer, &probe->subject, calls, error);
    if (!traces) {
        return false;
    }
    *cause = (struct cause){traces[0], traces[0].kind != fault->kind, .blamed_edge = CAUSE_NO_EDGE};
    cause_add_seen(cause, &traces[0]);
    g_autofree call_outcome *outcomes = NULL;
    if (cause->is_local && tracer->host &&
        !(outcomes = survey_run(probe, calls, tracer->is_known_to_hang, error))) {
        return false;
    }
    failure_rate with[EDGE_COUNT] = {0};
    failure_rate all = {0};
    unsigned on_other_side = 0;
    for (size_t index = 0; index < calls->len; index++) {
        const call_trace *trace = &traces[index];
        const fault_kind kind = outcomes ? outcomes[index].kind : trace->kind;
        const bool fails = kind == fault->kind;
        const bool is_unclear =
            outcomes ? !outcomes[index].was_tried || trace->kind != FAULT_NONE : false;
        if (!trace->was_traced || is_unclear || (!fails && kind != FAULT_NONE) ||
            is_bound_to_fail(others, trace)) {
            continue;
        }
        all = (failure_rate){all.calls + 1, all.failures + fails};
        on_other_side += fails && trace->side != cause->trace.side;
        for (int edge = 0; edge < EDGE_COUNT; edge++) {
            if (has_edge(&trace->edges, edge)) {
                with[edge] = (failure_rate){with[edge].calls + 1, with[edge].failures + fails};
            }
        }
    }
    blame_edge(cause, with, all);
    cause->is_one_sided = all.failures >= 4 * LEAST_EVIDENCE && on_other_side == 0;
    return true;
}

bool causes_cover(const GPtrArray *causes, const call_trace *trace) {
    edge_set unseen = trace->edges;
    unsigned unseen_side = trace->side;
    uint64_t any_unseen = 0;
    for (unsigned index = 0; index < causes->len; index++) {
        const cause *cause = causes->pdata[index];
        unseen_side &= ~cause->seen_sides;
        for (size_t word = 0; word < HARNESS_EDGE_WORDS; word++) {
            unseen.words[word] &= ~cause->seen_edges.words[word];
        }
    }
    for (size_t word = 0; word < HARNESS_EDGE_WORDS; word++) {
        any_unseen |= unseen.words[word];
    }
    return (causes->len != 0 && !any_unseen && !unseen_side) || is_bound_to_fail(causes, trace);
}

void cause_add_seen(cause *cause, const call_trace *trace) {
    cause->seen_sides |= trace->side;
    for (size_t word = 0; word < HARNESS_EDGE_WORDS; word++) {
        cause->seen_edges.words[word] |= trace->edges.words[word];
    }
}

static bool takes_blamed_edge(const cause *taker, const cause *blamer) {
    return blamer->blamed_edge == CAUSE_NO_EDGE ||
           has_edge(&taker->trace.edges, blamer->blamed_edge);
}

bool causes_are_same(const cause *first, const cause *second) {
    if (first->blamed_edge != CAUSE_NO_EDGE && first->blamed_edge == second->blamed_edge) {
        return true;
    }
    const bool sides_differ =
        first->is_one_sided && second->is_one_sided && first->trace.side != second->trace.side;
    return !sides_differ && takes_blamed_edge(first, second) && takes_blamed_edge(second, first);
}
