"""What `run` refuses and stores, tried with the scripted subject and no display."""

import json
import math
import os
import sqlite3
import statistics
import subprocess
import time
import unittest
from contextlib import closing
from pathlib import Path

from harness import PLOWLAB, PlowlabTest, read_csv

QUICK = {"road": "straight", "foreperiod_s": 0.2, "timeout_s": 3}
FAST_AND_LARGE = {"lamps": [{"at": [0, 2], "size_m": [2, 2], "color": "red", "candela": 5000,
                             "flash": {"hz": 10, "duty": 0.5}}]}


class ScriptedTest(PlowlabTest):
    def write_study(self, trial=None, **keys):
        keys = {"factors": {"speed_delta_mph": [-10, 10]}, "flakes": 500, **keys}
        self.write_protocol(trial={**QUICK, **(trial or {})}, **keys)

    def run_scripted(self, *options, subject="s1", expect=0):
        return self.plowlab("run", "study.json", "--subject", subject, "--scripted", "--window",
                            "160x90", *options, expect=expect)

    def exported(self, name):
        self.plowlab("export", "--out", name, "--keep-ids", "--include", "simulated")
        return read_csv(self.folder / name / f"{name}.csv")

    def test_its_data_are_marked_simulated_and_its_frames_add_up(self):
        self.write_study(repetitions=4)
        self.assertIn("8 of 8 main trials completed", self.run_scripted("--seed", 1).stdout)
        rows = self.exported("trials")
        self.assertEqual({row["source"] for row in rows}, {"simulated"})
        answered = [row for row in rows if row["outcome"] == "correct"]
        self.assertGreater(len(answered), 4)
        for row in answered:
            self.assertAlmostEqual(int(row["frames"]), 60 * (0.2 + float(row["rt_ms"]) / 1000),
                                   delta=2)

    def test_a_finished_session_is_never_overwritten(self):
        self.write_study()
        self.run_scripted()
        self.assertIn("--session", self.run_scripted(expect=2).stderr)
        self.run_scripted("--session", 2)
        self.assertEqual([row["session"] for row in self.exported("sessions")], ["1", "2"])

    def test_an_id_that_differs_only_in_case_or_spaces_is_queried(self):
        self.write_study()
        self.run_scripted(subject="Anna 007")
        for slip in ("anna 007", "Anna 007 ", "Anna007"):
            message = self.run_scripted(subject=slip, expect=2).stderr
            self.assertIn('--subject "Anna 007"', message)
        self.run_scripted("--new-subject", subject="anna 007")
        self.run_scripted(subject="Anna 7")
        self.assertCountEqual([row["subject"] for row in self.exported("sessions")],
                              ["Anna 007", "anna 007", "Anna 7"])

    def test_unsafe_flashing_is_refused_unless_the_risk_is_acknowledged(self):
        trial = {"lights": FAST_AND_LARGE, "gap_m": 20, "time_of_day": "night"}
        self.write_study(trial)
        self.assertIn("flash_risk_acknowledged", self.run_scripted(expect=2).stderr)
        self.assertFalse((self.folder / "results").exists())
        self.write_study(trial, flash_risk_acknowledged=True)
        self.assertIn("seizures", self.run_scripted().stderr)

    def test_text_that_the_font_cannot_show_is_refused_before_any_trial(self):
        self.write_study(instructions="Πατήστε {approach}. Нажмите {withdraw}. Żółć, őű, șț.")
        self.run_scripted()
        self.write_study(phrases={"thanks": "Thank you \U0010FF00"})
        self.assertIn("U+10FF00", self.run_scripted(subject="s2", expect=2).stderr)

    def test_the_rig_sets_the_field_of_view_and_is_stored(self):
        self.write_study()
        readings = [[code, *(peak * (code / 255) ** 2.2 for peak in (21, 72, 7))]
                    for code in range(0, 256, 15)]
        (self.folder / "rig.json").write_text(json.dumps(
            {"plowlab_rig": 1, "screen_width_cm": 60, "distance_cm": 50, "readings": readings}))
        self.run_scripted("--rig", "rig.json")
        self.run_scripted(subject="s2")
        measured, assumed = self.exported("sessions")
        self.assertAlmostEqual(float(measured["fov_deg"]), math.degrees(2 * math.atan(30 / 50)), 3)
        self.assertEqual((measured["calibrated"], assumed["calibrated"]), ("true", "false"))

    def start_long_session(self, *options):
        return self.start(PLOWLAB, "run", "study.json", "--subject", "s1", "--scripted",
                          "--window", "64x36", *options, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL)

    def saved_count(self):
        try:
            with closing(sqlite3.connect(f"file:{self.folder}/results/plowlab.db?mode=ro",
                                         uri=True)) as database:
                return database.execute("SELECT count(*) FROM trials").fetchone()[0]
        except sqlite3.OperationalError:
            return 0

    def test_resuming_keeps_the_flake_budget_and_refuses_a_changed_protocol(self):
        self.write_study(repetitions=1000)
        run = self.start_long_session("--flakes", 300)
        while not self.saved_count() and run.poll() is None:
            time.sleep(0.05)
        run.terminate()
        self.assertEqual(run.wait(), 3)
        self.assertIn("300 flakes", self.run_scripted("--flakes", 400, expect=2).stderr)
        self.write_study(repetitions=999)
        self.assertIn('"repetitions": 999', self.run_scripted(expect=2).stderr)

    @unittest.skipUnless(os.environ.get("PLOWLAB_LONG_TESTS"), "set PLOWLAB_LONG_TESTS=1")
    def test_memory_does_not_grow_over_3200_trials(self):
        self.write_study({"snow_mm_h": 1, "timeout_s": 0.5}, repetitions=1600, blocks=8, pause_s=0)
        # The sanitizer would otherwise hold on to all that is freed.
        self.env["ASAN_OPTIONS"] = "quarantine_size_mb=0:thread_local_quarantine_size_kb=0"
        run = self.start_long_session()
        samples = []
        while run.poll() is None:
            status = Path(f"/proc/{run.pid}/status").read_text().split()
            if "RssAnon:" in status:
                samples.append((self.saved_count(), int(status[status.index("RssAnon:") + 1])))
            time.sleep(0.5)
        self.assertEqual(run.returncode, 0)
        self.assertGreaterEqual(self.saved_count(), 3200)
        early_kb = statistics.median(kb for done, kb in samples if 400 < done < 1000)
        late_kb = statistics.median(kb for done, kb in samples if 2600 < done < 3200)
        print(f"\nmemory: {early_kb} kB early, {late_kb} kB late")
        self.assertLess(late_kb - early_kb, 256)  # about a hundred bytes a trial


if __name__ == "__main__":
    unittest.main()
