"""plan, and files as people save them, which must all give one plan."""

import collections
import csv
import io
import json
import shutil
import subprocess
import unittest

from harness import SAMPLES, PlowlabTest, read_csv

CLEAN = """{
  "plowlab": 1, "name": "fog", "title": "Größte Sichtweite – 120 m",
  "trial": {"contrast": 0.5, "lights": "lamps.json", "road": "road.csv"},
  "factors": {"speed_delta_mph": [-7.5, 7.5], "Wetter": {"Nebel ü": {"visibility_m": 120}}},
  "repetitions": 2
}
"""
LAMPS = '{"title": "Grün", "lamps": [\n{"at": [0.5, 2], "color": "green", "candela": 9}]}\n'
ROAD = "x_m,y_m,z_m\n" + "".join(f"{x}.5,{x * x / 1e4},3\n" for x in range(0, 900, 50))
MASK = (1 << 64) - 1


class SplitMix:
    """The published SplitMix64, with a stream for each purpose."""

    def __init__(self, seed, purpose):
        self.state = seed
        for byte in purpose.encode():
            self.state = self.bits() ^ byte

    def bits(self):
        z = self.state = (self.state + 0x9E3779B97F4A7C15) & MASK
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & MASK
        z = (z ^ z >> 27) * 0x94D049BB133111EB & MASK
        return z ^ z >> 31


