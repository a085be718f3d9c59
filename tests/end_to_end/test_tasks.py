"""Each task as a researcher meets it with no display: check, plan, simulate, export and replay."""

import collections
import contextlib
import json
import math
import os
import re
import sqlite3
import statistics
import unittest

from PIL import Image, ImageChops

from harness import PROJECT, PlowlabTest, read_csv

BARE = {"road": "straight", "lights": "off"}
COMPARE = {"kind": "compare", "of": "gap_m", "standard": {"gap_m": 50}}
ESTIMATE = {"kind": "estimate", "of": "gap_m", "range": [1, 300], "question": "How far?"}
ADJUST = {"kind": "adjust", "parameter": "luminance_offset", "range": [-0.3, 0.3],
          "flicker_hz": 15, "save_as": "own"}
CONTACT = {"own_speed_mph": 65, "gap_m": 20}
STUDIES = {
    "detect": ("detect", {"accel_mps2": -1}, []),
    "contact": ("contact", CONTACT, ["contact_s", "contact_error_s"]),
    "compare": (COMPARE, {"gap_m": 60}, ["test_interval", "chose_test"]),
    "estimate": (ESTIMATE, {}, ["estimate"]),
    "adjust": (ADJUST, {"gap_m": 70, "contrast": 0.2}, ["setting", "start_setting"]),
}


class TaskTest(PlowlabTest):
    def study(self, task, trial=None, file="study.json", **keys):
        return self.write_protocol(file, task=task, trial={**BARE, **(trial or {})}, flakes=0,
                                   **keys)

    def rows(self, name="trials.csv", *options):
        self.plowlab("export", "--include", "simulated", "--out", "csv", "--force", *options)
        return read_csv(self.folder / "csv" / name)

    def picture(self, name, frame=0):
        with Image.open(self.folder / name / f"frame-{frame:05}.png") as image:
            return image.convert("L")


class Check(TaskTest):
    def test_what_a_task_cannot_use_is_refused_by_name(self):
        for task, trial, keys, words in [
            ({"kind": "detect", "range": [1, 2]}, {}, {}, 'detect does not use "range"'),
            ({**COMPARE, "flicker_hz": 5}, {}, {}, 'compare does not use "flicker_hz"'),
            ({**ESTIMATE, "qestion": "?"}, {}, {}, 'Did you mean "question"'),
            ("detcet", {}, {}, "detect"),
            ("compare", {}, {}, 'compare needs "of"'),
            ("contact", CONTACT, {"catch_share": 0.2}, 'contact does not use "catch_share"'),
            ("detect", {}, {"keys": {"approach": "a"}}, "respond"),
            ("contact", {}, {}, "needs an own_speed_mph above plow_speed_mph"),
            ("contact", {**CONTACT, "gap_m": 90}, {}, "would arrive 10.1 s after"),
            (ESTIMATE, {"visible_s": "auto"}, {}, "visible_s must be a time"),
            ({**COMPARE, "standard": {"visible_s": 2}}, {}, {}, "both scenes share visible_s"),
            ({**COMPARE, "standard": {"gap_m": 6, "own_speed_mph": 70}}, {}, {}, "the standard"),
            ({**ADJUST, "range": [-2, 2]}, {}, {}, "goes only from -1 to 1"),
            ({**ADJUST, "parameter": "own_speed_kmh"}, {}, {}, "the scene would jump"),
            (ADJUST, {"plume": 0.5, "contrast": 0.2}, {}, "the plume would flicker"),
        ]:
            with self.subTest(words):
                refusal = self.plowlab("check", self.study(task, trial, **keys), expect=2).stderr
                self.assertIn(words, refusal)
                self.assertIn("study.json", refusal)

    def test_each_task_has_traps_of_its_own(self):
        for task, trial, words in [
            ("detect", {}, ["no catch trials"]),
            ("contact", {**CONTACT, "timeout_s": 3}, ["cuts off late", "last size alone"]),
            (COMPARE, {"start_m": 100, "gap_m": 60}, ["same place", "same in every trial"]),
            ({**ESTIMATE, "range": [1, 50], "feedback": True}, {}, ["cut off", "only in practice"]),
            ({**ADJUST, "step": 0.1}, {"gap_m": 90, "lights": "steady", "contrast": 0.2},
             ["equally often", "only 6 steps", "lamps flicker"]),
        ]:
            warnings = self.plowlab("check", self.study(task, trial)).stderr
            for each in words:
                self.assertIn(each, warnings)
            self.assertNotIn("same right answer", warnings)

    def test_flicker_is_judged_for_flash_safety_by_the_angle_that_it_fills(self):
        # The plow is over 2.5 m wide and 3 m tall: at 30 m, over 0.008 sr against WCAG's 0.006.
        for gap_m, hz, safe in [(30, 15, False), (70, 15, True), (30, 2, True)]:
            file = self.study({**ADJUST, "flicker_hz": hz}, {"gap_m": gap_m, "contrast": 0.5})
            self.assertEqual("UNSAFE" not in self.plowlab("check", file).stdout, safe)
        self.study(ADJUST, {"gap_m": 30, "contrast": 0.5})
        refusal = self.plowlab("run", file, "--subject", "s", "--scripted", expect=2).stderr
        self.assertIn("the vehicle flickers", refusal)

    def test_a_display_that_cannot_show_the_flicker_or_the_cross_is_refused(self):
        for task, trial, words in [({**ADJUST, "flicker_hz": 20}, {}, "cannot flicker at 20 Hz"),
                                   (ADJUST, {"fixation_deg": 50}, "off this picture")]:
            file = self.study(task, {"gap_m": 70, "contrast": 0.2, **trial})
            self.assertIn(words, self.plowlab("run", file, "--subject", "s", "--scripted",
                                              expect=2).stderr)


