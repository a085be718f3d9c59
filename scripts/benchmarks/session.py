#!/usr/bin/env python3
"""Counts the frames that real sessions drop in a window under Xvfb, in each kind of weather.

The X server shares the processor with plowlab. Exits with 1 when a target is missed.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

WEATHERS: dict[str, dict[str, object]] = {
    "clear air": {"visibility_m": 10000},
    "fog": {"visibility_m": 120},
    "snow": {"visibility_m": 150, "snow_mm_h": 4, "plume": 0.4},
    "a wet night": {"visibility_m": 2000, "time_of_day": "night", "rain_mm_h": 5, "wetness": 1,
                    "road_surface": "bare", "street_lamps": True},
}
TARGET_SIZE, DROPPED_LIMIT = "1280x720", 0.02
TRIAL_S = 3


def run_session(plowlab: str, folder: Path, size: str, trials: int) -> None:
    """Space turns the pages, and every trial runs until it times out."""
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten",
                           "tcp", "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        assert server.stdout
        env = {**os.environ, "DISPLAY": ":" + server.stdout.readline().strip()}
        spaces = ["space"] * (60 + 4 * TRIAL_S * trials)
        with subprocess.Popen(["xdotool", "key", "--delay", "1000", *spaces], env=env) as keys:
            session = subprocess.run([plowlab, "run", "study.json", "--subject", "nobody",
                                      "--seed", "1", "--unsynced", "--db", "r.db"], cwd=folder,
                                     env=env, stdin=subprocess.DEVNULL, capture_output=True,
                                     text=True)
            keys.terminate()
        server.terminate()
    if session.returncode:
        sys.exit(session.stderr)


def count_frames(plowlab: str, weather: str, size: str, trials: int) -> tuple[int, int]:
    """Those shown, and those dropped."""
    trial = WEATHERS[weather] | {"foreperiod_s": 1, "timeout_s": TRIAL_S - 1}
    study = {"plowlab": 1, "name": "frames", "trial": trial, "repetitions": trials // 2,
             "factors": {"speed_delta_mph": [-2, 2]}}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study.json").write_text(json.dumps(study))
        run_session(plowlab, folder, size, trials)
        subprocess.run([plowlab, "export", "--db", "r.db", "--out", "csv"], cwd=folder,
                       capture_output=True, check=True)
        with open(folder / "csv/trials.csv", encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
    return sum(int(row["frames"]) for row in rows), sum(int(row["dropped_frames"]) for row in rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plowlab", default=str(Path(__file__).parents[2] / "build/plowlab"))
    parser.add_argument("--trials", type=int, default=8, help="each at its own place on the road")
    parser.add_argument("--size", action="append", help="WxH (default: 1280x720 and 1920x1080)")
    options = parser.parse_args()
    missed = []
    print("| weather | size | frames due | dropped |\n|---|---|---|---|")
    for size in options.size or (TARGET_SIZE, "1920x1080"):
        for weather in WEATHERS:
            shown, dropped = count_frames(os.path.abspath(options.plowlab), weather, size,
                                          max(options.trials, 2))
            share = dropped / (shown + dropped)
            print(f"| {weather} | {size} | {shown + dropped:,} | {share:.1%} |", flush=True)
            if size == TARGET_SIZE and share >= DROPPED_LIMIT:
                missed.append(weather)
    for weather in missed:
        print(f"Missed in {weather}: under {DROPPED_LIMIT:.0%} dropped at {TARGET_SIZE}.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
