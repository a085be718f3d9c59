#!/usr/bin/env bash
# Builds the tests that start threads under ThreadSanitizer, and runs them. Each says so in a
# comment, which tests/CMakeLists.txt looks for.
#
#   scripts/test-threads.sh [FOLDER [CMAKE OPTION]...]
set -euo pipefail
cd "$(dirname "$0")/.."

folder=${1:-build-threads}
scripts/install-packages.sh build test
BUILD_TARGET=threaded_tests scripts/build.sh "$folder" -DPLOWLAB_TESTS=ON \
    -DPLOWLAB_SANITIZE_THREADS=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-O1 "${@:2}"
cd "$folder"
# Older runtimes die at once where the kernel randomises addresses widely. A container may forbid
# turning that off.
fixed_addresses=(setarch "$(uname -m)" -R)
"${fixed_addresses[@]}" true 2>/dev/null || fixed_addresses=(env)
"${fixed_addresses[@]}" ctest -L threads --output-on-failure --no-tests=error \
    --parallel "$(getconf _NPROCESSORS_ONLN)"
