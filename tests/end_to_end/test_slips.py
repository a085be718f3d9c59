"""Putting slips right: rename, exclude and note, and what a merge makes of them."""

import json
import unittest

from databases import DB, HOSTILE_TEXTS, SMALL_STUDY, DatabaseTest, as_text_in_csv

WITH_BACKUP = [("--db", "backup.db", "--db", DB), ("--db", DB, "--db", "backup.db")]


class SlipTest(DatabaseTest):
    def sessions(self, *columns, databases=()):
        self.export("--keep-ids", *databases)
        return [tuple(row[name] for name in ("subject", "session", *columns))
                for row in self.table("sessions")]

    def report(self, *words):
        said = self.plowlab("report", "--out", "report.html", *words).stderr
        return (self.folder / "report.html").read_text(), said


class Renaming(SlipTest):
    def test_the_code_stays_and_an_older_copy_follows(self):
        self.enrol("S1O", "B")
        code = self.code_of("S1O")
        self.copy(DB, "backup.db")
        self.plowlab("rename", "--subject", "S1O", "--to", "S11")
        self.plowlab("rename", "--subject", code, "--to", "S10")
        self.assertEqual(self.code_of("S10"), code)
        for databases in WITH_BACKUP:
            self.assertEqual(self.sessions(databases=databases), [("B", "1"), ("S10", "1")])
        self.assertRegex(self.plowlab("subjects", "--log").stdout, "rename +S10 +former ID: S1O")

    def test_a_taken_or_blank_id_changes_nothing(self):
        self.enrol("7", "007")
        before = self.files_in("results")
        self.assertIn("--join", self.plowlab("rename", "--subject", 7, "--to", "007",
                                             expect=2).stderr)
        for old, new in (("7", " "), ("7", "7"), ("8", "9"), ("7", "x" * 201)):
            self.plowlab("rename", "--subject", old, "--to", new, expect=2)
        self.assertEqual(self.files_in("results"), before)

    def test_two_ids_of_one_person_join_and_are_erased_as_one(self):
        self.enrol("7", "007", "07", "B")
        self.sql("UPDATE sessions SET number = 2 WHERE id = 3")
        self.copy(DB, "backup.db")
        self.plowlab("rename", "--subject", "07", "--to", "007")
        self.plowlab("rename", "--subject", "7", "--to", "007", "--join")
        seeds = [str(seed) for seed, in self.sql("SELECT seed FROM sessions ORDER BY id")]
        for databases in [(), *WITH_BACKUP]:
            self.assertEqual(self.sessions("seed", databases=databases),
                             [("007", "1", seeds[1]), ("007", "2", seeds[2]),
                              ("007", "3", seeds[0]), ("B", "1", seeds[3])])
        self.plowlab("withdraw", "--subject", "007", "--erase", "--yes")
        self.assertEqual(self.sessions(databases=WITH_BACKUP[0]), [("B", "1")])
        self.assertEqual(self.manifest()["left_out"]["withdrawn_subjects"], 1)

    def test_the_rightful_owner_of_the_old_id_outlives_the_others_erasure(self):
        self.enrol("S05")
        self.copy(DB, "backup.db")
        self.plowlab("rename", "--subject", "S05", "--to", "S06")
        self.enrol("S05", seed=2)
        self.assertEqual(self.sessions(databases=WITH_BACKUP[0]), [("S05", "1"), ("S06", "1")])
        self.plowlab("withdraw", "--subject", "S06", "--erase", "--yes")
        self.assertEqual(self.sessions("seed", databases=WITH_BACKUP[0]), [("S05", "1", "2")])

    def test_a_station_that_was_missed_is_warned_of(self):
        self.enrol("old", db="a.db")
        self.enrol("old", db="b.db")
        stations = ("--db", "a.db", "--db", "b.db")
        self.plowlab("rename", "--subject", "old", "--to", "new", "--db", "a.db")
        self.assertIn('renamed to "new" in a.db, but not in b.db', self.export(*stations).stderr)
        self.plowlab("rename", "--subject", "old", "--to", "new", *stations)
        self.assertEqual(self.sessions(databases=stations), [("new", "1"), ("new", "2")])


