#!/usr/bin/env bash
# Cross-builds the libraries of the Windows package from Debian's source packages, unless that has
# been done, and prints their folder. It holds usr/ to build against, licences/ and sources/.
#
#   [PLOWLAB_CACHE=FOLDER] scripts/windows-libraries.sh
set -euo pipefail
cd "$(dirname "$0")/.."

from_source=(assimp cjson cmocka expat freetype fribidi gsl harfbuzz libsdl2 nettle sqlite3 utf8proc)
# What Debian has ready, and whose code or data also goes into the package.
ready_made=(libcglm-dev libstb-dev libutfcpp-dev libz-mingw-w64-dev fonts-dejavu-core python3-glad
    mingw-w64-common gcc-mingw-w64-base)

scripts/install-packages.sh windows
recipe=$({ cat "scripts/${0##*/}" cmake/windows/mingw.cmake cmake/windows/libraries/* &&
    dpkg-query --show "${ready_made[@]}"; } | sha256sum | cut -c 1-12)
folder=${PLOWLAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/plowlab}/windows-$recipe
mkdir -p "$folder"
exec 9>"$folder/lock"
flock 9

# apt, with a private copy of the system's lists in which "deb" is "deb-src".
apt_for_sources() {
    apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$work/parts" \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= \
        -o APT::Sandbox::User="$(id -un)" "$@"
}

fetch() {
    mkdir -p "$work/parts" "$work/lists/partial" "$folder/sources"
    # shellcheck disable=SC2016 # apt fills these in
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        'Identifier: Packages' "Origin: $(dpkg-vendor --query Vendor)" |
        sort -u >"$work/parts/sources.list"
    apt_for_sources update
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    cd "$folder/sources"
    for name in "${from_source[@]}"; do
        # A mirror may list a security update before it has the files.
        apt_for_sources source --download-only "$name" 2>/dev/null ||
            { rm -f "$name"_* && apt_for_sources source --download-only "$name/$release"; }
        dpkg-source -q --no-check --no-copy -x "$name"_*.dsc "$work/$name"
    done
}

collect_licences() {
    mkdir -p "$folder/licences"
    for name in "${from_source[@]}"; do
        [[ $name == cmocka ]] || cp "$work/$name/debian/copyright" "$folder/licences/$name.txt"
    done
    for name in "${ready_made[@]}"; do
        cp "/usr/share/doc/$name/copyright" "$folder/licences/${name%-dev}.txt"
    done
    cp "$work/freetype/docs/FTL.TXT" "$folder/licences/FTL.txt"
    # Debian's files only point to these.
    for name in Apache-2.0 GPL-2 GPL-3 LGPL-2.1 LGPL-3; do
        cp "/usr/share/common-licenses/$name" "$folder/licences/$name.txt"
    done
}

build() {
    cmake -S cmake/windows/libraries -B "$work/build" -G Ninja -DSOURCES="$work" \
        --toolchain "$PWD/cmake/windows/mingw.cmake" --install-prefix "$folder/usr" &&
        cmake --build "$work/build" --target install --parallel "$(getconf _NPROCESSORS_ONLN)"
}

if [[ ! -e $folder/finished ]]; then
    echo "Building the libraries for Windows in $folder, once..." >&2
    work=$folder/work
    rm -rf "$work" "$folder/sources"
    (fetch) >&2
    collect_licences
    build >"$folder/build.log" 2>&1 || { tail -n 60 "$folder/build.log" >&2 && exit 1; }
    rm -rf "$work"
    touch "$folder/finished"
fi
echo "$folder"
