"""BIDS, Psych-DS, and CSV for spreadsheets."""

import csv
import json
import os
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from databases import ETHICS, HOSTILE_TEXTS, DatabaseTest, as_text_in_csv
from harness import PATIENCE_S, read_csv

# Levels that a spreadsheet would change.
AWKWARD_FACTORS = {
    "length": {"short": {"timeout_s": 3}, "long": {"timeout_s": 4}},
    "kind": {"3-4": {"plume": 0}, "MAR1": {"plume": 0.1}},
    "Füße, x": {"=A1": {"wetness": 0}, "1,5": {"wetness": 1}},
}
CHANGED_BY_SPREADSHEETS = ["007", "1e3", "3-4", "MAR1", "12/5", "10:30", "1234567890123456", "5%"]


def read_table(path, delimiter):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


class FormatTest(DatabaseTest):
    def enrol_awkwardly(self, ids):
        study = self.study(name="Glätte_2 (v1)", factors=AWKWARD_FACTORS, repetitions=1,
                           ethics=ETHICS)
        self.enrol(*ids, study=study)
        # A stored factor may have a name that a standard or a later release has taken.
        self.sql("UPDATE studies SET design = "
                 "replace(replace(design, '\"length\"', '\"duration\"'), '\"kind\"', '\"row_id\"')")
        self.answer(1, age=95, lenses="no")
        self.sql("UPDATE trials SET rt_ms = NULL, key = NULL WHERE id = 2")

    def add_second_session(self):
        self.enrol("again")
        self.sql("UPDATE sessions SET subject = 1, number = 2 "
                 "WHERE id = (SELECT max(id) FROM sessions)")

    def tool(self, name):
        return shutil.which(name) or self.skipTest(f"{name} is not on the PATH")


class Bids(FormatTest):
    def test_layout_and_values(self):
        self.enrol_awkwardly(["007", "B2"])
        self.add_second_session()
        self.export("--keep-ids", out="csv")
        self.export("--format", "bids", "--keep-ids")
        out = self.folder / "out"
        participants = read_table(out / "participants.tsv", "\t")
        self.assertEqual([row["participant_id"] for row in participants], ["sub-007", "sub-B2"])
        self.assertEqual(
            [row["session_id"] for row in read_table(out / "sub-007/sub-007_sessions.tsv", "\t")],
            ["ses-1", "ses-2"])
        description = json.loads((out / "dataset_description.json").read_text())
        self.assertEqual(description["EthicsApprovals"], ["IRB-0042"])
        tables = sorted(out.glob("sub-*/*/beh/*.tsv"))
        self.assertEqual([str(path.relative_to(out)) for path in tables],
                         ["sub-007/ses-1/beh/sub-007_ses-1_task-Gltte2v1_beh.tsv",
                          "sub-007/ses-2/beh/sub-007_ses-2_task-study_beh.tsv",
                          "sub-B2/ses-1/beh/sub-B2_ses-1_task-Gltte2v1_beh.tsv"])
        rows = [row for path in tables for row in read_table(path, "\t")]
        sidecar = json.loads(tables[0].with_suffix(".json").read_text())
        self.assertEqual(set(sidecar), {"TaskName", *rows[0]})
        self.assertEqual(sidecar["response_time"]["Units"], "s")
        self.assertNotIn("duration", rows[0])
        self.assertEqual(rows[1]["response_time"], "n/a")
        for row, plain in zip(rows, self.table(out="csv"), strict=True):
            seconds = row.pop("response_time")
            self.assertEqual(row, {column: value or "n/a" for column, value in plain.items()})
            if plain["rt_ms"]:
                self.assertAlmostEqual(float(seconds), float(plain["rt_ms"]) / 1000, delta=1.1e-6)

    def test_ids_that_make_no_folder_names_give_way_to_codes(self):
        for ids in (HOSTILE_TEXTS, ["s1", "S1"]):
            db = f"{len(ids)}.db"
            self.enrol(*ids, db=db)
            self.export("--format", "bids", "--keep-ids", "--db", db)
            self.assertEqual({path.name for path in self.folder.glob("out/sub-*")},
                             {"sub-" + self.code_of(typed, db) for typed in ids})
            for path in self.folder.glob("out/**/*.tsv"):
                lines = path.read_text().splitlines()
                self.assertEqual(len({line.count("\t") for line in lines}), 1, path)

    def test_the_validator_finds_no_error(self):
        validator = self.tool("bids-validator")
        self.enrol_awkwardly(HOSTILE_TEXTS)
        self.add_second_session()
        self.sql("DELETE FROM trials WHERE session = 3")
        self.answer(3)
        for words in ((), ("--keep-ids",)):
            self.export("--format", "bids", *words)
            result = subprocess.run([validator, "--json", self.folder / "out"], text=True,
                                    capture_output=True, timeout=PATIENCE_S)
            verdict = json.loads(result.stdout)
            self.assertEqual(verdict["issues"]["errors"], [])
            self.assertEqual(len(verdict["summary"]["subjects"]), len(HOSTILE_TEXTS))
            self.assertLessEqual({warning["key"] for warning in verdict["issues"]["warnings"]},
                                 {"NO_AUTHORS", "INCONSISTENT_SUBJECTS", "MISSING_SESSION"})

    def test_an_empty_data_set_and_a_spreadsheet_dialect_are_refused(self):
        self.enrol("A", source="pilot")
        self.plowlab("export", "--out", "out", "--format", "bids", expect=2)
        self.plowlab("export", "--out", "out", "--format", "bids", "--excel", "--include", "pilot",
                     expect=2)
        self.assertFalse((self.folder / "out").exists())


