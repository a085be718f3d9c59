"""What run asks and says about the subject, their place and the database."""

import hashlib
import os
import pty
import re
import unittest

from databases import DB, SMALL_STUDY, DatabaseTest

COUNTERBALANCED = {"between": ["weather"], "counterbalance_keys": True, "repetitions": 1}


class SlipsTest(DatabaseTest):
    def sit(self, subject, *options, answer=None, expect=0):
        """Runs a scripted session. With an answer, standard input is a terminal that gives it."""
        words = ("run", "study.json", "--subject", subject, "--scripted", "--window", "32x18")
        if answer is None:
            return self.plowlab(*words, *options, expect=expect).stderr
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, f"{answer}\n".encode())
        return self.plowlab(*words, *options, expect=expect, stdin=terminal).stderr

    def count(self, table):
        return self.sql(f"SELECT count(*) FROM {table}")[0][0]

    def drop_out(self):
        self.sql("UPDATE sessions SET finished_at = NULL")
        self.sql("DELETE FROM trials WHERE trial > 3")

    def test_resuming_is_confirmed_where_there_is_someone_to_ask(self):
        self.enrol("007", source="simulated")
        self.drop_out()
        said = self.sit("007", answer="n", expect=2)
        self.assertRegex(said, r"has done 3 of 8 main trials. Is this the same person")
        self.assertEqual(self.count("trials"), 3)
        self.assertIn("Resuming", self.sit("007", answer="y"))
        self.drop_out()
        self.assertRegex(self.sit("007"), r"warning: .*3 of 8")
        self.drop_out()
        self.assertNotIn("3 of 8", self.sit("007", "--yes", answer="n"))

    def test_leading_zeros_and_a_later_session_of_a_stranger_are_queried(self):
        self.enrol("007", source="simulated", study=self.study(repetitions=1))
        self.assertIn('known subject "007"', self.sit("7", answer="", expect=2))
        self.assertIn("no earlier one", self.sit("008", "--session", 2, answer="no", expect=2))
        self.assertEqual(self.count("subjects"), 1)
        self.assertRegex(self.sit("7"), r'warning: .*"007" only in leading zeros')
        self.assertRegex(self.sit("008", "--session", 2), r"warning: .*--nth-subject")
        self.assertEqual(self.count("subjects"), 3)

    def test_the_place_that_subjects_shows_gives_the_same_group_and_keys_at_another_station(self):
        self.enrol("a", source="simulated", study=self.study(**COUNTERBALANCED))
        first = self.sit("b")
        self.assertIn(f"Database: {(self.folder / DB).resolve()}\n", first)
        # The second subject has the second group, and the keys swapped.
        place = "2 in the counterbalancing. Group: weather = fog. Keys: approach w, withdraw a"
        self.assertIn(place, first)
        self.assertRegex(self.plowlab("subjects").stdout,
                         r"\nb .* study +2 +weather = fog +approach w, withdraw a ")

        second = self.sit("b", "--db", "other.db", "--session", 2, "--nth-subject", 2)
        self.assertIn("other.db (new)", second)
        self.assertIn(place, second)
        self.assertNotIn("warning", second)
        self.assertIn(place, self.sit("b", "--db", "other.db", "--session", 3))
        self.assertRegex(self.sit("b", "--session", 2, "--nth-subject", 1), "had place 2")

    def test_a_session_cannot_change_its_place_half_way(self):
        self.enrol("007", source="simulated")
        self.drop_out()
        self.assertIn("changed from 1 to 2", self.sit("007", "--nth-subject", 2, expect=2))

    def test_a_change_of_trials_is_warned_of_but_comments_and_wording_are_not(self):
        path = self.folder / self.study()
        self.sit("A")
        self.drop_out()
        path.write_text("// Ask Sam.\n" + path.read_text().replace("\n", "\n\n"))
        self.assertIn("Resuming", self.sit("A"))
        self.study(instructions="Press a key.")
        self.assertNotIn("differ", self.sit("B"))
        self.study(repetitions=1)
        self.assertRegex(self.sit("C"), r'(?s)trials differ.*was: "repetitions": 2')

    def store_earlier_copy(self, name, old, new):
        """Makes it as if the session had begun before an upgrade changed `old` to `new`."""
        ((file, content),) = self.sql(
            "SELECT id, bytes FROM files JOIN session_files ON id = file WHERE name = ?", name)
        self.assertIn(new, content)
        content = content.replace(new, old)
        self.sql("UPDATE files SET bytes = ?, sha256 = ? WHERE id = ?", content,
                 hashlib.sha256(content).hexdigest(), file)

    def test_a_session_goes_on_with_its_copy_of_a_bundled_file_but_not_of_the_users_own(self):
        self.study(trial={**SMALL_STUDY["trial"], "lights": "standard"})
        self.sit("A")
        self.drop_out()
        self.store_earlier_copy("lights:standard", b'"green"', b'"red"')
        self.assertIn("standard.json has changed", self.sit("A"))
        self.assertEqual(self.count("trials"), 8)
        self.drop_out()
        self.store_earlier_copy("protocol", b'"timeout_s": 5', b'"timeout_s": 4')
        self.assertIn("cannot be resumed", self.sit("A", expect=2))

    def test_a_bundled_study_that_an_upgrade_changed_resumes_with_the_trials_it_began_with(self):
        def sit(study):
            return self.plowlab("run", study, "--subject", "A", "--scripted", "--window", "32x18")
        self.study("demo.json")
        sit("demo.json")
        before = self.sql("SELECT trial, rt_ms, outcome FROM trials")
        self.drop_out()
        (self.folder / "demo.json").unlink()
        self.assertIn("demo.json has changed", sit("demo").stderr)
        self.assertEqual(self.sql("SELECT trial, rt_ms, outcome FROM trials"), before)

    def test_a_pilot_is_never_listed_as_unfinished(self):
        self.enrol("pilot", source="pilot")
        self.drop_out()
        self.assertRegex(self.plowlab("subjects").stdout, r"\npilot .* 3 +pilot data\n")

    def test_check_warns_of_the_starters_placeholder_consent(self):
        self.plowlab("new", "mine.json")
        starter = self.folder / "mine.json"
        starter.write_text(re.sub('// ("ethics")', r"\1", starter.read_text()))
        said = self.plowlab("check", "mine.json").stderr
        self.assertRegex(said, r"mine.json:\d+: consent_text is still the starter's placeholder")
        self.assertRegex(said, r"mine.json:\d+: approval is still")


if __name__ == "__main__":
    unittest.main()
