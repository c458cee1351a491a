#!/usr/bin/env bash
# Builds every fuzz_*.ini, or the targets named, for ClusterFuzzLite or OSS-Fuzz. Run it from the
# root of the source.
set -euo pipefail

: "${CC:?}" "${CFLAGS?}" "${LIB_FUZZING_ENGINE:?}" "${OUT:?}"
read -ra compile <<<"$CC $CFLAGS"
# Engines are written in C++, so $CXX links where it is set.
read -ra link <<<"${CXX:-$CC} ${CXXFLAGS-$CFLAGS}"
read -ra engine <<<"$LIB_FUZZING_ENGINE"
objects_dir=$(mktemp -d)
trap 'rm -rf "$objects_dir"' EXIT
mkdir -p "$OUT/lib"

# setting FILE KEY: prints the value, with blanks between its items.
setting() {
  sed -n "s/^$2=//p" "$1" | tr ';' ' '
}

build_fuzzer() {
  local description=$1 name packages seeds source object
  local -a sources package_cflags=() package_libs=() objects=()
  name=$(basename "$description" .ini)
  packages=$(setting "$description" packages)
  seeds=$(setting "$description" seeds)
  if [[ -n $packages ]]; then
    read -ra package_cflags <<<"$(pkg-config --cflags "$packages")"
    read -ra package_libs <<<"$(pkg-config --libs "$packages")"
  fi
  # shellcheck disable=SC2046 # The lists hold wildcards.
  mapfile -t sources < <(printf '%s\n' "${description%.ini}.c" core/src/*.c core/kernels/*.c \
    $(setting "$description" sources) $(setting "$description" helpers) | sort -u)

  for source in "${sources[@]}"; do
    object=$objects_dir/${source//\//-}.o
    objects+=("$object")
    [[ -f $object ]] || "${compile[@]}" "${package_cflags[@]}" -I. -Icore -D_GNU_SOURCE \
      -DSKEWLINE_VERSION='"fuzz"' -ffp-contract=off -Wno-psabi \
      -c "$source" -o "$object"
  done
  # shellcheck disable=SC2016 # The loader expands $ORIGIN.
  "${link[@]}" -fuse-ld=lld "${objects[@]}" "${engine[@]}" "${package_libs[@]}" -ldl -lm \
    -Wl,--disable-new-dtags,-rpath,'$ORIGIN/lib' -o "$OUT/$name"

  # The image that runs the fuzzers has none of the packages.
  ldd "$OUT/$name" | awk '$3 ~ /^\// && $1 !~ /^lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\+\+)\./ {
    print $3 }' | while read -r library; do
    [[ $library -ef $OUT/lib/${library##*/} ]] || cp "$library" "$OUT/lib/"
  done
  printf '[libfuzzer]\nmax_len = %s\n' "$(setting "$description" max_length)" >"$OUT/$name.options"
  [[ -z $seeds ]] || zip -qjr "$OUT/${name}_seed_corpus.zip" "$seeds"
}

while read -r description; do
  name=$(basename "$description" .ini)
  [[ $# == 0 || " $* " == *" ${name#fuzz_} "* ]] || continue
  echo "building $description"
  build_fuzzer "$description"
done < <(find core cross fuzz results bench -name 'fuzz_*.ini' | sort)
