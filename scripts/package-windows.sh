#!/usr/bin/env bash
# Cross-builds FOLDER/plowlab-VERSION-windows.zip on Debian, and installs what that needs. Beside it
# goes plowlab-VERSION-windows-sources.tar, which the GPL has you offer with it: docs/licences.md.
#
#   scripts/package-windows.sh FOLDER [CMAKE OPTION]...
set -euo pipefail
[[ $# -gt 0 ]] || { echo "Usage: scripts/package-windows.sh FOLDER" >&2 && exit 2; }
out=$(realpath -m "$1")
cd "$(dirname "$0")/.."

libraries=$(scripts/windows-libraries.sh)
build=$PWD/build-windows
# What CMake remembers of other libraries would be wrong.
grep -qsF "$libraries/usr" "$build/CMakeCache.txt" || rm -rf "$build"
BUILD_TARGET=plowlab scripts/build.sh "$build" \
    -G Ninja -DCMAKE_TOOLCHAIN_FILE="$PWD/cmake/windows/mingw.cmake" -DPLOWLAB_TESTS=ON \
    -DCMAKE_PREFIX_PATH="$libraries/usr" -DCMAKE_C_FLAGS_RELEASE=-O2 "${@:2}"

name=plowlab-$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$build/CMakeCache.txt")-windows
rm -rf "$build/package"
cmake --install "$build" --prefix "$build/package/$name" --strip >/dev/null
cp -r "$libraries/licences" "$build/package/$name/"
cp docs/licences.md "$build/package/$name/licences/README.md"
mkdir -p "$out"
(cd "$build/package" && cmake -E tar cf "$out/$name.zip" --format=zip "$name")

# Without git, as when it was itself unpacked from such a file, all but builds and results.
mapfile -t own < <(git ls-files 2>/dev/null || find . -mindepth 1 -maxdepth 1 ! -name 'build*' \
    ! -name results ! -samefile "$out")
sources=$out/$name-sources.tar
tar -cf "$sources" --transform 's,^,plowlab/,' "${own[@]}"
tar -rf "$sources" -C "$libraries" sources
echo "$out/$name.zip"
