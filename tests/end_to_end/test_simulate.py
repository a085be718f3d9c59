"""Simulated subjects, and the adaptive tracks and bundled studies that they try out."""

import csv
import re
import statistics
import unittest

from harness import PROJECT, read_csv
from report_page import ReportTest

STUDIES = ("clear-vs-fog", "steady-vs-flashing", "equiluminant-paint", "lamp-spacing",
           "night-blizzard", "night-lamps", "adaptive-threshold")


def mean_right_s(rows, **wanted):
    return statistics.mean(float(row["rt_ms"]) / 1000 for row in rows
                           if row["outcome"] == "correct" and wanted.items() <= row.items())


class SimulateTest(ReportTest):
    def rows_of(self, db):
        self.plowlab("export", "--db", db, "--include", "simulated", "--keep-ids", "--out",
                     db + ".out")
        return read_csv(self.folder / (db + ".out") / "trials.csv")

    def test_the_defaults_give_the_original_studys_times_and_subjects_differ(self):
        self.plowlab("simulate", "clear-vs-fog", "--subjects", 30, "--seed", 1)
        rows = self.exported_trials()
        self.assertEqual(len(rows), 30 * 320)
        self.assertAlmostEqual(mean_right_s(rows, weather="clear"), 2.0, delta=0.15)
        self.assertAlmostEqual(mean_right_s(rows, weather="fog"), 2.5, delta=0.15)
        means = [mean_right_s(rows[first:first + 320]) for first in range(0, len(rows), 320)]
        self.assertGreater(statistics.stdev(means), 0.15)  # trials' noise alone gives 0.04

    def test_a_seed_repeats_a_run_and_the_first_subject_has_the_printed_plan(self):
        for db in ("a.db", "b.db"):
            self.simulate(2, "noise=0", db=db, repetitions=3)
        rows = self.rows_of("a.db")
        self.assertEqual(rows, self.rows_of("b.db"))
        self.assertEqual({row["source"] for row in rows}, {"simulated"})
        plan = csv.DictReader(self.plowlab("plan", "study.json", "--seed", 1).stdout.splitlines())
        gaps = [row["gap_m"] for row in rows]
        self.assertEqual(gaps[:12], [row["gap_m"] for row in plan])
        self.assertNotEqual(gaps[:12], gaps[12:])

    def test_each_run_adds_new_subjects_even_after_a_withdrawal(self):
        self.simulate(2, db="a.db")
        self.plowlab("withdraw", "--subject", "sim-0001", "--db", "a.db")
        self.simulate(2, db="a.db")
        self.assertEqual({(row["subject"], row["session"]) for row in self.rows_of("a.db")},
                         {("sim-0002", "1"), ("sim-0003", "1"), ("sim-0004", "1")})

    def test_the_observers_parameters_take_effect_and_are_recorded(self):
        for db, delay_s in (("a.db", 0.25), ("b.db", 0.75)):
            self.simulate(1, "noise=0", "spread=0", f"delay_s={delay_s}", db=db,
                          factors={"speed_delta_mph": [-10, 10]})
        self.assertAlmostEqual(
            mean_right_s(self.rows_of("b.db")) - mean_right_s(self.rows_of("a.db")), 0.5, 5)
        self.assertIn("delay_s=0.75", read_csv(self.folder / "b.db.out/sessions.csv")[0]["note"])

    def test_an_observer_that_always_jumps_the_gun_still_finishes(self):
        self.simulate(1, "noise=10", "delay_s=0", db="a.db")
        self.assertEqual({row["outcome"] for row in self.rows_of("a.db")}, {"early"})
        self.assertIn("nothing to analyse", self.report("--db", "a.db").cautions)

    def test_bad_input_is_explained_before_a_database_is_made(self):
        for words, message in ((("--subjects", 0), "--subjects"),
                               (("--subjects", 1, "--observer", "gian=1"), "half_contrast"),
                               (("--subjects", 1, "--observer", "lapse=2"), "from 0 to 0.5")):
            self.assertIn(message, self.plowlab("simulate", "demo", *words, expect=2).stderr)
        self.assertFalse((self.folder / "results").exists())


class ResumedTracksTest(ReportTest):
    def levels_after_running(self, out):
        self.plowlab("run", "study.json", "--subject", "a", "--seed", 1, "--scripted", "--window",
                     "160x90")
        self.plowlab("export", "--include", "simulated", "--out", out)
        return [(row["track"], row["speed_delta_mph"], row["outcome"])
                for row in read_csv(self.folder / out / "trials.csv")]

    def check_resumes(self, **method):
        self.write_protocol(
            trial={"road": "straight", "timeout_s": 1.5, "foreperiod_s": 0.1}, pause_s=0.1,
            factors={"speed_delta_mph": [-1, 1]},
            adaptive={"parameter": "speed_delta_mph", "range": [2, 30], "trials": 6,
                      "by_direction": True, "timeout": "guess", **method})
        unbroken = self.levels_after_running("unbroken")
        self.assertGreater(len({level for _, level, _ in unbroken[6:]}), 2)
        self.edit_database("DELETE FROM trials WHERE trial > 6;"
                           "UPDATE sessions SET finished_at = NULL;")
        self.assertEqual(self.levels_after_running("resumed"), unbroken)

    def test_quest_plus_goes_on_as_if_it_had_never_stopped(self):
        self.check_resumes(method="quest+")

    def test_so_does_a_staircase(self):
        self.check_resumes(method="staircase", down=2)


class BundledStudiesTest(ReportTest):
    def test_each_passes_check_without_a_warning_and_fits_in_an_hour(self):
        for name in (*STUDIES, "demo"):
            with self.subTest(name):
                result = self.plowlab("check", name)
                self.assertEqual(result.stderr, "")
                longest = re.search(r"(\d+) min if every trial times out", result.stdout)
                self.assertLessEqual(int(longest[1]), 60)

    def test_each_goes_from_simulation_to_a_headline_against_its_named_reference(self):
        for name in STUDIES:
            self.plowlab("simulate", name, "--subjects", 2, "--seed", 1)
        chapters = self.report().all("article")
        self.assertEqual(len(chapters), len(STUDIES))
        for chapter in chapters:
            self.assertIn(", against ", chapter.findings[0])
            self.assertIn("The protocol's reference is", chapter.text)

    def test_a_seed_gives_each_bundled_study_the_trials_that_it_gave_in_release_1(self):
        lamps = {"lights", "lamp_gain", "exposure", "reflective_tape", "visibility_m", "plume"}
        mended = {"equiluminant-paint": {"veil"}, "night-lamps": lamps, "night-blizzard": lamps,
                  "steady-vs-flashing": lamps}

        def plan(study):
            text = self.plowlab("plan", study, "--seed", 5).stdout
            return list(csv.DictReader(text.splitlines()))
        for name in (*STUDIES, "blizzard", "demo", "robot-timing"):
            then = plan(PROJECT / f"tests/fixtures/release-1.0/protocols/{name}.json")
            changed = {column for before, now in zip(then, plan(name), strict=True)
                       for column in before if before[column] != now[column]}
            self.assertLessEqual(changed, mended.get(name, set()), name)

    def test_every_bundled_study_and_the_starter_pause_for_an_empty_seat(self):
        folder = PROJECT / "protocols"
        for path in [*folder.glob("*.json"), folder / "templates/starter.json"]:
            self.assertRegex(path.read_text(), r'(?m)^ *"pause_after_timeouts"', path.name)


if __name__ == "__main__":
    unittest.main()
