"""A table of conditions, from the plan to the export."""

import json
import sqlite3
import unittest

from harness import SAMPLES, PlowlabTest, read_csv

TRIAL = {"road": "straight", "timeout_s": 3}
TABLE = """Code;Direction;Speed delta (mph);Visibility (m)
=A1;toward;-7,5;120
B;away;7,5;120
C;toward;-7,5;500
"""


class Conditions(PlowlabTest):
    def test_a_crossed_table_plans_as_the_same_factors_do(self):
        listed = self.write_protocol("a.json", trial=TRIAL, repetitions=3, factors={
            "speed_delta_mph": [-5, 5], "visibility_m": [120, 10000]})
        table = self.write_protocol("b.json", trial=TRIAL, repetitions=3,
                                    conditions=str(SAMPLES / "conditions.csv"))
        self.assertEqual(self.plowlab("plan", table, "--seed", 4).stdout,
                         self.plowlab("plan", listed, "--seed", 4).stdout)
        said = self.plowlab("check", SAMPLES / "conditions.csv", expect=2).stderr
        self.assertIn('"conditions": "conditions.csv"', said)

    def test_it_is_stored_with_the_session_and_another_table_is_another_study(self):
        study = self.write_protocol(trial=TRIAL, conditions="c.csv")
        for text, encoding in ((TABLE, "utf-16"), (TABLE.replace(";", "\t"), "utf-8"),
                               (TABLE.replace("500", "600"), "utf-8")):
            (self.folder / "c.csv").write_text(text, encoding=encoding)
            self.plowlab("simulate", study, "--subjects", 1, "--seed", 1, "--db", "r.db")
        (self.folder / "c.csv").unlink()
        database = sqlite3.connect(self.folder / "r.db")
        self.addCleanup(database.close)
        self.assertEqual(database.execute("SELECT count(*) FROM studies").fetchone(), (2,))

        self.plowlab("export", "--db", "r.db", "--include", "simulated", "--out", "csv")
        rows = {(row["Code"], row["condition_Direction"], row["speed_delta_mph"],
                 row["visibility_m"]) for row in read_csv(self.folder / "csv/trials.csv")}
        self.assertEqual(rows, {("'=A1", "toward", "-7.5", "120"), ("B", "away", "7.5", "120"),
                                ("C", "toward", "-7.5", "500"), ("C", "toward", "-7.5", "600")})
        self.plowlab("report", "--db", "r.db", "--include", "simulated", "--out", "r.html")

    def test_a_file_in_a_cell_is_beside_the_table(self):
        (self.folder / "tables").mkdir()
        (self.folder / "tables/c.csv").write_text("lights\nmine.json\nOff\n")
        (self.folder / "tables/mine.json").write_text(
            json.dumps({"lamps": [{"at": [0, 1], "candela": 50}]}))
        study = self.write_protocol(trial=TRIAL, conditions="tables/c.csv")
        self.assertIn("lights: tables/mine.json, off", self.plowlab("check", study).stdout)


if __name__ == "__main__":
    unittest.main()
