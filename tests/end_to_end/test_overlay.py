import json
import signal
import subprocess
import unittest

import numpy

from harness import PATIENCE_S, PLOWLAB, PlowlabTest, stop, wait_for

NAVY = (0, 0, 128)


class Overlay(PlowlabTest):
    def open_desktop(self):
        """A real window that fills the screen and reports each key and click."""
        self.open_screen()
        if "without X11" in self.plowlab("overlay", expect=1).stderr:
            self.skipTest("this build has no X11")
        self.start("xlogo", "-bg", "#000080", "-fg", "#000080", "-bw", 0, "-geometry", "640x360")
        wait_for(lambda: self.screenshot().getpixel((320, 180)) == NAVY, "the window beneath")

    def start_compositor(self):
        self.compositor = self.start("xcompmgr", "-n", stderr=subprocess.DEVNULL)
        command = [PLOWLAB, "overlay", "--seconds", "0.01", "--flakes", "1"]
        wait_for(lambda: b"no compositor" not in
                 subprocess.run(command, env=self.env, capture_output=True).stderr,
                 "the compositor")

    def start_overlay(self, *words):
        self.open_desktop()
        self.start_compositor()
        self.overlay = self.start(PLOWLAB, "overlay", *words, stdout=subprocess.PIPE,
                                  stderr=subprocess.PIPE)
        wait_for(lambda: self.red().max() > 20, "something over the window", self.overlay)

    def red(self):
        return numpy.asarray(self.screenshot())[:, :, 0]

    def test_with_no_display_it_says_what_it_needs(self):
        self.assertIn("X11 desktop with a compositor", self.plowlab("overlay", expect=1).stderr)

    def test_what_is_not_weather_is_refused_by_name(self):
        self.assertIn("gap_m", self.plowlab("overlay", "--set", "gap_m=30", expect=2).stderr)

    def test_with_no_compositor_it_refuses(self):
        self.open_desktop()
        self.assertIn("no compositor is running", self.plowlab("overlay", expect=1).stderr)

    def test_flakes_fall_over_a_window_that_still_shows_until_ctrl_c(self):
        self.start_overlay("--flakes", 2000)
        first = self.red()
        self.assertGreater((first < 10).mean(), 0.8)
        wait_for(lambda: (self.red() != first).any(), "the flakes to move")
        self.overlay.send_signal(signal.SIGINT)
        self.assertEqual(self.overlay.wait(PATIENCE_S), 0)
        self.assertGreaterEqual(json.loads(self.overlay.stdout.read())["flakes_in_view"], 1800)
        wait_for(lambda: self.red().max() == 0, "the flakes to go")

    def test_a_veil_hides_its_share_of_what_is_beneath(self):
        self.start_overlay("--set", "snow_mm_h=0", "--veil", 0.5)
        red, _, blue = numpy.asarray(self.screenshot()).mean(axis=(0, 1))
        self.assertAlmostEqual((blue - red) / NAVY[2], 0.5, delta=0.08)

    def test_a_visibility_veils_as_it_would_at_50_m(self):
        self.start_overlay("--set", "snow_mm_h=0", "--set", "visibility_m=150",
                           "--set", "plow_speed_kmh=60")
        red, _, blue = numpy.asarray(self.screenshot()).mean(axis=(0, 1))
        self.assertAlmostEqual((blue - red) / NAVY[2], 0.05 ** (50 / 150), delta=0.08)

    def test_clicks_and_keys_reach_the_program_beneath(self):
        self.start_overlay("--flakes", 2000)
        log = self.folder / "events"
        with open(log, "w") as events:
            self.start("stdbuf", "-oL", "xev", "-geometry", "200x200+0+0", stdout=events)
        wait_for(lambda: "Expose" in log.read_text(), "the listening window")
        # The overlay climbs back over a new window on its next frame.
        wait_for(lambda: self.topmost_window() == "plowlab overlay", "the overlay to rise")
        self.xdotool("mousemove", 150, 150, "click", 1, "key", "q")
        wait_for(lambda: "ButtonPress" in log.read_text(), "the click")
        wait_for(lambda: "(keysym 0x71, q)" in log.read_text(), "the key")

    def topmost_window(self):
        tree = subprocess.run(["xwininfo", "-root", "-children"], env=self.env, text=True,
                              capture_output=True, check=True).stdout
        names = [line.split('"')[1] for line in tree.splitlines() if '"' in line]
        return next(name for name in names if name in ("plowlab overlay", "Event Tester"))

    def test_it_leaves_when_the_compositor_does(self):
        self.start_overlay("--flakes", 2000)
        stop(self.compositor)
        self.assertEqual(self.overlay.wait(PATIENCE_S), 1)
        self.assertIn("compositor has stopped", self.overlay.stderr.read())


if __name__ == "__main__":
    unittest.main()
