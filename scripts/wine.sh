# shellcheck shell=bash
# Sourced, in the project's folder. Builds the package, unzips it where a researcher might, and gives
# it a Wine of its own that ends with the script. $PLOWLAB_WINE then runs it like any program.

scripts/install-packages.sh wine
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe=' # no downloads, menus or dialogs
export SDL_XINPUT_ENABLED=0 # Wine's XInput has a thread that may crash when its library is unloaded
trap 'wineserver -k || true; wineserver -w; rm -rf "$work"' EXIT
unset DISPLAY WAYLAND_DISPLAY

zip=$(scripts/package-windows.sh "$work" "$@")
mkdir "$work/Größe 雪"
(cd "$work/Größe 雪" && cmake -E tar xf "$zip")
PLOWLAB_EXE=$(echo "$work/Größe 雪"/*/plowlab.exe)
export PLOWLAB_EXE PLOWLAB_WINE=$work/plowlab
# shellcheck disable=SC2016 # for the script that this writes
printf '#!/bin/sh\nexec wine "$PLOWLAB_EXE" "$@"\n' >"$PLOWLAB_WINE"
chmod +x "$PLOWLAB_WINE"
wineboot --init >/dev/null 2>&1
wineserver -w
