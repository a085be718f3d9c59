"""Listing, merging, withdrawing and erasing subjects."""

import os
import pty
import struct
import unittest

from databases import DB, DatabaseTest
from harness import PATIENCE_S, PLOWLAB, read_csv

STATIONS = ("--db", "a.db", "--db", "b.db")


class SubjectsTest(DatabaseTest):
    def exported_ids(self, *words):
        self.export("--keep-ids", *words)
        return [row["subject"] for row in self.table("sessions")]

    def trial_count(self, db=DB):
        return self.sql("SELECT count(*) FROM trials", db=db)[0][0]


class Listing(SubjectsTest):
    def test_the_list_says_who_has_done_what_and_gives_no_code(self):
        self.enrol("007", "half way", "gone", "\x1b[2Jx")
        self.sql("UPDATE sessions SET finished_at = NULL WHERE id = 2")
        self.sql("DELETE FROM trials WHERE session = 2 AND trial > 3")
        self.plowlab("withdraw", "--subject", "gone")
        listing = self.plowlab("subjects").stdout
        self.assertRegex(listing, r"\n007 +subject +1 +study .* 8/8 +finished\n")
        self.assertRegex(listing, r'\n"half way" .* 3/8 +unfinished\n')
        self.assertRegex(listing, r"\ngone .* withdrawn\n")
        self.assertNotIn("\x1b", listing)
        self.assertNotIn(self.code_of("007"), listing)

    def test_the_key_is_private_and_stays_out_of_exports(self):
        self.enrol("007", "B")
        self.export()
        self.plowlab("subjects", "--key", "private/key.csv")
        key = self.folder / "private/key.csv"
        self.assertEqual(key.stat().st_mode & 0o777, 0o600)
        self.assertEqual({row["id"]: row["code"] for row in read_csv(key)},
                         {"007": self.code_of("007"), "B": self.code_of("B")})
        for path in ("private/key.csv", DB, "out/key.csv", "out/new/folder/key.csv"):
            self.plowlab("subjects", "--key", path, expect=2)
        self.assertFalse((self.folder / "out/new").exists())

    def test_the_log_records_sessions_exports_and_withdrawals(self):
        self.enrol("kept", "erased-one")
        self.export(out="for-erased-one")
        self.plowlab("withdraw", "--subject", "kept")
        self.plowlab("withdraw", "--subject", "erased-one", "--erase", "--yes")
        log = self.plowlab("subjects", "--log").stdout
        self.assertEqual([line.split()[2:4] for line in log.splitlines()[1:]],
                         [["begin", "kept"], ["finish", "kept"], ["begin", "-"], ["finish", "-"],
                          ["export", "-"], ["withdraw", "kept"], ["erase", "-"]])
        self.assertNotIn("erased-one", log)


class Merging(SubjectsTest):
    def test_a_copy_adds_no_trial_in_either_order(self):
        self.enrol("A", "B", db="a.db")
        self.copy("a.db", "b.db")
        self.sql("DELETE FROM trials WHERE session = 2 AND trial > 3", db="a.db")
        self.enrol("C", db="b.db")
        self.export(*STATIONS, "--db", "./a.db")
        self.export("--db", "b.db", "--db", "a.db", out="reversed")
        self.export("--db", "b.db", out="alone")
        self.assertEqual(self.files_in("out"), self.files_in("reversed"))
        self.assertEqual(self.table(), self.table(out="alone"))
        self.assertEqual(self.manifest()["left_out"]["duplicate_trials"], self.trial_count("a.db"))

    def test_one_id_at_two_stations_has_one_code_and_two_sessions(self):
        self.enrol("007", db="b.db")
        self.enrol("007", db="a.db", seed=2)
        self.assertIn("another session 1", self.export(*STATIONS).stderr)
        code = self.code_of("007", "b.db")
        self.assertEqual([(row["subject"], row["session"]) for row in self.table("sessions")],
                         [(code, "1"), (code, "2")])
        self.assertEqual(len(self.table()), self.trial_count("a.db") + self.trial_count("b.db"))

    def test_a_session_resumed_in_two_copies_counts_the_longer(self):
        self.enrol("A", db="a.db")
        self.copy("a.db", "b.db")
        for db, last in (("a.db", 6), ("b.db", 5)):
            self.sql("INSERT INTO sittings (session, number, uid, began_at, version, params) "
                     "SELECT session, 2, ?, began_at, version, params FROM sittings", db, db=db)
            self.sql("UPDATE trials SET sitting = 2 WHERE id > 3", db=db)
            self.sql("DELETE FROM trials WHERE id > ?", last, db=db)
        self.assertIn("resumed in both a.db and b.db", self.export(*STATIONS).stderr)
        left_out = self.manifest()["left_out"]
        self.assertEqual((len(self.table()), left_out["duplicate_trials"],
                          left_out["diverged_trials"]), (6, 3, 2))

    def test_ids_that_look_alike_are_kept_apart_with_a_warning(self):
        self.enrol("S01", db="a.db")
        self.enrol("s01 ", db="b.db")
        self.assertIn("differ only in case or spaces", self.export(*STATIONS).stderr)
        self.assertEqual(self.manifest()["subjects"], 2)
        self.assertIn('b.db has a subject "s01 "',
                      self.plowlab("withdraw", "--subject", "S01", *STATIONS).stderr)

    def test_separate_simulations_are_separate_subjects(self):
        for db in ("a.db", "b.db"):
            self.enrol("sim-0001", db=db, source="simulated")
        self.assertEqual(len(set(self.exported_ids(*STATIONS, "--include", "simulated"))), 2)

    def test_different_files_of_one_name_are_told_apart(self):
        for length_m in (3000, 4000):
            (self.folder / "road.json").write_text(f'{{"plan": [{{"straight_m": {length_m}}}]}}')
            self.enrol(str(length_m), study=self.study(trial={"road": "road.json"}))
        self.export()
        self.assertEqual(len({row["road"] for row in self.table()}), 2)


