#!/usr/bin/env bash
# Builds the Windows package and tests it under Wine. FOLDER is a build for Linux, to compare with.
#
#   scripts/test-windows.sh [FOLDER]
set -euo pipefail
cd "$(dirname "$0")/.."

linux=${1:-build}
scripts/install-packages.sh build test lint
[[ -x $linux/plowlab ]] || BUILD_TARGET=plowlab scripts/build.sh "$linux"
# shellcheck source=scripts/wine.sh
source scripts/wine.sh -DPLOWLAB_WERROR=ON
scripts/build.sh build-windows
cores=$(getconf _NPROCESSORS_ONLN)

# The files that scripts/lint.sh has no headers for.
printf '%s\0' src/*/windows/*.c | xargs -0 -n 4 -P "$cores" clang-tidy -p build-windows --quiet \
    --extra-arg=--target=x86_64-w64-mingw32 --extra-arg=-Qunused-arguments 2>&1 |
    { grep -v 'warnings\? generated' || true; }

# The tests that draw are the slowest. `doctor` checks the package's picture below.
slow=(--exclude-regex '^(render|review)\.')
[[ -z ${PLOWLAB_LONG_TESTS:-} ]] || slow=()
# shellcheck disable=SC2016 # for the inner shell
# Wine's own programs start first, and not in a test whose output they would then hold open.
PLOWLAB_TEST_BACKEND=cpu xvfb-run -a sh -c 'wineserver --persistent; wineboot >/dev/null 2>&1; "$@"' - \
    ctest --test-dir build-windows --output-on-failure --no-tests=error --parallel "$cores" "${slow[@]}"
wineserver -k || true
wineserver -w

PLOWLAB=$PLOWLAB_WINE PLOWLAB_LINUX=$(realpath "$linux/plowlab") PYTHONPATH=tests/end_to_end \
    PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 tests/windows/test_package.py -v
