#!/usr/bin/env bash
# The robot's reaction times against the Windows package under Wine. Exits with 1 unless the error's
# SD is under 0.5 ms. Use an idle machine.
#
#   scripts/benchmarks/windows-timing.sh [PROTOCOL]
set -euo pipefail
cd "$(dirname "$0")/../.."

scripts/install-packages.sh test
# shellcheck source=scripts/wine.sh
source scripts/wine.sh -DPLOWLAB_WERROR=ON
UNPRIVILEGED=1 scripts/timing/rig.py "$PLOWLAB_WINE" "$@" --alone
