#!/usr/bin/env python3
"""Drives plowlab on a private Xvfb screen, and judges it against the targets.

delay: from a key to the first changed pixel.   cost: a frame's processor time, over judge's.
kill: the telemetry that a kill loses.          long: hitches and memory through one long drive.
Exits with 1 when a target is missed.
"""

import argparse
import array
import contextlib
import csv
import ctypes
import json
import mmap
import os
import random
import sqlite3
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
SPACE, ESCAPE, UP, DOWN = 0x20, 0xFF1B, 0xFF52, 0xFF54  # X11's key symbols
PERIOD_S = 1 / 60
WINTER = {"road": "ring-10km", "start_m": 0, "speed_delta_mph": 0, "gap_m": 40, "snow_mm_h": 3,
          "plume": 0.4, "plume_reacts": True, "foreperiod_s": 1}
Verdicts = dict[str, bool]


class Seat:
    """A robot in front of a one-trial session, which has reached its onset."""

    def __init__(self, plowlab: Path, folder: Path, display: str, process: subprocess.Popen[bytes]):
        self.plowlab, self.folder, self.process = plowlab, folder, process
        self.x11, self.xtest = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        self.x11.XOpenDisplay.restype = ctypes.c_void_p
        self.display = ctypes.c_void_p(self.x11.XOpenDisplay(display.encode()))
        with open(folder / "Xvfb_screen0", "rb") as file:
            self.pixels = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        header = struct.unpack(">25I", self.pixels[:100])
        self.height, self.row_size, self.first = header[5], header[12], header[0] + 12 * header[19]
        tapped_s = time.monotonic()
        while self.rows(8, 1)[4 * 8 + 1] < 255:  # the photodiode's patch
            if process.poll() is not None:
                sys.exit((folder / "terminal.txt").read_text())
            if time.monotonic() > tapped_s + 1:
                self.tap(SPACE)
                tapped_s = time.monotonic()
            time.sleep(0.002)
        self.onset_s = time.monotonic()

    def rows(self, top: int, count: int) -> bytes:
        start = self.first + top * self.row_size
        return self.pixels[start:start + count * self.row_size]

    def key(self, symbol: int, down: bool) -> None:
        code = self.x11.XKeysymToKeycode(self.display, ctypes.c_ulong(symbol)) & 0xFF
        self.xtest.XTestFakeKeyEvent(self.display, code, down, ctypes.c_ulong(0))
        self.x11.XFlush(self.display)

    def tap(self, symbol: int, held_s: float = 0) -> None:
        self.key(symbol, True)
        time.sleep(held_s)
        self.key(symbol, False)

    def processor_s(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def memory_mb(self) -> float:
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * mmap.PAGESIZE / 1e6

    def stop(self) -> None:
        self.tap(ESCAPE)
        self.process.wait()

    def exported(self, name: str) -> list[dict[str, str]]:
        subprocess.run([self.plowlab, "export", "--db", "r.db", "--out", "csv"], cwd=self.folder,
                       check=True, capture_output=True)
        with open(self.folder / "csv" / name, encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def frame_times_s(self) -> list[float]:
        with contextlib.closing(sqlite3.connect(self.folder / "r.db")) as database:
            stored, = database.execute("SELECT frame_times FROM trials").fetchone()
        return list(array.array("f", stored))


@contextlib.contextmanager
def seated(plowlab: Path, size: str, task: str, **trial: object) -> Iterator[Seat]:
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        # The pixels live in memory, so that the disk adds no jitter. The database is on the disk.
        memory = stack.enter_context(tempfile.TemporaryDirectory(dir="/dev/shm"))
        (folder / "Xvfb_screen0").symlink_to(f"{memory}/Xvfb_screen0")
        server = stack.enter_context(subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp",
             "-noreset", "-fbdir", memory], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        stack.callback(server.terminate)
        assert server.stdout
        display = ":" + server.stdout.readline().decode().strip()
        study = {"plowlab": 1, "name": "benchmark", "task": task, "flakes": 20_000, "trial": trial}
        (folder / "study.json").write_text(json.dumps(study))
        process = stack.enter_context(subprocess.Popen(
            [plowlab, "run", "study.json", "--subject", "robot", "--seed", "1", "--db", "r.db",
             "--unsynced", "--photodiode"], cwd=folder, stdin=subprocess.DEVNULL,
            stdout=stack.enter_context(open(folder / "terminal.txt", "wb")),
            stderr=subprocess.STDOUT,
            env={**os.environ, "DISPLAY": display, "XDG_CONFIG_HOME": str(folder)}))
        stack.callback(process.kill)
        seat = Seat(plowlab, folder, display, process)
        stack.callback(seat.x11.XCloseDisplay, seat.display)
        yield seat


def measure_delay(plowlab: Path, presses: int = 60) -> Verdicts:
    """The car stands in a still scene, so nothing changes until the throttle shows."""
    delays_ms = []
    with seated(plowlab, "640x360", "drive", road="straight", lights="off", plow_speed_mph=0,
                speed_delta_mph=0, gap_m=100, foreperiod_s=1, timeout_s=600) as seat:
        foot = seat.height // 8  # with the speedometer
        for _ in range(presses):
            seat.tap(DOWN, random.uniform(0.3, 0.4))
            time.sleep(random.uniform(0.05, 0.1))
            still = seat.rows(seat.height - foot, foot)
            seat.key(UP, True)
            pressed_s = time.monotonic()
            while seat.rows(seat.height - foot, foot) == still and seat.process.poll() is None:
                time.sleep(0.0002)
            delays_ms.append(1e3 * (time.monotonic() - pressed_s))
            time.sleep(random.uniform(0, 0.05))
            seat.key(UP, False)
        seat.stop()
        logged_ms = float(seat.exported("trials.csv")[0]["control_delay_ms"])
    mean_ms, late_ms = statistics.mean(delays_ms), statistics.quantiles(delays_ms, n=20)[-1]
    print(f"delay: mean {mean_ms:.1f} ms, from {min(delays_ms):.1f} to {max(delays_ms):.1f}, over "
          f"{presses} presses; control_delay_ms is {logged_ms:.1f}")
    return {"19 controls in 20 show in the next frame to be drawn": late_ms < 2.1e3 * PERIOD_S,
            "control_delay_ms is within 4 ms of the robot's": abs(logged_ms - mean_ms) < 4}


def frame_cost_ms(plowlab: Path, task: str, seconds: float = 10) -> float:
    with seated(plowlab, "1280x720", task, **WINTER, timeout_s=20) as seat:
        before_s = seat.processor_s()
        time.sleep(seconds)
        used_s = seat.processor_s() - before_s
        seat.stop()
        return 1e3 * used_s / sum(0 <= time_s < seconds for time_s in seat.frame_times_s())


def measure_cost(plowlab: Path) -> Verdicts:
    pairs = [(frame_cost_ms(plowlab, "judge"), frame_cost_ms(plowlab, "drive")) for _ in range(3)]
    ratio = statistics.median(drive / judge for judge, drive in pairs)
    print(f"cost: {statistics.median(drive for _, drive in pairs):.1f} ms of processor time a "
          f"frame, {ratio:.2f} times judge's")
    return {"a driven frame costs at most 1.1 times judge's": ratio <= 1.1}


def measure_kills(plowlab: Path, kills: int = 8) -> Verdicts:
    losses_s = []
    for _ in range(kills):
        with seated(plowlab, "320x180", "drive", **WINTER, timeout_s=60) as seat:
            time.sleep(random.uniform(4, 8))
            seat.process.kill()
            driven_s = time.monotonic() - seat.onset_s
            seat.process.wait()
            losses_s.append(driven_s - float(seat.exported("telemetry.csv")[-1]["time_s"]))
    print(f"kill: {min(losses_s):.1f} to {max(losses_s):.1f} s lost, over {kills} kills")
    return {"a kill loses at most 5 s": max(losses_s) <= 5}


def measure_long_drive(plowlab: Path, minutes: float) -> Verdicts:
    with seated(plowlab, "640x360", "drive", **WINTER, timeout_s=60 * minutes) as seat:
        memory_mb = []
        while time.monotonic() < seat.onset_s + 60 * minutes - 12:
            time.sleep(10)
            memory_mb.append(seat.memory_mb())
        seat.process.wait()
        outcome = seat.exported("trials.csv")[0]["outcome"]
        times_s = [time_s for time_s in seat.frame_times_s() if time_s >= 0]
    waits = [(after - before, before) for before, after in zip(times_s, times_s[1:])]
    usual_s, (worst_s, worst_at_s) = statistics.median(wait for wait, _ in waits), max(waits)
    late = sum(wait > 1.5 * usual_s for wait, _ in waits)
    print(f"long: {outcome} after {len(times_s)} frames, {late} of them late; the median took "
          f"{1e3 * usual_s:.1f} ms, and the worst {1e3 * worst_s:.1f} at {worst_at_s:.0f} s; "
          f"{memory_mb[0]:.1f} MB at first, and {max(memory_mb):.1f} at most")
    return {"the drive is completed": outcome == "completed",
            "no frame takes over 3 times the median": worst_s <= 3.05 * usual_s,
            "memory grows by under 5%": max(memory_mb) < 1.05 * memory_mb[0]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--plowlab", type=Path, default=PROJECT / "build/plowlab")
    parser.add_argument("--only", choices=["delay", "cost", "kill", "long"], action="append")
    parser.add_argument("--minutes", type=float, default=30, help="of the long drive, from 1 to 30")
    arguments = parser.parse_args()
    plowlab = arguments.plowlab.resolve()
    verdicts: Verdicts = {}
    for name in arguments.only or ["delay", "cost", "kill", "long"]:
        verdicts |= (measure_delay(plowlab) if name == "delay" else
                     measure_cost(plowlab) if name == "cost" else
                     measure_kills(plowlab) if name == "kill" else
                     measure_long_drive(plowlab, arguments.minutes))
    for target, met in verdicts.items():
        print(f"{'met' if met else 'MISSED'}: {target}")
    return 0 if all(verdicts.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
