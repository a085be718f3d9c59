"""What `power` promises, held to SciPy and to the rate at which reports show a finding."""

import csv
import io
import os
import re
import unittest

import numpy as np
from scipy import stats

import task_studies
from report_numbers import by_subject, restricted_mean, where
from report_page import WEATHER, ReportTest

DB = "results/plowlab.db"


def t_power(shift, df, alpha=0.05):
    critical = stats.t.isf(alpha / 2, df)
    return stats.nct.sf(critical, df, shift) + stats.nct.sf(critical, df, -shift)


class PowerTest(ReportTest):
    def power(self, *words, study="study.json"):
        result = self.plowlab("power", study, *words)
        self.said = result.stderr
        self.assertTrue(result.stdout.startswith("subjects,power\n"))
        return {int(row["subjects"]): float(row["power"])
                for row in csv.DictReader(io.StringIO(result.stdout))}

    def times(self, rows, **levels):
        return by_subject(where(rows, direction="approach", **levels), restricted_mean)

    def test_paired_power_is_scipys_and_grows_with_the_protocols_trials(self):
        airs = {**WEATHER, "mist": {"visibility_m": 200}}
        keys = dict(factors={"speed_delta_mph": [-8], "weather": airs}, trial={"road": "straight"})
        self.simulate(8, "lapse=0", "spread=0.5", repetitions=6, **keys)
        self.edit_database("UPDATE subjects SET source = 'subject';")
        rows = self.exported_trials()
        clear = self.times(rows, weather="clear")
        variance = np.mean([np.var(self.times(rows, weather=air) - clear, ddof=1)
                            for air in ("fog", "mist")])

        def expected(subjects, variance):
            return t_power(0.2 * np.sqrt(subjects / variance), subjects - 1, 0.05 / 2)

        found = self.power("--effect-ms", 200, "--db", DB, "--subjects", "6,12,30")
        np.testing.assert_allclose(list(found.values()),
                                   [expected(n, variance) for n in (6, 12, 30)], atol=1e-4)
        self.assertIn("from real data: 8 subjects", self.said)
        needed = int(re.search(r"you need (\d+) subjects", self.said)[1])
        self.assertTrue(expected(needed - 1, variance) < 0.8 <= expected(needed, variance))

        of_trials = np.mean([by_subject(where(rows, weather=air), lambda own: np.var(
            [float(row["rt_ms"]) / 1000 for row in own], ddof=1)) for air in airs])
        self.assertEqual({row["outcome"] for row in rows}, {"correct"})
        self.write_protocol(repetitions=24, **keys)
        self.assertAlmostEqual(self.power("--effect-ms", 200, "--db", DB, "--subjects", 12)[12],
                               expected(12, variance - 2 * of_trials * (1 / 6 - 1 / 24)), 3)

    def test_between_subjects_the_number_is_over_all_groups(self):
        self.simulate(10, "lapse=0", repetitions=6, between="weather",
                      factors={"speed_delta_mph": [-8], "weather": WEATHER})
        rows = self.exported_trials()
        variance = np.mean([np.var(self.times(rows, weather=air), ddof=1) for air in WEATHER])
        self.assertAlmostEqual(self.power("--effect-ms", 300, "--db", DB, "--subjects", 40)[40],
                               t_power(0.3 / np.sqrt(2 * variance / 20), 38), 3)
        self.assertIn("from simulated data", self.said)

    def test_a_pilot_or_the_observer_is_named_and_nothing_is_left_behind(self):
        self.env["TMPDIR"] = str(self.folder)
        self.simulate(1, repetitions=8, factors={"speed_delta_mph": [-8], "weather": WEATHER})
        self.edit_database("UPDATE subjects SET source = 'pilot';")
        before = set(self.folder.iterdir())
        self.power("--effect-ms", 100, "--db", DB)
        self.assertRegex(self.said, "(?s)from pilot data.*true power is lower")
        self.assertEqual(len(self.power("--effect-ms", 100)), 12)
        self.assertIn("from the simulated observer", self.said)
        self.assertEqual(set(self.folder.iterdir()), before)

    def test_a_result_that_is_no_time_takes_its_own_unit_and_mistakes_are_explained(self):
        self.simulate(6, **task_studies.ESTIMATE)
        rows = self.exported_trials()
        ratios = np.subtract(*[by_subject(where(rows, weather=air), lambda own: np.mean(
            [np.log10(float(row["estimate"]) / float(row["gap_m"])) for row in own]))
            for air in WEATHER])
        # The subjects' spread counts as no less than their trials' noise would make it.
        self.assertLessEqual(self.power("--effect", 1.05, "--db", DB, "--subjects", 12)[12] - 1e-4,
                             t_power(np.log10(1.05) * np.sqrt(12) / ratios.std(ddof=1), 11))
        self.assertIn("a ratio of 1.05", self.said)
        self.write_protocol("one.json", factors={"speed_delta_mph": [-5]})
        self.write_protocol("two.json", factors={"speed_delta_mph": [-5], "weather": WEATHER})
        for words, reason in (
                ("study.json --effect-ms 50", "Give --effect, as a ratio"),
                ("study.json --effect 1", "other than 1"), ("study.json", "give the effect"),
                ("study.json --effect 2 --subjects 8,x", "whole numbers"),
                ("one.json --effect-ms 50", "no two conditions"),
                ("two.json --effect-ms 50", 'no trials of the task "judge"')):
            refusal = self.plowlab("power", *words.split(), "--db", DB, expect=2)
            self.assertIn(reason, refusal.stderr)


class RateOfFindingsTest(ReportTest):
    def share_with_a_finding(self, studies):
        """Each study is a chapter of one report."""
        self.plowlab("report", "--include", "simulated", "--out", "r.html", "--tables", "tables")
        tables = [path.read_text() for path in (self.folder / "tables").rglob("differences.csv")]
        self.assertEqual(len(tables), studies)
        return np.mean([",true" in table for table in tables])

    def test_identical_conditions_give_5_percent_and_an_effect_gives_the_promised_power(self):
        studies = 1000 if os.environ.get("PLOWLAB_LONG_TESTS") else 80
        self.simulate(6 * studies, "lapse=0", "noise=0.1", repetitions=3, factors={
            "speed_delta_mph": [-10], "kind": dict.fromkeys("abcdef", {})})
        promised = float(self.plowlab("power", "study.json", "--effect-ms", 200, "--subjects", 6,
                                      "--db", DB).stdout.split(",")[-1])
        self.edit_database("""
            INSERT INTO studies SELECT 2 + id / 6, fingerprint || id, name || id, overrides,
                json_set(design, '$.name', name || id)
              FROM (SELECT fingerprint, name, overrides, design FROM studies),
                   (SELECT id - 1 AS id FROM sessions) WHERE id % 6 = 0;
            UPDATE sessions SET study = 2 + (id - 1) / 6;""")
        # Unadjusted, five comparisons with one reference give about 19%.
        chance = self.share_with_a_finding(studies)
        self.assertLess(chance, 0.05 + 2.6 * np.sqrt(0.05 * 0.95 / studies))

        self.edit_database("UPDATE trials SET rt_ms = rt_ms + 200 WHERE levels = '[0,3]';")
        found = self.share_with_a_finding(studies)
        print(f"Findings: {chance:.1%} by chance, {found:.1%} with an effect of power {promised}")
        self.assertAlmostEqual(found, promised, delta=0.05 + 1.3 / studies ** 0.5)


if __name__ == "__main__":
    unittest.main()
