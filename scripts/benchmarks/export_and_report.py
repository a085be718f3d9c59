#!/usr/bin/env python3
"""Times export and report on 250 and on 1,000 simulated subjects of 320 trials.

Exits with 1 unless each takes under 15 s and 500 MB, and grows no faster than the data.
"""

import argparse
import contextlib
import functools
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple

PROJECT = Path(__file__).resolve().parents[2]
NOISE = 1.25  # by which a cost may seem to grow faster than the data
FRAME_TIME_BYTES = 4 * 60 * 5  # of a trial of 5 s at 60 Hz
JOBS = {
    "export csv": ["export"],
    "export psych-ds": ["export", "--format", "psych-ds"],
    "export bids": ["export", "--format", "bids"],
    "report": ["report"],
}


class Targets(NamedTuple):
    few: int  # subjects
    many: int
    seconds: float
    megabytes: float


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def make_database(plowlab: Path, path: Path, subjects: int) -> None:
    subprocess.run([str(plowlab), "simulate", "clear-vs-fog", "--subjects", str(subjects),
                    "--seed", "1", "--db", str(path)], check=True, stdout=sys.stderr)
    # Simulated trials have no frame times, which are most of a real database.
    with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("UPDATE trials SET frame_times = zeroblob(?)", (FRAME_TIME_BYTES,))
        database.execute("VACUUM")


def measure(plowlab: Path, words: list[str], database: Path) -> Cost:
    scratch = tempfile.mkdtemp(dir=database.parent)
    out = Path(scratch) / ("report.html" if words == ["report"] else "export")
    command = [str(plowlab), *words, "--db", str(database), "--include", "simulated",
               "--out", str(out)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    shutil.rmtree(scratch)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6)


def compare(plowlab: Path, folder: Path, make: Callable[[Path, int], None],
            jobs: dict[str, list[str]], targets: Targets) -> bool:
    folder.mkdir(parents=True, exist_ok=True)
    databases = {subjects: folder / f"{subjects}.db" for subjects in (targets.few, targets.many)}
    for subjects, path in databases.items():
        if not path.exists():
            unfinished = path.with_suffix(".part")
            unfinished.unlink(missing_ok=True)
            make(unfinished, subjects)
            unfinished.rename(path)
    megabytes = databases[targets.many].stat().st_size / 1e6
    print(f"{targets.many} subjects make a database of {megabytes:.0f} MB.")
    print(f"{'':16}{targets.few:>14} subjects{targets.many:>14} subjects   time ratio")
    most_growth = NOISE * targets.many / targets.few
    all_met = True
    for name, words in jobs.items():
        few, many = (measure(plowlab, words, path) for path in databases.values())
        growth = many.seconds / few.seconds
        met = (many.seconds < targets.seconds and many.megabytes < targets.megabytes
               and max(growth, many.megabytes / few.megabytes) < most_growth)
        costs = "".join(f"{cost.seconds:12.2f} s{cost.megabytes:6.0f} MB" for cost in (few, many))
        print(f"{name:16}{costs}{growth:13.1f}{'' if met else '  MISSED'}", flush=True)
        all_met = all_met and met
    return all_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plowlab", type=Path, default=PROJECT / "build/plowlab")
    parser.add_argument("--keep", type=Path, metavar="DIR",
                        help="keep the databases here, and use them again next time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        make = functools.partial(make_database, options.plowlab)
        targets = Targets(250, 1000, seconds=15, megabytes=500)
        return 0 if compare(options.plowlab, folder, make, JOBS, targets) else 1


if __name__ == "__main__":
    sys.exit(main())
