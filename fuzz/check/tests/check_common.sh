# shellcheck shell=bash
# Shared by the tests of `skewline check`.
# shellcheck source=fuzz/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/fuzz/tests/common.sh"
require_target cortex-m3

# expect_check STATUS FILTER ARGUMENT...: the check ends with that status, and the jq filter is true
# of its results, which stay in check.json.
expect_check() {
  local expected=$1 filter=$2 status=0
  shift 2
  "$SKEWLINE" check --json "$@" >check.json 2>check.log || status=$?
  [[ $status == "$expected" ]] ||
    fail "check $* exited with $status: $(<check.log) $(jq -r .summary check.json)"
  (expect_json check.json "$filter") || fail "check $*: $(jq -c '.checks[0]' check.json)"
}

# A search stops at its finding, so a wrong function gets time to spare on a busy machine.
expect_wrong() {
  expect_check 1 ".verdict == \"wrong\" and ($1)" --time 120 "${@:2}"
}

expect_right() {
  expect_check 0 ".verdict == \"right\" and .finding == null and ($1)" --time 0.5 "${@:2}"
}

# shellcheck disable=SC2034 # For the scripts that source this one.
cases=$SKEWLINE_SOURCE_DIR/fuzz/check/tests/cases

# list_entry NAME FLAG...: prints a group of a list, with each flag as a key.
list_entry() {
  local ranges=
  echo "[$1]"
  shift
  while (($#)); do
    case $1 in
    --rising) echo 'rising = true' && shift ;;
    --range) ranges+="$2;" && shift 2 ;;
    *) echo "${1#--} = $2" && shift 2 ;;
    esac
  done
  echo "range = $ranges"
}