class Words(TaskTest):
    def test_check_names_the_task_and_what_it_needs(self):
        said = self.plowlab("check", "own-equiluminance").stdout
        for words in ("in steps of 0.005", "a multiple of 30 Hz", 'saved as "equiluminance"'):
            self.assertIn(words, said)
        self.assertIn('saved "equiluminance", for luminance_offset',
                      self.plowlab("check", "approach-at-equiluminance").stdout)

    def test_the_manual_has_a_protocol_for_each_task_that_passes_check(self):
        page = (PROJECT / "docs/tasks.md").read_text(encoding="utf-8")
        examples = re.findall(r"```json\n(.*?)```", page, re.DOTALL)
        self.assertEqual(len(examples), 1 + len(STUDIES))
        for example in examples:
            file = self.write_protocol(**json.loads(example))
            self.assertEqual(self.plowlab("check", file).stderr, "")


class Plans(TaskTest):
    def test_catch_trials_reach_their_share_in_every_block_and_at_every_gap(self):
        (self.folder / "plan.csv").write_text(
            self.plowlab("plan", "braking-detection", "--seed", 1).stdout, encoding="utf-8")
        main = [row for row in read_csv(self.folder / "plan.csv") if row["phase"] == "main"]
        catches = [row for row in main if row["direction"] == "none"]
        self.assertEqual((len(main), len(catches)), (240, 40))
        self.assertEqual({(row["accel_mps2"], row["speed_delta_mph"]) for row in catches},
                         {("0", "0")})
        for column, each in (("block", 8), ("gap_m", 20)):
            self.assertEqual(set(collections.Counter(row[column] for row in catches).values()),
                             {each})

    def test_the_test_comes_first_and_second_equally_often_in_each_condition_and_block(self):
        file = self.study(COMPARE, factors={"gap_m": [40, 50, 60]}, repetitions=8, blocks=2)
        self.plowlab("simulate", file, "--subjects", 1)
        counts = collections.Counter((row["block"], row["gap_m"], row["test_interval"])
                                     for row in self.rows())
        self.assertEqual(list(counts.values()), [2] * 12)


