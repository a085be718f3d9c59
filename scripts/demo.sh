#!/usr/bin/env bash
# Installs what plowlab needs, builds it, runs eight trials, and exports and reports them.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh build
scripts/build.sh build

number=1
while [[ -e results/demo-$number ]]; do number=$((number + 1)); done
out=results/demo-$number
db=(--db "$out/plowlab.db")

if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} || $OSTYPE == darwin* ]]; then
    # Escape (exit code 3) still leaves trials to export.
    build/plowlab run demo --subject demo "${db[@]}" --window 1280x720 --unsynced || [[ $? -eq 3 ]]
else
    echo "There is no display, so a scripted subject takes the trials. Its data is marked simulated." >&2
    build/plowlab run demo --subject demo "${db[@]}" --scripted
    build/plowlab replay --subject demo --trial 1 "${db[@]}" --every 60 --out "$out/frames"
    db+=(--include simulated)
fi
build/plowlab export "${db[@]}" --out "$out/csv"
build/plowlab report "${db[@]}" --out "$out/report.html"

echo
[[ -d $out/frames ]] && echo "Frames: $PWD/$out/frames"
echo "CSV:    $PWD/$out/csv/trials.csv"
echo "Report: $PWD/$out/report.html"
