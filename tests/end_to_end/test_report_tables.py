"""The report's CSV tables, worked out again with R and SciPy, and what its headline may claim."""

import csv
import io
import subprocess
import unittest

import numpy as np
from scipy import optimize, stats

from harness import PATIENCE_S
from report_numbers import by_subject, holm, restricted_mean, where
from report_page import WEATHER, ReportTest

AIRS = {**WEATHER, "mist": {"visibility_m": 200}}

# Type III tests of a linear model with a column for each of a subject's cells.
ANOVA_IN_R = """
options(contrasts = c("contr.sum", "contr.poly"))
cells <- subset(read.csv("tables/cells.csv", stringsAsFactors = TRUE), measure == "rt_s")
cells <- droplevels(transform(cells, gap_m = factor(gap_m)))
wide <- tapply(cells$value, list(cells$subject, interaction(cells$weather, cells$direction)), c)
gap_m <- cells$gap_m[match(rownames(wide), cells$subject)][complete.cases(wide)]
wide <- wide[complete.cases(wide), ]
within <- expand.grid(weather = levels(cells$weather), direction = levels(cells$direction))
x <- model.matrix(~ gap_m)
terms <- list(c("", "~ 0", "~ 1"), c("weather", "~ 1", "~ weather"),
              c("direction", "~ 1", "~ direction"),
              c("weather:direction", "~ weather + direction", "~ weather * direction"))
cat("effect,df1,df2,F,p\\n")
for (term in terms) for (part in 0:1) {
  if (term[1] == "" && part == 0) next
  test <- anova(lm(wide ~ 0 + x), lm(wide ~ 0 + x[, attr(x, "assign") != part]), idata = within,
                X = as.formula(term[2]), M = as.formula(term[3]), test = "Spherical")[2, ]
  name <- paste(c(if (part) "gap_m", if (term[1] != "") term[1]), collapse = ":")
  cat(name, test$`num Df`, test$`den Df`, format(c(test$F, test$`G-G Pr`), digits = 12), sep = ",")
  cat("\\n")
}
"""


def noncentralities(below, highest):
    return [optimize.brentq(lambda shift: below(shift) - share, 1e-9, highest)
            if below(1e-9) > share else 0 for share in (0.975, 0.025)]


class AnovaTest(ReportTest):
    def test_a_mixed_anova_with_unequal_groups_and_a_missing_cell_matches_r(self):
        self.simulate(11, repetitions=3, between="gap_m", factors={
            "gap_m": [35, 45, 55], "weather": AIRS, "speed_delta_mph": [-8, 8]})
        self.edit_database("DELETE FROM trials WHERE session = 1 AND levels = '[0,1,0]';")
        page = self.report("--tables", "tables")
        said = subprocess.run(["Rscript", "-"], input=ANOVA_IN_R, cwd=self.folder, check=True,
                              capture_output=True, text=True, timeout=PATIENCE_S).stdout
        expected = {row["effect"]: row for row in csv.DictReader(io.StringIO(said))}
        found = where(self.table("anova"), measure="rt_s")
        self.assertCountEqual([row["effect"] for row in found], expected)
        self.assertEqual(len(found), 7)
        shown = page.table("ANOVA, with groups, of reaction time")
        for row in found:
            df1, df2, f, p = (float(expected[row["effect"]][k]) for k in ("df1", "df2", "F", "p"))
            np.testing.assert_allclose([float(row[k]) for k in ("df1", "df2", "F", "p")],
                                       [df1, df2, f, p], rtol=1e-6, err_msg=row["effect"])
            epsilon, eta2 = float(row["epsilon"]), f * df1 / (f * df1 + df2)
            self.assertAlmostEqual(stats.f.sf(f, epsilon * df1, epsilon * df2) / p, 1, 5)
            self.assertAlmostEqual(float(row["partial_eta2"]), eta2)
            ends = np.array(noncentralities(
                lambda shift: stats.ncf.cdf(f, epsilon * df1, epsilon * df2, shift),
                10 * f * df1 + 50))
            name = row["effect"].replace(":", " × ").replace("gap_m", "gap")
            self.assert_shows(shown[None, name][4], [eta2, *ends / (ends + epsilon * df2)])
        self.assertLess(min(float(row["epsilon"]) for row in found), 0.95)
        self.assertIn("Only 10 of the 11 subjects count", page.text)


