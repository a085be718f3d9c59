#!/usr/bin/env python3
"""Times `plowlab bench` beside the textbook sprite renderer, and judges it against the targets.

The two take turns, so that a busy moment slows both. Exits with 1 when a target is missed.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
RAIN = ("--set", "snow_mm_h=0", "--set", "rain_mm_h=25", "--set", "plume=0", "--set", "wetness=1")
CLEAR = ("--set", "snow_mm_h=0", "--set", "plume=0", "--set", "visibility_m=10000")
OVERLAY = ("--overlay", "--size", "1920x1080")
SPREAD_LIMIT, MEMORY_LIMIT_MB = 1.5, 500


@dataclass(frozen=True)
class Case:
    name: str
    flakes: int
    frames: int
    options: tuple[str, ...] = ()
    target_ratio: float = 0  # the baseline's frame time over ours; 0 for no comparison


CASES = (Case("blizzard", 100_000, 200, target_ratio=3),
         Case("clear day", 100_000, 200, CLEAR, target_ratio=3),
         Case("blizzard", 1_000_000, 100, target_ratio=8),
         Case("blizzard at 1920x1080", 100_000, 100, ("--size", "1920x1080")),
         Case("clear day at 1920x1080", 100_000, 100, (*CLEAR, "--size", "1920x1080")),
         Case("rain", 100_000, 100, RAIN),
         Case("overlay", 20_000, 100, OVERLAY),
         Case("overlay", 200_000, 50, OVERLAY))


def build_baseline(folder: str) -> str:
    flags = subprocess.run(["pkg-config", "--cflags", "--libs", "sdl2", "gl"], check=True,
                           capture_output=True, text=True).stdout.split()
    program = f"{folder}/sprite_baseline"
    subprocess.run(["cc", "-O2", HERE / "sprite_baseline.c", "-o", program, *flags, "-lm"],
                   check=True)
    return program


def measure(*command: object) -> dict[str, float]:
    """The JSON that a program prints, with its peak memory."""
    with subprocess.Popen([*map(str, command)], stdout=subprocess.PIPE,
                          env={**os.environ, "SDL_VIDEODRIVER": "offscreen"}) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed.")
    return {**json.loads(output), "memory_mb": usage.ru_maxrss / 1024}


def run_case(case: Case, plowlab: str, baseline: str, rounds: int) -> list[str]:
    """Prints the case's row, and returns the targets that it missed."""
    runs, baseline_ms = [], []
    for _ in range(rounds):
        if case.target_ratio:
            baseline_ms.append(measure(baseline, case.flakes, case.frames // 10)["median_ms"])
        runs.append(measure(plowlab, "bench", "--flakes", case.flakes, "--frames", case.frames,
                            *case.options))
    in_view, median_ms, memory_mb = (statistics.median(run[key] for run in runs)
                                     for key in ("flakes_in_view", "median_ms", "memory_mb"))
    spread = statistics.median(run["p99_ms"] / run["median_ms"] for run in runs)
    row = (f"| {case.name} | {in_view:,.0f} | {median_ms:.1f} | {spread:.2f} | {memory_mb:.0f} |")
    if not case.target_ratio:
        print(row, "| |", flush=True)
        return []
    ratio = statistics.median(baseline_ms) / median_ms
    print(row, f"{statistics.median(baseline_ms):.1f} | {ratio:.2f} |", flush=True)
    targets = {f"{case.target_ratio} times the baseline": ratio >= case.target_ratio,
               f"a 99th percentile within {SPREAD_LIMIT} medians": spread <= SPREAD_LIMIT,
               f"under {MEMORY_LIMIT_MB} MB": memory_mb < MEMORY_LIMIT_MB,
               "all of them in view": in_view >= case.flakes or case.options == CLEAR}
    return [f"{case.name}, {case.flakes:,} flakes: {target}"
            for target, met in targets.items() if not met]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plowlab", default=str(HERE.parents[1] / "build/plowlab"))
    parser.add_argument("--rounds", type=int, default=3, help="medians are taken over these")
    options = parser.parse_args()
    print("| scene | flakes in view | median ms | p99 / median | peak MB | baseline ms | ratio |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        baseline = build_baseline(folder)
        missed = [target for case in CASES
                  for target in run_case(case, options.plowlab, baseline, max(options.rounds, 1))]
    for target in missed:
        print(f"Missed in the {target}.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
