#!/usr/bin/env bash
# Configures and builds in FOLDER, and prints only what goes wrong.
#
#   [BUILD_TARGET=TARGET] scripts/build.sh FOLDER [CMAKE OPTION]...
set -euo pipefail
cd "$(dirname "$0")/.."

folder=$1
shift
echo "Building in $folder..." >&2
cmake -S . -B "$folder" --log-level=WARNING "$@" >/dev/null
if ! cmake --build "$folder" --target "${BUILD_TARGET:-all}" \
    --parallel "$(getconf _NPROCESSORS_ONLN)" >"$folder/build.log" 2>&1; then
    tail -n 60 "$folder/build.log" >&2
    exit 1
fi