class TablesTest(ReportTest):
    def test_cells_differences_d_prime_and_blocks_match_the_export(self):
        self.simulate(5, "lapse=0.1", "noise=0.25", repetitions=9, blocks=3, trial={"timeout_s": 4},
                      factors={"speed_delta_mph": [-6, 0, 6], "weather": AIRS})
        page, rows = self.report("--tables", "tables"), self.exported_trials()
        self.assertEqual(list(self.table("cells")[0]),
                         ["subject", "measure", "direction", "weather", "value"])
        self.assertIn("SIMULATED", (self.folder / "tables/about-these-tables.txt").read_text())

        def z(yes, count):
            return stats.norm.ppf((yes + 0.5) / (count + 1))

        def z_said(own, direction, scores):
            own = where(own, direction=direction)
            return z(sum(scores.get(row["outcome"], 0) for row in own), len(own))

        def directions(own):
            return (z_said(own, "approach", {"correct": 1, "timeout": 0.5}),
                    z_said(own, "withdraw", {"wrong": 1, "timeout": 0.5}))

        def changes(own):
            return (z_said(own, "approach", {"correct": 1, "wrong": 1}),
                    z_said(own, "none", {"false_alarm": 1}))

        def approaches(own):
            return where(own, direction="approach")

        for measure, direction, value_of in (
                ("rt_s", "approach", lambda own: restricted_mean(approaches(own))),
                ("rt_without_wrong_s", "approach", lambda own: restricted_mean(
                    [row for row in approaches(own) if row["outcome"] != "wrong"])),
                ("accuracy", "approach",
                 lambda own: len(where(approaches(own), outcome="correct")) / 9),
                ("d_prime", "both", lambda own: np.subtract(*directions(own))),
                ("criterion", "both", lambda own: -np.mean(directions(own))),
                ("detection_d_prime", "approach", lambda own: np.subtract(*changes(own))),
                ("detection_criterion", "approach", lambda own: -np.mean(changes(own)))):
            values = {air: by_subject(where(rows, weather=air), value_of) for air in AIRS}
            for air in AIRS:
                np.testing.assert_allclose(self.cells(measure, direction=direction, weather=air),
                                           values[air], atol=1e-6, err_msg=measure)
            tests = [stats.ttest_rel(values[air], values["clear"]) for air in ("fog", "mist")]
            found = where(self.table("differences"), measure=measure, direction=direction)
            self.assertEqual([(row["condition"], row["reference"]) for row in found],
                             [("fog", "clear"), ("mist", "clear")])
            np.testing.assert_allclose(
                [[float(row[key]) for key in ("low", "high", "p_holm")] for row in found],
                [[*test.confidence_interval(), p]
                 for test, p in zip(tests, holm([test.pvalue for test in tests]))], atol=1e-5)

        slopes = np.polyfit([1, 2, 3], [
            by_subject(where(rows, direction="withdraw", block=block), restricted_mean)
            for block in "123"], 1)[0]
        trend = page.table("Change in reaction")[None, "Withdrawal"]
        test = stats.ttest_1samp(slopes, 0)
        self.assert_shows(trend[1], [slopes.mean(), *test.confidence_interval()])
        self.assert_shows(trend[2], [test.pvalue])

    def test_each_subjects_fit_and_its_interval_match_scipy(self):
        self.simulate(2, "noise=0.25", repetitions=30, trial={"timeout_s": 3},
                      factors={"speed_delta_mph": [-9, -6, -4, -3, -2, -1]})
        page, fits = self.report("--tables", "tables"), self.table("fits")
        self.assertEqual(len(fits), 2)
        for fit in fits:
            rows = where(self.exported_trials(), subject=fit["subject"])
            levels = np.array([-float(row["speed_delta_mph"]) for row in rows])
            right = np.array([row["outcome"] == "correct" for row in rows])
            guessed = max(len(where(rows, outcome="wrong")) - 0.02 * right.sum(), 0)
            floor = guessed / (2 * guessed + len(where(rows, outcome="timeout")))

            def surprise(threshold, shape):
                unseen = (0.18 / (0.98 - floor)) ** ((levels / threshold) ** shape)
                chance = np.maximum(0.98 - (0.98 - floor) * unseen, 1e-12)
                return -np.log(np.where(right, chance, 1 - chance)).sum()

            best = optimize.minimize(lambda at: surprise(*np.exp(at)), [1.3, 0.7],
                                     method="Nelder-Mead", tol=1e-8)
            threshold, shape = np.exp(best.x)

            def excess(level):
                return optimize.minimize_scalar(lambda s: surprise(level, s), bounds=(0.3, 12),
                                                method="bounded").fun - best.fun - 3.84146 / 2

            ends = [optimize.brentq(excess, *span) for span in ((1, threshold), (threshold, 20))]
            np.testing.assert_allclose(
                [float(fit[key]) for key in ("threshold", "slope", "low", "high")],
                [threshold, shape, *ends], rtol=1e-3)
            self.assert_shows(page.table("Each subject's fit")["Approach: all trials",
                                                               fit["subject"]][0],
                              [threshold, *ends], slack=1e-3)

    def test_chapters_get_folders_and_an_earlier_reports_extra_ones_go(self):
        self.simulate(2, factors={"speed_delta_mph": [-5], "value": {"=1+1": {}, 'a,"b"': {}}})
        self.simulate(2, file="z.json", db="other.db")
        self.report("--db", "results/plowlab.db", "--db", "other.db", "--tables", "tables")
        self.assertEqual({row["factor_value"] for row in self.table("cells")}, {"'=1+1", 'a,"b"'})
        self.assertIn("weather", self.table("chapter-2/cells")[0])
        (self.folder / "tables/chapter-2/mine.txt").write_text("kept")
        self.report("--tables", "tables")
        self.assertEqual([path.name for path in (self.folder / "tables/chapter-2").iterdir()],
                         ["mine.txt"])
        self.assertIn("this is a file", self.plowlab(
            "report", "--out", "r.html", "--tables", "other.db", expect=2).stderr)


