#!/usr/bin/env python3
"""Measure how well the markers on a serial port agree with the logged reaction times.

A robot plays a session on a private Xvfb screen, with a pseudo-terminal for the trigger box. A
trial's error is the time from the byte 2 to the byte 3, less its rt_ms. The session is played
again without markers, to compare the frames that are dropped. Run as root for real-time priority.
The exit code is 1 if any trial is over 1 ms out.
"""

import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from rig import private_screen, summary

ONSET, RESPONSE, TARGET_MS = 2, 3, 1
Byte = tuple[int, float]  # its value, and when it arrived in ms


def listen(box: int) -> list[Byte]:
    """Reads until the port's other end is closed."""
    with suppress(PermissionError):
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(60))
    heard: list[Byte] = []
    with suppress(OSError):
        while values := os.read(box, 16):
            now_ms = 1e3 * time.monotonic()
            heard += [(value, now_ms) for value in values]
    return heard


def play(plowlab: str, protocol: str, options: list[str]) -> list[dict[str, str]]:
    plan = subprocess.check_output([plowlab, "plan", protocol], text=True)
    with private_screen() as screen, tempfile.TemporaryDirectory() as out:
        robot = screen.robot(len(plan.splitlines()) - 1)
        run = [plowlab, "run", protocol, "--subject", "robot", "--db", f"{out}/r.db", "--unsynced",
               "--photodiode", *options]
        session = subprocess.run(run, env=screen.env, text=True, stdin=subprocess.DEVNULL,
                                 capture_output=True)
        robot.kill()
        robot.communicate()
        if session.returncode:
            sys.exit(session.stderr)
        subprocess.run([plowlab, "export", "--db", f"{out}/r.db", "--out", f"{out}/csv"],
                       stdout=subprocess.DEVNULL, check=True)
        with open(f"{out}/csv/trials.csv", encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


def errors_ms(heard: list[Byte], trials: list[dict[str, str]]) -> list[float]:
    marks = [byte for byte in heard if byte[0]]
    sent_ms = [then[1] - first[1] for first, then in zip(marks, marks[1:])
               if (first[0], then[0]) == (ONSET, RESPONSE)]
    logged_ms = [float(trial["rt_ms"]) for trial in trials if trial["rt_ms"]]
    if not sent_ms or len(sent_ms) != len(logged_ms):
        sys.exit(f"the port had {len(sent_ms)} responses, and {len(logged_ms)} were logged")
    return [sent - logged for sent, logged in zip(sent_ms, logged_ms)]


def dropped(trials: list[dict[str, str]]) -> str:
    missed, shown = (sum(int(row[name]) for row in trials) for name in ("dropped_frames", "frames"))
    return f"{missed} of {missed + shown}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("plowlab", help="the program, such as build/plowlab")
    parser.add_argument("protocol", nargs="?", default="robot-timing")
    arguments = parser.parse_args()

    box, port = os.openpty()
    with ThreadPoolExecutor() as pool:
        listener = pool.submit(listen, box)
        try:
            trials = play(arguments.plowlab, arguments.protocol,
                          ["--markers", f"serial:{os.ttyname(port)}"])
        finally:
            os.close(port)
    heard = listener.result()
    errors = errors_ms(heard, trials)
    worst_ms = max(abs(error) for error in errors)
    pulses_ms = [zero[1] - mark[1] for mark, zero in zip(heard, heard[1:]) if mark[0]]
    print(summary("Onset to response, less rt_ms", errors))
    print(f"Pulses: median {statistics.median(pulses_ms):.2f} ms, longest {max(pulses_ms):.2f} ms")
    plain = play(arguments.plowlab, arguments.protocol, [])
    print(f"Frames dropped: {dropped(trials)} with markers, and {dropped(plain)} without")
    print(f"{'met' if worst_ms <= TARGET_MS else 'MISSED'}: every trial within {TARGET_MS} ms "
          f"(the worst is {worst_ms:.2f} ms)")
    return 0 if worst_ms <= TARGET_MS else 1


if __name__ == "__main__":
    sys.exit(main())
