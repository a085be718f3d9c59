"""Stopping, resuming, consent and trouble with the database, with someone in the seat."""

import contextlib
import ctypes
import resource
import signal
import sqlite3
import subprocess
import time
import unittest

from harness import wait_for
from seat import BUILT_WITH_X11, SeatedTest

ETHICS = {"consent_text": "You may stop at any time.", "consent_version": "2",
          "questions": [{"id": "age", "text": "Your age?", "range": [18, 120]},
                        {"id": "vision", "text": "Your vision?", "choices": ["normal", "glasses"]}]}


class SessionTest(SeatedTest):
    def database(self):
        path = self.folder / "results/plowlab.db"
        return contextlib.closing(sqlite3.connect(path, isolation_level=None, timeout=60))

    def test_every_way_of_stopping_keeps_the_finished_trials_and_resumes_at_the_next(self):
        self.write_study(repetitions=5)
        stops = [(lambda: self.xdotool("key", "Escape"), 3),
                 (lambda: self.xdotool("key", "ctrl+c"), 3),
                 (lambda: self.run_process.send_signal(signal.SIGINT), 3),
                 (lambda: self.run_process.kill(), -signal.SIGKILL)]
        for stop, code in stops:
            self.sit_down()
            self.answer("key", "a")
            self.await_onset()
            stop()
            self.assert_exit(code)
        self.sit_down()
        self.assertIn("Resuming session 1", self.terminal())
        self.answer("key", "a")
        self.assert_exit(0)
        self.assertEqual(
            [f"{row['trial']}.{row['attempt']} {row['outcome']}" for row in self.exported()],
            ["1.1 correct", "2.1 interrupted", "3.1 correct", "4.1 interrupted", "5.1 correct",
             "2.2 interrupted", "4.2 correct", "2.3 correct"])

    @unittest.skipUnless(BUILT_WITH_X11, "built without X11")
    def test_a_window_destroyed_from_outside_stops_the_session_too(self):
        self.write_study(repetitions=2)
        self.sit_down()
        self.answer("key", "a")
        self.await_onset()
        self.xdotool("getwindowfocus", "-f", "windowclose")
        self.assert_exit(3)
        self.assertEqual(self.column("outcome")[0], "correct")

    def test_a_trial_that_uses_up_its_repeats_is_reported(self):
        self.write_study(repetitions=1, max_repeats=1, min_rt_s=5)
        self.sit_down()
        self.answer("key", "a")
        self.answer("key", "a")
        self.assert_exit(0)
        self.assertEqual(self.column("outcome"), ["early", "early"])
        self.assertRegex(self.terminal(), r"used up their repeats.*: 1\.")

    def test_a_locked_database_pauses_the_session_and_the_trial_is_kept(self):
        self.write_study(repetitions=2)
        self.sit_down()
        self.await_onset()
        with self.database() as other:
            other.execute("BEGIN EXCLUSIVE")
            self.xdotool("key", "w")
            self.await_terminal("The session is paused")
            self.await_page()
        self.await_saved(1)
        self.answer("key", "a")
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["w", "a"])

    def test_so_does_a_disk_that_takes_no_more(self):
        self.write_study(repetitions=1)
        self.sit_down()
        self.await_onset()
        pid, most = self.run_process.pid, resource.getrlimit(resource.RLIMIT_FSIZE)[1]
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (4096, most))
        self.xdotool("key", "w")
        self.await_terminal("The session is paused")
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (most, most))
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["w"])

    def test_a_frozen_picture_and_a_resized_window_each_spoil_their_trial(self):
        self.write_study(repetitions=1)
        self.sit_down("--window", "320x180")
        self.await_onset()
        self.run_process.send_signal(signal.SIGSTOP)
        time.sleep(2.5)
        self.run_process.send_signal(signal.SIGCONT)
        self.await_saved(1)
        self.await_onset()
        window = self.xdotool("getwindowfocus", "-f").strip()
        self.xdotool("windowsize", window, 200, 180)
        self.await_saved(2)
        self.assertIn("no longer 320x180", self.terminal())
        self.xdotool("windowsize", window, 320, 180)
        self.answer("key", "a")
        self.assert_exit(0)
        self.assertEqual(self.column("interruption"), ["picture froze", "window resized", ""])

    def test_the_pause_key_repeats_the_trial_and_two_keys_at_once_are_both_recorded(self):
        self.write_study(repetitions=1, pause_s=0.3)
        self.sit_down()
        self.answer("key", "p")
        self.await_page()
        self.answer("key", "--delay", 0, "w+a")
        self.assert_exit(0)
        self.assertEqual([(row["interruption"], row["key"], row["second_key"])
                          for row in self.exported()], [("paused", "", ""), ("", "w", "a")])

    def test_a_session_with_nobody_at_the_keys_pauses_and_is_not_finished(self):
        self.write_study({"timeout_s": 0.2}, pause_after_timeouts=2)
        self.sit_down()
        self.xdotool("key", "space")
        self.await_terminal("the last 2 trials got no response")
        self.await_page()
        self.xdotool("key", "Escape")
        self.assert_exit(3)
        self.assertEqual(self.column("outcome"), ["timeout"] * 2)

    def test_flashing_lamps_put_a_notice_before_the_instructions(self):
        def first_two_pages(lights):
            self.write_study({"lights": lights}, practice=1)
            self.sit_down(subject=lights)
            first = self.screenshot()
            self.xdotool("key", "space")
            self.while_running(lambda: self.screenshot() != first, "the next page")
            self.await_page()
            second = self.screenshot()
            self.xdotool("key", "Escape")
            self.assert_exit(3)
            return first, second
        instructions, _ = first_two_pages("steady")
        notice, after_notice = first_two_pages("standard")
        self.assertNotEqual(notice, instructions)
        self.assertEqual(after_notice, instructions)

    def test_counterbalanced_keys_swap_for_the_second_subject(self):
        self.write_study(repetitions=1, counterbalance_keys=True)
        for subject in ("s1", "s2"):
            self.sit_down(subject=subject)
            self.answer("key", "a")
            self.assert_exit(0)
        self.assertEqual([(row["key"], row["response"], row["outcome"]) for row in self.exported()],
                         [("a", "approach", "correct"), ("a", "withdraw", "wrong")])

    def test_giving_up_on_a_locked_database_says_what_was_not_saved(self):
        self.write_study()
        self.sit_down()
        self.answer("key", "a")
        self.await_onset()
        with self.database() as other:
            other.execute("BEGIN EXCLUSIVE")
            self.xdotool("key", "w")
            self.await_terminal("The session is paused")
            self.xdotool("key", "Escape")
            self.assert_exit(3)
        self.assertIn("The last trial was not saved", self.terminal())
        self.assertEqual(self.column("key"), ["a"])

    def test_a_session_cannot_be_run_twice_at_once(self):
        self.write_study()
        self.sit_down()
        second = self.plowlab("run", "study.json", "--subject", "s1", "--unsynced", expect=2)
        self.assertIn("running", second.stderr)

    def test_consent_and_answers_are_recorded_and_not_asked_again_on_resuming(self):
        self.write_study(repetitions=2, ethics=ETHICS)
        self.sit_down()
        self.xdotool("key", "y", "3", "4", "Return", "2", "Return")
        self.answer("key", "a")
        self.run_process.kill()
        self.run_process.wait()
        self.sit_down()
        self.answer("key", "a")
        self.assert_exit(0)
        session = self.exported("sessions.csv")[0]
        self.assertEqual((session["consent_version"], session["answer_age"],
                          session["answer_vision"]),
                         ("2", "34", "glasses"))

    def test_declining_leaves_no_trace_of_the_subject(self):
        self.write_study(ethics=ETHICS)
        self.sit_down(subject="Wilhelmina")
        self.xdotool("key", "n")
        self.assert_exit(0)
        self.assertIn("declined", self.terminal())
        self.assertNotIn(b"Wilhelmina", (self.folder / "results/plowlab.db").read_bytes())

    def test_the_patch_is_pure_black_until_the_onset_and_then_pure_white(self):
        self.write_study()
        self.sit_down()
        self.assertEqual(self.screenshot().crop((0, 0, 32, 32)).getcolors(), [(1024, (0, 0, 0))])
        self.await_onset()
        self.assertEqual(self.screenshot().crop((0, 0, 32, 32)).getcolors(),
                         [(1024, (255, 255, 255))])

    def test_neither_the_pointer_nor_the_screen_saver_shows(self):
        def row_under_the_pointer():
            return self.green_row(20)[230:270]
        xlib = ctypes.CDLL("libX11.so.6")
        xlib.XOpenDisplay.restype = ctypes.c_void_p
        display = ctypes.c_void_p(xlib.XOpenDisplay(self.env["DISPLAY"].encode()))
        xlib.XDefineCursor(display, xlib.XDefaultRootWindow(display),
                           xlib.XCreateFontCursor(display, 0))
        xlib.XFlush(display)
        self.xdotool("mousemove", 250, 20)
        wait_for(lambda: max(row_under_the_pointer()) > 0, "the desktop's pointer")
        self.write_study()
        self.sit_down()
        xlib.XSetScreenSaver(display, 1, 1, 0, 1)  # after a second, by painting over the screen
        xlib.XCloseDisplay(display)
        time.sleep(2.5)
        self.assertTrue(self.page_is_up())
        self.assertLess(max(row_under_the_pointer()) - min(row_under_the_pointer()), 4)

    def test_a_second_x_screen_is_used_when_named_and_never_mistaken_for_the_first(self):
        server = self.start("Xvfb", "-displayfd", 1, "-screen", 0, "400x300x24", "-screen", 1,
                            "320x180x24", "-nolisten", "tcp", "-noreset",
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.env["DISPLAY"] = ":" + server.stdout.readline().strip()
        refusal = self.plowlab("doctor", "--display", 1, expect=2).stderr
        self.assertIn("DISPLAY=:0.1", refusal)
        self.env["DISPLAY"] += ".1"
        self.write_study()
        self.launch()
        self.assertIn("Display: 320x180", self.terminal())
        self.while_running(lambda: self.screenshot().getpixel((300, 170))[1] > 100, "a page")

    def test_a_display_without_sync_or_that_is_not_there_is_refused(self):
        self.write_study()
        run = ("run", "study.json", "--subject", "s1")
        self.assertIn("--unsynced", self.plowlab(*run, expect=2).stderr)
        self.assertIn("no display 1", self.plowlab(*run, "--display", 1, expect=2).stderr)
        self.env["SDL_VIDEODRIVER"] = "offscreen"
        self.assertIn("no display", self.plowlab(*run, "--unsynced", expect=1).stderr)
        del self.env["SDL_VIDEODRIVER"], self.env["DISPLAY"]
        self.env.pop("XDG_RUNTIME_DIR", None)
        message = self.plowlab(*run, "--unsynced", expect=1).stderr
        self.assertIn("no display", message)
        self.assertNotIn("XDG_RUNTIME_DIR", message)
        self.assertNotIn("s1", self.plowlab("subjects").stdout)


if __name__ == "__main__":
    unittest.main()
