"""Scripts and protocols written for plowlab 1.0 must keep working. Columns and flags may be added.

The expected values in tests/fixtures/release-1.0 are that release's own output, and never change.
They were written by running this file with PLOWLAB naming it, and PLOWLAB_RECORD=1.
"""

import csv
import gzip
import io
import json
import os
import re
import unittest

from databases import DB, DatabaseTest
from harness import PROJECT, SAMPLES, read_csv

RELEASE = PROJECT / "tests/fixtures/release-1.0"
SIMULATED = ("--include", "simulated")
OF_THE_MACHINE = {"elapsed_s", "surround_contrast_at_onset", "lamps_clipped"}
COMMANDS = ("new check plan pilot render simulate calibrate doctor run subjects replay withdraw "
            "export report road overlay bench schema manual").split()
SCRIPT = [  # in order: later lines use what earlier ones made
    "--version", "--help", "frobnicate", "check", "check absent.json", "plan demo --seed x",
    "plan demo --frobnicate", "new mine.json", "new mine.json", "new copy.json --from demo",
    "check study.json", "schema --format markdown --out schema.md", "manual --format bash",
    "road straight --step 500", "road absent.xodr", "calibrate --show",
    "calibrate --screen-width-cm 53 --distance-cm 70 --rig rig.json",
    "subjects --db absent.db", "subjects --db study.json", "subjects --log",
    "subjects --key key.csv", "subjects --key key.csv",
    "run study.json --subject 007 --scripted --window 160x90",
    "run study.json --subject sim-0002 --session 2 --scripted --window 160x90",
    "run study.json --subject sim-0001 --seed 99 --scripted --window 160x90",
    "run study.json --subject new", "run study.json",
    "simulate study.json --subjects 1 --seed 1 --observer noise=0.1",
    "simulate study.json --subjects 1 --observer frobnicate=1",
    "export --out nothing", "export --out out --include simulated",
    "export --out out --include simulated",
    "export --out out --include simulated --force --format bids",
    "export --out ds --include pilot,simulated --format psych-ds",
    "export --out excel --include simulated --semicolons --keep-ids",
    "report --out report.html --include simulated", "replay --subject 007 --trial 99 --out f",
    "replay --subject sim-0002 --trial 1 --out f", "withdraw --subject nobody",
    "withdraw --subject 007", "withdraw --subject 007 --undo", "withdraw --subject 007 --erase",
    "withdraw --subject 007 --erase --yes --source simulated",
]


class Release1(DatabaseTest):
    def released(self, name, now):
        path = RELEASE / f"{name}.json.gz"
        if os.environ.get("PLOWLAB_RECORD") and not path.exists():
            path.write_bytes(gzip.compress(json.dumps(now, indent=0).encode(), mtime=0))
        return json.loads(gzip.decompress(path.read_bytes()))

    def assert_rows_as_released(self, released, rows, what, leave_out=()):
        self.assertEqual(len(rows), len(released), what)
        columns = [name for name in released[0] if name not in leave_out]
        for number, (then, now) in enumerate(zip(released, rows), 1):
            for name in columns:
                self.assertEqual(now[name], then[name], f"{what}, row {number}, {name}")

    def restore_format_1(self):
        """Puts the database in place, and beside it the files that its study was run from."""
        (self.folder / "results").mkdir()
        with self.connect() as connection:
            connection.executescript((PROJECT / "tests/fixtures/format-1/database.sql").read_text())
        for name, content in self.sql("SELECT file_name, bytes FROM session_files JOIN files "
                                      "ON id = file WHERE session = 1 AND name != 'lights:off'"):
            (self.folder / name).write_bytes(content)

    def test_a_seed_gives_the_same_plan(self):
        plans = {}
        for top, seed, nth in ((RELEASE, 1, 1), (SAMPLES, 4000000000, 2)):
            for path in sorted((top / "protocols").glob("*.json")):
                text = self.plowlab("plan", path, "--seed", seed, "--nth-subject", nth).stdout
                plans[f"{top.name}/{path.name}"] = list(csv.DictReader(io.StringIO(text)))
        for name, released in self.released("plans", plans).items():
            self.assert_rows_as_released(released, plans[name], name)

    def test_every_command_keeps_its_flags_and_which_take_a_value(self):
        flag = re.compile(r"^  (--[a-z-]+(?: (?=\S))?)", re.MULTILINE)  # a space: it takes one
        flags = {command: flag.findall(self.plowlab(command, "--help").stdout)
                 for command in COMMANDS}
        for command, released in self.released("flags", flags).items():
            self.assertLessEqual(set(released), set(flags[command]), command)

    def test_a_script_gets_the_same_exit_codes(self):
        self.restore_format_1()
        codes = [self.plowlab(*line.split(), expect=None).returncode for line in SCRIPT]
        self.assertEqual(list(zip(SCRIPT, codes)),
                         list(zip(SCRIPT, self.released("exit-codes", codes))))

    def test_a_format_1_database_exports_the_same_without_ids(self):
        self.restore_format_1()
        self.export(*SIMULATED)
        tables = {name: self.table(name) for name in ("trials", "sessions", "sittings")}
        for name, released in self.released("export", tables).items():
            self.assert_rows_as_released(released, tables[name], name)

    def test_a_format_1_trial_replays_the_same_motion(self):
        self.restore_format_1()
        self.plowlab("replay", "--subject", "007", "--trial", 2, "--every", 15, "--out", "frames")
        frames = read_csv(self.folder / "frames/frames.csv")
        self.assert_rows_as_released(self.released("replay", frames), frames, "frames.csv")

    def test_a_format_1_session_resumes_with_the_same_trials(self):
        self.restore_format_1()
        self.sql("UPDATE sittings SET backend = 'cpu'")  # 1.0 resumed only what `run` began
        self.plowlab("run", "study.json", "--subject", "sim-0001", "--scripted", "--window",
                     "160x90")
        self.export("--keep-ids", *SIMULATED)
        rows = [row for row in self.table() if row["subject"] == "sim-0001"]
        self.assert_rows_as_released(self.released("resumed", rows), rows, DB, OF_THE_MACHINE)


if __name__ == "__main__":
    unittest.main()
