#!/usr/bin/env bash
# Installs liblsl from conda-forge in build-liblsl/, where the tests of --markers lsl look for it.
# Debian has none. Where it cannot be had, this says so and those tests skip.
set -euo pipefail
cd "$(dirname "$0")/.."

[[ -n ${PLOWLAB_LIBLSL:-} || -e build-liblsl/lib/liblsl.so.2 ]] && exit 0
for tool in micromamba mamba conda; do
    command -v $tool >/dev/null || continue
    # Later versions need a newer C++ library than Debian 12's.
    $tool create --yes --quiet --prefix "$PWD/build-liblsl" --override-channels \
        --channel conda-forge liblsl=1.16 >&2 && exit 0
done
echo "liblsl is not installed, so its tests will skip. It needs micromamba, mamba or conda." >&2
