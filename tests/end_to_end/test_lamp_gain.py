"""Lamps that match in candela but not on the screen: what check, plan and export say."""

import csv
import io
import math
import re
import unittest

from databases import DatabaseTest


def lamp(duty):
    flash = {"flash": {"hz": 1, "duty": duty}} if duty < 1 else {}
    return {"lights": {"lamps": [{"at": [0, 2], "size_m": [0.3, 0.2], "color": "amber",
                                  "candela": 300 / duty, **flash}]}}


class LampGainTest(DatabaseTest):
    def write(self, **trial):
        return self.write_protocol(
            trial={"road": "straight", "time_of_day": "dusk", **trial}, repetitions=1,
            factors={"lamps": {"steady": lamp(1), "half": lamp(0.5), "fifth": lamp(0.2)},
                     "speed_delta_mph": [-5, 5], "visibility_m": [200, 400]})

    def figures(self, result):
        return [float(x) for x in re.findall(r"^ +lamps=\w+: ([\d.]+)", result.stdout, re.M)]

    def test_check_gives_each_configurations_light_and_warns_until_the_gain_is_fitted(self):
        clipped = self.plowlab("check", self.write())
        steady, half, fifth = self.figures(clipped)
        # A face that is at the display's limit whenever it is lit gives light by its duty.
        self.assertAlmostEqual(half / steady, 0.5, delta=0.05)
        self.assertAlmostEqual(fifth / steady, 0.2, delta=0.04)
        self.assertRegex(clipped.stderr, r"study.json:\d+: .*lamps=fifth gives 2\d%.*lamp_gain")

        fitted = self.plowlab("check", self.write(lamp_gain="Fit"))
        self.assertEqual(len(set(self.figures(fitted))), 1)
        self.assertEqual(fitted.stderr, "")

    def test_plans_and_exports_hold_one_fitted_number_and_each_trials_light(self):
        study = self.write(lamp_gain="fit")
        plan = csv.DictReader(io.StringIO(self.plowlab("plan", study, "--seed", 1).stdout))
        (gain,) = {row["lamp_gain"] for row in plan}
        self.plowlab("simulate", study, "--subjects", 1, "--seed", 1)
        self.export("--include", "simulated")
        for row in self.table():
            self.assertEqual(row["lamp_gain"], gain)
            # Allard's law, as a share of the display's white.
            gap_m = float(row["gap_m"])
            lux = 300 * float(gain) * 0.05 ** (gap_m / float(row["visibility_m"])) / gap_m ** 2
            white_sr = lux / float(row["horizon_cd_m2"]) * float(row["exposure"])
            self.assertAlmostEqual(
                float(row["lamp_screen_light_deg2"]) / (white_sr * math.degrees(1) ** 2), 1, 2)

    def test_a_gain_that_is_no_number_or_cannot_be_fitted_is_refused(self):
        for trial, words in (({"lamp_gain": "auto"}, 'or "fit"'), ({"lamp_gain": -1}, "lamp_gain"),
                             ({"lamp_gain": "fit", "exposure": 1, "contrast": 0},
                              "Lower exposure")):
            self.assertIn(words, self.plowlab("check", self.write(**trial), expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
