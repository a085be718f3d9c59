"""The report on awkward data: little of it, odd designs, faults, merges and hostile names."""

import re
import shutil
import unittest

from report_page import SVG, WEATHER, ReportTest

# Makes people at real displays of the simulated subjects.
AS_PEOPLE = """
UPDATE subjects SET source = 'subject', typed_id = 'Ada Lovelace ' || id;
UPDATE sessions SET note = NULL;
UPDATE sittings SET width_px = 1920, height_px = 1080, fov_deg = 40, refresh_hz = 120,
                    synced = 1, calibrated = 1;
"""


def stop_session(session, after_trial):
    return (f"DELETE FROM trials WHERE session = {session} AND trial > {after_trial};"
            f"UPDATE sessions SET finished_at = NULL WHERE id = {session};")


class SmallStudiesTest(ReportTest):
    def test_the_demo_gives_a_number_without_pretending_to_know_more(self):
        self.plowlab("simulate", "demo", "--subjects", 1, "--seed", 1)
        page = self.report()
        [finding] = page.findings
        self.assertRegex(finding, r"^fog [+−]\d.*for clear\. These data give no interval")
        self.assertEqual(len(page.all("div", "unsure")), 1)
        self.assertIn("With one subject", page.cautions)
        self.assertNotIn("Effect size", page.text)
        self.assertEqual(page.all("h2")[-1].text, "Draft methods")

    def test_a_timeout_counts_with_all_that_closed_and_is_never_dropped(self):
        self.simulate(2, "noise=0", repetitions=2, factors={
            "speed_delta_mph": [-10], "weather": WEATHER})
        self.edit_database("""
            UPDATE trials SET outcome = 'correct', rt_ms = 1000 * session;
            UPDATE trials SET outcome = 'timeout', response = 'none', rt_ms = NULL WHERE id IN
              (SELECT min(id) FROM trials WHERE levels LIKE '%1]' GROUP BY session);""")
        page = self.report()
        # Clear takes 1 and 2 s. Fog takes (1 + 6) / 2 and (2 + 6) / 2 s. 10 mph is 4.4704 m/s.
        [finding] = page.findings
        self.assertIn("fog +10.06 m +33.0 ft, +2.25 s 16.76 m, against 6.71 m for clear", finding)
        self.assertIn("Many trials had no answer by 6 s", finding)
        self.assertEqual(len(page.all("div", "unsure")), 1)  # two subjects leave room for zero
        self.assertIn("Approach: trials with no answer by 6 s reach 50.0% (fog)", page.cautions)

    def test_nothing_but_timeouts_gives_lower_bounds_and_no_intervals(self):
        self.simulate(3, "gain=0", "noise=0", repetitions=2)
        page = self.report()
        cells = page.section("Reaction time").table()["Withdrawal", "fog"]
        self.assertEqual([cell.text for cell in cells], ["3", "6.00", "0.00"])
        self.assertIn("by 6 s reach 100%", page.cautions)
        self.assertEqual(page.table("Pooled")["Approach", "fog"][5].text, "not reached")
        self.assertNotIn("Looming at the response", page.text)

    def test_one_condition_has_its_own_distance_for_a_headline(self):
        self.simulate(3, repetitions=4, factors={})
        page = self.report()
        self.assertRegex(page.findings[0], r"^all trials \d\.\d\d m .* 95% interval: ")
        self.assertEqual(list(page.section("Metres closed").table()), [("Approach", "all trials")])

    def test_studies_without_approaches_or_without_changes_have_no_metres(self):
        self.simulate(2, repetitions=3, factors={"speed_delta_mph": [5], "weather": WEATHER})
        self.simulate(2, repetitions=3, file="catch.json", factors={"speed_delta_mph": [0]})
        page = self.report()
        self.assertEqual(page.findings, [])
        self.assertNotIn("etres closed", page.text)
        self.assertEqual(list(page.table("False alarms")), [("Catch trials", "all trials")])

    def test_a_session_that_ended_in_practice_says_so(self):
        self.simulate(1, practice=3)
        self.edit_database("DELETE FROM trials WHERE phase = 'main';"
                           "UPDATE sessions SET finished_at = NULL;")
        page = self.report()
        self.assertIn("nothing to analyse", page.cautions)
        self.assertIn("4 planned trials: the session stopped first", page.text)


