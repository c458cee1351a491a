# shellcheck shell=bash
# `cmake --install` and the .deb files, then the main job from the installed tree alone.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"
for tool in dpkg-shlibdeps file arm-none-eabi-gcc qemu-arm clang ld.lld afl-fuzz; do
  command -v "$tool" >/dev/null || skip "$tool is not installed"
done
build=$(realpath "$(dirname "$SKEWLINE")/..")

expect_status 0 bin/skewline cmake --install "$build" --prefix first
mv first "moved prefix"
for file in share/man/man1/skewline.1.gz share/bash-completion/completions/skewline \
  share/skewline/drop-in/skewline.c share/doc/skewline/docs/install.md include/skewline.h; do
  [[ -s "moved prefix/$file" ]] || fail "$file is not installed"
done
expect_status 0 'Chart\.js' cat "moved prefix/share/doc/skewline/copyright"
expect_status 0 'License: GPL-3.*exception' cat "moved prefix/share/doc/skewline/copyright"

expect_status 0 'package: .*/skewline_.*\.deb' cpack --config "$build/CPackConfig.cmake" -B debs
expect_output '' dpkg-deb --field debs/libskewline-dev_*.deb Depends
for deb in debs/*.deb; do
  expect_status 0 '^[^<>]+ <[^ @]+@[^ @]+>$' dpkg-deb --field "$deb" Maintainer
done
for package in 'libcapstone[0-9]' gcc-arm-none-eabi qemu-user 'afl\+\+'; do
  expect_status 0 "(^|, )$package" dpkg-deb --field debs/skewline_*.deb Depends
done
# The fuzz targets' libraries are needed at run time, which dpkg-shlibdeps cannot see. One may come
# with a declared package: on Debian 13, libglib2.0-dev brings libgio-2.0-dev.
dpkg-deb --field debs/skewline_*.deb Depends >declared
mapfile -t development < <(grep -Eo '[^ ]+-dev' declared)
# shellcheck disable=SC2016 # dpkg-query expands it.
dpkg-query --show --showformat '${Depends}\n' "${development[@]}" >brought
while read -r library; do
  owner=$(dpkg-query --search "*/pkgconfig/$library.pc") || fail "no package holds $library.pc"
  expect_status 0 "(^|, )${owner%%:*}([ ,]|\$)" cat declared brought
done < <(find "moved prefix" -name 'fuzz_*.ini' -exec sed -n 's/^packages=//p' {} + | tr ';' '\n' |
  sort -u)
dpkg-deb --extract debs/skewline_*.deb unpacked
dpkg-deb --extract debs/libskewline-dev_*.deb unpacked
# Only the binaries differ, because the packages' are stripped.
diff <(cd "moved prefix" && find . -type f | sort) <(cd unpacked/usr && find . -type f | sort) ||
  fail "the packages and cmake --install hold different files"
expect_output 999900009 unpacked/usr/bin/skewline scale --target msp430 --compiler clang \
  1e9 1e6 1000100

# Runs the installed command with empty directories over the checkout and the build.
as_root=()
((EUID == 0)) || as_root=(--map-root-user)
# shellcheck disable=SC2016 # The inner shell expands these.
hide=(unshare --mount "${as_root[@]}" sh -ec
  'mount -t tmpfs none "$1"; mount -t tmpfs none "$2"; shift 2; exec "$@"' sh
  "$build" "$SKEWLINE_SOURCE_DIR")
if ! "${hide[@]}" test ! -e "$SKEWLINE_SOURCE_DIR/core"; then
  echo "This system allows no mount namespace, so the checkout stays visible."
  hide=()
fi
ln -s "$work/moved prefix/bin/skewline" linked
installed=("${hide[@]}" env XDG_CACHE_HOME="$work/cache" "$work/linked")

mkdir elsewhere
cd elsewhere
cat >mine.c <<'END'
#include <stdint.h>
uint32_t compensate(uint32_t i, uint32_t d, uint32_t a) {
    return (uint32_t)((uint64_t)i * d / a);
}
END
expect_status 0 'Table I: matches' "${installed[@]}" run --with mine.c --method exact,paper \
  --workload paper-1e8
results=skewline-report/results.json
[[ -s skewline-report/index.html ]] || fail "the report has no page"
# The checkout's command says which targets this machine has the tools for.
targets=$("$SKEWLINE" bench --json --method div64 --workload paper-1e6 --samples 1 |
  jq -c '[.rows[].target] | unique')
for method in exact mine; do
  expect_json $results "[.rows[] | select(.method == \"$method\" and .exact) | .target] | unique |
    . == $targets and contains([\"cortex-m0\", \"msp430\", \"x86-64\"])"
done
expect_json $results '[.fuzz.campaigns[] | select(.executions > 0) | .engine] | unique ==
  ["afl", "emulated", "libfuzzer"]'
expect_json $results '(.clock | length > 0) and (.day.series | length > 0)'

# Every fuzz target's sources and headers are installed, and a parser's builds from them.
while read -r file; do
  [[ -f "$work/moved prefix/share/skewline/$file" ]] || fail "$file is not installed"
done < <(cd "$SKEWLINE_SOURCE_DIR" &&
  find core cross fuzz results bench -name '*.[ch]' -o -name 'fuzz_*.ini' |
  grep -vE '^(bench/(cli|package)|core/package|fuzz/mutation)/|/node_modules/')
expect_status 0 '' "${installed[@]}" fuzz --engine libfuzzer --fuzzer results --time 1
expect_status 1 'Wrong from ticks = 429497' "${installed[@]}" check --target cortex-m3 \
  "$work/moved prefix/share/skewline/fuzz/examples/timer.c" ticks_to_us
