"""What the end-to-end tests share: the built program, a scratch folder and a private screen."""

import csv
import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
SAMPLES = PROJECT / "tests/samples"
SHARED = PROJECT.parent / "shared"  # others' files, which are no part of the project
PLOWLAB = str(Path(os.environ.get("PLOWLAB", PROJECT / "build/plowlab")).resolve())
PATIENCE_S = 300  # only a hang reaches this, even under the sanitizers on a busy machine
# A shell starts a background job with Ctrl-C ignored, which the programs under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def wait_for(condition, what, process=None):
    """Returns the first true value of condition(), which must come before the process ends."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        if process and process.poll() is not None and not condition():
            said = process.stderr.read() if process.stderr else ""
            raise AssertionError(f"exit code {process.returncode} before {what}\n{said}")
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return value


def stop(process):
    if process.poll() is None:
        process.terminate()
    try:
        process.wait(timeout=20)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    for stream in (process.stdin, process.stdout, process.stderr):
        if stream:
            stream.close()


class PlowlabTest(unittest.TestCase):
    """Each test runs in an empty folder, with no display and none of the user's settings."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="plowlab-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        desktop = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")
        self.env = {name: value for name, value in os.environ.items() if name not in desktop}
        self.env["XDG_CONFIG_HOME"] = str(self.folder / "config")

    def plowlab(self, *words, expect=0, **options):
        """Runs the program to its end and checks its exit code, unless `expect` is None."""
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        result = subprocess.run([PLOWLAB, *map(str, words)], cwd=self.folder, env=self.env,
                                capture_output=True, encoding="utf-8", timeout=PATIENCE_S,
                                **options)
        if expect is not None:
            self.assertEqual(result.returncode, expect, f"{words}\n{result.stderr}")
        return result

    def start(self, *command, **options):
        """Starts any program, which is stopped when the test ends."""
        options.setdefault("stdin", subprocess.DEVNULL)
        process = subprocess.Popen([*map(str, command)], cwd=self.folder, env=self.env,
                                   encoding="utf-8", **options)
        self.addCleanup(stop, process)
        return process

    def write_protocol(self, file="study.json", **keys):
        text = json.dumps({"plowlab": 1, "name": Path(file).stem, **keys}, indent=1)
        (self.folder / file).write_text(text, encoding="utf-8")
        return file

    def shared_file(self, name):
        if not (SHARED / name).exists():
            self.skipTest(f"../shared/{name} is absent")
        return SHARED / name

    def open_screen(self, width=640, height=360):
        """Starts an Xvfb for everything run afterwards. Returns the file that holds its pixels."""
        server = self.start("Xvfb", "-displayfd", 1, "-screen", 0, f"{width}x{height}x24",
                            "-nolisten", "tcp", "-noreset", "-fbdir", self.folder,
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.env["DISPLAY"] = ":" + server.stdout.readline().strip()
        return self.folder / "Xvfb_screen0"

    def start_robot(self, size, presses, keys):
        """Seats it at a new screen. It prints each key, with its reaction time."""
        subprocess.run(["cc", PROJECT / "scripts/timing/robot.c", "-o", "robot", "-lX11", "-lXtst"],
                       cwd=self.folder, check=True)
        return self.start("./robot", self.open_screen(*size), presses, keys, stdout=subprocess.PIPE)

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.env, check=True,
                              capture_output=True, text=True, timeout=PATIENCE_S).stdout

    def screenshot(self):
        from PIL import ImageGrab
        return ImageGrab.grab(xdisplay=self.env["DISPLAY"]).convert("RGB")