class Data(TaskTest):
    def test_every_format_has_and_describes_each_tasks_results(self):
        for kind, (task, trial, _) in STUDIES.items():
            self.plowlab("simulate", self.study(task, trial, f"{kind}.json", repetitions=4),
                         "--subjects", 1, "--seed", 1)
        trials, sessions = self.rows(), read_csv(self.folder / "csv/sessions.csv")
        codebook = {row["column"]: row for row in read_csv(self.folder / "csv/codebook.csv")}
        for form in ("bids", "psych-ds"):
            self.plowlab("export", "--include", "simulated", "--format", form, "--out", form)
        sidecars = "".join(path.read_text() for path in self.folder.glob("bids/**/*_beh.json"))
        described = json.loads((self.folder / "psych-ds/dataset_description.json").read_text())
        for kind, (_, _, results) in STUDIES.items():
            for name in results:
                self.assertEqual({row["protocol"] for row in trials if row[name]}, {kind})
                self.assertTrue(codebook[name]["meaning"])
                self.assertIn(f'"{name}"', sidecars)
                self.assertIn(name, [each["name"] for each in described["variableMeasured"]])
        for row in trials:
            self.assertIn(row["response"], codebook["response"]["levels"])
        self.assertEqual({row["protocol"] for row in sessions if row["respond_key"] == "space"},
                         {"detect", "contact"})

    def test_a_saved_setting_reaches_that_subjects_later_session_and_no_other(self):
        first = self.study(ADJUST, STUDIES["adjust"][1], "first.json", repetitions=2, pause_s=0)
        later = self.study("judge", {"luminance_offset": {"saved": "Own"}, "contrast": 0.3})
        options = ("--scripted", "--window", "64x36", "--subject")
        self.plowlab("run", first, *options, "a")
        self.assertIn('"b" has no saved "own"',
                      self.plowlab("run", later, *options, "b", expect=2).stderr)
        self.plowlab("run", later, *options, "a", "--session", 2)
        self.plowlab("simulate", later, "--subjects", 1)
        rows = self.rows("trials.csv", "--keep-ids")
        mean = sum(float(row["setting"]) for row in rows if row["protocol"] == "first") / 2
        used = {row["subject"]: float(row["luminance_offset"]) for row in rows
                if row["protocol"] == "study"}
        self.assertAlmostEqual(used["a"], mean)
        self.assertEqual(used["sim-0001"], 0)


class Resuming(TaskTest):
    def test_each_task_goes_on_as_if_it_had_never_stopped(self):
        brief = {"foreperiod_s": 0.05, "visible_s": 0.1}
        track = {"parameter": "gap_m", "range": [20, 120], "trials": 4}
        for subject, (task, trial, keys, columns) in enumerate([
            (COMPARE, brief, {"adaptive": track}, ["gap_m", "test_interval", "standard_start_m"]),
            (ESTIMATE, brief, {"repetitions": 4}, ["estimate"]),
            ({**ADJUST, "step": 0.05}, STUDIES["adjust"][1], {"repetitions": 4}, ["setting"]),
        ][:None if os.environ.get("PLOWLAB_LONG_TESTS") else 1]):
            file = self.study(task, trial, pause_s=0, **keys)
            database = ("--db", f"{subject}.db")

            def finish():
                self.plowlab("run", file, "--scripted", "--window", "32x18", "--subject", "a",
                             *database)
                return [[row[name] for name in columns]
                        for row in self.rows("trials.csv", *database)]
            unbroken = finish()
            with contextlib.closing(sqlite3.connect(self.folder / database[1])) as db:
                db.executescript("DELETE FROM trials WHERE trial > 2;"
                                 "UPDATE sessions SET finished_at = NULL;")
            self.assertEqual(finish(), unbroken)


