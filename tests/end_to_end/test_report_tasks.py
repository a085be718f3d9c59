"""Each task's headline and measures, worked out again from the export with NumPy and SciPy."""

import re
import unittest

import numpy as np
from scipy import optimize, signal, stats

import task_studies
from harness import read_csv
from report_numbers import by_subject, log_looming, restricted_mean, where
from report_page import ReportTest


def column(rows, name):
    return np.array([float(row[name]) for row in rows if row[name]])


class TaskTest(ReportTest):
    def run_study(self, subjects, keys, *observer):
        self.simulate(subjects, *observer, **keys)
        self.page, self.rows = self.report("--tables", "tables"), self.exported_trials()
        self.methods = self.page.section("Draft methods").text

    def assert_cells(self, measures, atol=1e-5, **levels):
        for measure, value_of in measures.items():
            expected = by_subject(where(self.rows, **levels), value_of)
            np.testing.assert_allclose(self.cells(measure, **levels), expected, atol=atol,
                                       err_msg=measure)

    def assert_headline(self, value_of, factor, level, reference, shown=lambda value: value):
        own, other = (by_subject(where(self.rows, **{factor: each}), value_of)
                      for each in (level, reference))
        [card] = self.page.all("div", "findings")[0].all("div")
        self.assert_shows(card.all("b")[0], [shown(np.mean(own - other))])
        ends = stats.ttest_rel(own, other).confidence_interval()
        verdict = card.all("small")[0]
        verdict.children = [verdict.text.split(":")[1].split(";")[0]]
        self.assert_shows(verdict, [shown(end) for end in ends])


class MagnitudeTest(TaskTest):
    def assert_power_law(self, answer, truth, error_key):
        def fit(rows):
            return stats.linregress(np.log(truth(rows)), np.log(answer(rows)))

        def spread(rows):
            rest = np.log(answer(rows)) - fit(rows).slope * np.log(truth(rows))
            return 100 * np.std(rest, ddof=2)

        self.assert_cells({
            error_key: lambda rows: np.mean(answer(rows) - truth(rows)),
            "log10_ratio": lambda rows: np.mean(np.log10(answer(rows) / truth(rows))),
            "exponent": lambda rows: fit(rows).slope,
            "log10_coefficient": lambda rows: fit(rows).intercept / np.log(10),
            "spread_percent": spread}, atol=1e-3, weather="fog")

    def test_contact_gives_bias_spread_and_the_power_law(self):
        self.run_study(4, task_studies.CONTACT)
        self.assert_power_law(lambda rows: column(rows, "rt_ms") / 1000,
                              lambda rows: column(rows, "contact_s"), "contact_error_s")
        self.assert_headline(lambda rows: column(rows, "contact_error_s").mean(),
                             "weather", "fog", "clear")
        self.assertIn("at the moment of that contact", self.methods)

    def test_estimate_gives_bias_spread_and_the_power_law(self):
        self.run_study(4, task_studies.ESTIMATE)
        self.assert_power_law(lambda rows: column(rows, "estimate"),
                              lambda rows: column(rows, "gap_m"), "error")
        self.assert_headline(
            lambda rows: np.log10(column(rows, "estimate") / column(rows, "gap_m")).mean(),
            "weather", "fog", "clear", shown=lambda value: 10 ** value)
        self.assertIn("asked “How far?”", self.methods)

    def test_a_rating_has_no_truth_and_unanswered_trials_are_owned_up_to(self):
        self.simulate(3, **{**task_studies.ESTIMATE, "factors": {"gap_m": [20, 40]}, "task": {
            "kind": "estimate", "range": [0, 10], "question": "How <safe>?"}})
        self.edit_database("""UPDATE trials SET outcome = 'timeout', rt_ms = NULL,
                              results = json_remove(results, '$.estimate') WHERE trial = 1;""")
        page, self.rows = self.report("--tables", "tables"), self.exported_trials()
        self.assert_cells({"answer": lambda rows: column(rows, "estimate").mean()}, gap_m="40")
        self.assertEqual(self.cells("error"), [])
        self.assertIn("No answer came in time on 16.7%", page.top_cautions)