class Excluding(SlipTest):
    def test_exports_keep_the_rows_and_the_report_does_not(self):
        self.enrol("Anna", "B", "C")
        code = self.code_of("Anna")
        self.plowlab("exclude", "--subject", "Anna", "--reason", "anna slept, said Hanna")
        self.export()
        self.assertEqual({(row["subject"] == code, row["excluded"]) for row in self.table()},
                         {(True, "true"), (False, "false")})
        self.assertEqual({row["exclusion_reason"] for row in self.table("sessions")},
                         {f"{code} slept, said Hanna", ""})
        page, said = self.report()
        self.assertNotIn(code, page)
        self.assertIn("1 session excluded", said)
        self.assertRegex(self.plowlab("subjects").stdout, r"(?s)Anna .* excluded\n.*anna slept")
        self.plowlab("exclude", "--subject", "Anna", "--undo")
        self.assertIn(code, self.report()[0])

    def test_the_latest_word_counts_even_from_the_shorter_copy(self):
        self.enrol("A")
        self.copy(DB, "backup.db")
        self.sql("DELETE FROM trials WHERE trial > 3")
        self.plowlab("exclude", "--subject", "A", "--reason", "noise")
        for databases in WITH_BACKUP:
            self.assertEqual(self.sessions("exclusion_reason", "completed_trials",
                                           databases=databases), [("A", "1", "noise", "8")])
        self.copy(DB, "backup.db")
        self.plowlab("exclude", "--subject", "A", "--undo")
        for databases in WITH_BACKUP:
            self.assertEqual(self.sessions("excluded", databases=databases), [("A", "1", "false")])

    def test_it_never_guesses_the_session(self):
        self.enrol("A", "B")
        self.plowlab("rename", "--subject", "B", "--to", "A", "--join")
        for words in (("--reason", "x"), ("--session", 3, "--reason", "x"), ("--session", 1),
                      ("--session", 1, "--reason", " "), ("--session", 1, "--undo", "--reason=x")):
            self.plowlab("exclude", "--subject", "A", *words, expect=2)
        self.plowlab("exclude", "--subject", "A", "--session", 2, "--reason", "x")
        self.assertEqual(self.sessions("excluded"), [("A", "1", "false"), ("A", "2", "true")])

    def test_a_newcomer_takes_the_place_in_the_counterbalancing(self):
        self.enrol("A", "B", source="simulated")
        self.plowlab("exclude", "--subject", "A", "--reason", "x")
        self.enrol("C", source="simulated")
        self.assertEqual(self.sql("SELECT subject_index FROM sessions"), [(0,), (1,), (0,)])


class Noting(SlipTest):
    def test_notes_are_private_merge_once_and_go_with_erasure(self):
        self.enrol("Zq-old", "B")
        self.plowlab("note", "--subject", "Zq-old", "--text", "Zq-migraine")
        self.copy(DB, "backup.db")
        self.plowlab("note", "--subject", "Zq-old", "--session", 1, "--text", "Zq-late")
        self.plowlab("rename", "--subject", "Zq-old", "--to", "A")
        self.assertEqual(self.sessions("private_notes", databases=WITH_BACKUP[0]),
                         [("A", "1", "Zq-migraine | Zq-late"), ("B", "1", "")])
        self.assertRegex(self.plowlab("subjects").stdout, "A +all .* Zq-migraine")
        for layout in ("csv", "psych-ds", "bids"):
            self.export("--format", layout)
            self.assertNotIn(b"Zq-", b"".join(self.files_in("out").values()))
        self.assertNotIn("Zq-", self.report()[0])

        self.plowlab("exclude", "--subject", "A", "--reason", "Zq-reason")
        self.plowlab("withdraw", "--subject", "A", "--erase", "--yes")
        self.assertNotIn(b"Zq-", b"".join(self.files_in("results").values()))
        self.assertRegex(self.plowlab("subjects", "--log").stdout,
                         "(?s)note +-.*rename +-.*exclude +-")

    def test_any_text_stays_text(self):
        self.enrol("A")
        for text in [*HOSTILE_TEXTS, "\x1b[2J"]:
            self.plowlab("exclude", "--subject", "A", f"--reason={text}")
            self.assertEqual(self.sessions("exclusion_reason"), [("A", "1", as_text_in_csv(text))])
        self.assertNotIn("\x1b", self.plowlab("subjects").stdout)


class SideBySide(SlipTest):
    def test_a_second_station_that_changed_the_group_or_keys_is_warned_of(self):
        study = self.study(between=["weather"], counterbalance_keys=True)
        self.enrol("007", db="a.db", study=study)
        self.enrol("007", "X", "Y", "Z", db="same.db", study=study)
        self.assertNotIn("changed", self.export("--db", "a.db", "--db", "same.db").stderr)
        said = ""
        for other in "XYZ":
            self.copy("same.db", "b.db")
            self.sql("DELETE FROM subjects WHERE typed_id = '007'", db="b.db")
            self.sql("UPDATE subjects SET typed_id = '007' WHERE typed_id = ?", other, db="b.db")
            said += self.export("--db", "a.db", "--db", "b.db").stderr
        self.assertEqual(said.count('"007" changed group in study: session 1 in a.db had weather = '
                                    'clear, and session 2 in b.db had weather = fog.'), 2)
        self.assertEqual(said.count("had approach w, withdraw a"), 2)

    def test_leading_zeros_are_warned_of(self):
        self.enrol("S007", "S70", db="a.db")
        self.enrol("S7", "S700", db="b.db")
        said = self.export("--db", "a.db", "--db", "b.db").stderr
        self.assertEqual(said.count("differ only in"), 1)
        self.assertIn('"S007" in a.db and "S7" in b.db differ only in leading zeros', said)

    def test_versions_that_differ_only_in_comments_or_wording_make_one_chapter(self):
        self.enrol("A")
        path = self.folder / "study.json"
        path.write_text("// Ask Sam.\n" + json.dumps(json.loads(path.read_text())))
        self.enrol("B", study="study.json")
        self.enrol("C", study=self.study(title="Reworded", instructions="Press a key."))
        page = self.report()[0]
        self.assertEqual(page.count("<article"), 1)
        for part in ("Reworded", *map(self.code_of, "ABC")):
            self.assertIn(part, page)
        self.assertEqual(len({row[2] for row in self.sessions("protocol_sha256")}), 3)
        self.enrol("D", study=self.study(trial={**SMALL_STUDY["trial"], "gap_m": 50}))
        self.assertEqual(self.report()[0].count("<article"), 2)


if __name__ == "__main__":
    unittest.main()
