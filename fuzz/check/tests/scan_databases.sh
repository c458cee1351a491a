#!/usr/bin/env bash
# A cross build is read as it is, and a file that cannot be read costs only itself.
# shellcheck source=fuzz/check/tests/scan_common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/check/tests/scan_common.sh"

mkdir -p src 'my headers' build
echo '#define TO_TICKS(ms) ((ms) * TICK_HZ / 1000)' >'my headers/ticks.h'
cat >src/wait.c <<'END'
#include "ticks.h"
#include <stdint.h>
unsigned wait_ticks(unsigned ms) { return TO_TICKS(ms); }
END
cp src/wait.c src/xtensa.c
cp src/wait.c src/avr.c
cat >src/timer.cpp <<'END'
#include "ticks.h"
namespace hal { struct timer { unsigned ticks(unsigned ms) const { return TO_TICKS(ms); } }; }
END
echo '"-I../my headers" -DTICK_HZ=512' >build/flags.rsp
jq -n --arg build "$PWD/build" '[
  {file: "../src/wait.c", command: "ccache arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb @flags.rsp
    -fno-tree-loop-distribute-patterns --specs=nano.specs -Werror -o wait.o -c ../src/wait.c"},
  {file: "../src/timer.cpp", arguments: ["arm-none-eabi-g++", "-std=c++17", "-I", "../my headers",
    "-DTICK_HZ=2048", "-c", "../src/timer.cpp"]},
  {file: "../src/xtensa.c", command: "/absent/xtensa-esp32-elf-gcc -mlongcalls @flags.rsp"},
  {file: "../src/avr.c", command: "avr-gcc -mmcu=atmega2560 -ffreestanding @flags.rsp"},
  {file: "../src/start.S", command: "arm-none-eabi-gcc -c ../src/start.S"}
] | map(.directory = $build)' >build/compile_commands.json
expect_scan 1 '.files_read == 4 and .files_unread == []
  and (.compilers_guessed | index("/absent/xtensa-esp32-elf-gcc"))
  and (.sites | map({(.file): .arguments.ms}) | add) == {"src/wait.c": "8388608",
    "src/xtensa.c": "8388608", "src/timer.cpp": "2097152", "src/avr.c": "128"}
  and (open | length == 1 and (.[0].also_at | length) == 3)' build
expect_scan 1 '.files == ["src/wait.c"]' . --exclude '*.cpp' --exclude avr.c --exclude 'src/x*'

echo 'unsigned to_s(unsigned ms) { return ms / 1000; }' >good.c
printf '#include <limits.h>\nlong max_ms = SSIZE_MAX / 1000;\n' >limits.c
jq -n '[{directory: env.PWD, file: "limits.c", command: "gcc -c limits.c"}]' >compile_commands.json
expect_scan 0 '.files_read == 1' compile_commands.json
rm compile_commands.json
echo '#include "absent.h"' >lacking.c
echo '#pragma clang __debug parser_crash' >crashing.c
mkfifo pipe.h
echo '#include "pipe.h"' >waiting.c
{
  echo '#define A0 1+'
  for level in {1..40}; do
    echo "#define A$level A$((level - 1)) A$((level - 1))"
  done
  printf '#if A40 1\n#endif\n'
} >spinning.c
expect_scan 2 '.files == ["good.c"] and .sites[0].verdict == "right"
  and (.files_unread | map({(.file): .reason}) | add | (.["lacking.c"] | test("absent.h"))
    and (.["crashing.c"] | test("crashed")) and (.["spinning.c"] | test("stopped")))' \
  spinning.c crashing.c lacking.c good.c --file-time 1
expect_status 2 'waiting.c: not read: it was stopped' "$SKEWLINE" scan waiting.c --file-time 0.2

refuses() {
  echo "$2" >bad.json
  expect_status 2 "$1" "$SKEWLINE" scan bad.json
}
refuses 'not JSON' '[{'
refuses 'not a compile database' '{}'
refuses 'lists no C or C\+\+ file' '[]'
refuses 'entry 1 .* needs' '[{"file": "good.c"}]'
refuses 'cannot read the response file' '[{"file": "good.c", "command": "cc @absent"}]'
refuses 'cannot tell the chip' '[{"file": "good.c", "command": "mystery good.c"}]'
refuses 'no such file' '[{"file": "generated.c", "command": "cc"}]'
expect_status 2 'holds no compile_commands.json' "$SKEWLINE" scan src
expect_status 2 'leaves no file' "$SKEWLINE" scan good.c --exclude '*'
expect_status 2 'name of an input' "$SKEWLINE" scan good.c --patch good.c
expect_status 2 'not a baseline' "$SKEWLINE" scan good.c --baseline bad.json
