#!/usr/bin/python3
"""Takes docs/images/start.png from build/plowlab, on a screen of its own."""

import os
import subprocess
import tempfile
from pathlib import Path

from PIL import ImageGrab

PROJECT = Path(__file__).resolve().parents[1]
PLOWLAB = PROJECT / "build/plowlab"
WINDOW_ON_SCREEN = (0, 20, 1200, 740)


def photograph(folder: Path, display: str) -> None:
    env = {**os.environ, "DISPLAY": display, "XDG_CONFIG_HOME": str(folder.parent)}
    env.pop("WAYLAND_DISPLAY", None)
    for words in (["new", "fog.json"], ["new", "lamps.json", "--from", "lamp-spacing"],
                  ["simulate", "fog.json", "--subjects", "5", "--seed", "1"]):
        subprocess.run([str(PLOWLAB), *words], cwd=folder, env=env, check=True)
    with subprocess.Popen([str(PLOWLAB), "start", "--narrate"], cwd=folder, env=env,
                          stdout=subprocess.PIPE, text=True) as start:
        assert start.stdout
        next(line for line in start.stdout if line.startswith("[Run]"))
        subprocess.run(["xdotool", "mousemove", "980", "464", "sleep", "1"], env=env, check=True)
        picture = ImageGrab.grab(xdisplay=display).crop(WINDOW_ON_SCREEN)
        start.terminate()
        start.communicate()
    picture.save(PROJECT / "docs/images/start.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="lab-") as scratch, subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", "1200x760x24", "-nolisten", "tcp"],
            stdout=subprocess.PIPE, text=True) as screen:
        assert screen.stdout
        folder = Path(scratch) / "fog-study"
        folder.mkdir()
        try:
            photograph(folder, ":" + screen.stdout.readline().strip())
        finally:
            screen.terminate()


if __name__ == "__main__":
    main()