class PsychDs(FormatTest):
    def test_the_rules_of_the_standard_hold(self):
        self.enrol_awkwardly(HOSTILE_TEXTS)
        self.export("--format", "psych-ds", "--keep-ids")
        description = json.loads((self.folder / "out/dataset_description.json").read_text())
        self.assertEqual((description["@context"], description["@type"]),
                         ("https://schema.org/", "Dataset"))
        self.assertTrue(description["name"] and description["description"])
        variables = [variable["name"] for variable in description["variableMeasured"]]
        self.assertEqual({variable["@type"] for variable in description["variableMeasured"]},
                         {"PropertyValue"})
        columns = set()
        for path in (self.folder / "out/data").iterdir():
            self.assertRegex(path.name, r"^([a-z]+-[a-zA-Z0-9]+_)+data\.csv$")
            with open(path, encoding="utf-8", newline="") as file:
                heading, *rows = csv.reader(file, strict=True)
            self.assertEqual({len(row) for row in rows}, {len(set(heading))})
            columns |= set(heading)
        self.assertEqual(sorted(variables), sorted(columns))
        self.assertNotIn("row_id", columns)
        trials, = self.folder.glob("out/data/*-trials_data.csv")
        self.assertEqual({row["subject"] for row in read_csv(trials)},
                         set(map(as_text_in_csv, HOSTILE_TEXTS)))


class Spreadsheets(FormatTest):
    def test_semicolons_change_separators_and_decimal_points_only(self):
        self.enrol("a.b;c", "S01", *CHANGED_BY_SPREADSHEETS)
        self.export("--keep-ids", "--excel", out="excel")
        self.export("--keep-ids", "--excel", "--semicolons")
        for out in ("excel", "out"):
            for path in self.folder.glob(f"{out}/*.csv"):
                self.assertTrue(path.read_bytes().startswith(b"\xef\xbb\xbf"), path)
        commas = self.table(out="excel")
        self.assertEqual({row["subject"] for row in commas},
                         {"a.b;c", "S01", *("'" + text for text in CHANGED_BY_SPREADSHEETS)})
        self.assertEqual(read_table(self.folder / "out/trials.csv", ";"),
                         [{column: re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", value)
                           for column, value in row.items()} for row in commas])

    def open_in_calc(self, separator, language):
        """The first sheet's cells as (type, value), with numbers and dates freely detected."""
        options = f"{ord(separator)},34,76,1,,{language},false,true"
        subprocess.run([self.tool("soffice"), "--headless", "--convert-to", "fods",
                        f"--infilter=Text - txt - csv (StarCalc):{options}", "out/trials.csv"],
                       cwd=self.folder, env={**os.environ, "HOME": str(self.folder)}, check=True,
                       capture_output=True, timeout=PATIENCE_S)
        rows = []
        for row in ElementTree.parse(self.folder / "trials.fods").iterfind(".//{*}table-row"):
            rows.append([])
            for cell in row:
                keys = {key.split("}")[1]: value for key, value in cell.attrib.items()}
                self.assertNotIn("formula", keys)
                value = keys.get("value") or "".join(cell.itertext()).strip()
                rows[-1] += [(keys.get("value-type"), value)] * int(
                    keys.get("number-columns-repeated", 1))
        return [dict(zip((name for _, name in rows[0]), row)) for row in rows[1:]]

    def test_libreoffice_reads_numbers_as_numbers_and_text_as_text(self):
        self.tool("soffice")
        self.enrol_awkwardly(["=1+1", "Åsa 雪", 'a,b;"c"', *CHANGED_BY_SPREADSHEETS])
        self.export("--keep-ids", out="csv")
        english, german = 1033, 1031
        for option, separator, language in [("--excel", ",", english),
                                            ("--semicolons", ";", german)]:
            self.export("--keep-ids", option)
            for cells, row in zip(self.open_in_calc(separator, language), self.table(out="csv"),
                                  strict=True):
                for column in ("subject", "factor_row_id", "Füße, x"):
                    kind, text = cells[column]
                    self.assertEqual((kind, text.lstrip("'")), ("string", row[column].lstrip("'")))
                for column in ("gap_m", "speed_delta_mph", "elapsed_s", "eye_contrast_at_onset"):
                    kind, number = cells[column]
                    self.assertEqual((kind, float(number)), ("float", float(row[column])))


if __name__ == "__main__":
    unittest.main()
