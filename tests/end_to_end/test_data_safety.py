"""The whole program against kills, locks, a full disk and a second station."""

import resource
import signal
import subprocess
import unittest

from databases import DB, DatabaseTest, obey_permissions
from harness import PATIENCE_S, PLOWLAB, wait_for


class DataSafety(DatabaseTest):
    def setUp(self):
        super().setUp()
        self.protocol = self.study(repetitions=2500)  # too long to end before a fault strikes

    def words(self, subject="007"):
        return ("run", self.protocol, "--subject", subject, "--scripted", "--window", "160x90")

    def start_run(self, subject="007", greeting="Starting session 1"):
        process = self.start(PLOWLAB, *self.words(subject), stdout=subprocess.DEVNULL,
                             stderr=subprocess.PIPE)
        self.read_until(process, greeting)
        return process

    def read_until(self, process, part):
        for line in process.stderr:
            if part in line:
                return
        self.fail(f"it never said: {part}")

    def trials(self, session=1):
        return self.sql("SELECT trial, * FROM trials WHERE session = ? ORDER BY id", session)

    def let_it_save_more(self, process, session=1):
        count = len(self.trials(session))
        wait_for(lambda: len(self.trials(session)) > count + 2, "more trials", process)

    def stop_and_find_no_gap(self, process, session=1):
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE_S), 3)
        numbers = [row[0] for row in self.trials(session)]
        self.assertEqual(numbers, list(range(1, len(numbers) + 1)))

    def test_a_killed_session_resumes_at_the_next_trial(self):
        process = self.start_run()
        self.let_it_save_more(process)
        process.kill()
        process.wait()
        saved = self.trials()
        process = self.start_run(greeting="Resuming session 1")
        self.let_it_save_more(process)
        self.stop_and_find_no_gap(process)
        self.assertEqual(self.trials()[:len(saved)], saved)
        self.assertEqual(list(self.files_in("results")), ["plowlab.db"])

    def test_a_lock_or_a_full_disk_pauses_the_session(self):
        process = self.start_run()
        with self.connect() as holder:
            holder.execute("BEGIN EXCLUSIVE")
            self.read_until(process, "locked by another program")
        self.let_it_save_more(process)

        limits = resource.prlimit(process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (1000, limits[1]))
        self.read_until(process, "the disk is full")
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, limits)
        self.let_it_save_more(process)
        self.stop_and_find_no_gap(process)

    def test_two_stations_and_an_export_share_one_database(self):
        first, second = self.start_run("A"), self.start_run("B")
        self.assertIn("already running", self.plowlab(*self.words("A"), expect=2).stderr)
        for session, process in enumerate((first, second), 1):
            self.let_it_save_more(process, session)
            self.export("--include", "simulated")
            self.assertEqual(len(self.table()),
                             sum(int(row["shown_trials"]) for row in self.table("sessions")))
        self.assertEqual(self.manifest()["subjects"], 2)
        self.stop_and_find_no_gap(first, 1)
        self.stop_and_find_no_gap(second, 2)

    def test_a_read_only_folder_is_found_before_the_first_trial(self):
        self.enrol("A")
        before = self.files_in("results")
        (self.folder / "results").chmod(0o500)
        self.addCleanup((self.folder / "results").chmod, 0o700)
        for db in (DB, "results/new.db"):
            result = self.plowlab(*self.words(), "--db", db, expect=1, preexec_fn=obey_permissions)
            self.assertIn("cannot be written", result.stderr)
            self.assertNotIn("Starting", result.stderr)
        self.assertEqual(self.files_in("results"), before)

    def test_every_command_refuses_a_newer_database_untouched(self):
        self.enrol("A")
        self.sql("PRAGMA user_version = 999")
        before = self.files_in("results")
        for words in [self.words(), ("simulate", self.protocol, "--subjects", 1), ("subjects",),
                      ("export", "--out", "out"), ("report", "--out", "out.html"),
                      ("withdraw", "--subject", "A"), ("replay", "--subject", "A", "--trial", 1)]:
            self.assertIn("newer version", self.plowlab(*words, expect=2).stderr)
        self.assertEqual(self.files_in("results"), before)


if __name__ == "__main__":
    unittest.main()
