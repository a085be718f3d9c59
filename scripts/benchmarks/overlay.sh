#!/usr/bin/env bash
# Times the overlay at 1920x1080 over a real compositor under Xvfb. The run with one flake is what
# the empty window costs, and the others are given against it.
#
#   scripts/benchmarks/overlay.sh [PLOWLAB]
set -euo pipefail
cd "$(dirname "$0")/../.."
plowlab=${1:-build/plowlab}
scripts/install-packages.sh test

started=()
trap 'kill "${started[@]}"' EXIT
coproc server { exec Xvfb -displayfd 1 -screen 0 1920x1080x24 -nolisten tcp -noreset; }
started+=($!)
read -r number <&"${server[0]}"
export DISPLAY=:$number
xcompmgr -n 2>/dev/null &
started=($! "${started[@]}")
sleep 1

for flakes in 1 20000 200000; do
    "$plowlab" overlay --flakes $flakes --speed-mph 45 --seconds 8 2>/dev/null
done | tr -d '",:{}' | awk '
    NR == 1 { empty = $8; print "flakes in view   frames/s   drawing ms   times the empty window" }
    { printf "%14d %10.1f %12.2f %24.2f\n", $4, $6, $8, $8 / empty }'