class OtherTasksTest(TaskTest):
    def test_detect_gives_times_hits_false_alarms_and_looming(self):
        self.run_study(4, {**task_studies.DETECT, "factors": {"gap_m": [25, 40]},
                           "trial": {"accel_mps2": -0.7, "timeout_s": 3}, "repetitions": 12},
                       "noise=0.3")
        every = self.rows
        self.rows = where(every, direction="approach")
        self.assert_cells({"rt_s": restricted_mean, "log10_looming_mrad_s": log_looming,
                           "hits": lambda rows: len(where(rows, outcome="correct")) / len(rows)},
                          gap_m="40")
        self.assert_headline(restricted_mean, "gap_m", "25", "40")
        self.rows = where(every, direction="none")
        self.assertTrue(where(self.rows, outcome="false_alarm"))
        self.assert_cells({"false_alarms": lambda rows: np.mean(
            [row["outcome"] == "false_alarm" for row in rows])}, gap_m="40")
        self.assertIn("on seeing any change", self.methods)

    def test_adjust_gives_the_settings_and_their_spread(self):
        self.run_study(4, task_studies.ADJUST)

        def start_effect(rows):
            settings, high = column(rows, "setting"), column(rows, "start_setting") > 0
            return settings[high].mean() - settings[~high].mean()

        self.assert_cells({"setting": lambda rows: column(rows, "setting").mean(),
                           "spread": lambda rows: column(rows, "setting").std(ddof=1),
                           "start_effect": start_effect}, paint="blue")
        self.assert_headline(lambda rows: column(rows, "setting").mean(), "paint", "blue", "orange")
        self.assertIn("at 15 Hz", self.methods)

    def test_compare_gives_each_point_of_equality_and_jnd_with_intervals(self):
        self.run_study(3, task_studies.COMPARE, "weber=0.15")
        fits = self.table("fits")
        self.assertEqual(len(fits), 6)
        for fit in fits:
            rows = where(self.rows, subject=fit["subject"], veil=fit["condition"].split()[1])
            levels = np.log(column(rows, "own_speed_kmh"))
            chose = np.array([row["chose_test"] == "true" for row in rows])

            def surprise(middle, width):
                chance = 0.02 + 0.96 * stats.norm._cdf((levels - middle) / width)
                return -np.log(np.where(chose, chance, 1 - chance)).sum()

            best = optimize.minimize(lambda at: surprise(*at), [4.1, 0.2], method="Nelder-Mead",
                                     tol=1e-8)
            middle, width = best.x

            def ends(profiled, bounds, spans):
                return [optimize.brentq(lambda fixed: optimize.minimize_scalar(
                    lambda free: profiled(fixed, free), bounds=bounds, method="bounded").fun
                    - best.fun - stats.chi2.ppf(0.95, 1) / 2, *span) for span in spans]

            middles = ends(surprise, (0.03, 1), ((3.7, middle), (middle, 4.6)))
            widths = ends(lambda a, b: surprise(b, a), (3.8, 4.5), ((0.03, width), (width, 1)))
            np.testing.assert_allclose(
                [float(fit[key]) for key in ("pse", "low", "high", "jnd_percent", "jnd_low",
                                             "jnd_high")],
                [*np.exp([middle, *middles]),
                 *100 * np.expm1(stats.norm.ppf(0.75) * np.array([width, *widths]))], rtol=2e-3)
        ratios = np.diff(np.log([float(fit["pse"]) for fit in fits]).reshape(3, 2))
        self.assert_shows(self.page.all("div", "findings")[0].all("b")[0], [np.exp(ratios.mean())])
        self.assertIn("a standard with own speed 60 km/h and veil 0", self.methods)

    def test_tracks_that_aim_at_equality_give_the_headline(self):
        self.run_study(3, {**task_studies.COMPARE, "repetitions": None,
                           "factors": {"veil": [0, 0.6]},
                           "adaptive": {"parameter": "own_speed_kmh", "range": [30, 120],
                                        "trials": 24}})
        self.assert_headline(lambda rows: np.log10(column(rows, "track_threshold")).mean(),
                             "veil", "0.6", "0", shown=lambda value: 10 ** value)
        self.assertIn("looks like the standard's 60 km/h", self.page.all("p", "question")[0].text)