class DesignsTest(ReportTest):
    def test_each_condition_meets_the_reference_at_its_own_other_levels(self):
        self.simulate(2, repetitions=2, reference={"weather": "fog"}, factors={
            "weather": WEATHER, "gap_m": [40, 60], "speed_delta_mph": [-5, 5]})
        table = self.report().section("Extra metres closed").table()
        for gap in ("gap 40 m", "gap 60 m"):
            clear, fog = (table["Approach", f"{air} · {gap}"] for air in WEATHER)
            self.assertEqual(fog[2].text, "reference")
            self.assertAlmostEqual(clear[2].numbers[0], clear[1].numbers[0] - fog[1].numbers[0],
                                   delta=0.016)

    def test_another_reference_can_be_chosen_after_the_study(self):
        self.simulate(2, reference={"weather": "fog"}, factors={
            "weather": WEATHER, "gap_m": [40, 60], "speed_delta_mph": [-5]})
        section = self.report("--reference", "Gap_m=60.0").section("Extra metres closed")
        self.assertIn("The reference is gap 60 m, at the same weather. It was chosen", section.text)
        self.assertEqual([row for (_, row), cells in section.table().items()
                          if cells[2].own_text == "reference"],
                         ["clear · gap 60 m", "fog · gap 60 m"])
        for mistake in ("weather=mist", "weather", "wether=fog"):
            result = self.plowlab("report", "--include", "simulated", "--out", "r.html",
                                  "--reference", mistake, expect=2)
            self.assertIn("weather=clear | fog", result.stderr)

    def test_speeds_in_kmh_stay_in_kmh_and_are_pooled_like_any_other(self):
        self.simulate(2, trial={"plow_speed_kmh": 80}, factors={
            "weather": WEATHER, "speed_delta_kmh": [-16, -8, 0, 8, 16]})
        page = self.report()
        self.assertIn("slows by 8 or 16 km/h", page.all("p", "question")[0].text)
        self.assertTrue(page.findings[0].startswith("fog "))
        self.assertEqual([row for _, row in page.section("One factor at a time").table()],
                         ["speed change 8 km/h", "speed change 16 km/h"] * 2)
        self.assertIn("a snowplow at 80 km/h", page.text)

    def test_the_methods_give_the_rules_of_order_and_of_practice(self):
        self.simulate(1, factors={"speed_delta_mph": [-5, 5]}, repetitions=2, blocks=1,
                      max_same_answer=2, practice=2, practice_accuracy=0.75)
        self.assertIn("planned as 4 trials in random order, with at most 2 in a row that had the "
                      "same right answer, after 2 practice trials with feedback. Practice was run "
                      "up to 3 times, until 75% of it was right.", self.report().text)

    def test_a_bundle_that_only_gives_the_direction_is_no_condition(self):
        self.simulate(2, repetitions=2, factors={"weather": WEATHER, "motion": {
            "nearer": {"speed_delta_mph": -5}, "further": {"speed_delta_mph": 5}}})
        self.assertEqual(list(self.report().section("Reaction time").table()),
                         [(side, air) for side in ("Approach", "Withdrawal") for air in WEATHER])

    def test_more_conditions_than_a_figure_holds_are_pooled_openly(self):
        self.simulate(2, factors={"speed_delta_mph": [-5], "weather": WEATHER,
                                  "gap_m": list(range(30, 80))})
        page = self.report()
        self.assertIn("Trials are pooled over gap.", page.text)
        self.assertIn("Its 50 levels are more than a figure can hold", page.text)

    def test_tracks_that_fail_are_flagged_and_short_ones_give_no_threshold(self):
        self.simulate(3, "gain=0", "noise=0", factors={"speed_delta_mph": [-1, 1]},
                      adaptive={"parameter": "speed_delta_mph", "range": [1, 10], "trials": 10})
        self.edit_database(stop_session(3, after_trial=4))
        page = self.report()
        self.assertIn("2 of 3 tracks ended at a limit", page.cautions)
        self.assertIn("1 of 3 tracks stopped before half way", page.cautions)
        cells = page.table("Thresholds")["Both directions", "all trials"]
        self.assertEqual([cell.text for cell in cells], ["2", "10.0"])

    def test_the_methods_say_what_was_run(self):
        self.simulate(2, "noise=0", repetitions=4, blocks=2, practice=3, blocked="weather",
                      keys={"approach": "f", "withdraw": "j"},
                      trial={"snow_mm_h": 2, "foreperiod_s": {"exponential": [1, 2, 5]}},
                      factors={"speed_delta_mph": [-5, 0, 5], "weather": WEATHER})
        self.edit_database(AS_PEOPLE)
        methods = self.report().section("Draft methods").text
        for fact in ("48 completed trials from 2 subjects", "(drawn exponentially)",
                     "a calibrated display of 1920 × 1080 pixels at 120 Hz, 40° wide",
                     "changed by 5 mph in one step, except on catch trials (33.3%)",
                     "“f” for approach and “j” for withdrawal", "snowfall (as water) was 2 mm/h",
                     "standard (2 amber flashing at 1 Hz and 2 red steady",
                     "after 3 practice trials",
                     "(clear: visibility 10,000 m; fog: visibility 100 m) in counterbalanced"):
            self.assertIn(fact, methods)

    def test_the_methods_give_the_approval_the_consent_and_capped_ages(self):
        self.simulate(3, ethics={
            "approval": "IRB-42", "consent_text": "You may stop.", "consent_version": "1",
            "questions": [{"id": "age", "text": "Your age?", "range": [18, 99]}]})
        self.edit_database(AS_PEOPLE + """
            UPDATE sessions SET consented_at = began_at;
            INSERT INTO answers (session, question, number)
              VALUES (1, 'age', 29), (2, 'age', 59), (3, 'age', 95);""")
        methods = self.report().section("Draft methods").text
        for fact in ("a mean of 59.0 years (SD 30.0; ages above 89 count as 89)",
                     "approval is IRB-42", "Consent was recorded on screen for every session"):
            self.assertIn(fact, methods)

    def test_lamps_are_described_by_what_tells_them_apart(self):
        flash = {"pattern_ms": [50, 100, 50, 300], "low": 0.5}
        lamps = [{"at": [x, 2], "color": "green", "candela": 100, "flash": flash}
                 for x in (-1, 0.5)]
        self.simulate(1, factors={"lamps": {"a": {"lights": {"lamps": lamps}},
                                            "b": {"lights": "off"}}})
        self.assertEqual([row[0].own_text for row in self.report().table("Levels of").values()],
                         ["lights custom (2 green flashing at 2 Hz in bursts of 2 down to 50%, "
                          "spanning 1.5 m, with a mean of 120 cd in all)", "lights off"])


