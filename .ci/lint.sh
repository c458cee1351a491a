#!/usr/bin/env bash
# One linter over the tree. `./run test -R lint` runs them all.
set -euo pipefail
cd "$(dirname "$0")/.."

# files DIRECTORY FIND-TEST...: separated by NUL.
files() {
  find "$1" -type d \( -path './build*' -o -name node_modules -o -name .git \) -prune -o \
    -type f \( "${@:2}" \) -print0
}

# clang-tidy counts its files, and the warnings that it hides in system headers. Both are noise.
tidy() {
  clang-tidy-19 --quiet "$@" 2>&1 | sed '/ warnings* generated\.$/d; /] Processing file /d'
}

# A file that CMake does not compile is built at run time or by a test, and gets these flags.
tidy_part() {
  local build=$1 part=$2 file flags status=0
  [[ -d $part ]] || return 2
  read -ra flags < <(pkg-config --cflags glib-2.0 jansson gmp)
  flags+=(-std=gnu11 -I. -Icore -D_GNU_SOURCE '-DSKEWLINE_VERSION=""' '-DSKEWLINE_SOURCE_DIR=""'
    '-DGUEST_ISA_HEADER="cross/isa/x86/guest.h"')
  while read -r -d '' file; do
    if [[ $file == cross/isa/*/start.c ]]; then
      continue # tidy_chips has it.
    elif [[ $file == cross/guest/programs/* ]]; then
      tidy "$file" -- "${flags[@]}" -ffreestanding || status=1
    elif grep -qF "/$file\"" "$build/compile_commands.json"; then
      tidy -p "$build" "$file" || status=1
    else
      tidy "$file" -- "${flags[@]}" || status=1
    fi
  done < <(files "$part" -name '*.c' -o -name '*.cpp')
  return $status
}

# tidy_chip ISA-FOLDER FLAG...: the code that runs on a chip. The static analyser is slow, and
# tidy_part has run it on the same C, so it is left out here.
tidy_chip() {
  local sources=(core/{src,kernels}/*.c bench/clock/guest/*.c cross/guest/programs/{library,trap}.c)
  if [[ -f $1start.c ]]; then
    sources+=("$1start.c")
  fi
  tidy '--checks=-clang-analyzer-*' "${sources[@]}" -- "${@:2}" "-DGUEST_ISA_HEADER=\"$1guest.h\"" \
    -std=gnu11 -ffreestanding -I. -Icore
}

# Each chip's own flags choose other lines of that code.
tidy_chips() {
  local chip flags isa status=0
  for chip in cross/toolchain/chips/*.ini; do
    read -ra flags < <(sed -n 's/^compile=clang //p' "$chip")
    [[ ${flags[0]} == --target=* ]] || continue # tidy_part has the host.
    # An instruction set's folder has the name that clang's --target starts with.
    for isa in cross/isa/*/; do
      if [[ ${flags[0]} == --target="$(basename "$isa")"* ]]; then
        tidy_chip "$isa" "${flags[@]}" || status=1
        continue 2
      fi
    done
    echo "$chip: no folder of cross/isa suits ${flags[0]}" >&2
    status=1
  done
  tidy_chip cross/isa/arm/ --target=arm-none-eabi -mcpu=cortex-m0 -DSKEW_PORTABLE || status=1
  return $status
}

# forbid_includes FOLDER PATTERN: outside its tests, FOLDER includes no path that starts so.
forbid_includes() {
  local status=0
  grep -rnP --include='*.[ch]' --include='*.cpp' --exclude-dir={tests,node_modules} \
    "^ *# *include \"(\.\./)*($2)" "$1" || status=$?
  ((status == 1))
}

# Prints each folder beside every other one whose files it includes. A folder's files may include
# its subfolders' and the reverse, so those pairs are left out.
folder_includes() {
  local file included from to
  while IFS=: read -r file included; do
    included=${included#*\"}
    from=${file%/*}
    [[ -f $from/$included ]] && included=$from/$included
    to=${included%/*}
    [[ $to != *..* ]] || to=$(realpath --relative-to=. "$to")
    if [[ -f $included && $from/ != "$to"/* && $to/ != "$from"/* ]]; then
      echo "$from $to"
    fi
  done < <(grep -roP --include='*.[ch]' --include='*.cpp' --exclude-dir={tests,node_modules} \
    --exclude='fuzz_*.c' '^ *# *include "[^"]*/[^"]*' core cross results fuzz bench | sort -u)
}

# The arrows of docs/extending.md. Only the table of targets and a parser's fuzz target may name an
# instruction set's folder.
layers() {
  local status=0
  forbid_includes core 'bench/|fuzz/|cross/|results/' || status=1
  forbid_includes cross 'bench/|fuzz/|results/(?!support/)' || status=1
  forbid_includes fuzz 'bench/' || status=1
  forbid_includes results 'bench/|fuzz/|cross/|core/' || status=1
  forbid_includes results/support '(results/)?(model|compare|history|export|dashboard)/' || status=1
  folder_includes | tsort >/dev/null || status=1 # It names the folders of a circle.
  if files . -name '*.[ch]' | grep -zvE '^\./cross/(isa/|target\.c)|/tests/|/fuzz_[a-z_]+\.c' |
    xargs -0 grep -nE '^ *# *include ".*isa/[a-z0-9]+/'; then
    status=1
  fi
  return $status
}

case ${1-} in
layers)
  layers
  ;;
format)
  files . -name '*.[ch]' -o -name '*.cpp' | xargs -0 clang-format-19 --dry-run --Werror
  ;;
shell)
  files . -name '*.sh' -o -name run | xargs -0 shellcheck --external-sources
  ;;
tidy)
  tidy_part "${2:?the build directory}" "${3:?a part, such as core}"
  ;;
tidy-chips)
  tidy_chips
  ;;
*)
  echo "usage: lint.sh layers | format | shell | tidy BUILD-DIRECTORY PART | tidy-chips" >&2
  exit 2
  ;;
esac
