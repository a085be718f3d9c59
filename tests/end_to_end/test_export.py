"""The CSV export: its values, its privacy, and that it is written whole or not at all."""

import getpass
import hashlib
import json
import re
import resource
import signal
import socket
import subprocess
import unittest

from databases import (DB, ETHICS, HOSTILE_TEXTS, SMALL_STUDY, DatabaseTest, as_text_in_csv,
                       obey_permissions)
from harness import PLOWLAB, read_csv, wait_for

PROMISED_COLUMNS = """subject session source phase block trial attempt weather plow_speed_mph
speed_delta_mph gap_m contrast visibility_m lights direction response key outcome rt_ms
gap_at_response_m looming_at_response_rad_s eye_contrast_at_onset eye_contrast_at_response
surround_contrast_at_onset max_curvature_per_m max_grade lamps_clipped trial_seed elapsed_s frames
dropped_frames""".split()


class Values(DatabaseTest):
    def test_each_row_has_the_stored_result_and_the_planned_values(self):
        study = self.study(practice=2)
        self.enrol("007", study=study, seed=5)
        self.sql("UPDATE trials SET surround_contrast_at_onset = -0.25, max_grade = 0.04, "
                 "max_curvature_per_m = 0.002, frames = 200 + id, dropped_frames = id, "
                 "lamps_clipped = id % 2")
        self.sql("UPDATE trials SET rt_ms = NULL, key = NULL WHERE id = 3")
        self.export("--keep-ids")
        rows = self.table()
        self.assertLessEqual(set(PROMISED_COLUMNS), set(rows[0]))
        self.assertEqual({(row["subject"], row["session"], row["source"]) for row in rows},
                         {("007", "1", "subject")})
        for column in PROMISED_COLUMNS[3:7] + PROMISED_COLUMNS[14:]:
            stored = self.sql(f"SELECT {column} FROM trials ORDER BY id")
            self.assertEqual(len(rows), len(stored))
            for row, (value,) in zip(rows, stored):
                if column == "lamps_clipped":
                    self.assertEqual(row[column], "true" if value else "false")
                elif isinstance(value, float):
                    delta = 0.00051 if column in ("rt_ms", "elapsed_s") else 1e-6
                    self.assertAlmostEqual(float(row[column]), value, delta=delta, msg=column)
                else:
                    self.assertEqual(row[column], "" if value is None else str(value), column)

        (self.folder / "plan.csv").write_text(self.plowlab("plan", study, "--seed", 5).stdout)
        plan = {row["trial"]: row for row in read_csv(self.folder / "plan.csv")}
        for row in rows:
            for column in ("weather", "speed_delta_mph", "gap_m", "visibility_m", "start_m"):
                self.assertEqual(row[column], plan[row["trial"]][column], column)

    def test_columns_do_not_depend_on_how_far_a_session_got(self):
        self.enrol("007")
        self.export()
        heading = self.files_in("out")["trials.csv"].splitlines(keepends=True)[0]
        self.sql("DELETE FROM trials")
        self.export()
        self.assertEqual(self.files_in("out")["trials.csv"], heading)
        self.assertTrue(heading.startswith(b"subject,") and heading.endswith(b"\r\n"))
        self.assertEqual(self.table("sessions")[0]["completed_trials"], "0")

    def test_pilot_and_simulated_data_come_only_when_asked_for(self):
        for source in ("subject", "pilot", "simulated"):
            self.enrol("same", source=source)
        self.assertIn("--include pilot,simulated", self.export().stderr)
        for words, sources in [((), {"subject"}), (("--include", "pilot"), {"subject", "pilot"}),
                               (("--include", "simulated"), {"subject", "simulated"})]:
            self.export(*words)
            self.assertEqual({row["source"] for row in self.table()}, sources)
        self.export("--include", "pilot,simulated")
        self.assertEqual(len({row["subject"] for row in self.table()}), 3)
        self.plowlab("export", "--out", "x", "--include", "pilots", expect=2)

    def test_a_session_is_as_good_as_its_worst_sitting(self):
        self.enrol("007")
        self.sql("UPDATE sittings SET synced = 0, calibrated = 1, width_px = 800")
        self.sql("INSERT INTO sittings (session, number, uid, began_at, version, params, synced, "
                 "calibrated, width_px) SELECT session, 2, 'b', began_at, version, params, 1, 1, "
                 "1920 FROM sittings")
        self.sql("UPDATE trials SET sitting = 2 WHERE id > 3")
        self.export()
        session, = self.table("sessions")
        self.assertEqual([session[key] for key in ("sittings", "synced", "calibrated", "width_px")],
                         ["2", "false", "true", "1920"])
        self.assertEqual([row["width_px"] for row in self.table("sittings")], ["800", "1920"])
        self.assertEqual([row["sitting"] for row in self.table()][2:4], ["1", "2"])

    def test_protocols_with_different_factors_share_one_table(self):
        self.enrol("A")
        lamps = {"lamps": {"on": {"lights": "standard"}, "dark": {"lights": "off"}}}
        self.enrol("B", study=self.study("other.json", factors=lamps))
        self.export("--keep-ids")
        self.assertEqual(
            {(row["protocol"], row["weather"], row["lamps"], row["lights"])
             for row in self.table()},
            {("study", "clear", "", "standard"), ("study", "fog", "", "standard"),
             ("other", "", "on", "standard"), ("other", "", "dark", "off")})

    def test_the_codebook_lists_no_levels_that_the_data_stray_from(self):
        self.enrol("A")
        self.enrol("B", study=self.study("plain.json", factors={"plume": [0, 0.1]}), db="plain.db")
        self.enrol("C", study="adaptive-threshold", db="adaptive.db")
        for databases, levels in [([DB], "'-10 | 10"), ([DB, "plain.db"], ""),
                                  (["adaptive.db"], "")]:
            self.export(*(word for db in databases for word in ("--db", db)))
            self.assertEqual([row["levels"] for row in self.table("codebook")
                              if row["column"] == "speed_delta_mph"], [levels])

    def test_a_level_that_is_drawn_automatic_or_an_object_is_not_listed_as_a_value(self):
        self.enrol("A", study=self.study(repetitions=1, factors={
            "gap_m": [{"uniform": [45, 50]}, 55], "contrast": ["auto", 0.5],
            "headlights": ["auto", "high"], "lights": ["off", {"name": "bare", "lamps": []}],
            "paint": ["red", "#112233"]}))
        self.export()
        levels = {row["column"]: row["levels"] for row in self.table("codebook")}
        self.assertEqual([levels[name] for name in ("gap_m", "contrast", "lights")], [""] * 3)
        self.assertEqual((levels["headlights"], levels["paint"]),
                         ("off | low | high", "red | #112233"))

    def test_a_factor_in_another_unit_has_the_value_used(self):
        drawn = self.study("drawn.json", factors={
            "plow_speed_kmh": [60, 70.5], "speed_delta_kmh": [{"uniform": [-9, -3]}, 5],
            "visibility_fraction": ["auto", 0.2]})
        adapted = self.write_protocol(
            "adapted.json",
            factors={"plow_speed_kmh": [60, 70.5], "speed_delta_kmh": [-1, 0, 1]},
            adaptive={"parameter": "speed_delta_kmh", "range": [2, 20], "trials": 6})
        self.enrol("A", study=drawn)
        self.enrol("B", study=adapted)
        self.export()
        (self.folder / "plan.csv").write_text(self.plowlab("plan", drawn, "--seed", 1).stdout)
        for row in self.table() + read_csv(self.folder / "plan.csv"):
            self.assertIn(row["plow_speed_kmh"], ("60", "70.5"))
            self.assertAlmostEqual(float(row["speed_delta_kmh"]),
                                   1.609344 * float(row["speed_delta_mph"]), places=6)
            self.assertAlmostEqual(float(row["visibility_fraction"]),
                                   float(row["visibility_m"]) / 600, places=6)
        codebook = {row["column"]: (row["type"], row["unit"], row["levels"])
                    for row in self.table("codebook")}
        self.assertEqual(codebook["plow_speed_kmh"], ("number", "km/h", "60 | 70.5"))
        self.assertEqual(codebook["speed_delta_kmh"], ("number", "km/h", ""))
        self.assertIn("on speed_delta_kmh from 2 to 20\n", self.plowlab("check", adapted).stdout)

    def test_users_text_stays_text(self):
        levels = {"=cmd": {"plume": 0}, 'x,"y"': {"plume": 0.1}}
        self.enrol(*HOSTILE_TEXTS, study=self.study(factors={"kind": levels}))
        self.export("--keep-ids")
        rows = self.table()
        self.assertEqual({row["subject"] for row in rows}, set(map(as_text_in_csv, HOSTILE_TEXTS)))
        self.assertEqual({row["kind"] for row in rows}, {"'=cmd", 'x,"y"'})
        self.assertEqual({row["speed_delta_mph"] for row in rows}, {"-7.5"})

    def test_the_codebook_and_the_manifest_describe_every_table(self):
        self.enrol("A", "B", study=self.study(ethics=ETHICS))
        self.export()
        codebook = {(row["file"], row["column"]): row for row in self.table("codebook")}
        for name in ("trials", "sessions", "sittings"):
            for row in self.table(name):
                self.assertEqual(list(row), [key[1] for key in codebook if key[0] == name + ".csv"])
                for column, value in row.items():
                    entry = codebook[name + ".csv", column]
                    self.assertGreater(len(entry["meaning"]), 10)
                    if value and entry["type"] in ("number", "integer"):
                        (float if entry["type"] == "number" else int)(value)
                    if value and entry["levels"]:
                        self.assertIn(value, entry["levels"].lstrip("'").split(" | "), column)
        self.assertEqual(codebook["trials.csv", "rt_ms"]["unit"], "ms")
        self.assertEqual(codebook["trials.csv", "weather"]["levels"], "clear | fog")

        manifest, files = self.manifest(), self.files_in("out")
        self.assertIn(manifest["version"], self.plowlab("--version").stdout)
        self.assertEqual({entry["path"] for entry in manifest["files"]} | {"manifest.json"},
                         set(files))
        for entry in manifest["files"]:
            self.assertEqual(entry["sha256"], hashlib.sha256(files[entry["path"]]).hexdigest())
            self.assertEqual(entry["rows"], len(self.table(entry["path"][:-4])))


