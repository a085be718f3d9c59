"""A test in the subject's seat: it watches the photodiode patch and the terminal, and types."""

import struct
import subprocess
import time
from pathlib import Path

from harness import PATIENCE_S, PLOWLAB, PlowlabTest, read_csv, wait_for

# The plow slows so little that a trial can wait a minute for its answer, however busy the machine.
PATIENT_TRIAL = {"road": "straight", "lights": "off", "plow_speed_mph": 10, "gap_m": 50,
                 "speed_delta_mph": -0.5, "foreperiod_s": 0.2, "timeout_s": 100}
SIZE = (320, 180)
BUILT_WITH_X11 = b"XISelectEvents" in Path(PLOWLAB).read_bytes()


class SeatedTest(PlowlabTest):
    launcher = (PLOWLAB,)
    screen_size = SIZE  # a larger one has the session in a window of SIZE, in its middle

    def setUp(self):
        super().setUp()
        self.screen = self.open_screen(*self.screen_size)
        self.log = self.folder / "terminal.txt"

    def write_study(self, trial=None, **keys):
        keys = {"repetitions": 3, "pause_s": 0.1, "min_rt_s": 0, "flakes": 1000, **keys}
        return self.write_protocol(trial={**PATIENT_TRIAL, **(trial or {})}, **keys)

    def launch(self, *options, subject="s1"):
        """Starts `run` on study.json, in full screen."""
        with open(self.log, "w", encoding="utf-8") as log:
            self.run_process = self.start(*self.launcher, "run", "study.json", "--subject", subject,
                                          "--unsynced", "--photodiode", *options,
                                          stdout=log, stderr=subprocess.STDOUT)
        self.await_terminal("trials to go")

    def sit_down(self, *options, subject="s1"):
        self.launch(*options, subject=subject)
        self.await_page()

    def terminal(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def while_running(self, condition, what):
        def check():
            over = self.run_process.poll() is not None
            value = condition()
            self.assertTrue(value or not over, f"it ended before {what}:\n{self.terminal()}")
            return value
        return wait_for(check, what)

    def await_terminal(self, words, count=1):
        self.while_running(lambda: self.terminal().count(words) >= count, words)

    def await_saved(self, count):
        self.await_terminal("] trial ", count)

    def green_row(self, y):
        with open(self.screen, "rb") as file:
            header = struct.unpack(">25I", file.read(100))
            header_size, row_size, colours = header[0], header[12], header[19]
            left, top = ((whole - part) // 2 for whole, part in zip(self.screen_size, SIZE))
            file.seek(header_size + 12 * colours + (top + y) * row_size + 4 * left)
            return file.read(4 * SIZE[0])[1::4]

    def patch_is_lit(self):
        return self.green_row(8)[8] == 255

    def page_is_up(self):
        """Whether there is a line of text at the foot of an otherwise even field."""
        def spread(y):
            row = self.green_row(y)
            return max(row) - min(row)
        foot = range(int(0.86 * SIZE[1]), int(0.92 * SIZE[1]))
        return spread(SIZE[1] - 2) < 4 and max(map(spread, foot)) > 30

    def await_page(self):
        self.while_running(self.page_is_up, "a page")
        time.sleep(0.7)  # a new page ignores keys for a moment

    def await_onset(self):
        """Turns any pages on the way."""
        def lit():
            if self.page_is_up():
                self.xdotool("key", "space")
            return self.patch_is_lit()
        self.while_running(lit, "an onset")

    def answer(self, *xdotool_words):
        saved = self.terminal().count("] trial ")
        self.await_onset()
        self.xdotool(*xdotool_words)
        self.await_saved(saved + 1)

    def assert_exit(self, code):
        self.assertEqual(self.run_process.wait(PATIENCE_S), code, self.terminal())

    def exported(self, name="trials.csv"):
        out = self.folder / f"export-{len(list(self.folder.glob('export-*')))}"
        self.plowlab("export", "--out", out, "--keep-ids")
        return read_csv(out / name)

    def column(self, name):
        return [row[name] for row in self.exported()]
