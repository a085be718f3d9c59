"""Sessions under Weston, which shows its screen in the test's Xvfb."""

import re
import subprocess
import time
import unittest
from pathlib import Path

from harness import PLOWLAB, wait_for
from lsl_recorder import Recording
from seat import BUILT_WITH_X11, SIZE, SeatedTest

BUILT_WITH_WAYLAND = b"wp_presentation" in Path(PLOWLAB).read_bytes()


@unittest.skipUnless(BUILT_WITH_WAYLAND, "built without Wayland")
class WaylandTest(SeatedTest):
    def setUp(self):
        super().setUp()
        self.env["XDG_RUNTIME_DIR"] = str(self.folder)
        self.env["ASAN_OPTIONS"] = "detect_leaks=0"  # SDL and libdecor leak on Wayland
        weston = self.start("weston", "--backend=x11-backend.so", "--use-pixman", "--no-config",
                            "--shell=kiosk-shell.so", f"--width={SIZE[0]}", f"--height={SIZE[1]}",
                            "--socket=wayland-test", "--idle-time=0", "--log=weston.log")
        wait_for((self.folder / "wayland-test").exists, "Weston", weston)
        self.env["WAYLAND_DISPLAY"] = "wayland-test"
        self.write_study(repetitions=2)

    def onsets(self):
        session, = self.exported("sessions.csv")
        return session["onset_method"], session["onset_quality"], session["synced"].lower()

    def test_either_back_end_runs_natively_and_a_compositor_on_a_timer_is_not_called_synced(self):
        for backend in ("cpu", "gl"):
            self.launch("--backend", backend)
            self.answer("key", "w")
            self.xdotool("key", "Escape")
            self.assert_exit(3)
            self.assertEqual(self.column("key")[0], "w")
            self.assertEqual(self.onsets(), ("wayland-presentation", "unsynced", "false"))
            for file in (self.folder / "results").iterdir():
                file.unlink()

    def test_each_onset_is_a_time_at_which_the_compositor_says_that_it_presented_a_frame(self):
        self.env["WAYLAND_DEBUG"] = "client"  # which logs all that the compositor tells plowlab
        recording = Recording(self)
        self.answer("key", "a")
        self.answer("key", "a")
        log = self.terminal()
        clock = int(re.search(r"wp_presentation[@#]\d+\.clock_id\((\d+)", log)[1])
        # LSL's clock is CLOCK_MONOTONIC. The least of several readings is the one not held up.
        ahead_s = min(-time.clock_gettime(clock) + time.monotonic() for _ in range(20))
        presented_s = [int(seconds) + 1e-9 * int(nanoseconds) + ahead_s for seconds, nanoseconds
                       in re.findall(r"\.presented\(0, (\d+), (\d+)", log)]
        self.assert_exit(0)
        stamps_s = [marker["time_s"] for marker in recording.read()[1:] if marker["code"] <= 2]
        self.assertEqual(len(stamps_s), 4)
        for stamp_s in stamps_s:
            self.assertLess(min(abs(stamp_s - time_s) for time_s in presented_s), 0.0005)

    @unittest.skipUnless(BUILT_WITH_X11, "built without X11")
    def test_xwayland_is_passed_over_and_where_it_is_forced_its_times_are_no_flips(self):
        server = self.start("Xwayland", "-displayfd", 1, "-nolisten", "tcp", "-noreset", "-shm",
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.env["DISPLAY"] = ":" + server.stdout.readline().strip()
        self.assertIn("wayland-presentation", self.plowlab("doctor", "study.json", expect=1).stdout)

        self.env["SDL_VIDEODRIVER"] = "x11"
        refusal = self.plowlab("run", "study.json", "--subject", "s1", expect=2).stderr
        self.assertRegex(refusal, "This is XWayland.*SDL_VIDEODRIVER")
        self.launch("--backend", "gl")
        self.answer("key", "a")
        self.assertEqual(self.onsets(), ("unsynced-swap", "xwayland", "false"))
        self.plowlab("report", "--out", "report.html")
        self.assertRegex((self.folder / "report.html").read_text(), "not known to be flips.*XWayl")


if __name__ == "__main__":
    unittest.main()