class Privacy(DatabaseTest):
    def test_no_file_or_name_holds_an_id_a_date_a_path_or_a_host(self):
        road = self.folder / "home-of-jroe/lane.json"
        road.parent.mkdir()
        road.write_text('{"bare": true, "plan": [{"straight_m": 3000}]}')
        study = self.study(trial={"terrain": "none"}, ethics=ETHICS,
                           factors={"road": [str(road), "straight"]})
        self.enrol("JaneRoe", "MRN88421973", study=study)
        rig = {"screen_width_cm": 52, "note": "Room 12b, measured 2031-05-06"}
        self.sql("UPDATE sittings SET rig = ?", json.dumps(rig))
        self.sql("UPDATE sessions SET began_at = '2031-07-19T14:05:00.000Z'")
        self.sql("UPDATE sessions SET seed = iif(id = 1, 20310719, 88421973)")
        secrets = ["JaneRoe", "88421973", "20310719", "jroe", "Room 12b", self.folder.name,
                   "plowlab.db", r"\d{4}-\d\d-\d\d", r"\d\d:\d\d", "/(home|tmp|root|usr)/"]
        # A short name of a host or a user, such as "lab", can be a word of the codebook.
        secrets += [rf"\b{re.escape(name)}\b" for name in (socket.gethostname(), getpass.getuser())
                    if len(name) > 8 or name == "root"]
        for layout in ("csv", "psych-ds", "bids"):
            self.export("--format", layout, out=layout)
            for name, content in self.files_in(layout).items():
                for secret in secrets:
                    self.assertNotRegex(name + content.decode(), secret, name)
        self.assertEqual({row["road"] for row in self.table(out="csv")}, {"lane.json", "straight"})
        session = self.table("sessions", "csv")[0]
        self.assertEqual((session["year"], session["screen_width_cm"]), ("2031", "52"))

    def test_a_seed_is_exported_unless_it_tells_the_time(self):
        self.enrol("A", "B")
        self.sql("UPDATE sessions SET began_at = '2033-05-18T03:33:20.000Z'")  # 2e9 s after 1970
        self.sql("UPDATE sessions SET seed = iif(id = 1, 2000000000, 1900000000)")
        self.export()
        self.assertEqual({row["seed"] for row in self.table("sessions")}, {"", "1900000000"})

    def test_ages_stop_at_89_and_other_answers_are_left_alone(self):
        self.enrol("old", "young", study=self.study(ethics=ETHICS))
        self.sql("UPDATE sessions SET began_at = '2030-01-01T00:00:00.000Z'")
        self.answer(1, age=95, born=1935, miles=250000, lenses="yes")
        self.answer(2, age=30, born=2000)
        columns = ("answer_age", "answer_born", "answer_miles", "answer_lenses", "approval")
        for words, oldest in [((), ("89", "1941")), (("--keep-ids",), ("95", "1935"))]:
            self.export(*words)
            self.assertEqual({tuple(row[key] for key in columns) for row in self.table("sessions")},
                             {(*oldest, "250000", "yes", "IRB-0042"),
                              ("30", "2000", "", "", "IRB-0042")})

    def test_a_session_stopped_before_consent_is_left_out(self):
        self.enrol("A", "B", study=self.study(ethics=ETHICS))
        self.sql("DELETE FROM trials WHERE session = 2")
        self.export("--keep-ids")
        self.assertEqual([row["subject"] for row in self.table("sessions")], ["A"])
        self.assertEqual(self.manifest()["left_out"]["sessions_stopped_before_consent"], 1)

    def test_codes_are_random_stable_and_in_no_telling_order(self):
        ids = [f"S{n}" for n in range(12)]
        self.enrol(*ids)
        self.enrol("S0", db="elsewhere.db")
        self.assertNotEqual(self.code_of("S0"), self.code_of("S0", "elsewhere.db"))
        self.export()
        self.export(out="again")
        self.assertEqual(self.files_in("out"), self.files_in("again"))
        codes = [row["subject"] for row in self.table("sessions")]
        self.assertEqual(codes, sorted(map(self.code_of, ids)))
        self.assertRegex("".join(codes), "^[A-Z]{120}$")

    def test_an_export_with_ids_is_private(self):
        self.enrol("007")
        self.assertIn("holds IDs", self.export("--keep-ids").stderr)
        self.assertFalse(self.manifest()["deidentified"])
        for path in (self.folder / "out", self.folder / "out/trials.csv"):
            self.assertEqual(path.stat().st_mode & 0o077, 0)

    def test_exporting_beside_the_database_is_warned_of(self):
        self.enrol("007")
        self.assertNotIn("warning", self.export("--format", "bids").stderr)
        self.assertIn("also holds plowlab.db", self.export(out="results").stderr)


