/* The library's conversions as one translation unit. The solver compiles it with SKEW_PORTABLE. */
#include "kernels/msp430_multiply64.c"
#include "kernels/portable.c"
#include "src/divide.c"
#include "src/muldiv.c"
#include "src/period.c"
#include "src/ratio.c"
#include "src/ratio64.c"
