#!/usr/bin/env bash
# fuzz.sh BUILD SECONDS [TARGET...] fuzzes each parser, starting from Seeds/.
# Once a finding is fixed, put it in Seeds/TARGET/ as found-*: the units then run it.
set -euo pipefail
seeds="$(cd "$(dirname "$0")" && pwd)/Seeds"
build=$1 seconds=$2
shift 2
targets=("$@")
[ $# -gt 0 ] || mapfile -t targets < <(ls "$seeds")

fuzz() {
  local work="$build/fuzz/$1"
  mkdir -p "$work/corpus"
  if WALLFLOW_FUZZ_TARGET=$1 "$build/bin/WallFlowFuzz" "$work/corpus" "$seeds/$1" \
    -max_total_time="$seconds" -timeout=10 -rss_limit_mb=4096 -artifact_prefix="$work/" \
    >"$work/log" 2>&1; then
    echo "$1: $(tail -n 1 "$work/log")"
  else
    echo "$1: FAILED, see $work/log"
    return 1
  fi
}
export -f fuzz
export build seconds seeds
# shellcheck disable=SC2016 # the inner shell expands $0
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" bash -c 'fuzz "$0"'
