"""A robot with a photodiode and a finger plays the clear-vs-fog study on a real window."""

import json
import os
import subprocess
import unittest

from harness import PLOWLAB, PROJECT, PlowlabTest, read_csv
from seat import BUILT_WITH_X11

KEYS = "aawaww"
MEANS = {"a": "approach", "w": "withdraw"}


class RobotTest(PlowlabTest):
    def play(self, protocol, *options):
        """Checks every exported row against the plan and the robot's own log."""
        file = self.write_protocol(**protocol)
        (self.folder / "plan.csv").write_text(self.plowlab("plan", file, "--seed", 5).stdout,
                                              encoding="utf-8")
        plan = read_csv(self.folder / "plan.csv")
        robot = self.start_robot((160, 90), len(plan), KEYS)
        run = self.start(PLOWLAB, "run", file, "--subject", "007", "--seed", 5, "--window",
                         "160x90", "--unsynced", "--photodiode", *options,
                         stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        presses = [line.split(",") for line in robot.communicate()[0].split()]
        self.assertEqual(robot.returncode, 0)
        self.assertEqual(run.wait(timeout=300), 0)

        self.plowlab("export", "--out", "csv", "--keep-ids")
        rows = read_csv(self.folder / "csv/trials.csv")
        self.assertEqual(len(rows), len(plan))
        errors_ms = []
        for row, planned, (key, robot_ms) in zip(rows, plan, presses):
            for name in ("phase", "block", "trial", "trial_seed", "weather", "speed_delta_mph"):
                self.assertEqual(row[name], planned[name])
            direction = "approach" if float(planned["speed_delta_mph"]) < 0 else "withdraw"
            self.assertEqual(
                (row["subject"], row["source"], row["key"], row["response"], row["outcome"]),
                ("007", "subject", key, MEANS[key],
                 "correct" if MEANS[key] == direction else "wrong"))
            errors_ms.append(abs(float(row["rt_ms"]) - float(robot_ms)))
            self.assertLess(float(row["surround_contrast_at_onset"]), 0)
        # Load delays the robot and the X server at random, whereas a fault spoils every trial.
        self.assertLess(min(errors_ms), 5)
        return read_csv(self.folder / "csv/sessions.csv")[0]

    def quick_study(self, **changes):
        text = (PROJECT / "protocols/clear-vs-fog.json").read_text(encoding="utf-8")
        study = {**json.loads(text), "pause_s": 0.2, "flakes": 2000, **changes}
        study["trial"]["foreperiod_s"] = {"uniform": [0.2, 0.3]}
        return study

    def short_study(self):
        study = self.quick_study(repetitions=2, blocks=2, practice=2)
        study["factors"].update(plow_speed_mph=[45], speed_delta_mph=[-5, 5])
        return study

    def test_every_row_has_the_key_that_was_pressed_and_the_right_outcome(self):
        session = self.play(self.short_study())
        self.assertEqual(session["input_method"],
                         "x11-raw-thread" if BUILT_WITH_X11 else "sdl-poll")
        self.assertEqual((session["synced"], session["calibrated"]), ("false", "false"))

    def test_so_it_has_with_keys_read_through_sdl(self):
        session = self.play(self.short_study(), "--portable-input")
        self.assertEqual(session["input_method"], "sdl-poll")

    @unittest.skipUnless(os.environ.get("PLOWLAB_LONG_TESTS"), "set PLOWLAB_LONG_TESTS=1")
    def test_so_it_has_through_the_whole_study(self):
        self.play(self.quick_study())


if __name__ == "__main__":
    unittest.main()
