"""The unzipped Windows package under Wine, beside a Linux build: see scripts/test-windows.sh."""

import contextlib
import json
import os
import shutil
import sqlite3
import subprocess
import time
import unittest
from pathlib import Path

import numpy

import test_run_robot
from harness import PATIENCE_S, PLOWLAB, PROJECT, PlowlabTest, read_csv, wait_for

PACKAGE = Path(os.environ["PLOWLAB_EXE"]).parent
SUBJECT = "Zoë 雪\\7 🚜"
QUICK_TRIAL = {"road": "straight", "lights": "off", "timeout_s": 0.5,
               "foreperiod_s": {"exponential": [0.1, 0.15, 0.3]}}


def end_wine():
    subprocess.run(["wineserver", "-k"], check=False)
    subprocess.run(["wineserver", "-w"], check=True)


class WineTest(PlowlabTest):
    def wine(self, *words):
        return subprocess.run(["wine", *words], env=self.env, check=True, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout

    def start_wine(self):
        """Otherwise Wine's own programs start with the first command, and hold its pipes open."""
        subprocess.run(["wineserver", "--persistent"], check=False)
        subprocess.run(["wineboot"], env=self.env, check=True, stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL)

    def open_screen(self, *size):
        """Wine keeps to the screen that it started on."""
        end_wine()
        pixels = super().open_screen(*size)
        self.start_wine()
        self.addCleanup(end_wine)
        return pixels

    def linux(self, *words):
        return subprocess.run([os.environ["PLOWLAB_LINUX"], *map(str, words)], cwd=self.folder,
                              env=self.env, check=True, stdin=subprocess.DEVNULL,
                              capture_output=True, timeout=PATIENCE_S).stdout


class Console(WineTest):
    def setUp(self):
        super().setUp()
        self.start_wine()

    def test_the_package_needs_only_windows_and_carries_its_licences(self):
        headers = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", PACKAGE / "plowlab.exe"],
                                 check=True, capture_output=True, text=True).stdout
        needed = [line.split()[-1].lower() for line in headers.splitlines() if "DLL Name" in line]
        system = Path(os.environ["WINEPREFIX"]) / "drive_c/windows/system32"
        self.assertIn("kernel32.dll", needed)
        self.assertEqual([name for name in needed
                          if name.startswith("zlib") or not (system / name).exists()], [])
        for name, words in {"GPL-3": "GNU GENERAL PUBLIC", "gsl": "GPL", "libsdl2": "Lantinga",
                            "assimp": "assimp", "fonts-dejavu-core": "Bitstream"}.items():
            self.assertIn(words, (PACKAGE / f"licences/{name}.txt").read_text(encoding="utf-8"))

    def test_a_seed_gives_the_same_plan_as_on_linux_byte_for_byte(self):
        draws = {"gap_m": {"uniform": [40, 60]}, **QUICK_TRIAL}
        own = self.write_protocol(trial=draws, repetitions=300)
        for study in [own, *(path.stem for path in (PROJECT / "protocols").glob("*.json"))]:
            words = ["plan", study, "--seed", "4000000000"]
            ours = subprocess.run([PLOWLAB, *words], cwd=self.folder, env=self.env, check=True,
                                  capture_output=True).stdout
            self.assertEqual(ours, self.linux(*words), study)

    def test_the_export_and_the_report_are_those_of_linux(self):
        self.plowlab("simulate", "clear-vs-fog", "--subjects", 3, "--seed", 1)
        for words in (["export", "--format", "bids", "--out", "{}/bids"],
                      ["export", "--out", "{}/csv"], ["report", "--out", "{}/report.html"]):
            words += ["--include", "simulated"]
            self.plowlab(*(word.format("Größe 雪").replace("/", "\\") for word in words))
            self.linux(*(word.format("linux") for word in words))
        self.plowlab("export", "--include", "simulated", "--out", "Größe 雪\\csv\\", "--force")

        def files(name):
            top = self.folder / name
            return {str(path.relative_to(top)): path.read_bytes() for path in top.rglob("*")
                    if path.is_file()}
        ours, theirs = files("Größe 雪"), files("linux")
        self.assertEqual(sorted(ours), sorted(theirs))
        self.assertEqual([name for name in ours if ours[name] != theirs[name]], [])
        self.assertEqual(len(read_csv(self.folder / "Größe 雪/csv/trials.csv")), 3 * (320 + 8))

    def test_no_trial_is_lost_or_repeated_when_each_system_is_killed_in_turn(self):
        self.write_protocol(trial=QUICK_TRIAL, repetitions=60, flakes=1000, pause_s=0.1)
        database = self.folder / "Daten 雪/a b.db"
        run = ["run", "study.json", "--subject", SUBJECT, "--seed", 5, "--scripted", "--window",
               "160x90", "--db"]
        windows = [PLOWLAB, *run, "Z:" + str(database).replace("/", "\\")]
        linux = [os.environ["PLOWLAB_LINUX"], *run, database]

        def commits():  # from SQLite's header, since a reader's lock would be in the way
            return int.from_bytes(database.read_bytes()[24:28], "big") if database.exists() else 0

        saved = []
        for command in [windows, linux, windows, windows, linux]:
            enough = commits() + 7
            session = self.start(*command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
            while commits() < enough and session.poll() is None:
                time.sleep(0.002)
            session.kill()
            session.wait()
            # Of a copy, so that the next turn meets the files as the kill left them.
            copy = shutil.copytree(database.parent, self.folder / f"copy {enough}",
                                   ignore=shutil.ignore_patterns("*-running-*"))
            with contextlib.closing(sqlite3.connect(copy / database.name)) as stored:
                earlier = saved
                saved = stored.execute("SELECT * FROM trials ORDER BY id").fetchall()
            self.assertGreater(len(saved), len(earlier))
            self.assertEqual(saved[:len(earlier)], earlier)
        self.assertLess(len(saved), 60)
        self.plowlab(*windows[1:])

        self.plowlab("export", "--db", database, "--include", "simulated", "--keep-ids",
                     "--out", "csv")
        (self.folder / "plan.csv").write_bytes(self.linux("plan", "study.json", "--seed", 5))
        done = [row for row in read_csv(self.folder / "csv/trials.csv")
                if row["outcome"] != "interrupted"]
        plan = read_csv(self.folder / "plan.csv")
        self.assertEqual([(row["subject"], row["trial_seed"]) for row in done],
                         [(SUBJECT, row["trial_seed"]) for row in plan])
        self.assertEqual(os.listdir(database.parent), [database.name])

    def test_the_rig_is_kept_in_the_profile(self):
        self.plowlab("calibrate", "--screen-width-cm", 50, "--distance-cm", 60)
        users = Path(os.environ["WINEPREFIX"]) / "drive_c/users"
        (rig,) = users.glob("*/AppData/Local/plowlab/rig.json")
        self.addCleanup(rig.unlink)
        self.assertEqual(json.loads(rig.read_text(encoding="utf-8"))["distance_cm"], 60)

    def test_a_name_that_windows_forbids_is_refused_with_the_reason(self):
        self.assertIn("allows none of", self.plowlab("schema", "--out", "why?", expect=1).stderr)


class Desktop(WineTest):
    def test_a_robot_plays_through_raw_input(self):
        robot = test_run_robot.RobotTest
        study = robot.quick_study(self, repetitions=1, blocks=1, practice=2)
        study["factors"].update(plow_speed_mph=[45], speed_delta_mph=[-5, 5])
        self.assertEqual(robot.play(self, study)["input_method"], "windows-raw-thread")

    def test_at_150_percent_the_screen_has_all_its_pixels_and_the_picture_is_right(self):
        self.start_wine()
        setting = ["HKCU\\Control Panel\\Desktop", "/v", "LogPixels", "/f"]
        self.wine("reg", "add", *setting, "/t", "REG_DWORD", "/d", "144")
        self.open_screen(480, 270)
        said = self.plowlab("doctor", "--backend", "cpu", expect=None).stdout
        self.wine("reg", "delete", *setting)
        self.assertIn("480x270", said)
        self.assertRegex(said, r"ok +picture")

    def test_a_double_click_opens_the_start_window(self):
        self.open_screen(960, 540)
        self.start("wine", "start", "/wait", "/unix", PACKAGE / "plowlab.exe",
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

        def is_drawn():
            search = ["xdotool", "search", "--onlyvisible", "--name", "^plowlab start"]
            found = subprocess.run(search, env=self.env, stdout=subprocess.DEVNULL).returncode == 0
            return found and (numpy.asarray(self.screenshot()).max(axis=2) > 0).mean() > 0.5
        wait_for(is_drawn, "the start window")

    def test_the_overlay_snows_over_a_window_that_still_gets_the_clicks(self):
        self.open_screen()
        beneath = self.start("xev", "-geometry", "640x360", "-bw", 0, "-rv", "-event", "button",
                             stdout=subprocess.PIPE)
        self.start("xcompmgr", "-n", stderr=subprocess.DEVNULL)
        wait_for(lambda: self.screenshot().getextrema()[0] == (0, 0), "the window beneath")
        overlay = self.start(PLOWLAB, "overlay", "--flakes", 2000, stdout=subprocess.DEVNULL,
                             stderr=subprocess.DEVNULL)

        def is_snowing():
            red = numpy.asarray(self.screenshot())[:, :, 0]
            return red.max() > 20 and (red < 10).mean() > 0.8
        wait_for(is_snowing, "flakes over the window", overlay)
        self.xdotool("mousemove", 320, 180, "click", 1)
        self.assertTrue(any("ButtonPress" in line for line in beneath.stdout))


if __name__ == "__main__":
    try:
        unittest.main()
    finally:
        end_wine()
