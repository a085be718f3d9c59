"""check as a researcher uses it: the summary, the warnings and the limits."""

import json
import os
import subprocess
import unittest

from harness import PLOWLAB, SAMPLES, PlowlabTest

BOTH_WAYS = {"speed_delta_mph": [-5, 5]}


def lamps(count=2, candela=100, **more):
    return {"lamps": [{"at": [i - 0.5, 2], "candela": candela, **more} for i in range(count)]}


STROBES = lamps(candela=20000, size_m=[1, 1], flash={"hz": 10})


class CheckTest(PlowlabTest):
    def check(self, trial=None, factors=None, **keys):
        factors = {**BOTH_WAYS, **(factors or {})}
        study = self.write_protocol(trial=trial or {}, factors=factors, **keys)
        return self.plowlab("check", study)

    def test_the_summary_gives_the_design_the_count_and_the_duration(self):
        result = self.check(
            {"foreperiod_s": {"uniform": [2.69, 2.71]}},
            {"air": {"clear": {}, "fog": {"visibility_m": 120}}, "paint": ["red", "blue", "green"]},
            blocked=["air"], between=["paint"], repetitions=25, blocks=2, practice=4,
            counterbalance_keys=True, max_same_answer=3, reference={"air": "clear"})
        # 104 trials of 2.7 + 2.3 + 1 s, or of 9.7 s; a minute of instructions and a 30 s break.
        for part in ("12 conditions", "air (blocked): clear (reference), fog",
                     "paint (between subjects): red, blue, green", "100 main trials in 2 blocks",
                     "at most 3 in a row", "Practice:   4 trials", "multiples of 12",
                     "highway-10km, 10.0 km", "about 12 min", "19 min if every trial times out"):
            self.assertIn(part, result.stdout)
        self.assertEqual(result.stderr, "")

    def test_each_trap_earns_one_warning_with_its_line(self):
        for trial, factors, key, words in [
            ({"lights": "standard-brake"}, {}, "lights", "gives the answer away"),
            ({"lights": "steady", "veil": 1}, {"contrast": [0.6, 0.8]}, "0.6", "Lamps loom"),
            ({"contrast": 0.3, "polarity": "lighter", "paint": "blue"}, {}, "contrast", "gamut"),
            ({"snow_mm_h": 5, "visibility_m": 500}, {}, "visibility_m", "the 224 m that this snow"),
            ({"visibility_m": 10}, {}, "visibility_m", "only lamps can be seen"),
            ({"plume": 0.3, "plume_reacts": True}, {}, "plume_reacts", "give the answer away"),
            ({"snow_mm_h": 1, "flake_blending": "additive"}, {}, "flake_blending", "do not hold"),
            ({"gap_m": 50}, {}, "gap_m", "size in place of its motion"),
            ({"foreperiod_s": 2}, {}, "foreperiod_s", "anticipate the onset"),
            ({"flash_phase": 0}, {}, "flash_phase", "locks the flashes to the onset"),
            ({"lights": lamps(at=[4, 2])}, {}, "lights", "[4, 2] hangs in the air"),
            ({"start_m": 700, "curvature_limit_per_m": 1e-4}, {}, "start_m", "start_m"),
            ({}, {"curvature_limit_per_m": [0.001, 0.5]}, "0.5", "holds for them all"),
            ({}, {"speed_delta_mph": [-9, -5]}, "-9", "the same right answer"),
            ({"plume": 0.1}, {"plume": [0, 0.5]}, "trial", "plume under \"trial\" is never used"),
        ]:
            with self.subTest(words):
                self.assert_one_warning(self.check(trial, factors), key, words)

    def test_a_scene_that_comes_with_one_answer_is_a_trap(self):
        levels = {"a": {"speed_delta_mph": -5, "visibility_m": 200}, "b": {"speed_delta_mph": 5}}
        result = self.plowlab("check", self.write_protocol(factors={"kind": levels}))
        self.assert_one_warning(result, "-5", "kind=a only ever comes with one answer")
        levels["b"]["visibility_m"] = 200
        result = self.plowlab("check", self.write_protocol(factors={"kind": levels}))
        self.assertEqual(result.stderr, "")

    def assert_one_warning(self, result, key, words):
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        self.assertIn(words, result.stderr)
        self.assertRegex(result.stderr, r"^warning: study.json:\d+: ")
        lines = (self.folder / "study.json").read_text().splitlines()
        self.assertIn(key, lines[int(result.stderr.split(":")[2]) - 1])

    def test_the_neighbours_of_traps_pass_in_silence(self):
        for trial, factors in [
            ({"lights": "off", "veil": 1}, {"contrast": [0.6, 0.8]}),
            ({"contrast": 0.1, "paint": "grey"}, {}),
            ({"snow_mm_h": 5, "visibility_m": 200}, {}),
            ({"snow_mm_h": 5}, {}),
            ({}, {"gap_m": [40, 60], "foreperiod_s": [1, 2]}),
            ({"road": "straight", "start_m": 0, "terrain": "hills", "moon": 0.6}, {}),
            ({"turbulence": 0.9}, {"snow_mm_h": [0, 2]}),
        ]:
            with self.subTest(trial):
                self.assertEqual(self.check(trial, factors).stderr, "")

    def test_a_parameter_without_effect_is_named_until_it_has_one(self):
        for name, value, without, having in [
            ("polarity", "lighter", {"paint": "grey"}, {"contrast": 0.1}),
            ("roadside_detail", 1, {"road": "straight"}, {"road": "highway-10km"}),
            ("terrain_relief_m", 9, {"terrain": "none"}, {"terrain": "hills"}),
            ("wind_from_deg", 90, {}, {"wind_mps": 5}),
            ("flake_blending", "sorted", {}, {"rain_mm_h": 5}),
            ("street_lamps", True, {}, {"time_of_day": {"uniform": [12, 22]}}),
            ("moon", 1, {"time_of_day": "night"}, {"cloud_cover": {"uniform": [0, 1]}}),
            ("reflective_tape", False, {}, {"headlights": "low"}),
            ("flash_phase", {"uniform": [0, 0.5]}, {"lights": "steady"}, {"lights": "standard"}),
        ]:
            with self.subTest(name):
                trial = {name: value, **without}
                self.assert_one_warning(self.check(trial), name, f"{name} changes nothing")
                self.assertEqual(self.check({**trial, **having}).stderr, "")

    def test_cues_are_listed_until_they_are_removed(self):
        cued = self.check({"visibility_m": 120}).stdout
        for cue in ("eye-held", "A bend shows", "nothing yet"):
            self.assertIn(cue, cued)
        clean = self.check({"visibility_m": 120, "contrast_at": "eye-held", "contrast": 0.05,
                            "curvature_limit_per_m": 0.001,
                            "foreperiod_s": {"exponential": [1, 2, 6]}})
        self.assertNotIn("Cues", clean.stdout)

    def test_compared_lamps_must_match_in_count_place_and_mean_intensity(self):
        for rival, differences in [
            (lamps(candela=200, flash={"hz": 1}), []),
            (lamps(flash={"hz": 1}), ["mean intensity"]),
            (lamps(at=[0, 1]), ["where their lamps are"]),
            (lamps(count=1, candela=200), ["number of lamps"]),
        ]:
            lines = self.check({}, {"lights": [lamps(), rival]}).stdout.splitlines()
            found = [line for line in lines if "configurations differ" in line]
            self.assertEqual(len(found), len(differences), found)
            for line, difference in zip(found, differences):
                self.assertIn(difference, line)

    def test_flashing_is_judged_in_each_condition_at_its_closest_gap(self):
        self.assertIn("Flashing:   none", self.check({"lights": "steady"}).stdout)
        self.assertIn("every condition passes WCAG 2.3.1", self.check().stdout)
        factors = {"lamps": {"calm": {}, "strobe": {"lights": STROBES}}}
        trial = {"gap_m": {"uniform": [20, 200]}}
        result = self.check(trial, factors)
        self.assertIn("UNSAFE: 2 of 4 conditions fail WCAG 2.3.1. run refuses", result.stdout)
        self.assertRegex(result.stdout, r"fails: speed_delta_mph=-5, lamps=strobe \(.* at 7 m\)")
        self.assert_one_warning(result, "lights", "10 times a second")
        result = self.check(trial, factors, flash_risk_acknowledged=True)
        self.assertIn("acknowledges the risk", result.stdout)

    def test_a_session_of_over_an_hour_earns_a_warning(self):
        self.assertIn("over an hour", self.check(repetitions=400).stderr)

    def test_a_fault_in_a_named_file_gives_both_places(self):
        (self.folder / "my lamps.json").write_text('{"lamps": [\n{"at": [0, 1], "candelas": 1}]}')
        self.write_protocol(trial={"lights": "my lamps.json"})
        message = self.plowlab("check", "study.json", expect=2).stderr
        self.assertRegex(message, r'^study.json:5: my lamps.json:2: .* mean "candela"')

    def test_what_is_past_a_limit_is_refused_with_little_memory(self):
        ten_by_ten = {f"f{i}": {str(level): {} for level in range(10)} for i in range(10)}
        (self.folder / "wide.json").write_text(json.dumps({"factors": ten_by_ten}))
        (self.folder / "deep.json").write_text("[" * 1000000)
        (self.folder / "long.json").write_text("[" + "0," * 2000000 + "]")
        with open(self.folder / "huge.json", "wb") as file:
            file.truncate(1 << 30)
        usual_kb = self.refusal("clear-vs-fog")[1]
        for name in ("wide", "deep", "long", "huge"):
            message, peak_kb = self.refusal(name + ".json")
            self.assertRegex(message, f"^{name}.json:.* limit of")
            self.assertLess(peak_kb, usual_kb + 100000)

    def refusal(self, protocol):
        process = self.start(PLOWLAB, "check", protocol,
                             stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        return process.stderr.read(), os.wait4(process.pid, 0)[2].ru_maxrss

    def test_the_sample_protocols_pass(self):
        protocols = sorted((SAMPLES / "protocols").glob("*.json"))
        self.assertTrue(protocols)
        for protocol in protocols:
            self.assertIn("main trials", self.plowlab("check", protocol).stdout)


if __name__ == "__main__":
    unittest.main()