class QualityTest(ReportTest):
    def test_faults_are_counted_and_pinned_on_their_subjects(self):
        self.simulate(4, "noise=0", "lapse=0", repetitions=3, practice=2)
        self.edit_database(AS_PEOPLE + stop_session(1, after_trial=7) + """
            UPDATE sittings SET synced = 0 WHERE session = 2;
            UPDATE sittings SET calibrated = 0 WHERE session IN (2, 3);
            UPDATE trials SET frames = 100, dropped_frames = 25 * (session = 3);
            UPDATE trials SET outcome = 'wrong' WHERE session = 4;
            UPDATE trials SET outcome = 'early' WHERE session = 2 AND trial = 5;""")
        kept = len(self.exported_trials())
        page = self.report()
        for caution in ("1 of 4 sessions stopped early", "1 of 4 sessions ran without vertical",
                        "2 of 4 sessions ran on an uncalibrated", "1 subject gave more wrong",
                        f"dropped {300 / (kept + 4):.1f}% of its frames"):
            self.assertIn(caution, page.cautions)
        self.assertEqual(page.table("Every attempt")[None, "all trials"][4].numbers[0], 12)
        exclusions = page.section("Data quality").all("ul")[0].text
        for exclusion in ("8 practice trials", "1 early response", "1 planned trial: every allowed",
                          f"{47 - kept} planned trials: the session stopped first"):
            self.assertIn(exclusion, exclusions)
        notes = [note.text.strip() for note in page.section("By subject").all("small")]
        self.assertCountEqual(
            notes, ["unfinished", "unsynced, uncalibrated", "uncalibrated", "mostly wrong"])
        self.assertNotIn("SIMULATED", self.html)

    def test_lamps_that_the_screen_clipped_unequally_stand_beside_the_result(self):
        lamps = {"speed_delta_mph": [-5], "lights": ["steady", "synchronous"]}
        self.simulate(3, factors=lamps, trial={"time_of_day": "dusk", "gap_m": 50})
        page, rows = self.report(), self.exported_trials()
        light = {row["lights"]: float(row["lamp_screen_light_deg2"]) for row in rows}
        # The two match in candela.
        said = re.search(r"synchronous gave (\d+)% of the light that steady", page.top_cautions)
        self.assertAlmostEqual(int(said[1]), 100 * light["synchronous"] / light["steady"], delta=1)
        self.assertIn("lamps did not match", page.findings[0])
        self.edit_database("""UPDATE trials SET lamps_clipped = 1,
                              results = json_remove(results, '$.lamp_screen_share');""")
        self.assertIn("lamps may not match", self.report().findings[0])
        self.simulate(3, factors=lamps, trial={"time_of_day": "dusk", "lamp_gain": "fit"},
                      db="fit.db")
        self.assertNotIn("lamps", self.report("--db", "fit.db").top_cautions)

    def test_pilot_data_come_only_when_asked_for_and_are_marked(self):
        self.simulate(3)
        self.edit_database(AS_PEOPLE + "UPDATE subjects SET source = 'pilot' WHERE id = 1;")
        [chapter] = self.report().all("article")
        self.assertIn("1 pilot subject", chapter.section("Data quality").text)
        self.assertNotIn("PILOT", self.html)
        _, pilot = self.report("--include", "pilot").all("article")
        self.assertIn("PILOT DATA", pilot.all("p", "banner")[0].text)

    def test_a_withdrawn_subject_is_gone_and_counted(self):
        self.simulate(3, repetitions=2)
        self.edit_database(AS_PEOPLE)
        before = {code for _, code in self.report().table("Each subject's means")}
        self.plowlab("withdraw", "--subject", "Ada Lovelace 2")
        page = self.report()
        [gone] = before - {row["subject"] for row in self.exported_trials()}
        self.assertNotIn(gone, self.html)
        self.assertIn("1 withdrawn subject", page.section("Data quality").text)
        self.assertEqual(page.table("Reaction time")["Approach", "fog"][0].text, "2")

    def test_databases_merge_but_protocols_versions_and_sources_never_pool(self):
        self.simulate(2)
        self.edit_database(AS_PEOPLE)
        self.simulate(3)
        shutil.copy(self.folder / "results/plowlab.db", self.folder / "copy.db")
        self.simulate(4, db="other.db", repetitions=2)
        page = self.report("--db", "results/plowlab.db", "--db", "copy.db", "--db", "other.db")
        chapters = page.all("article")
        self.assertCountEqual([chapter.all("div", "facts")[0].numbers[:2] for chapter in chapters],
                              [[2, 8], [3, 12], [4, 32]])
        self.assertEqual([len(chapter.all("p", "banner")) for chapter in chapters], [0, 1, 1])
        for figure in chapters[1].saved_figures:
            self.assertIn("SIMULATED", [text.text for text in figure.iter(SVG + "text")])
        places = [node.attributes["id"] for node in page.walk() if "id" in node.attributes]
        self.assertCountEqual(places, [link.attributes["href"][1:] for link in page.all("a")
                                       if "download" not in link.attributes])


