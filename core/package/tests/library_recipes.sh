# shellcheck shell=bash
# The recipes that open docs/library.md compile as they stand, and do what the page says.
# shellcheck source=core/package/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/core/package/tests/common.sh"
need gcc g++
cmake -DOUT=. -P "$SKEWLINE_SOURCE_DIR/core/package/drop_in.cmake"

# shellcheck disable=SC2016 # Markdown's fences.
sed -n '/^## Recipes/,/^## /p' "$SKEWLINE_SOURCE_DIR/docs/library.md" |
  sed -n '/^```c$/,/^```$/{/^```/!p}' >recipes.c
cat >>recipes.c <<'END'
#include <assert.h>

int main(void) {
    const uint64_t ten_years_s = 315576000;
    assert(ticks_to_us(1) == 30 && ticks_to_us(ten_years_s * 32768) == ten_years_s * 1000000);

    assert(uptime_us(TEN_YEARS - 1) == ticks_to_us(TEN_YEARS - 1));

    set_trim(-12500);
    assert(trimmed(ten_years_s * 1000000) == ten_years_s * 1000000 - 3944700000);
    set_trim(3);
    assert(trimmed(1000000000) == 1000000003);

    /* The wait is shortest where the present tick is about to end. */
    for (uint32_t ms = 0; ms < 100000; ms++) {
        const uint64_t whole_ticks = timeout_at(UINT32_MAX - 5, ms) + 5;
        assert(whole_ticks * 1000 >= ms * UINT64_C(32768));
        assert(whole_ticks * 1000 < ms * UINT64_C(32768) + 1000);
    }

    start_tick();
    uint32_t compare = 0;
    for (int count = 0; count < 1000; count++) {
        const uint32_t next = next_compare(compare);
        assert(next - compare == 32 || next - compare == 33);
        compare = next;
    }
    assert(compare == 32768);
    return 0;
}
END

warnings=(-Wall -Wextra -Wpedantic -Wconversion -Werror)
gcc -std=c99 -c skewline.c
gcc -std=c99 -O2 "${warnings[@]}" recipes.c skewline.o -o from-c
g++ -std=c++11 "${warnings[@]}" skewline.o -x c++ recipes.c -o from-cxx
./from-c
./from-cxx
