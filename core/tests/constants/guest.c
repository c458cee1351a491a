/* Each constant ratio through the library's macros, and as firmware usually writes it. */
#include "cross/protocol.h"
#include "ratios.h"

#include "core/methods/conversions/peers.h"

/* The test chooses the kind. */
#ifndef CONSTANT_RATIOS
#define CONSTANT_RATIOS CLOCK_RATIOS
#endif

/* GCC would merge the functions whose code is the same. */
#ifdef __clang__
#define KEPT_APART __attribute__((noinline))
#elif __GNUC__ < 8
#define KEPT_APART __attribute__((noinline, no_icf))
#else
#define KEPT_APART __attribute__((noipa))
#endif

#define DEFINE(form, from, to, d, a, expression)                                                   \
    KEPT_APART static uint##to##_t form##_##d##_##a(uint##from##_t t) {                            \
        return (uint##to##_t)(expression);                                                         \
    }

#define USUAL_FORMS(F, d, a)                                                                       \
    F(floor32, 32, 32, d, a, SKEW_CONVERT32(t, d, a, SKEW_FLOOR))                                  \
    F(rounded32, 32, 32, d, a, SKEW_CONVERT32(t, d, a, CONSTANT_OTHER_ROUNDING(d, a)))             \
    F(floor64, 64, 64, d, a, SKEW_CONVERT64(t, d, a, SKEW_FLOOR))                                  \
    F(rounded64, 64, 64, d, a, SKEW_CONVERT64(t, d, a, CONSTANT_OTHER_ROUNDING(d, a)))             \
    F(bounded, 64, 64, d, a, SKEW_CONVERT64_UPTO(t, CONSTANT_BOUND(a), d, a, SKEW_FLOOR))          \
    F(widened32, 32, 32, d, a, (uint64_t)t *d##u / a##u)                                           \
    F(split32, 32, 32, d, a, t / a##u * d##u + t % a##u * d##u / a##u)                             \
    F(split64, 64, 64, d, a, t / a##u * d##u + t % a##u * d##u / a##u)

#ifdef WITH_PEERS
#define LINUX(d, a)                                                                                \
    linux_convert(t, (d) / skew_private_common_factor(d, a),                                       \
                  (a) / skew_private_common_factor(d, a), SKEW_FLOOR)
#define FORMS(F, d, a)                                                                             \
    USUAL_FORMS(F, d, a)                                                                           \
    F(from32, 32, 64, d, a, SKEW_CONVERT64(t, d, a, SKEW_FLOOR))                                   \
    F(plain_from32, 32, 64, d, a, (uint64_t)t *d##u / a##u)                                        \
    F(plain64, 64, 64, d, a, t *d##u / a##u)                                                       \
    F(zephyr32, 32, 32, d, a, zephyr_convert32(t, d, a, SKEW_FLOOR))                               \
    F(zephyr64, 64, 64, d, a, zephyr_convert64(t, d, a, SKEW_FLOOR))                               \
    F(linux32, 32, 32, d, a, LINUX(d, a))                                                          \
    F(linux64, 64, 64, d, a, LINUX(d, a))
#else
#define FORMS USUAL_FORMS
#endif

#define DEFINE_FORMS(d, a) FORMS(DEFINE, d, a)
CONSTANT_RATIOS(DEFINE_FORMS)

/* One of the three is set. */
typedef struct conversion {
    uint32_t (*from32to32)(uint32_t);
    uint64_t (*from32to64)(uint32_t);
    uint64_t (*from64to64)(uint64_t);
} conversion;

#define LIST(form, in, out, d, a, expression) {.from##in##to##out = form##_##d##_##a},
#define LIST_FORMS(d, a) FORMS(LIST, d, a)

void guest_handle(const guest_request *request, guest_reply *reply) {
    static const conversion conversions[] = {CONSTANT_RATIOS(LIST_FORMS)};
    const conversion *chosen = &conversions[request->operation];
    const uint64_t ticks = request->operands[0];
    if (chosen->from64to64) {
        reply->value = chosen->from64to64(ticks);
    } else if (chosen->from32to64) {
        reply->value = chosen->from32to64((uint32_t)ticks);
    } else {
        reply->value = chosen->from32to32((uint32_t)ticks);
    }
}
