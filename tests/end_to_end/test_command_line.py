import re
import subprocess
import unittest

from harness import PLOWLAB, PlowlabTest

PROMISED = """run pilot check plan render replay simulate export report subjects withdraw road bench
              calibrate doctor overlay new""".split()


class CommandLine(PlowlabTest):
    def test_version(self):
        self.assertRegex(self.plowlab("--version").stdout, r"^plowlab \d+\.\d+\.\d+\n$")

    def test_every_command_is_listed_and_has_help_with_an_example(self):
        overview = self.plowlab("--help").stdout
        page = self.plowlab("manual").stdout
        for command in PROMISED:
            with self.subTest(command):
                self.assertRegex(overview, rf"\n  {command} ")
                text = self.plowlab(command, "--help").stdout
                self.assertIn(f"Example:\n  plowlab {command}", text)
                self.assertIn(f"plowlab {command}", page)
                example = text.split("Example:")[1]
                for option in re.findall(r" (--[a-z-]+)", example):
                    self.assertIn(f"\n  {option}", text)

    def test_bad_usage_exits_2_with_the_cause_on_standard_error(self):
        for words, cause in [
            ([], "Usage"),
            (["chek"], 'Did you mean "check"'),
            (["check"], "PROTOCOL is missing"),
            (["check", "demo", "more"], '"more" is one word too many'),
            (["plan", "demo", "--sed", "1"], "Did you mean --seed"),
            (["plan", "demo", "--seed"], "--seed needs a value"),
            (["plan", "demo", "--seed", "1.5"], "whole number"),
            (["plan", "demo", "--seed=1", "--seed=2"], "given twice"),
            (["run", "demo"], "--subject ID is missing"),
            (["render", "--out", "x", "--size", "99999x2"], "like 1280x720"),
            (["render", "--out", "x", "--backend", "vulkan"], "one of gl|cpu"),
        ]:
            with self.subTest(words):
                result = self.plowlab(*words, expect=2)
                self.assertIn(cause, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_an_escape_sequence_in_a_name_is_shown_and_not_obeyed(self):
        message = self.plowlab("check", "\x1b[2Jfog\u009b.json", expect=2).stderr
        self.assertIn(r"\x1b[2Jfog\x9b.json", message)
        self.assertNotIn("\x1b", message)

    def test_output_that_cannot_be_written_is_a_failure(self):
        with open("/dev/full", "w") as full:
            result = subprocess.run([PLOWLAB, "plan", "demo", "--seed", "1"], stdout=full,
                                    stderr=subprocess.PIPE, text=True, env=self.env)
        self.assertEqual(result.returncode, 1)
        self.assertIn("could not be written", result.stderr)

    def test_bash_completes_commands_options_protocols_and_values(self):
        self.plowlab("manual", "--format", "bash", "--out", "completion")
        script = ('source completion; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _plowlab; '
                  'echo "${COMPREPLY[@]}"')
        for typed, offered in [("sim", "simulate"), ("run --sub", "--subject"),
                               ("check clear", "clear-vs-fog"), ("export --format b", "bids"),
                               ("pilot --set snow_m", "snow_mm_h=")]:
            result = subprocess.run(["bash", "-c", script, "bash", "plowlab", *typed.split()],
                                    cwd=self.folder, capture_output=True, text=True, check=True)
            self.assertEqual(result.stdout.strip(), offered)


if __name__ == "__main__":
    unittest.main()