class DriveTest(TaskTest):
    def test_collisions_and_impact_speed_lead_and_a_crash_before_the_onset_is_no_result(self):
        self.simulate(5, **task_studies.DRIVE)
        self.edit_database("""UPDATE trials SET outcome = 'collision',
            results = json_set(results, '$.ended_s', -1) WHERE id =
            (SELECT min(id) FROM trials WHERE direction = 'approach' AND levels = '[0]');""")
        self.page = self.report("--tables", "tables")
        self.rows = [row for row in where(self.exported_trials(), direction="approach")
                     if float(row["ended_s"]) >= 0]
        self.assertIn("1 of 50 drives ended before the onset", self.page.top_cautions)

        def collisions(rows):
            return len(where(rows, outcome="collision")) / len(rows)

        self.assert_cells({
            "collisions": collisions,
            "impact_or_zero_mps": lambda rows: column(rows, "impact_speed_mps").sum() / len(rows),
            "brake_rt_s": lambda rows: column(rows, "brake_rt_ms").mean() / 1000,
            **{name: lambda rows, name=name: column(rows, name).mean()
               for name in ("min_ttc_s", "mean_headway_s")}}, atol=1e-4, gap_m="28")
        self.assert_headline(collisions, "gap_m", "24", "28", shown=lambda share: 100 * share)
        near = where(self.rows, gap_m="24")
        test = stats.binomtest(len(where(near, outcome="collision")), len(near))
        self.assert_shows(self.page.table("How the pooled drives")[None, "gap 24 m"][2],
                          100 * np.array([test.statistic, *test.proportion_ci(method="wilson")]))
        self.assertEqual(len(self.page.section("Gap and speed").all("circle")),
                         2 * self.crashes_among_the_first_two_of_each_subject())

    def crashes_among_the_first_two_of_each_subject(self):
        return sum(by_subject(where(self.rows, gap_m=gap), lambda rows: len(
            where(rows[:2], outcome="collision"))).sum() for gap in ("24", "28"))

    def test_following_has_scipys_spectra_and_plots_the_telemetry(self):
        self.run_study(2, dict(
            task={"kind": "drive", "steering": True, "probe": {"every_s": 4}}, repetitions=1,
            factors={"visibility_m": [10000]},
            trial={"speed_delta_mph": 0, "gap_m": 40, "foreperiod_s": 2, "timeout_s": 45,
                   "speed_waves": [{"hz": 0.1, "mph": 3}]}))
        self.assertIn("No collisions, in 2 drives", self.page.all("p", "opening")[0].text)
        telemetry = read_csv(self.folder / "export/telemetry.csv")

        def spectra(rows):
            own = [row for row in where(telemetry, subject=rows[0]["subject"])
                   if float(row["time_s"]) >= 0]
            plow, speed = column(own, "plow_speed_mps"), column(own, "speed_mps")
            at = dict(fs=60, nperseg=1200)  # two cycles, so the wave is in bin 2
            transfer = signal.csd(plow, speed, **at)[1][2] / signal.welch(plow, **at)[1][2]
            return (signal.coherence(plow, speed, **at)[1][2], abs(transfer),
                    -np.angle(transfer) / (2 * np.pi * 0.1))

        for measure, expected in zip(("coherence", "gain", "delay_s"),
                                     by_subject(self.rows, spectra).T):
            np.testing.assert_allclose(self.cells(measure), expected, atol=2e-3, err_msg=measure)
        self.assert_cells({"lane_sd_m": lambda rows: column(rows, "lane_sd_m").mean(),
                           "probe_rt_s": lambda rows: column(rows, "probe_rt_ms").mean() / 1000},
                          atol=1e-4)
        first = where(telemetry, subject=self.rows[0]["subject"])
        curves = [path.attributes["d"] for path in self.page.section("Gap and speed").all("path")
                  if "curve" in path.attributes["class"]]
        for curve, name in zip(curves, ("gap_m", "speed_mps"), strict=True):
            x, y = np.array(re.findall(r"[ML]([\d.]+) ([\d.]+)", curve), float).T
            true = np.interp(np.interp(x, x[[0, -1]], [-2, 45]), column(first, "time_s"),
                             column(first, name))
            self.assertLess(np.corrcoef(y, true)[0, 1], -0.999)  # y runs down the page


if __name__ == "__main__":
    unittest.main()
