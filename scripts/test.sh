#!/usr/bin/env bash
# Installs what the tests need, builds, and runs every test.
#
#   [ONLY=REGEX] [EXCEPT=REGEX] scripts/test.sh [FOLDER [CMAKE OPTION]...]
set -euo pipefail
cd "$(dirname "$0")/.."

folder=${1:-build}
scripts/install-packages.sh build test
scripts/install-liblsl.sh
scripts/build.sh "$folder" -DPLOWLAB_TESTS=ON "${@:2}"
cd "$folder"
# Many tests spend their time waiting on a window.
ctest --output-on-failure --no-tests=error --parallel $((2 * $(getconf _NPROCESSORS_ONLN))) \
    --tests-regex "${ONLY:-.}" --exclude-regex "${EXCEPT:-^$}"
# ctest hides the output of a program that passes, and with it what that program skipped.
grep -E "skipped(,| ')" Testing/Temporary/LastTest.log | sort -u || true