class HeadlineTest(ReportTest):
    def headlines(self):
        return [row["condition"] for row in where(self.table("differences"), headline="true")]

    def test_a_difference_that_only_an_unadjusted_interval_shows_is_no_finding(self):
        self.simulate(4, "noise=0", "lapse=0", factors={
            "speed_delta_mph": [-10], "kind": {name: {} for name in "abcdef"}})
        # b has p = 0.03, which five comparisons make 0.12. c is beyond doubt.
        self.edit_database("""UPDATE trials SET rt_ms = 1000 + CASE levels WHEN '[0,0]' THEN 0
            WHEN '[0,1]' THEN 100 * session WHEN '[0,2]' THEN 900 + session
            ELSE 100 * (session % 2) - 50 END;""")
        page = self.report("--tables", "tables")
        self.assertEqual(self.headlines(), ["c"])
        self.assertEqual([card.text[0] for card in page.all("div", "finding")], ["c"])
        self.assertIn("+0.20 to +2.04; p = 0.122. No difference is shown. One larger than 2.04 m "
                      "is ruled out", page.findings[0])

    def test_a_condition_that_only_causes_slips_is_not_called_slower(self):
        self.simulate(8, "noise=0", "lapse=0", repetitions=4, factors={
            "speed_delta_mph": [-10], "kind": {"plain": {}, "slippery": {}}})
        self.edit_database("""
            UPDATE trials SET rt_ms = 1000 + id * 37 % 50;
            UPDATE trials SET outcome = 'wrong', rt_ms = 1100 WHERE id IN
              (SELECT min(id) FROM trials WHERE levels = '[0,1]' GROUP BY session);""")
        page = self.report("--tables", "tables")
        [closed] = where(self.table("differences"), measure="closed_m")
        self.assertLess(float(closed["p_holm"]), 0.001)
        self.assertEqual(self.headlines(), [])
        self.assertRegex(page.findings[0], r"wrong answers: \W?0.0\d m. The two ways disagree")
        self.assertIn("may differ in errors rather than in speed", page.top_cautions)

    def test_guessing_and_lost_trials_stand_beside_the_result(self):
        self.simulate(4, "noise=0.6", repetitions=8)
        page, rows = self.report(), self.exported_trials(completed_only=False)
        early = len(where(rows, outcome="early"))
        self.assertIn(f"too early on {100 * early / len(rows):.1f}%", page.top_cautions)
        self.assertIn(f"{100 * (1 - (len(rows) - early) / 128):.1f}% of the trials were lost",
                      page.top_cautions)
        self.assertIn("Caution: guessing, lost trials.", page.findings[0])

    def test_a_short_timeout_cuts_other_answers_only_if_it_was_reached_and_says_so(self):
        self.simulate(2, "noise=0", "lapse=0", repetitions=2, factors={
            "speed_delta_mph": [-10], "wait": {"short": {"timeout_s": 3}, "long": {}}})
        self.edit_database("UPDATE trials SET rt_ms = iif(levels = '[0,0]', 1000, 5000);")
        page = self.report("--tables", "tables")
        self.assertEqual(self.cells("rt_s", wait="long"), [5, 5])
        self.assertEqual(page.cautions, "")
        self.edit_database("""UPDATE trials SET outcome = 'timeout', rt_ms = NULL
                              WHERE id = (SELECT min(id) FROM trials WHERE levels = '[0,0]');""")
        page = self.report("--tables", "tables")
        self.assertEqual(self.cells("rt_s", wait="long"), [3, 3])
        self.assertIn("4 answers that came later elsewhere are cut to 3 s", page.top_cautions)
        self.assertIn("unequal timeouts", page.findings[0])

    def test_a_subject_in_two_groups_is_named(self):
        self.simulate(6, repetitions=2, between="weather")
        self.edit_database("UPDATE sessions SET subject = 1, number = 2 WHERE id = 2;")
        self.assertIn("1 subject ran in two between-subject groups", self.report().top_cautions)

    def test_other_keys_other_wording_and_other_trials_are_each_named(self):
        self.simulate(2, repetitions=2, counterbalance_keys=True)
        self.simulate(2, repetitions=2, counterbalance_keys=True,
                      instructions="Press {approach} or {withdraw}.")
        self.assertRegex(self.report().top_cautions, "^This pools 2 versions[^.]*wording")
        self.edit_database("UPDATE sessions SET subject = 1, number = 2 WHERE id = 2;")
        self.simulate(2, repetitions=3)
        page = self.report()
        self.assertIn("1 of 4 sessions had other keys", page.cautions)
        self.assertEqual(page.cautions.count("This is not the whole study"), 2)

    def test_the_protocols_rules_remove_subjects_and_name_them(self):
        self.simulate(7, "noise=0", "lapse=0", repetitions=5, factors={"speed_delta_mph": [-10, 0]},
                      exclude={"min_accuracy": 0.8, "max_early_share": 0.1,
                               "max_false_alarms": 0.2, "max_dropped_share": 0.05})

        def spoil(session, direction, outcome, count):
            return f"""UPDATE trials SET outcome = '{outcome}' WHERE id IN (SELECT id FROM trials
                       WHERE session = {session} AND direction = '{direction}' LIMIT {count});"""

        self.edit_database(  # the fifth and sixth lie exactly on the limits
            spoil(1, "approach", "wrong", 2) + spoil(2, "none", "early", 2) +
            spoil(3, "none", "false_alarm", 2) + spoil(5, "approach", "wrong", 1) +
            spoil(6, "none", "false_alarm", 1) +
            "UPDATE trials SET frames = 90, dropped_frames = 10 * (session = 4);")
        page = self.report("--tables", "tables")
        removed = page.table("Subjects whom the rules removed")
        self.assertCountEqual([cells[1].text.strip() for cells in removed.values()], [
            "60.0% right answers (min_accuracy)", "20.0% early responses (max_early_share)",
            "40.0% false alarms (max_false_alarms)", "10.0% dropped frames (max_dropped_share)"])
        kept = {row["subject"] for row in self.table("cells")}
        self.assertEqual((len(kept), kept & {code for _, code in removed}), (3, set()))
        self.assertIn("rules removed 4 of 7 subjects", page.top_cautions)
        self.assertIn("which left out 4 subjects", page.section("Draft methods").text)
        self.assertIn("a share from 0 to 1", self.plowlab(
            "check", self.write_protocol(exclude={"min_accuracy": 80}), expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
