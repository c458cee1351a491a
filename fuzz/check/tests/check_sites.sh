#!/usr/bin/env bash
# `check` judges a conversion in the middle of a function, and takes a project's own flags.
# shellcheck source=fuzz/check/tests/check_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/check_common.sh"
m3=(--target cortex-m3)

cat >driver.c <<'END'
#include <stdint.h>
#define COMPARE (*(volatile uint32_t *)0x40008000u)
uint32_t os_tick_count(void);
uint32_t uptime_ms(void) { return os_tick_count() * 1000 / TICK_HZ; }
void wait(uint32_t us, uint32_t *elapsed_ms) {
    if (us > 1000000) {
        return;
    }
    COMPARE = us * 4096 / 125000;
    *elapsed_ms = os_tick_count() * (1000 / TICK_HZ);
}
void start(void) { COMPARE = 120u * 48000000u / TICK_HZ; }
uint32_t period_us(uint16_t ticks) { return ticks * 1000u; }
END
driver=(-D TICK_HZ=300 "${m3[@]}")

expect_wrong '.finding.arguments == {"os_tick_count()": "4294968"}' driver.c uptime_ms "${driver[@]}"
expect_check 1 '[.checks[] | .line, .verdict] == [9, "right", 10, "wrong"]' driver.c wait "${driver[@]}"
expect_right '.proof == "solver" and .ranges.us == "0..1000000" and .cost[0].cycles.median > 0' \
  driver.c:9 --is 'us * 32768 / 1e6' "${driver[@]}"
expect_wrong '.finding | .arguments == {} and .expected == "19200000"' driver.c:12 "${driver[@]}"
expect_status 2 'name one of driver.c:9:15 driver.c:10:19' \
  "$SKEWLINE" check driver.c wait --is us "${driver[@]}"
expect_status 2 'driver.c:7 has no product' "$SKEWLINE" check driver.c:7 "${driver[@]}"

mkdir build
jq -n --arg here "$PWD" '[{directory: $here, file: "driver.c",
  command: "clang --target=msp430 -DTICK_HZ=1000 -c driver.c"}]' >build/compile_commands.json
expect_wrong '.finding | .target == "msp430" and .arguments.ticks == "66"' driver.c period_us -p build
