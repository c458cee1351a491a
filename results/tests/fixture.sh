# shellcheck shell=bash
# Puts a real format 1 run in the test's directory as base.json.
# shellcheck source=bench/tests/common.sh
source "$SKEWLINE_SOURCE_DIR/bench/tests/common.sh"

cp "$SKEWLINE_SOURCE_DIR/results/tests/format-1.json" base.json

# variant FILE FILTER: base.json through a jq filter, where `m0` and `host` are rows of `exact`.
variant() {
  jq "def row(t): .rows[] | select([.target, .method, .workload] == [t, \"exact\", \"paper-1e8\"]);
      def m0: row(\"cortex-m0\"); def host: row(\"x86-64\"); $2" base.json >"$1"
}

# run_number N: run-N.json, the Nth of a series of commits.
run_number() {
  variant "run-$1.json" ".provenance.commit = \"commit$1\"
    | .provenance.date = (1700000000 + $1 | todate) | m0.cycles.mean = $1"
}

# page_data FILE ID: the JSON that a page holds.
page_data() {
  sed -n "s|^<script type=\"application/json\" id=\"$2\">\(.*\)</script>\$|\1|p" "$1"
}
