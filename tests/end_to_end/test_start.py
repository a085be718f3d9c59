"""The start window, by real clicks and keys."""

import json
import re
import unittest

from harness import read_csv
from start_window import StartWindowTest

TWO_GROUPS = {"factors": {"visibility_m": [300, 900]}, "between": ["visibility_m"]}


class Sessions(StartWindowTest):
    def finish_session(self, trials):
        for _ in range(trials):
            self.answer("key", "a")
        self.while_running(lambda: "[Close]" in self.shown() or self.xdotool("key", "space"),
                           "the summary")

    def test_the_mouse_alone_runs_a_subject_and_gets_the_results(self):
        self.write_study(repetitions=2, title="Two slow trials", **TWO_GROUPS)
        self.open_start("--photodiode")
        self.await_shown("Two slow trials", "Takes ", "001\n", "A new subject",
                         "Group\nvisibility_m = 300", "results/plowlab.db (new)",
                         "Nobody has been run")
        self.assertFalse((self.folder / "results").exists())

        self.click("Run")  # Xvfb has no vertical sync
        self.await_return("a problem", "vertical sync")
        self.click("Options")
        self.click("Accept a display without vertical sync (--unsynced)")
        self.click("Apply")
        self.await_shown("photodiode, unsynced")
        self.click("Run")
        self.await_terminal("Starting session")
        self.finish_session(2)
        summary = self.await_return("Subject 001, session 1", "2 of 2 main trials completed")
        self.assertNotIn("Sessions", summary)  # the subject may still be looking
        self.click("Close")
        self.await_shown("002\n", "visibility_m = 900", "2/2\nfinished", "1 finished in this study")

        self.click("Export")
        self.click("Write")
        self.await_shown("Wrote results/csv: 2 trials of 1 subject")
        self.click("Close")
        self.plowlab("export", "--out", "by-command")
        self.assertEqual(read_csv(self.folder / "results/csv/trials.csv"),
                         read_csv(self.folder / "by-command/trials.csv"))
        self.click("Report")
        self.click("Write")
        self.await_shown("Wrote results/report.html")
        self.assertIn("Two slow trials", (self.folder / "results/report.html").read_text("utf-8"))

    def test_the_keyboard_alone_stops_and_resumes_and_is_asked_about_a_known_id(self):
        self.write_study(repetitions=2)
        self.open_start("--photodiode", "--unsynced")
        self.await_shown("A new subject")
        self.xdotool("key", "Return")
        self.type("P07")
        self.xdotool("key", "Return", "Return")
        self.await_terminal("Starting session")
        self.answer("key", "a")
        self.await_onset()
        self.xdotool("key", "Escape")
        self.await_return("Subject P07, session 1: stopped early", "1 of 2 main trials")
        self.xdotool("key", "space", "Return", "Right", "Return", "Return", "Tab")  # the subject's
        self.await_focus("Close")
        self.xdotool("key", "Return")
        self.await_shown("P07\n", "Resumes the session", "at 1 of 2 trials", "1/2\nunfinished")

        self.xdotool("key", "Return", "Return")
        self.await_return("Is this the same person, going on")
        self.xdotool("key", "Return")  # a hurried Enter says no
        self.await_return("Resumes the session")
        self.assertNotIn("Resuming session", self.terminal())
        self.press("Run", "space")
        self.await_return("Is this the same person, going on")
        self.press("Yes")
        self.await_terminal("Resuming session")
        self.finish_session(1)
        self.await_return("2 of 2 main trials completed")
        self.xdotool("key", "Escape")
        self.await_shown("P08\n", "A new subject")

        self.type("P07")
        self.await_shown("A known subject", "Session\n", "\n2\n")
        self.xdotool("key", "Return", "Return")
        self.await_shown("back for session 2?")
        self.xdotool("key", "Escape", "ctrl+q")
        self.assert_exit(0)
        sessions = self.exported("sessions.csv")
        self.assertEqual([(row["subject"], row["session"]) for row in sessions], [("P07", "1")])

    def test_slips_are_put_right_on_the_chosen_session(self):
        self.write_study()
        self.plowlab("simulate", "study.json", "--subjects", 2)
        first, second = [row["subject"] for row in self.simulated_sessions()]
        self.open_start()
        self.click(first)
        for button, text in (("Notes", "wore glasses"), ("Exclude", "fell asleep"),
                             ("Rename", "O'Neil; 7")):
            self.click(button)
            self.await_shown("[Cancel]")
            self.type(text)
            self.xdotool("key", "Return")
            self.click("Close")
            self.await_shown("[Rename]")
        rows = {row["subject"]: row for row in self.simulated_sessions()}
        self.assertEqual(set(rows), {"O'Neil; 7", second})
        self.assertIn("fell asleep", rows["O'Neil; 7"].values())
        self.assertNotIn("fell asleep", rows[second].values())
        self.click("Notes")
        self.await_shown("Notes on O'Neil; 7", "wore glasses")

    def simulated_sessions(self):
        self.plowlab("export", "--out", "now", "--force", "--keep-ids", "--include", "simulated")
        return read_csv(self.folder / "now/sessions.csv")


