"""The R script of `export --with-analysis`, run by R and held to the report's tables."""

import os
import subprocess
import unittest

import numpy as np

import task_studies
from harness import PATIENCE_S, read_csv
from report_numbers import where
from report_page import WEATHER, ReportTest

# Loading lme4 takes most of the time, so one R runs every script.
RUN_ALL = """
for (name in list.files(pattern = "^analysis.*R$")) {
  own <- new.env()
  source(name, local = own)
  model <- own$models[[1]]
  write.csv(data.frame(own$results$differences, model = class(model)[1],
                       effect = if (is.character(model)) NA else coef(summary(model))[2, 1]),
            paste0(own$study, ".csv"), row.names = FALSE, na = "")
}
"""
ODD = {'say "hi"\\': {}, "=1+1": {"visibility_m": 100}, "NA": {"visibility_m": 200},
       "снег \u202e": {"visibility_m": 150}}
STUDIES = {
    "odd-names": dict(repetitions=4, trial={"ramp_s": 1, "timeout_s": 3},
                      reference={"my air": "NA"},
                      factors={"speed_delta_kmh": [-16, -8, 8], "my air": ODD},
                      exclude={"min_accuracy": 0.5}),
    "groups": dict(repetitions=4, between="weather", reference={"weather": "clear"},
                   factors={"speed_delta_mph": [-8], "weather": WEATHER,
                            "wait": {"short": {"timeout_s": 2}, "long": {}}}),
    "tracks": dict(adaptive={"parameter": "speed_delta_kmh", "range": [1, 30], "trials": 12},
                   factors={"speed_delta_kmh": [-1, 1], "weather": WEATHER},
                   trial={"timeout_s": 3}),
    "detect": task_studies.DETECT, "contact": task_studies.CONTACT,
    "estimate": task_studies.ESTIMATE, "compare": task_studies.COMPARE,
    "adjust": task_studies.ADJUST, "drive": task_studies.DRIVE,
}
HEADLINES = {"odd-names": ["closed_m"], "groups": ["closed_m"], "tracks": ["log10_threshold"],
             "detect": ["rt_s"], "contact": ["contact_error_s"], "estimate": ["log10_ratio"],
             "compare": ["log10_pse"], "adjust": ["setting"], "alone": ["closed_m"],
             "drive": ["collisions", "impact_or_zero_mps"]}

LONG = os.environ.get("PLOWLAB_LONG_TESTS")
if not LONG:
    STUDIES = {name: STUDIES[name] for name in ("odd-names", "contact", "compare")}


class ScriptTest(ReportTest):
    def run_r(self, *words, **options):
        result = subprocess.run(["Rscript", *words], capture_output=True, encoding="utf-8",
                                timeout=PATIENCE_S, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_every_tasks_script_gives_the_reports_headline_and_a_model(self):
        for name, keys in STUDIES.items():
            self.simulate(6, "lapse=0.08", "weber=0.15", file=f"{name}.json", **keys)
        self.simulate(1, file="alone.json", repetitions=6)
        self.edit_database("UPDATE trials SET outcome = 'wrong' WHERE session = 1;")
        self.plowlab("exclude", "--subject", "sim-0002", "--reason", "slept")
        self.report("--tables", "tables")
        self.plowlab("export", "--include", "simulated", "--out", "out", "--with-analysis")
        self.run_r("-", input=RUN_ALL, cwd=self.folder / "out")

        def numbers(rows):
            return sorted([float(row[key] or "nan") for key in ("difference", "low", "high",
                                                                "p_holm")] for row in rows)

        folders = [path.parent for path in (self.folder / "tables").rglob("differences.csv")]
        self.assertEqual(len(folders), len(STUDIES) + 1)
        for folder in folders:
            about = (folder / "about-these-tables.txt").read_text()
            name = about.split("report on ")[1].split(",")[0]
            with self.subTest(name):
                found = read_csv(self.folder / f"out/{name}.csv")
                expected = [row for row in read_csv(folder / "differences.csv")
                            if row["measure"] in HEADLINES[name]]
                self.assertTrue(expected)
                np.testing.assert_allclose(numbers(found), numbers(expected), rtol=2e-3, atol=1e-6)
                self.assertEqual(found[0]["model"],
                                 {"alone": "character", "drive": "glmerMod"}.get(name, "lmerMod"))
        # With equal cells, the model's effect is the difference of the means.
        [contact] = read_csv(self.folder / "out/contact.csv")
        self.assertAlmostEqual(float(contact["effect"]), float(contact["difference"]))

    @unittest.skipUnless(LONG, "set PLOWLAB_LONG_TESTS=1")
    def test_the_script_runs_from_any_folder_and_belongs_to_the_export(self):
        self.simulate(4, repetitions=4)
        self.report("--tables", "tables")
        self.plowlab("export", "--include", "simulated", "--out", "my data", "--with-analysis")
        said = self.run_r("my data/analysis.R", cwd=self.folder)
        [closed] = where(self.table("differences"), measure="closed_m")
        for text in ("SIMULATED", f"{float(closed['difference']):.4g}", "Linear mixed model",
                     "value ~ weather + (1 | subject) + (1 | subject:cell)"):
            self.assertIn(text, said)
        self.assertIn('"analysis.R"', (self.folder / "my data/manifest.json").read_text())
        self.plowlab("export", "--include", "simulated", "--out", "my data", "--force")
        self.assertFalse((self.folder / "my data/analysis.R").exists())

    def test_what_no_script_could_read_is_refused_before_anything_is_written(self):
        self.simulate(2, factors={"gap_m": [40, {"uniform": [50, 60]}], "speed_delta_mph": [-5]})
        for words, reason in ((["--format", "bids"], "plain CSV"), (["--excel"], "plain CSV"),
                              ([], "no fixed number")):
            self.assertIn(reason, self.plowlab("export", "--include", "simulated", "--out", "out",
                                               "--with-analysis", *words, expect=2).stderr)
            self.assertFalse((self.folder / "out").exists())


if __name__ == "__main__":
    unittest.main()
