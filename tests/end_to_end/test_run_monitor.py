"""A calibration holds only for the monitor, the mode and the gamma ramp that it was made on."""

import json
import subprocess
import unittest

from seat import BUILT_WITH_X11, SIZE, SeatedTest
from test_calibrate import table


class MonitorTest(SeatedTest):
    def calibrate(self):
        (self.folder / "light.csv").write_text(table())
        return self.plowlab("calibrate", "--screen-width-cm", 53, "--distance-cm", 70,
                            "--readings", "light.csv")

    def marks(self):
        session, = self.exported("sessions.csv")
        return session["calibrated"].lower(), session["calibration_change"]

    def doubts(self):
        return self.plowlab("calibrate", "--show").stderr

    def test_a_screen_of_another_size_is_warned_of_and_marks_the_session(self):
        ours = self.env["DISPLAY"]
        self.start_other_screen()
        self.calibrate()
        self.env["DISPLAY"] = ours
        self.write_study(repetitions=1)
        self.launch()
        self.assertRegex(self.terminal(), "does not hold.*at 640x360.*another mode.*at 320x180")
        self.answer("key", "a")
        self.assertEqual(self.marks(), ("false", "mode"))
        self.assertRegex(self.plowlab("doctor", "study.json", expect=1).stdout,
                         r"warning +calibration .*\n.*another mode")

    def start_other_screen(self):
        self.screen.rename(self.folder / "our_screen")
        self.screen = self.folder / "our_screen"
        self.open_screen(2 * SIZE[0], 2 * SIZE[1])

    @unittest.skipUnless(BUILT_WITH_X11, "built without X11, which alone tells the gamma ramp")
    def test_night_light_that_comes_on_during_a_session_marks_it(self):
        self.calibrate()
        self.write_study(repetitions=2)
        self.launch()
        self.answer("key", "a")
        self.assertEqual(self.marks(), ("true", ""))
        subprocess.run(["xrandr", "--output", "screen", "--gamma", "1:0.9:0.7"], env=self.env,
                       check=True)
        self.answer("key", "a")
        self.assertIn("Turn night light off", self.terminal())
        self.assertEqual(self.marks(), ("false", "gamma ramp"))

    def test_a_rig_with_no_monitor_or_another_says_so_until_it_is_tied_to_this_one(self):
        ours = self.env.pop("DISPLAY")
        self.assertIn("No monitor is stored", self.calibrate().stderr)
        self.plowlab("calibrate", "--this-monitor", expect=1)
        self.env["DISPLAY"] = ours
        self.plowlab("calibrate", "--this-monitor")
        self.assertEqual(self.doubts(), "")

        path = self.folder / "config/plowlab/rig.json"
        rig = json.loads(path.read_text())
        rig["geometry_monitor"]["name"] = "The old one"
        path.write_text(json.dumps(rig))
        self.plowlab("calibrate", "--distance-cm", 60)  # which measures no screen
        self.assertRegex(self.doubts(), '"The old one".*another monitor')


if __name__ == "__main__":
    unittest.main()
