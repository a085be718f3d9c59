#!/usr/bin/env bash
# Builds the Windows package and tests it under Wine. FOLDER is a build for Linux, to compare with.
#
#   scripts/test-windows.sh [FOLDER]
set -euo pipefail
cd "$(dirname "$0")/.."

linux=${1:-build}
scripts/install-packages.sh build test
[[ -x $linux/plowlab ]] || BUILD_TARGET=plowlab scripts/build.sh "$linux"
# shellcheck source=scripts/wine.sh
source scripts/wine.sh -DPLOWLAB_WERROR=ON
scripts/build.sh build-windows

# Wine's own programs start here, once, and not in a test whose output they would then hold open.
wineserver --persistent
wineboot >/dev/null 2>&1
# The layers that draw are the slowest, and hold nothing that differs between systems. `doctor`
# checks the package's picture below.
(cd build-windows && PLOWLAB_TEST_BACKEND=cpu ctest --output-on-failure --no-tests=error \
    --parallel "$(getconf _NPROCESSORS_ONLN)" \
    --exclude-regex "$([[ -n ${PLOWLAB_LONG_TESTS:-} ]] && echo '^$' || echo '^(render|review)\.')")
wineserver -k
wineserver -w

PLOWLAB=$PLOWLAB_WINE PLOWLAB_LINUX=$(realpath "$linux/plowlab") PYTHONPATH=tests/end_to_end \
    PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 tests/windows/test_package.py -v