class Writing(DatabaseTest):
    def test_nothing_is_overwritten_without_force(self):
        self.enrol("A")
        self.export()
        before = self.files_in("out")
        self.enrol("B")
        self.assertIn("--force", self.plowlab("export", "--out", "out", expect=2).stderr)
        self.assertEqual(self.files_in("out"), before)

        (self.folder / "mine").mkdir()
        (self.folder / "mine/sessions.csv").write_text("my own")
        self.plowlab("export", "--out", "mine", expect=2)
        self.assertEqual(self.files_in("mine"), {"sessions.csv": b"my own"})
        self.plowlab("export", "--out", DB, "--force", expect=2)

    def test_force_removes_all_of_the_earlier_export_and_nothing_else(self):
        self.enrol("A")
        self.export("--format", "bids")
        (self.folder / "out/notes.txt").write_text("mine")
        self.export()
        self.assertEqual({path.name for path in (self.folder / "out").iterdir()},
                         {"trials.csv", "sessions.csv", "sittings.csv", "codebook.csv",
                          "manifest.json", "notes.txt"})

    def test_a_full_disk_leaves_the_folder_as_it_was(self):
        self.enrol("A")
        self.export(out="exports/earlier")
        before = self.files_in("exports")
        for out in ("exports/earlier", "exports/new"):
            for size in (1000, len(before["earlier/codebook.csv"]) - 1):
                result = self.plowlab(
                    "export", "--out", out, "--force", expect=1,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
                self.assertIn("nothing was exported", result.stderr)
                self.assertEqual(self.files_in("exports"), before)
        self.assertFalse((self.folder / "exports/new").exists())

    def interrupt_export(self, stop):
        """Signals an export that is surely part way through, and returns what it left."""
        for _ in range(20):
            process = self.start(PLOWLAB, "export", "--out", "exports/out", "--force",
                                 stdout=subprocess.DEVNULL)
            wait_for(lambda: process.poll() is not None or
                     list(self.folder.glob("exports/.*/new/trials.csv")), "the export")
            process.send_signal(stop)
            process.wait()
            if not (self.folder / "exports/out").exists():
                return list((self.folder / "exports").iterdir())
            (self.folder / "exports").rename(self.folder / f"too-late-{process.pid}")
        self.fail("every export was over before the signal")

    def test_an_interrupted_export_leaves_nothing_and_a_killed_one_is_cleared_up(self):
        self.enrol(*"ABCDEFGH", study=self.study(repetitions=500))
        self.assertEqual(self.interrupt_export(signal.SIGINT), [])
        self.assertEqual([path.name[0] for path in self.interrupt_export(signal.SIGKILL)], ["."])
        self.export(out="exports/out")
        self.assertEqual([path.name for path in (self.folder / "exports").iterdir()], ["out"])

    def test_a_read_only_database_can_be_exported(self):
        self.enrol("A")
        (self.folder / DB).chmod(0o400)
        result = self.plowlab("export", "--out", "out", preexec_fn=obey_permissions)
        self.assertIn("missing from the audit log", result.stderr)
        self.assertGreaterEqual(len(self.table()), 4 * SMALL_STUDY["repetitions"])


if __name__ == "__main__":
    unittest.main()
