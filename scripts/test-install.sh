#!/usr/bin/env bash
# Proves that the README's demo, an install to any prefix and the .deb each give a plowlab that an
# ordinary user can run from any folder, the last two after the checkout is deleted.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh build package
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/checkout"
git ls-files -z | xargs -0 cp --parents -t "$work/checkout"

# An unoptimised build is soon made, and installs in the same way.
as_user=(env -i "PATH=/usr/bin:/bin" "HOME=$work" CMAKE_BUILD_TYPE=None)
if [[ $EUID -eq 0 ]]; then
    chown -R nobody "$work"
    as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups "${as_user[@]}")
fi

expect_rows() {
    local rows
    rows=$(grep -c ',simulated,' "$1")
    [[ $rows -ge 8 ]] || { echo "$1 has $rows simulated trials, not the demo's 8." >&2 && exit 1; }
}

run_study_with() {
    local folder="$work/study $2"
    "${as_user[@]}" mkdir "$folder"
    cd "$folder"
    "${as_user[@]}" "$1/bin/plowlab" run demo --subject 007 --scripted
    "${as_user[@]}" "$1/bin/plowlab" export --include simulated --out data
    "${as_user[@]}" "$1/bin/plowlab" report --include simulated --out report.html
    expect_rows data/trials.csv
    test -s report.html
    test -s "$1/share/bash-completion/completions/plowlab"
    compgen -G "$1/share/man/man1/plowlab.1*"
}

cd "$work/checkout"
"${as_user[@]}" scripts/demo.sh
expect_rows results/demo-1/csv/trials.csv
test -s results/demo-1/frames/frame-00000.png

"${as_user[@]}" cmake --install build --prefix "$work/größere Vorsilbe" >/dev/null
"${as_user[@]}" cpack --config build/CPackConfig.cmake -B "$work/package"
cd "$work"
rm -rf checkout

deb=$(compgen -G "$work/package/plowlab_*.deb")
# The package must name what it links, and also what it loads only at run time.
for needed in libsdl2 libsqlite3 libassimp libgl1 libegl1 fonts-dejavu-core; do
    dpkg-deb --field "$deb" Depends | grep -q "$needed" ||
        { echo "The package does not depend on $needed." >&2 && exit 1; }
done
apt-get install --simulate "$deb" >/dev/null
dpkg-deb --extract "$deb" unpacked
grep -q "General Public License" unpacked/usr/share/doc/plowlab/copyright
test -s unpacked/usr/share/doc/plowlab/licences/libcglm-dev.txt

run_study_with "$work/größere Vorsilbe" installed
run_study_with "$work/unpacked/usr" packaged
echo "The demo, the installed plowlab and the packaged plowlab all work."