class PageTest(ReportTest):
    def test_names_stay_text_and_the_page_needs_nothing_else(self):
        title, level = "</title><script>alert('%s')</script>", '"></svg><img src=x> &amp; 雪 %n'
        self.simulate(2, title=title, repetitions=2, factors={
            "speed_delta_mph": [-5, 5], "<i>": {level: {}, "W" * 64: {"visibility_m": 90}}})
        page = self.report()
        self.assertEqual(page.all("h1")[0].text, title)
        self.assertIn(("Approach", level), page.table("Reaction time"))
        self.assertFalse({node.tag for node in page.walk()} & {"script", "img", "i", "link"})
        for node in page.walk():
            self.assertNotIn("src", node.attributes)
            self.assertRegex(node.attributes.get("href", "#"), "^(#|data:image/svg)")
        labels = list(page.saved_figures[0].itertext())
        self.assertIn("W" * 64, labels)  # as the tooltip of a shortened label
        self.assertTrue(any("W…W" in label for label in labels))

    def test_no_id_or_folder_reaches_the_page(self):
        lamps = self.folder / "Private folder/lamps.json"
        lamps.parent.mkdir()
        lamps.write_text('{"lamps": [{"at": [0, 2], "color": "red", "candela": 50}]}')
        self.simulate(2, trial={"lights": str(lamps)}, factors={"speed_delta_mph": [-5, 5]})
        self.simulate(2, file="b.json", factors={"lights": [str(lamps), "off"]})
        self.simulate(2, file="c.json", factors={"kind": {"a": {"lights": str(lamps)}, "b": {}}})
        self.edit_database(AS_PEOPLE)
        self.report()
        self.assertIn("lamps.json", self.html)
        for secret in ("Lovelace", "Private", self.folder.name):
            self.assertNotIn(secret, self.html)

    def test_mistakes_are_explained_and_replace_nothing(self):
        self.assertIn("no such database",
                      self.plowlab("report", "--out", "r.html", expect=2).stderr)
        self.simulate(1)
        (self.folder / "r.html").write_text("the last report")
        self.assertIn("--include simulated",
                      self.plowlab("report", "--out", "r.html", expect=2).stderr)
        self.assertEqual((self.folder / "r.html").read_text(), "the last report")
        self.assertIn("end its name with .html",
                      self.plowlab("report", "--out", "results/plowlab.db", expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
