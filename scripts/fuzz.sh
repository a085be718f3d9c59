#!/usr/bin/env bash
# Fuzzes the file readers under AddressSanitizer and UBSan. It needs clang and libclang-rt-dev.
#
#   scripts/fuzz.sh [SECONDS] [READER]...
#
# The readers are the folders of tests/fuzz/samples; each gets SECONDS (default 60). An input that
# breaks one is left in build/fuzz/findings. Once it is fixed, put it among that reader's samples
# as good-NAME or bad-NAME, and the tests replay it.
set -euo pipefail
cd "$(dirname "$0")/.."

folder=build/fuzz
seconds=${1:-60}
readers=("${@:2}")
[[ ${#readers[@]} -gt 0 ]] || mapfile -t readers < <(ls tests/fuzz/samples)

cmake -S tests/fuzz -B "$folder" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_C_FLAGS_DEBUG=-O1 --log-level=WARNING
cmake --build "$folder" --parallel "${JOBS:-$(getconf _NPROCESSORS_ONLN)}" >/dev/null

status=0
for reader in "${readers[@]}"; do
    mkdir -p "$folder/corpus/$reader" "$folder/findings"
    log=$folder/$reader.log
    if READER=$reader "$folder/plowlab/fuzz" -max_total_time="$seconds" -max_len=8192 -timeout=30 \
        -dict=tests/fuzz/words.dict -artifact_prefix="$folder/findings/$reader-" \
        "$folder/corpus/$reader" "tests/fuzz/samples/$reader" >"$log" 2>&1; then
        echo "$reader: $(grep '^Done' "$log")"
    else
        echo "$reader: FAILED, see $log" >&2
        status=1
    fi
done
exit "$status"
