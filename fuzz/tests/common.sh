# shellcheck shell=bash
# Shared by the tests that run campaigns.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

need() {
  local tool
  for tool in "$@"; do
    command -v "$tool" >/dev/null || skip "$tool is not installed"
  done
}
need clang ld.lld

# eventually COMMAND...: it succeeds within a minute.
eventually() {
  local give_up=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < give_up)) || fail "never true: $*"
    sleep 0.1
  done
}

descendants() {
  local child
  for child in $(pgrep -P "$1"); do
    echo "$child"
    descendants "$child"
  done
}

# A zombie has ended, whether or not this machine's init reaps it.
all_ended() {
  ! ps -o stat= -p "$*" | grep -qv '^Z'
}

# method FILE STATEMENTS: writes a method that is right unless the statements make it wrong.
method() {
  printf '#include <stdint.h>\nuint32_t compensate(uint32_t i, uint32_t d, uint32_t a) {\n%s\n%s\n}\n' \
    "$2" 'return (uint32_t)((uint64_t)i * d / a);' >"$1"
}

# expect_finding KIND OPTION...: a campaign from nothing stops at a finding of that kind,
# and leaves its results in found.json. The finding's command shows the same fault.
expect_finding() {
  local kind=$1 status=0 command got
  shift
  rm -rf found
  "$SKEWLINE" fuzz --time 60 --max-findings 1 --state found --json "$@" >found.json 2>found.log ||
    status=$?
  [[ $status == 1 ]] || fail "fuzz $* exited with $status: $(<found.log)"
  expect_json found.json "[.fuzz.findings[].kind] == [\"$kind\"]"
  command=$(jq -r '.fuzz.findings[0].reproduce' found.json)
  got=$(jq -r '.fuzz.findings[0].got' found.json)
  status=0
  (cd / && bash -c "$command") >reproduced 2>&1 || status=$?
  if [[ $kind == wrong-answer ]]; then
    grep -qw -- "$got" reproduced || fail "$command did not give $got: $(<reproduced)"
  else
    [[ $status == 1 ]] || fail "$command exited with $status: $(<reproduced)"
  fi
}
