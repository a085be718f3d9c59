"""A database as each release wrote it must open whole in every later one.

The files in tests/fixtures never change. A new format gets a new folder beside them.
"""

import unittest

from databases import DB, DatabaseTest, obey_permissions
from harness import PROJECT, read_csv

FIXTURE = PROJECT / "tests/fixtures/format-1"
SIMULATED = ("--include", "simulated")


class Format1(DatabaseTest):
    def setUp(self):
        super().setUp()
        (self.folder / "results").mkdir()
        with self.connect() as connection:
            connection.executescript((FIXTURE / "database.sql").read_text())

    def assert_exports_as_released(self):
        self.export("--keep-ids", *SIMULATED)
        for name in ("trials", "sessions", "sittings"):
            released = read_csv(FIXTURE / f"{name}.csv")
            # Later releases may add columns.
            self.assertEqual([{column: row[column] for column in released[0]}
                              for row in self.table(name)], released)

    def test_it_exports_the_same_under_the_same_codes(self):
        self.assert_exports_as_released()
        self.export(*SIMULATED)
        self.assertEqual({row["subject"] for row in self.table()}, {"BBBBBBBBBB", "CCCCCCCCCC"})

    def test_it_reports_and_replays(self):
        self.plowlab("report", "--out", "report.html", *SIMULATED)
        self.assertIn("CCCCCCCCCC", (self.folder / "report.html").read_text())
        self.plowlab("replay", "--subject", "007", "--trial", 2, "--every", 1000, "--out", "frames")
        frame, = read_csv(self.folder / "frames/frames.csv")
        trial = next(row for row in read_csv(FIXTURE / "trials.csv") if row["trial"] == "2")
        self.assertAlmostEqual(float(frame["gap_m"]), float(trial["gap_m"]), places=3)

    def test_reading_needs_no_right_to_write_and_changes_nothing(self):
        before = self.files_in("results")
        (self.folder / DB).chmod(0o400)
        (self.folder / "results").chmod(0o500)
        self.addCleanup((self.folder / "results").chmod, 0o700)
        for line in ("subjects", "subjects --log", "subjects --key key.csv",
                     "export --out out --include simulated",
                     "report --out report.html --include simulated",
                     "replay --subject 007 --trial 2 --every 1000 --out frames"):
            self.plowlab(*line.split(), preexec_fn=obey_permissions)
        self.assertEqual(len(self.table()), 8)
        refusal = self.plowlab("withdraw", "--subject", "007", expect=1,
                               preexec_fn=obey_permissions)
        self.assertIn("older plowlab", refusal.stderr)
        self.assertEqual(self.files_in("results"), before)

    def test_reading_leaves_it_fit_for_the_release_that_wrote_it(self):
        self.export(*SIMULATED)
        self.assertEqual(self.sql("PRAGMA user_version"), [(1,)])
        self.assertEqual(list(self.files_in("results")), ["plowlab.db"])

    def test_it_takes_new_sessions_and_erasures(self):
        self.enrol("newcomer", source="simulated")
        self.plowlab("withdraw", "--subject", "newcomer", "--erase", "--yes")
        self.assert_exports_as_released()

    def test_erasing_reaches_the_backup_that_the_upgrade_made(self):
        self.plowlab("rename", "--subject", "sim-0001", "--to", "Zq-JaneRoe")
        backup = DB + ".v1-backup"
        self.assertIn(b"CCCCCCCCCC", (self.folder / backup).read_bytes())
        said = self.plowlab("withdraw", "--subject", "Zq-JaneRoe", "--erase", "--yes").stdout
        self.assertRegex(said, r"Erased them from the backup .*\.v1-backup too")
        left = b"".join(self.files_in("results").values())
        for trace in (b"CCCCCCCCCC", b"sim-0001", b"Zq-JaneRoe"):
            self.assertNotIn(trace, left)
        self.assertEqual(self.sql("PRAGMA user_version", db=backup), [(1,)])
        self.assertEqual(self.sql("SELECT DISTINCT session FROM trials", db=backup), [(1,), (3,)])

    def test_once_written_to_it_has_the_tables_of_a_new_database(self):
        """Fails when the schema is edited without a step that migrates released files."""
        self.enrol("A")
        self.enrol("A", db="new.db")
        for query in ("SELECT name, sql FROM sqlite_master ORDER BY name", "PRAGMA user_version"):
            self.assertEqual(self.sql(query, db=DB), self.sql(query, db="new.db"))


if __name__ == "__main__":
    unittest.main()
