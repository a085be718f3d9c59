#!/usr/bin/env bash
# Checks the format, lint, types and layers of every file. FOLDER is a build with the tests on.
#
#   scripts/lint.sh [FOLDER]
set -euo pipefail
cd "$(dirname "$0")/.."

folder=${1:-build}
scripts/install-packages.sh lint

files() {
    git ls-files -z --cached --others --exclude-standard -- "$@"
}

# The build keeps layers from including each other; system headers are on every include path.
only_in_layer() {
    if git grep -nE "#include <($2)" -- src ":!src/$1"; then
        echo "Only src/$1 may include these." >&2
        return 1
    fi
}

only_in_layer assets 'assimp/|expat'
only_in_layer store 'sqlite3'
only_in_layer stats 'gsl/'
only_in_layer platform 'SDL|X11/'
only_in_layer render 'glad/|GL/'

posix='<(unistd|fcntl|dirent|pthread|poll|dlfcn|termios|sys/[a-z]+)\.h>'
if git grep -nE "_WIN32|__MINGW|<windows\.h>|$posix" -- src ':!src/os' ':!src/platform'; then
    echo "Only src/os and src/platform may know of Windows or POSIX." >&2
    exit 1
fi

if git grep -nE '\b(v?printf|puts|putchar|perror)\(|\b(stdout|stderr|STD(OUT|ERR)_FILENO)\b' -- \
    'src/*.[ch]' ':!src/front' ':!src/main.c' ':!src/os' ':!src/base/memory.c'; then
    echo "Only src/front prints. Return an Error, or add to the Findings." >&2
    exit 1
fi

files '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
files '*.sh' .ci/run | xargs -0 shellcheck --external-sources
files '*.py' | xargs -0 /usr/bin/python3 -m flake8 --max-line-length 100
files 'scripts/*.py' | xargs -0 /usr/bin/python3 -m mypy --strict --cache-dir "$folder/mypy"
# This build has no Windows headers. scripts/test-windows.sh compiles those files with -Werror.
files '*.c' ':!src/*/windows/*' | xargs -0 -n 4 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy -p "$folder" --quiet 2>&1 |
    { grep -v 'warnings\? generated' || true; }
echo "Format, lint, types and layers are clean."