class Withdrawing(SubjectsTest):
    def test_a_withdrawn_subject_is_left_out_until_it_is_undone(self):
        self.enrol("007", "7", "B")
        self.copy(DB, "backup.db")
        self.plowlab("withdraw", "--subject", "007")
        self.assertEqual(self.exported_ids(), ["7", "B"])
        self.assertEqual(self.exported_ids("--db", "backup.db", "--db", DB), ["7", "B"])
        self.assertEqual(self.manifest()["left_out"]["withdrawn_subjects"], 1)
        self.plowlab("report", "--out", "report.html")
        report = (self.folder / "report.html").read_text()
        self.assertIn(self.code_of("B"), report)
        self.assertNotIn(self.code_of("007"), report)
        self.plowlab("withdraw", "--subject", self.code_of("007"), "--undo")
        self.assertEqual(self.exported_ids(), ["007", "7", "B"])

    def test_only_exports_that_held_the_subject_are_warned_of(self):
        self.enrol("A")
        self.export()
        self.enrol("B")
        self.export()
        self.assertIn("exports: 1,", self.plowlab("withdraw", "--subject", "B").stderr)
        self.export()
        self.assertIn("exports: 1,",
                      self.plowlab("withdraw", "--subject", "B", "--erase", "--yes").stderr)

    def test_an_unknown_id_changes_nothing(self):
        self.enrol("S01")
        self.assertIn('Did you mean "S01"?',
                      self.plowlab("withdraw", "--subject", "s01", expect=2).stderr)
        for typed in ("%", "", "' OR 1=1 --"):
            self.plowlab("withdraw", "--subject", typed, "--erase", "--yes", expect=2)
        self.assertEqual(self.exported_ids(), ["S01"])

    def test_erasing_needs_a_yes(self):
        self.enrol("A")
        self.assertIn("--yes", self.plowlab("withdraw", "--subject", "A", "--erase", input="y\n",
                                            expect=2).stderr)
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        for reply, ids in ((b"\n", ["A"]), (b"y\n", [])):
            os.write(keyboard, reply)
            self.start(PLOWLAB, "withdraw", "--subject", "A", "--erase", stdin=terminal,
                       stdout=terminal, stderr=terminal).wait(PATIENCE_S)
            self.assertEqual(self.exported_ids(), ids)

    def test_erasing_leaves_no_trace_in_any_byte(self):
        self.enrol(*(f"other-{n}" for n in range(5)))
        self.enrol("Zq-JaneRoe", study=self.study("Zq-JaneRoe.json", repetitions=50), seed=9)
        self.enrol("last")
        theirs = self.sql("SELECT rt_ms FROM trials WHERE session = 6 AND rt_ms != round(rt_ms)")
        others = self.sql("SELECT * FROM trials WHERE session != 6")
        traces = [b"Zq-JaneRoe", self.code_of("Zq-JaneRoe").encode()]
        traces += [struct.pack(">d", rt_ms) for rt_ms, in
                   set(theirs) - set(self.sql("SELECT rt_ms FROM trials WHERE session != 6"))]
        # A database browser has turned on the write-ahead log, and left stale copies of rows.
        with self.connect() as browser:
            browser.executescript(
                "PRAGMA secure_delete = OFF; PRAGMA journal_mode = WAL;"
                "CREATE TABLE x AS SELECT * FROM trials, subjects; DROP TABLE x")
            for ending in ("", "-wal"):
                self.copy(DB + ending, "crashed/plowlab.db" + ending)
        before = b"".join(self.files_in("crashed").values())
        self.assertTrue(len(traces) > 100 and all(trace in before for trace in traces))

        db = "crashed/plowlab.db"
        self.plowlab("withdraw", "--subject", "Zq-JaneRoe", "--erase", "--yes", "--db", db)
        files = self.files_in("crashed")
        self.assertEqual(list(files), ["plowlab.db"])
        self.assertEqual([trace for trace in traces if trace in files["plowlab.db"]], [])
        self.assertEqual(self.sql("SELECT * FROM trials", db=db), others)

    def test_erasing_names_the_copies_that_still_hold_the_subject(self):
        self.enrol("A")
        self.copy(DB, "results/before.db")
        self.enrol("B")
        self.enrol("B", source="pilot")
        for copy in ("results/plowlab.db.v1-backup", "results/old/monday"):
            self.copy(DB, copy)
        said = self.plowlab("withdraw", "--subject", "B", "--erase", "--yes").stdout
        for part in ("plowlab.db.v1-backup", "old/monday", "--source pilot"):
            self.assertIn(part, said)
        self.assertNotIn("before.db", said)

    def test_a_backup_brings_nobody_back_and_the_id_can_be_given_again(self):
        self.enrol("007", "B", db="a.db")
        self.enrol("007", db="b.db")
        self.copy("a.db", "backup.db")
        old_code = self.code_of("007", "a.db")
        self.plowlab("withdraw", "--subject", old_code, "--erase", "--yes", *STATIONS)
        everything = (*STATIONS, "--db", "backup.db")
        self.assertEqual(self.exported_ids(*everything), ["B"])
        self.assertEqual(self.manifest()["left_out"]["withdrawn_subjects"], 1)

        self.enrol("007", db="a.db")
        self.export(*everything)
        self.assertEqual(sorted(row["subject"] for row in self.table("sessions")),
                         sorted(self.code_of(typed, "a.db") for typed in ("007", "B")))


if __name__ == "__main__":
    unittest.main()
