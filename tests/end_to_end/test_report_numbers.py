"""The report's numbers, worked out again with SciPy from the exported CSV."""

import unittest

import numpy as np
from scipy import optimize, stats

from report_numbers import (by_subject, effect_size, holm, interval, log_looming, metres_closed,
                            percent, restricted_mean, waiting_curve, where)
from report_page import WEATHER, ReportTest

SIDES = {"approach": "Approach", "withdraw": "Withdrawal", "none": "Catch trials"}
AIRS = {**WEATHER, "mist": {"visibility_m": 200}}


class NumbersTest(ReportTest):
    def check_within(self, table, rows, direction, measure, shown=np.array, limit=np.inf):
        values = np.array([by_subject(where(rows, direction=direction, weather=air), measure)
                           for air in AIRS])
        count = values.shape[1]
        errors = stats.sem(values, axis=1)
        differences = {"clear": values[0] - values[2], "fog": values[1] - values[2]}
        tests = [stats.ttest_rel(values[i], values[2]) for i in range(2)]
        for i, air in enumerate(AIRS):
            cells = table[SIDES[direction], air]
            self.assert_shows(cells[0], [count])
            self.assert_shows(cells[1], np.clip(
                shown(interval(values[i].mean(), errors[i], count - 1)), 0, limit))
            if air == "mist":
                self.assertEqual(cells[2].text, "reference")
                continue
            d = differences[air]
            self.assert_shows(cells[2], shown(interval(d.mean(), stats.sem(d), count - 1)))
            self.assert_shows(cells[3], effect_size(tests[i].statistic, count - 1, count ** -0.5))
            p = holm([test.pvalue for test in tests])[i]
            self.assert_shows(cells[4], [max(p, 0.001), count - 1, tests[i].statistic])
            bound = np.abs(interval(d.mean(), stats.sem(d), count - 1)).max()
            self.assert_shows(cells[5], [] if p < 0.05 else shown([bound]))

    def simulate_three_airs(self):
        self.simulate(6, "lapse=0.1", "noise=0.25", repetitions=12, practice=2,
                      trial={"ramp_s": 2, "timeout_s": 4}, reference={"weather": "mist"},
                      factors={"speed_delta_mph": [-6, 0, 6], "weather": AIRS})
        return self.report(), self.exported_trials()

    def test_every_within_subject_table_matches_scipy(self):
        page, rows = self.simulate_three_airs()
        for outcome in ("timeout", "wrong"):
            self.assertGreater(len(where(rows, direction="approach", outcome=outcome)), 3)
        self.check_within(page.section("Extra metres closed").table(), rows, "approach",
                          metres_closed)
        self.check_within(page.table("False alarms"), rows, "none", percent("false_alarm"),
                          limit=100)
        for side in ("approach", "withdraw"):
            self.check_within(page.section("Reaction time").table(), rows, side, restricted_mean)
            self.check_within(page.table("Right answers"), rows, side, percent("correct"),
                              limit=100)
            self.check_within(page.table("Looming rate"), rows, side, log_looming,
                              lambda logs: 10 ** np.array(logs))

    def test_distributions_subjects_and_quality_match_the_export(self):
        page, rows = self.simulate_three_airs()
        fog = where(rows, direction="approach", weather="fog")
        cells = page.table("Pooled trials")["Approach", "fog"]
        right_s = [float(row["rt_ms"]) / 1000 for row in where(fog, outcome="correct")]
        events, waiting = waiting_curve(fog)
        expected = [len(fog), len(where(fog, outcome="wrong")), len(where(fog, outcome="timeout")),
                    np.mean(right_s)]
        for left in (0.75, 0.5):  # a curve that rests on the share gives the middle of its step
            expected.append(np.mean([events[waiting < left + hair][0] for hair in (1e-9, -1e-9)]))
        for cell, number in zip(cells, expected):
            self.assert_shows(cell, [number])

        quality = page.table("Every attempt")[None, "fog"]
        self.assertEqual(quality[1].numbers[0], len(where(rows, weather="fog", outcome="timeout")))
        self.assertEqual(quality[0].numbers[0] - quality[2].numbers[0], 6 * 36)

        code = rows[0]["subject"]
        own = [where(rows, subject=code, direction="withdraw", weather=air) for air in AIRS]
        listed = page.table("Each subject's means")[None, code]
        self.assert_shows(listed[2], [np.mean([restricted_mean(each) for each in own])])
        self.assert_shows(listed[4], [np.mean([percent("correct")(each) for each in own])])
        self.assert_shows(page.table("Each subject's reaction")["Withdrawal", code][1],
                          [restricted_mean(own[1])])

    def test_groups_of_different_sizes_get_welchs_test(self):
        self.simulate(7, repetitions=8, between="weather")
        table, rows = self.report().section("Reaction time").table(), self.exported_trials()
        clear, fog = (by_subject(where(rows, direction="approach", weather=air), restricted_mean)
                      for air in WEATHER)
        self.assertEqual(sorted([len(clear), len(fog)]), [3, 4])
        test = stats.ttest_ind(fog, clear, equal_var=False)
        variances = np.array([stats.sem(fog), stats.sem(clear)]) ** 2
        df = variances.sum() ** 2 / np.sum(variances ** 2 / [len(fog) - 1, len(clear) - 1])
        pooled_sd = np.sqrt((len(fog) * fog.var() + len(clear) * clear.var()) / 5)
        cells, difference = table["Approach", "fog"], fog.mean() - clear.mean()
        self.assert_shows(cells[1], interval(fog.mean(), stats.sem(fog), len(fog) - 1))
        self.assert_shows(cells[2], interval(difference, np.sqrt(variances.sum()), df))
        scale = np.sqrt(1 / 3 + 1 / 4)
        self.assert_shows(cells[3],
                          effect_size(difference / pooled_sd / scale, 5, scale * (1 - 3 / 19)))
        self.assert_shows(cells[4], [max(test.pvalue, 0.001), df, test.statistic])
        self.assertIn("g = ", cells[3].text)

    def test_one_subject_is_described_over_their_trials(self):
        self.simulate(1, "lapse=0", repetitions=9)
        page, rows = self.report(), where(self.exported_trials(), direction="approach")
        clear, fog = ([float(row["gap_m"]) - float(row["gap_at_response_m"])
                       for row in where(rows, weather=air)] for air in WEATHER)
        cells = page.section("Extra metres closed").table()["Approach", "fog"]
        self.assert_shows(cells[1], interval(np.mean(fog), stats.sem(fog), 8))
        self.assertAlmostEqual(cells[4].numbers[2], stats.ttest_ind(fog, clear).statistic, 1)
        wilson = stats.binomtest(9, 9).proportion_ci(method="wilson")
        self.assert_shows(page.table("Right answers")["Approach", "fog"][1],
                          [100, 100 * wilson.low, 100])

    def check_fit(self, parameter, **factors):
        self.simulate(3, repetitions=30, trial={"lights": "off", "timeout_s": 3}, factors=factors)
        cells = self.report().table("Fits")["Approach", "all trials"]
        rows = where(self.exported_trials(), direction="approach")
        levels = np.array([abs(float(row[parameter])) for row in rows])
        right = np.array([row["outcome"] == "correct" for row in rows])
        guessed = max(len(where(rows, outcome="wrong")) - 0.02 * right.sum(), 0)
        floor = guessed / (2 * guessed + len(where(rows, outcome="timeout")))

        def surprise(logs):
            seen = stats.weibull_min.cdf(levels, np.exp(logs[1]), scale=np.exp(logs[0]))
            return -stats.bernoulli.logpmf(right, 1e-12 + floor + (0.98 - floor) * seen).sum()

        scale, shape = np.exp(optimize.minimize(surprise, [np.log(levels.mean()), 0.5],
                                                method="Nelder-Mead", tol=1e-8).x)
        threshold = stats.weibull_min.ppf((0.8 - floor) / (0.98 - floor), shape, scale=scale)
        for cell, number in zip(cells, [threshold, shape, 100 * floor]):
            self.assert_shows(cell, [number], slack=1e-4)

    def test_a_psychometric_fit_matches_scipy(self):
        self.check_fit("speed_delta_mph", speed_delta_mph=[-7, -5, -3, -2, 5])

    def test_a_level_of_zero_still_gets_a_weibull_fit(self):
        self.check_fit("contrast", speed_delta_mph=[-6], contrast=[0, 0.1, 0.2, 0.4, 0.8])

    def check_thresholds(self, threshold_of, unit=1, **adaptive):
        self.simulate(3, trial={"timeout_s": 3}, adaptive={"range": [1, 20], **adaptive})
        page, rows = self.report(), self.exported_trials()
        listed, logs = page.section("Adaptive thresholds").table("Each subject"), []
        scores = {"correct": 1, "timeout": 0.5 * (adaptive.get("timeout") == "guess")}
        self.assertGreater(len(where(rows, weather="fog", outcome="timeout")), 3)
        for code in {row["subject"] for row in rows}:
            steps = where(rows, subject=code, weather="fog")
            threshold = threshold_of([unit * abs(float(row["speed_delta_mph"])) for row in steps],
                                     [scores.get(row["outcome"], 0) for row in steps])
            self.assertAlmostEqual(unit * float(steps[0]["track_threshold"]), threshold, 4)
            self.assert_shows(listed["Both directions", code][1], [threshold])
            logs.append(np.log(threshold))
        mean = page.table("Thresholds")["Both directions", "fog"][1].numbers[0]
        self.assertAlmostEqual(mean / np.exp(np.mean(logs)), 1, delta=0.005)
        return page

    def test_quest_plus_thresholds_are_the_posteriors_modes_in_the_protocols_unit(self):
        def mode(levels, right):
            grid = np.geomspace(1, 20, 41)
            chance = 0.5 + 0.48 * stats.weibull_min.cdf(levels, 2, scale=grid[:, None])
            return grid[(np.log(chance) @ right + np.log(1 - chance) @ (1 - np.array(right)))
                        .argmax()]

        page = self.check_thresholds(mode, 1.609344, parameter="speed_delta_kmh", trials=30)
        self.assertIn("between 1 and 20 km/h", page.section("Adaptive thresholds").text)
        (self.folder / "results/plowlab.db").unlink()
        page = self.check_thresholds(mode, parameter="speed_delta_mph", trials=30, timeout="guess")
        self.assertIn("rightly in time on about 61% of trials", page.text)

    def test_staircase_thresholds_are_the_means_of_paired_reversals(self):
        def mean_reversal(levels, right):
            moves, run = [], 0
            for level, is_right in zip(levels, right):
                run = run + 1 if is_right else 0
                if run != 1:
                    moves.append((level, is_right))
                    run = 0
            turns = [now[0] for before, now in zip(moves, moves[1:]) if now[1] != before[1]]
            return stats.gmean(turns[:len(turns) // 2 * 2])

        self.check_thresholds(mean_reversal, parameter="speed_delta_mph", method="staircase",
                              down=2, steps=2, trials=40)


if __name__ == "__main__":
    unittest.main()
