import json
import shutil
import sqlite3
import subprocess
import unittest

from PIL import Image

from harness import PATIENCE_S, PLOWLAB, SAMPLES, PlowlabTest, read_csv, wait_for

LAMP = {"at": [0, 2], "size_m": [0.5, 0.5], "color": "green", "candela": 900}


class Replay(PlowlabTest):
    def write_study(self, **trial):
        (self.folder / "study").mkdir()
        (self.folder / "study/lamp.json").write_text(json.dumps({"lamps": [LAMP]}))
        (self.folder / "study/road.csv").write_text(
            "x_m,y_m\n" + "".join(f"{x},{x * x / 20000}\n" for x in range(0, 1500, 50)))
        trial |= {"lights": "lamp.json", "road": "road.csv", "snow_mm_h": 3, "plume": 0.3,
                  "speed_delta_mph": -5, "gap_m": 40, "foreperiod_s": 0.2}
        return self.write_protocol("study/p.json", trial=trial, flakes=3000, pause_s=0.1)

    def replayed_frames(self, subject, out="frames"):
        self.plowlab("replay", "--subject", subject, "--trial", 1, "--out", out)
        return [Image.open(path).convert("RGB").tobytes()
                for path in sorted((self.folder / out).glob("*.png"))]

    def test_the_database_alone_gives_the_very_frames_that_were_on_screen(self):
        self.open_screen(320, 180)
        self.plowlab("calibrate", "--screen-width-cm", 40, "--distance-cm", 80)
        run = self.start(PLOWLAB, "run", self.write_study(timeout_s=2), "--subject", "S1",
                         "--unsynced", "--photodiode", stdout=subprocess.DEVNULL,
                         stderr=subprocess.DEVNULL)
        on_screen = set()

        def watch():
            on_screen.add(self.screenshot().tobytes())
            self.xdotool("key", "space")
            return run.poll() is not None

        wait_for(watch, "the session's end")
        self.assertEqual(run.wait(PATIENCE_S), 0)
        shutil.rmtree(self.folder / "study")
        shutil.rmtree(self.folder / "config")

        frames = self.replayed_frames("S1")
        self.plowlab("export", "--out", "csv")
        self.assertEqual(len(frames), int(read_csv(self.folder / "csv/trials.csv")[-1]["frames"]))
        # A busy machine can show one instant twice, and no two instants look alike.
        times = {row["time_s"] for row in read_csv(self.folder / "frames/frames.csv")}
        self.assertEqual(len(set(frames)), len(times))
        self.assertGreaterEqual(len(on_screen & set(frames)), 2)
        self.plowlab("replay", "--subject", "S1", "--trial", 1)

    def test_a_simulated_trial_is_drawn_and_said_never_to_have_been_shown(self):
        self.plowlab("simulate", self.write_study(timeout_s=0.3), "--subjects", 1, "--seed", 1)
        self.plowlab("export", "--include", "simulated", "--out", "csv")
        code = read_csv(self.folder / "csv/trials.csv")[0]["subject"]
        result = self.plowlab("replay", "--subject", code, "--trial", 1, "--every", 20,
                              "--out", "frames")
        self.assertIn("never on a screen", result.stderr)
        first = read_csv(self.folder / "frames/frames.csv")[0]
        # As in a session, a frame shows the middle of its period.
        self.assertAlmostEqual(float(first["time_s"]), -0.2 + 0.5 / 60)
        self.assertEqual(float(first["gap_m"]), 40)
        refused = self.plowlab("replay", "--subject", code, "--trial", 9, "--out", "x", expect=2)
        self.assertIn("trial 9", refused.stderr)

    def first_frame_on(self, name, road, edition=None):
        (self.folder / f"{name}.csv").write_text(road)
        study = self.write_protocol(flakes=0, trial={"road": f"{name}.csv", "start_m": 300,
                                                     "vehicle": "none", "lights": "off"})
        self.plowlab("simulate", study, "--subjects", 1, "--seed", 1, "--db", f"{name}.db")
        database = sqlite3.connect(self.folder / f"{name}.db", isolation_level=None)
        self.addCleanup(database.close)
        if edition:
            database.execute("UPDATE sessions SET reading = ?", (edition,))
        (subject,) = database.execute("SELECT typed_id FROM subjects").fetchone()
        self.plowlab("replay", "--db", f"{name}.db", "--subject", subject, "--trial", 1,
                     "--every", 9999, "--out", name)
        return Image.open(min((self.folder / name).glob("*.png"))).tobytes()

    def test_a_trial_replays_on_the_road_that_its_subject_saw(self):
        """The first edition passed over hemispheres, and so mirrored a road in the west."""
        west = (SAMPLES / "roads/hemisphere-columns.csv").read_text()
        mirrored = self.first_frame_on("east", west.replace(",W", ",E"))
        self.assertTrue(self.first_frame_on("then", west, edition=1) == mirrored)
        self.assertFalse(self.first_frame_on("now", west) == mirrored)


if __name__ == "__main__":
    unittest.main()
