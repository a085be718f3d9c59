#!/usr/bin/env python3
"""Times the export of 25 and of 100 simulated subjects, who each drove for an hour.

Exits with 1 unless each format takes under 2 minutes and 200 MB, and grows no faster than the data.
"""

import argparse
import functools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from export_and_report import JOBS, PROJECT, Targets, compare

DRIVES, DRIVE_S = 12, 300


def make_database(plowlab: Path, path: Path, subjects: int) -> None:
    study = json.loads((PROJECT / "protocols/following-in-fog.json").read_text(encoding="utf-8"))
    # In clear air, so that no drive is cut short by a crash.
    study.update(factors={"visibility_m": [10000]}, repetitions=DRIVES, blocks=1, practice=0)
    study["trial"]["timeout_s"] = DRIVE_S - study["trial"]["foreperiod_s"]
    protocol = path.with_suffix(".json")
    protocol.write_text(json.dumps(study), encoding="utf-8")
    subprocess.run([str(plowlab), "simulate", str(protocol), "--subjects", str(subjects),
                    "--seed", "1", "--db", str(path)], check=True, stdout=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plowlab", type=Path, default=PROJECT / "build/plowlab")
    parser.add_argument("--subjects", type=int, default=100,
                        help="fewer for a quick look; the time allowed shrinks to match")
    parser.add_argument("--keep", type=Path, metavar="DIR",
                        help="keep the databases here, and use them again next time")
    options = parser.parse_args()
    targets = Targets(max(1, options.subjects // 4), options.subjects,
                      seconds=120 * options.subjects / 100, megabytes=200)
    exports = {name: words for name, words in JOBS.items() if words[0] == "export"}
    with tempfile.TemporaryDirectory() as scratch:
        make = functools.partial(make_database, options.plowlab)
        met = compare(options.plowlab, options.keep or Path(scratch), make, exports, targets)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