class PlanTest(PlowlabTest):
    def rows(self, *words):
        return list(csv.DictReader(io.StringIO(self.plowlab("plan", *words).stdout)))

    def test_clear_vs_fog_has_every_cell_twice_in_every_block(self):
        rows = self.rows("clear-vs-fog", "--seed", 1)
        self.assertEqual([row["phase"] for row in rows], ["practice"] * 8 + ["main"] * 320)
        counts = collections.Counter(
            (row["block"], row["plow_speed_mph"], row["speed_delta_mph"], row["weather"])
            for row in rows[8:])
        self.assertEqual((len(counts), set(counts.values())), (160, {2}))
        for row in rows:
            self.assertEqual(row["visibility_m"], {"fog": "120", "clear": "10000"}[row["weather"]])
            slows = row["speed_delta_mph"].startswith("-")
            self.assertEqual(row["direction"], "approach" if slows else "withdraw")

    def test_a_seed_is_new_each_time_and_repeats_its_plan(self):
        first, second = self.plowlab("plan", "demo"), self.plowlab("plan", "demo")
        self.assertNotEqual(first.stdout, second.stdout)
        seed = first.stderr.split("--seed ")[1].split()[0]
        self.assertEqual(self.plowlab("plan", "demo", "--seed", seed).stdout, first.stdout)

    def test_a_seed_gives_the_trials_that_integer_arithmetic_predicts(self):
        seeds = SplitMix(2024, "main seeds")
        expected = [seeds.bits() >> 33 for _ in range(12)]
        order = SplitMix(2024, "main order")
        for left in range(12, 1, -1):
            chosen = order.bits() % left
            expected[left - 1], expected[chosen] = expected[chosen], expected[left - 1]
        rows = self.rows(self.write_protocol(repetitions=12), "--seed", 2024)
        self.assertEqual([int(row["trial_seed"]) for row in rows], expected)
        for row, seed in zip(rows, expected):
            share = SplitMix(seed, "gap_m").bits() / 2**64
            self.assertEqual(float(row["gap_m"]), round(45 + 10 * share, 3))

    def test_later_subjects_get_other_groups_and_adaptive_levels_are_left_empty(self):
        study = self.write_protocol(
            factors={"speed_delta_mph": [-5, 5], "paint": ["red", "blue"]}, between="paint",
            adaptive={"parameter": "contrast", "range": [0.1, 1], "trials": 2})
        for nth, paint in (1, "red"), (2, "blue"), (3, "red"):
            rows = self.rows(study, "--seed", 1, "--nth-subject", nth)
            self.assertEqual([(row["paint"], row["contrast"]) for row in rows], [(paint, "")] * 2)

    def test_names_stay_text_in_the_plan(self):
        study = self.write_protocol(factors={"=a": {'-1,"x"': {}}, "speed_delta_kmh": [-8]})
        row, = self.rows(study, "--seed", 1)
        self.assertEqual((row["'=a"], row["speed_delta_kmh"]), ("'-1,\"x\"", "-8"))

    def test_the_export_has_the_plans_columns_and_no_factor_can_take_one(self):
        study = self.write_protocol(factors={"air": {"clear": {}}})
        planned = self.rows(study, "--seed", 1)[0]
        self.plowlab("simulate", study, "--subjects", 1)
        self.plowlab("export", "--out", "data", "--include", "simulated")
        exported = read_csv(self.folder / "data/trials.csv")[0]
        self.assertLessEqual(set(planned) - {"track"}, set(exported))
        accepted = [column for column in set(exported) - set(planned) if self.plowlab(
            "plan", self.write_protocol(factors={column: {"a": {}}}), expect=None).returncode != 2]
        self.assertNotIn("rt_ms", accepted)
        # Release 1.0 took the names of later columns, so such a factor gets another heading.
        study = self.write_protocol(factors={column: {"a": {}} for column in accepted})
        self.plowlab("simulate", study, "--subjects", 1, "--db", "b.db")
        self.plowlab("export", "--out", "b", "--include", "simulated", "--db", "b.db")
        row, = read_csv(self.folder / "b/trials.csv")
        for column in accepted:
            self.assertEqual((row[f"factor_{column}"], row[column] == "a"), ("a", False))

    def results_of(self, folder, save=str.encode, protocol=CLEAN, road=ROAD):
        (self.folder / folder).mkdir()
        for name, text in ("study.json", protocol), ("lamps.json", LAMPS), ("road.csv", road):
            (self.folder / folder / name).write_bytes(save(text))
        study = f"{folder}/study.json"
        return self.plowlab("plan", study, "--seed", 1).stdout, self.plowlab("check", study).stdout

    def test_every_way_of_saving_gives_the_clean_files_results(self):
        clean = self.results_of("clean")
        self.assertIn("Größte Sichtweite – 120 m", clean[1])
        for encoding in "utf-8-sig", "utf-16", "utf-16-be", "cp1252":
            saved = self.results_of(f"été {encoding}",
                                    lambda text: text.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(saved, clean, encoding)
        typed = (CLEAN.replace('"contrast": 0.5', '" Contrast ": "0,5" /* half */')
                 .replace("[-7.5, 7.5]", '["−7,5", "+7.5",]').replace(": 2\n", ': "2", // each\n'))
        german = "Straße;;\n;;\n" + ROAD.replace(",", ";").replace(".", ",").upper()
        self.assertEqual(self.results_of("typed", protocol=typed, road=german), clean)

    def test_a_locale_with_decimal_commas_changes_nothing(self):
        clean = self.results_of("clean")
        command = ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE"]
        if not shutil.which("localedef") or subprocess.run(command, capture_output=True).returncode:
            self.skipTest("localedef cannot make a German locale")
        self.env.update(LOCPATH=str(self.folder), LC_ALL="de_DE")
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=self.env), b",\n")
        self.assertEqual(self.results_of("german"), clean)

    def test_the_samples_give_their_right_results(self):
        inputs = SAMPLES / "inputs"
        clean = self.plowlab("plan", inputs / "clean.json", "--seed", 1).stdout
        title = json.loads((inputs / "clean.json").read_bytes())["title"]
        for sample in [inputs / "clean.json", *inputs.glob("same-*.json")]:
            self.assertEqual(self.plowlab("plan", sample, "--seed", 1).stdout, clean, sample)
            self.assertIn(title, self.plowlab("check", sample).stdout)
        self.assertEqual(self.plowlab("road", inputs / "road-same-german-excel.csv").stdout,
                         self.plowlab("road", inputs / "road-clean.csv").stdout)
        for name, message in [
            ("misspelt-key", '5: "visiblity_m" is unknown.*"visibility_m"'),
            ("duplicate-key", '5: "contrast" is given twice'),
            ("decimal-comma", "5: 0,5 looks like a decimal comma"),
            ("percent-contrast", "5: contrast is at most 1.*50% is 0.5"),
            ("collision", "5: the subject would hit the plow.*timeout.\n.*gap_m.*timeout_s"),
            ("two-protocols", "9: there is more text after the end"),
            ("curly-quotes", "3: .*word processor's curly"),
        ]:
            result = self.plowlab("check", inputs / f"refuse-{name}.json", expect=2)
            self.assertRegex(result.stderr, f"refuse-{name}.json:{message}")


if __name__ == "__main__":
    unittest.main()
