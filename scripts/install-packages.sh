#!/usr/bin/env bash
# Installs what is missing of each group named, on Debian or Ubuntu.
#
#   scripts/install-packages.sh [build] [test] [lint] [package] [windows] [wine] [timing]
set -euo pipefail

packages_of() {
    case $1 in
    build)
        echo gcc libc6-dev make cmake pkg-config python3-glad libsdl2-dev libcglm-dev \
            libcjson-dev libsqlite3-dev libstb-dev libassimp-dev libexpat1-dev libutf8proc-dev \
            nettle-dev libgsl-dev libx11-dev libxi-dev libxfixes-dev libxext-dev \
            libharfbuzz-dev libfribidi-dev libfreetype-dev libfontconfig-dev libunibreak-dev \
            libxrandr-dev libxpresent-dev zlib1g-dev libwayland-dev wayland-protocols \
            libgl1 libegl1 libgl1-mesa-dri fonts-dejavu-core
        ;;
    test)
        echo libcmocka-dev libgl-dev libxtst-dev python3 python3-numpy python3-pil python3-scipy \
            python3-jsonschema locales xvfb xdotool x11-xkb-utils x11-utils x11-apps xcompmgr \
            r-base-core r-cran-lme4 \
            weston xwayland x11-xserver-utils glslang-tools \
            util-linux fontconfig fonts-lohit-deva fonts-vlgothic
        ;;
    lint) echo git clang clang-format clang-tidy flake8 mypy python3-typeshed shellcheck ;;
    package) echo git dpkg-dev file ;;
    windows)
        echo gcc libc6-dev make cmake ninja-build pkg-config python3-glad tcl dpkg-dev xz-utils git \
            gcc-mingw-w64-x86-64-win32 g++-mingw-w64-x86-64-win32 libz-mingw-w64-dev libcglm-dev \
            libstb-dev libutfcpp-dev fonts-dejavu-core
        ;;
    wine) echo wine wine64 ;;
    timing) echo xvfb libxtst-dev octave-psychtoolbox-3 ;;
    *) echo "install-packages.sh: \"$1\" is not one of its groups." >&2 && exit 2 ;;
    esac
}

if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so no packages are installed: docs/install.md names them." >&2
    exit 0
fi

missing=()
for group in "$@"; do
    packages=$(packages_of "$group")
    for package in $packages; do
        status=$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null || true)
        [[ $status == installed* ]] || missing+=("$package")
    done
done
[[ ${#missing[@]} -eq 0 ]] && exit 0

as_root=()
[[ $EUID -eq 0 ]] || as_root=(sudo)
echo "Installing: ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