class Simulated(TaskTest):
    def test_the_bundled_studies_give_no_warning_and_are_answered(self):
        names = ("approach-at-equiluminance", "braking-detection", "closer-or-farther",
                 "distance-in-fog", "own-equiluminance", "speed-in-fog", "time-to-contact")
        for name in names:
            self.assertEqual(self.plowlab("check", name).stderr, "")
            self.plowlab("simulate", name, "--subjects", 1, "--seed", 1)
        rows = self.rows()
        for name in names:
            self.assertLess(statistics.mean(row["outcome"] in ("timeout", "early") for row in rows
                                            if row["protocol"] == name), 0.25, name)

    def test_the_lamble_preset_responds_within_the_error_bars_of_his_drivers(self):
        car = {"vehicle": "car", "vehicle_width_m": 1.65, "plow_speed_kmh": 50, "accel_mps2": -0.7}
        file = self.study("detect", car, factors={"gap_m": [20, 40]}, repetitions=4)
        self.plowlab("simulate", file, "--subjects", 24, "--seed", 1, "--observer", "preset=lamble")
        rows = self.rows()
        for gap_m, mrad_s, error_bar in (("20", 3.58, 0.37), ("40", 2.15, 0.26)):
            mean = statistics.mean(1000 * float(row["looming_at_response_rad_s"]) for row in rows
                                   if (row["gap_m"], row["outcome"]) == (gap_m, "correct"))
            self.assertAlmostEqual(mean, mrad_s, delta=error_bar / 2)


class Pictures(TaskTest):
    def test_the_cross_is_at_its_angle(self):
        size = ("--size", "480x120", "--fov", 60)
        self.plowlab("render", self.study("detect"), *size, "--out", "plain")
        for angle in (-20, 0, 7.5):
            self.plowlab("render", "study.json", *size, "--set", f"fixation_deg={angle}",
                         "--out", "cross")
            left, top, right, bottom = ImageChops.difference(self.picture("plain"),
                                                             self.picture("cross")).getbbox()
            x = 240 + 240 * math.tan(math.radians(angle)) / math.tan(math.radians(30))
            self.assertAlmostEqual((left + right) / 2, x, delta=0.5)
            self.assertEqual((top + bottom) / 2, 60)

    def test_the_vanished_vehicle_leaves_the_picture_of_an_empty_road(self):
        file = self.study("contact", {**CONTACT, "lights": "steady", "start_m": 100})
        options = ("--size", "160x90", "--time", "-0.1:3.1:3.2")
        self.plowlab("render", file, *options, "--out", "plow")
        self.plowlab("render", file, *options, "--set", "vehicle=none", "--out", "none")
        differ = [bool(ImageChops.difference(self.picture("plow", frame),
                                             self.picture("none", frame)).getbbox())
                  for frame in (0, 1)]
        self.assertEqual(differ, [True, False])

    def test_a_replay_has_both_scenes_for_their_frames_and_then_the_question(self):
        file = self.study({**COMPARE, "interval_s": 0.1},
                          {"gap_m": 20, "visible_s": 0.15, "foreperiod_s": 0.05})
        self.plowlab("run", file, "--scripted", "--window", "96x54", "--subject", "a")
        self.plowlab("replay", "--subject", "a", "--trial", 1, "--out", "frames")
        gaps = [row["gap_m"] for row in read_csv(self.folder / "frames/frames.csv")]
        order = ["20", "50"] if self.rows()[0]["test_interval"] == "1" else ["50", "20"]
        self.assertEqual(gaps[:28], [""] * 3 + order[:1] * 9 + [""] * 6 + order[1:] * 9 + [""])
        spreads = [high - low for low, high in (self.picture("frames", frame).getextrema()
                                                for frame in range(28))]
        self.assertEqual([spread > 5 for spread in spreads], [bool(gap) for gap in gaps[:27]] +
                         [True])


if __name__ == "__main__":
    unittest.main()
