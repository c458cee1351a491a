# shellcheck shell=bash
# The packages for Zephyr, ESP-IDF, PlatformIO and Arduino. Debian has Arduino's tools alone, so the
# CMake files of the first two are built against stand-ins for their systems' commands.
# shellcheck source=core/package/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/core/package/tests/common.sh"

cmake -DOUT="all packages" -P "$SKEWLINE_SOURCE_DIR/core/package/firmware_packages.cmake"
packages="$work/all packages"
version=$("$SKEWLINE" --version)
version=${version#skewline }
expect_json "$packages/platformio/skewline/library.json" ".version == \"$version\""
expect_status 0 "^version: \"$version\"" cat "$packages/esp-idf/skewline/idf_component.yml"
expect_status 1 '^0$' grep -hcE '@[a-z]+@' <(find "$packages" -type f ! -name '*.zip' -exec cat {} +)

cp -r "$SKEWLINE_SOURCE_DIR/core/package/tests/stand_ins" .
build stand_ins zephyr -DPACKAGE="$packages/zephyr/skewline/zephyr" -DCONFIG_SKEWLINE=y \
  -DCONFIG_SKEWLINE_PAPER=y -DCONFIG_SKEWLINE_PORTABLE=y -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
expect_json zephyr/compile_commands.json 'length == 4 and all(.command | contains("-DSKEW_PORTABLE"))'
build stand_ins esp-idf -DPACKAGE="$packages/esp-idf/skewline"
for system in zephyr esp-idf; do
  expect_output "$all_right" $system/consumer
  expect_status 0 ' T skew_paper_prepare' nm $system/package/libskewline.a
done

need arduino-builder avr-gcc
mkdir libraries check
(cd libraries && cmake -E tar xf "$packages/arduino/skewline.zip")

# build_for_uno SKETCH: leaves NAME.ino.elf in uno/. On Debian 12, Arduino's own String class needs
# a macro that GCC 5 does not give to C++.
build_for_uno() {
  mkdir -p uno
  expect_status 0 'Sketch uses' arduino-builder -hardware /usr/share/arduino/hardware \
    -hardware /usr/share/arduino-builder -tools /usr/bin -libraries libraries \
    -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ \
    -fqbn arduino:avr:uno -build-path "$work/uno" "$1"
}
build_for_uno libraries/skewline/examples/TicksToMicroseconds/TicksToMicroseconds.ino

# Arduino optimises at link time, which would inline a function that is called only by name.
cp consumer/self_check.[ch] check
cat >check/check.ino <<'END'
#include <skewline.h>
extern "C" {
#include "self_check.h"
}
unsigned (*volatile run)() = self_check;
void setup() { run(); }
void loop() {}
END
build_for_uno check/check.ino
expect_right_on atmega328p uno/check.ino.elf
