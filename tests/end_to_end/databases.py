"""What the tests of stored data share. Their subjects are simulated, and then relabelled."""

import contextlib
import ctypes
import json
import os
import shutil
import sqlite3

from harness import PlowlabTest, read_csv

DB = "results/plowlab.db"
SMALL_STUDY = {
    "trial": {"road": "straight", "terrain": "none", "foreperiod_s": 0.2, "timeout_s": 4},
    "factors": {
        "speed_delta_mph": [-10, 10],
        "weather": {"clear": {"visibility_m": 10000}, "fog": {"visibility_m": 120}},
    },
    "repetitions": 2,
    "flakes": 0,
}
ETHICS = {
    "approval": "IRB-0042",
    "consent_text": "Do you agree?",
    "consent_version": "3",
    "questions": [
        {"id": "age", "text": "How old are you?", "range": [18, 110]},
        {"id": "born", "text": "In which year were you born?", "range": [1900, 2020]},
        {"id": "miles", "text": "Miles driven since age 18?", "range": [0, 1000000]},
        {"id": "lenses", "text": "Do you wear lenses?", "choices": ["yes", "no"]},
    ],
}
HOSTILE_TEXTS = ["007", "=1+1", "-x", "@home", 'a,b;"c"', "two\nlines", "tab\there", "Åsa 雪",
                 "../up", "x'); DROP TABLE trials;--", "<b>%s%n", "n/a"]


def as_text_in_csv(text):
    return "'" + text if text[0] in "=+-@" else text


def obey_permissions():
    """For preexec_fn: root gives up its right to read and write whatever it likes."""
    drop_capability, override, read_search = 24, 1, 2
    if os.geteuid() == 0:
        for capability in (override, read_search):
            ctypes.CDLL(None).prctl(drop_capability, capability, 0, 0, 0)


class DatabaseTest(PlowlabTest):
    def study(self, file="study.json", **keys):
        return self.write_protocol(file, **{**SMALL_STUDY, **keys})

    def connect(self, db=DB):
        return contextlib.closing(sqlite3.connect(self.folder / db, 60, isolation_level=None))

    def sql(self, statement, *values, db=DB):
        with self.connect(db) as connection:
            return connection.execute(statement, values).fetchall()

    def enrol(self, *ids, db=DB, study=None, source="subject", seed=1):
        """Adds a finished session under each ID."""
        self.plowlab("simulate", study or self.study(), "--subjects", len(ids), "--db", db,
                     "--seed", seed)
        rows = self.sql("SELECT id FROM subjects ORDER BY id DESC LIMIT ?", len(ids), db=db)
        for (row,), typed in zip(reversed(rows), ids):
            self.sql("UPDATE subjects SET typed_id = ?, source = ? WHERE id = ?", typed, source,
                     row, db=db)

    def answer(self, session, **answers):
        self.sql("UPDATE sessions SET consented_at = began_at WHERE id = ?", session)
        for question, value in answers.items():
            number, choice = (None, value) if isinstance(value, str) else (value, None)
            self.sql("INSERT INTO answers VALUES (?, ?, ?, ?)", session, question, number, choice)

    def code_of(self, typed, db=DB):
        return self.sql("SELECT code FROM subjects WHERE typed_id = ?", typed, db=db)[0][0]

    def copy(self, source, target):
        (self.folder / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(self.folder / source, self.folder / target)

    def export(self, *words, out="out"):
        return self.plowlab("export", "--out", out, "--force", *words)

    def table(self, name="trials", out="out"):
        return read_csv(self.folder / out / f"{name}.csv")

    def manifest(self, out="out"):
        return json.loads((self.folder / out / "manifest.json").read_text())

    def files_in(self, folder):
        """Every file's bytes, hidden ones too, by its path from the folder."""
        top = self.folder / folder
        return {str(path.relative_to(top)): path.read_bytes()
                for path in top.rglob("*") if path.is_file()}