class Studies(StartWindowTest):
    def test_it_shows_checks_warnings_and_errors_and_follows_an_edit(self):
        self.write_study()
        (self.folder / "broken.json").write_text('{"plowlab": 1,\n"name": "x" "title": 1}')
        (self.folder / "other.json").write_text('{"a": 1}')
        refusal = self.plowlab("check", "broken.json", expect=2).stderr.strip()
        self.open_start()
        words = self.await_shown(refusal, "It cannot be run", "[study.json]", "[blizzard]")
        self.assertNotIn("other.json", words)
        self.assertNotIn("[Run]", words)

        self.write_protocol("broken.json", flakes=0, title="Mended", repetitions=4,
                            trial={"speed_delta_mph": 5, "gap_m": 50, "foreperiod_s": 1})
        checked = self.plowlab("check", "broken.json")
        warnings = re.findall("^warning: (.*)", checked.stderr, re.M)
        self.assertTrue(warnings)
        self.xdotool("key", "F5")
        self.await_shown("Mended", "4 main trials", "[Run]", *warnings)

    def test_the_icon_asks_for_a_folder_once_and_remembers_its_study_and_options(self):
        self.env["HOME"] = str(self.folder)
        (self.folder / "lab é").mkdir()
        self.open_start("--last")
        self.click("lab é", times=2)
        self.await_shown("It holds no other folder")
        self.click("Use this folder")
        self.click("New study")
        self.await_shown("Its name")
        self.type("fog v1.2")
        self.xdotool("key", "Return")
        self.await_shown("[fog v1.2.json]", "64 main trials")
        protocol = self.folder / "lab é/fog v1.2.json"
        self.assertIn('"name": "fog v1.2"', protocol.read_text("utf-8"))
        self.click("Options")
        self.click("Send markers to: lsl, serial:PORT or both (--markers)")
        self.type("lsl, serial:COM3")
        self.click("Accept a display without vertical sync (--unsynced)")
        self.click("Apply")
        self.await_shown("markers to lsl serial:COM3, unsynced\n")
        self.run_process.terminate()
        self.assert_exit(0)

        self.open_start("--last")
        self.await_shown("[fog v1.2.json]", "markers to lsl serial:COM3\n")

    def test_each_tool_opens_and_the_window_comes_back(self):
        self.write_study()
        self.open_start("study.json")
        for button, title in (("Preview pages", "plowlab preview"), ("Pilot", "plowlab pilot"),
                              ("Calibrate", "plowlab calib"), ("Controls", "plowlab controls")):
            with self.subTest(button):
                self.click(button)
                self.xdotool("search", "--sync", "--onlyvisible", "--name", title)
                before = self.terminal().count("The window shows:")
                self.while_running(lambda: self.escape_until_back(before), "the start window")
                self.await_return("[")
                self.xdotool("key", "Escape")
        self.click("Check rig")
        self.await_shown("Rig check", "Sync", "Fix: ")

    def escape_until_back(self, frames_before):
        self.xdotool("key", "Escape")
        return self.terminal().count("The window shows:") > frames_before

    def test_a_missing_folder_or_display_is_refused_and_bad_settings_are_not(self):
        self.assertIn("gone: cannot be opened", self.plowlab("start", "gone", expect=2).stderr)
        settings = self.folder / "config/plowlab/start.json"
        settings.parent.mkdir(parents=True)
        settings.write_text(json.dumps({"folder": "/gone", "study": 7, "display": "left"}))
        self.open_start("--last")
        self.await_shown("Choose a study's folder")
        del self.env["DISPLAY"]
        self.assertIn("no display", self.plowlab("start", expect=1).stderr)


if __name__ == "__main__":
    unittest.main()
