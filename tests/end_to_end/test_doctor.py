"""`doctor` names each shortcoming of a rig, with its fix."""

import re
import subprocess
import unittest

from harness import PlowlabTest


class DoctorTest(PlowlabTest):
    def examine(self, *options):
        """The verdict and the text under each topic."""
        study = self.write_protocol(trial={"road": "straight", "snow_mm_h": 1})
        out = self.plowlab("doctor", study, "--window", "160x90", "--flakes", 3000, *options,
                           expect=1).stdout
        found = re.findall(r"^(ok|warning|problem) +(\w+) +(.*(?:\n +.*)*)", out, re.MULTILINE)
        return {topic: (verdict, text) for verdict, topic, text in found}

    def test_on_a_virtual_screen_sync_is_the_problem_and_nothing_is_left_behind(self):
        self.open_screen(320, 180)
        findings = self.examine()
        self.assertEqual(set(findings), {"calibration", "results", "priority", "sync", "input",
                                         "renderer", "flakes", "picture"})
        self.assertEqual([topic for topic in findings if findings[topic][0] == "problem"], ["sync"])
        for verdict, text in findings.values():
            self.assertEqual("Fix:" in text, verdict != "ok", text)
        self.assertIn("plowlab calibrate", findings["calibration"][1])
        self.assertIn("3000 flakes", findings["flakes"][1])
        self.assertEqual({path.name for path in self.folder.iterdir()},
                         {"study.json", "Xvfb_screen0"})

    def test_the_keys_are_named_as_the_layout_marks_them(self):
        self.open_screen(320, 180)
        for layout, names in (("fr", "A and W"), ("ru", "Ф (A) and Ц (W)"),
                              ("gr", "Α (A) and ς (W)")):
            subprocess.run(["setxkbmap", layout], env=self.env, check=True)
            self.assertIn(names, self.examine()["input"][1])

    def test_without_a_display_the_rest_is_still_checked(self):
        (self.folder / "notes.db").write_text("These are somebody's notes, and no database.\n" * 9)
        (self.folder / "rig.json").write_text("{")
        findings = self.examine("--db", "notes.db", "--rig", "rig.json")
        for topic in ("display", "results", "calibration"):
            self.assertEqual(findings[topic][0], "problem")
        self.assertIn("flakes", findings)

    def test_everything_is_saved_in_one_file_that_replaces_only_its_own_kind(self):
        self.plowlab("calibrate", "--screen-width-cm", 51.5, "--distance-cm", 70, "--rig", "r.json")
        saved = self.folder / "rig-check.txt"
        saved.write_text("plowlab doctor\nan earlier one\n")
        findings = self.examine("--rig", "r.json", "--out", saved)
        text = saved.read_text()
        for _, finding in findings.values():
            self.assertIn(finding, text)
        self.assertIn(self.plowlab("--version").stdout.split()[1], text)
        self.assertIn('"screen_width_cm": 51.5', text)
        self.assertIn("not ready", text)
        self.assertNotIn("an earlier one", text)

        refusal = self.plowlab("doctor", "study.json", "--out", "r.json", expect=2)
        self.assertIn("doctor did not write it", refusal.stderr)
        self.assertIn("plowlab_rig", (self.folder / "r.json").read_text())


if __name__ == "__main__":
    unittest.main()
