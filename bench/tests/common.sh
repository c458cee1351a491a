# shellcheck shell=bash
# Shared by the tests that drive the command. Each runs in an empty directory of its own.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip() {
  echo "SKIPPED: $*"
  exit 77
}

# expect_output TEXT COMMAND...: the command succeeds and prints exactly TEXT.
expect_output() {
  local expected=$1 got
  shift
  got=$("$@") || fail "$* exited with $?"
  [[ $got == "$expected" ]] || fail "$* printed '$got', not '$expected'"
}

# expect_status STATUS PATTERN COMMAND...: its output or its errors match the extended pattern.
expect_status() {
  local expected=$1 pattern=$2 status=0
  shift 2
  "$@" >"$work/last-output" 2>&1 || status=$?
  [[ $status == "$expected" ]] ||
    fail "$* exited with $status, not $expected: $(tail -n 20 "$work/last-output")"
  grep -Eq -- "$pattern" "$work/last-output" ||
    fail "$* did not say /$pattern/: $(tail -n 20 "$work/last-output")"
}

# lacks PATTERN: the last expect_status command did not say it.
lacks() {
  ! grep -Eq -- "$1" "$work/last-output" || fail "unexpected /$1/ in: $(<"$work/last-output")"
}

# shows PATTERN: the last expect_status command also said this.
shows() {
  grep -Eq -- "$1" "$work/last-output" || fail "no /$1/ in: $(<"$work/last-output")"
}

# expect_json FILE FILTER: the jq filter gives at least one answer, and every answer is true.
# `jq -e` alone looks only at the last answer, and version 1.6 passes an empty file. jq's own `all`
# passes an empty list too, so the filter gets one that fails it.
expect_json() {
  jq -en "def all(items; holds): [items | holds] | length > 0 and all;
    def all(holds): all(.[]; holds);
    all(inputs; $2)" "$1" >/dev/null || fail "not true of $1: $2"
}

# listed KIND [CONDITION]: the names of the targets, methods or workloads, one a line.
listed() {
  "$SKEWLINE" list --json | jq -r ".$1 | to_entries[] | select(${2:-true}) | .key"
}

# has_target TARGET [OPTION...]: false where its tools are missing. Any other fault fails the test.
has_target() {
  local message
  message=$("$SKEWLINE" scale --target "$@" 1 1 1 2>&1) && return
  [[ $message == *"; install "* ]] || fail "$message"
  echo "$message"
  return 1
}

# require_target TARGET [OPTION...]: skips the test where the target's tools are missing.
require_target() {
  has_target "$@" || skip "$1 lacks its tools"
}
