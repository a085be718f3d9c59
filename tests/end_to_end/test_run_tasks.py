"""The robot plays a short session of each task on a real window."""

import os
import subprocess
import unittest

from harness import PATIENCE_S, PLOWLAB, PlowlabTest, read_csv
from seat import SeatedTest

TRIAL = {"road": "straight", "lights": "off", "foreperiod_s": 0.2, "timeout_s": 30}
ESTIMATE = {"kind": "estimate", "range": [1, 99], "question": "How far?"}
ADJUST = {"kind": "adjust", "parameter": "gap_m", "range": [20, 80], "step": 1}


class Robot(PlowlabTest):
    def play(self, task, trial, presses, **keys):
        """The robot taps Space to turn pages, so Space answers nothing here."""
        file = self.write_protocol(task=task, trial={**TRIAL, **trial}, repetitions=3, pause_s=0.1,
                                   flakes=0, **keys)
        robot = self.start_robot((96, 54), 3, presses)
        run = self.start(PLOWLAB, "run", file, "--subject", "robot", "--window", "96x54",
                         "--unsynced", "--photodiode", stdout=subprocess.DEVNULL,
                         stderr=subprocess.DEVNULL)
        times_ms = [float(line.split(",")[1]) for line in robot.communicate()[0].split()]
        self.assertEqual((robot.returncode, run.wait(PATIENCE_S)), (0, 0))
        self.plowlab("export", "--out", "csv")
        rows = read_csv(self.folder / "csv/trials.csv")
        self.assertEqual(len(rows), 3)
        # Load delays the robot and the X server at random, whereas a fault spoils every trial.
        self.assertLess(min(abs(float(row["rt_ms"]) - ms) for row, ms in zip(rows, times_ms)), 5)
        return rows

    def test_detect(self):
        rows = self.play("detect", {"accel_mps2": -0.05}, "d", keys={"respond": "d"})
        self.assertEqual({(row["response"], row["outcome"]) for row in rows}, {("seen", "correct")})

    def test_contact(self):
        trial = {"plow_speed_kmh": 36, "own_speed_kmh": 72, "gap_m": 20}
        for row in self.play("contact", trial, "c", keys={"respond": "c"}):
            self.assertAlmostEqual(float(row["contact_error_s"]), float(row["rt_ms"]) / 1000 - 2)

    def test_compare(self):
        task = {"kind": "compare", "of": "gap_m", "standard": {"gap_m": 30}, "interval_s": 0.1}
        for row, key in zip(self.play(task, {"visible_s": 0.1}, "122"), "122"):
            self.assertEqual((row["key"], row["chose_test"], row["outcome"]),
                             (key, "true", "correct") if row["test_interval"] == key else
                             (key, "false", "wrong"))

    def test_estimate(self):
        rows = self.play(ESTIMATE, {"visible_s": 0.1}, "[42a][7.5a][9mma]",
                         keys={"accept": "a", "more": "m"})
        self.assertEqual([float(row["estimate"]) for row in rows], [42, 7.5, 10])

    def test_adjust(self):
        rows = self.play({**ADJUST, "range": [20, 920]}, {}, "[mmla]",
                         keys={"accept": "a", "more": "m", "less": "l"})
        for row in rows:
            self.assertEqual(float(row["gap_m"]), float(row["setting"]))
            self.assertGreaterEqual(len(row["answer_path"].split()), 1)
        self.assertIn(1, [float(row["setting"]) - float(row["start_setting"]) for row in rows])


@unittest.skipUnless(os.environ.get("PLOWLAB_LONG_TESTS"), "set PLOWLAB_LONG_TESTS=1")
class UsualKeys(SeatedTest):
    def test_space_turns_the_pages_and_answers_too(self):
        self.write_study(task="detect", repetitions=1)
        self.sit_down()
        self.xdotool("key", "space")
        self.while_running(self.patch_is_lit, "an onset")
        self.xdotool("key", "space")
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["space"])

    def test_digits_arrows_and_both_enter_keys_give_an_estimate(self):
        self.write_study({"visible_s": 0.1}, task=ESTIMATE, repetitions=2)
        self.sit_down()
        self.answer("key", "--delay", 150, "4", "2", "Up", "Return")
        self.answer("key", "--delay", 150, "KP_7", "KP_Enter")
        self.assert_exit(0)
        self.assertEqual(list(map(float, self.column("estimate"))), [42.5, 7])


if __name__ == "__main__":
    unittest.main()
