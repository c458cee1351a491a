/* In a hosted build clang's <stdatomic.h> gives way to the next one on the path, but clang cannot
 * read GCC's. This makes it keep its own. */
#pragma push_macro("__STDC_HOSTED__")
#include <stddef.h>
#include <stdint.h>
#undef __STDC_HOSTED__
#include_next <stdatomic.h>
#pragma pop_macro("__STDC_HOSTED__")
