#!/usr/bin/python3
"""Draws the strips in docs/tasks.md, by replaying a simulated trial of each bundled study.

Usage: scripts/make_task_pictures.py [TASK]...   (needs build/plowlab and Pillow)
"""
import csv
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

PROJECT = Path(__file__).resolve().parent.parent
WIDTH, HEIGHT, GUTTER = 432, 243, 6
EVERY = 18  # frames; each step lands on the other half of a 15 Hz flicker
# The study, the trial's values, and the seconds from the onset, where 99 is the last frame.
STRIPS: dict[str, tuple[str, dict[str, str], list[float]]] = {
    "judge": ("closer-or-farther", {"gap_m": "20", "accel_mps2": "0.4", "visibility_m": "60"},
              [0, 99]),
    "detect": ("braking-detection", {"gap_m": "20", "accel_mps2": "-0.7"}, [0, 99]),
    "contact": ("time-to-contact", {"gap_m": "25", "own_speed_mph": "55", "weather": "snow"},
                [-2, -0.2, 0.5]),
    "compare": ("speed-in-fog", {"air": "fog"}, [-1.55, -0.35, 0.3]),
    "estimate": ("distance-in-fog", {"gap_m": "33", "visibility_m": "80"}, [-1, 99]),
    "adjust": ("own-equiluminance", {}, [0.3, 0.6, 0.9]),
}


def rows_of(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def draw(task: str, folder: Path) -> None:
    def plowlab(*words: str) -> None:
        subprocess.run([str(PROJECT / "build/plowlab"), *words], cwd=folder, check=True)

    study, values, times_s = STRIPS[task]
    plowlab("simulate", study, "--subjects", "1", "--seed", "1")
    plowlab("export", "--include", "simulated", "--out", "csv")
    trial = next(row["trial"] for row in rows_of(folder / "csv/trials.csv")
                 if values.items() <= row.items())
    plowlab("replay", "--subject", "sim-0001", "--trial", trial, "--every", str(EVERY),
            "--out", "frames")
    shown_s = [float(row["time_s"]) for row in rows_of(folder / "frames/frames.csv")]
    files = sorted(folder.glob("frames/*.png"))
    strip = Image.new("RGB", ((WIDTH + GUTTER) * len(times_s) - GUTTER, HEIGHT), "white")
    for place, time_s in enumerate(times_s):
        _, file = min((abs(each_s - time_s), each) for each_s, each in zip(shown_s, files))
        with Image.open(file) as frame:
            strip.paste(frame.resize((WIDTH, HEIGHT), Image.Resampling.LANCZOS),
                        (place * (WIDTH + GUTTER), 0))
    strip.save(PROJECT / f"docs/images/task-{task}.jpg", quality=86, optimize=True, subsampling=0)


def main() -> None:
    tasks = sys.argv[1:] or list(STRIPS)
    if not set(tasks) <= set(STRIPS):
        sys.exit(f"{__doc__}Tasks: {' '.join(STRIPS)}")
    for task in tasks:
        with tempfile.TemporaryDirectory() as folder:
            draw(task, Path(folder))


if __name__ == "__main__":
    main()
