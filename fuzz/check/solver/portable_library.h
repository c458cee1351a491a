/* What the solver follows beyond the user's file. It is compiled with SKEW_PORTABLE. */
#include "kernels/msp430_multiply64.c"
#include "kernels/portable.c"
#include "src/divide.c"
#include "src/muldiv.c"
#include "src/period.c"
#include "src/ratio.c"
#include "src/ratio64.c"

/* Under -ffreestanding, clang leaves these as calls. calls_library() in solver.c lists them too. */
int abs(int value) {
    return value < 0 ? -value : value;
}

long labs(long value) {
    return value < 0 ? -value : value;
}

long long llabs(long long value) {
    return value < 0 ? -value : value;
}

void *memcpy(void *to, const void *from, size_t bytes) {
    return __builtin_memcpy(to, from, bytes);
}

void *memset(void *to, int byte, size_t bytes) {
    return __builtin_memset(to, byte, bytes);
}
