# shellcheck shell=bash
# Shared by the tests of `skewline scan`.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

# expect_scan STATUS FILTER ARGUMENT...: the scan ends with that status, and the jq filter is true of
# its section. The results stay in scan.json.
expect_scan() {
  local expected=$1 filter=$2 status=0
  shift 2
  "$SKEWLINE" scan --json "$@" >scan.json 2>scan.log || status=$?
  [[ $status == "$expected" ]] || fail "scan $* exited with $status: $(<scan.log)"
  (expect_json scan.json ".scan | def open: .sites | map(select(.level and .level != \"note\" and
    (.accepted or .same_as | not))); $filter") || fail "scan $*: $(jq -c .scan scan.json)"
}
