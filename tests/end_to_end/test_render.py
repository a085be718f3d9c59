"""plowlab render, and its PNG files measured as a researcher would."""

import json
import math
import unittest

import numpy as np
from PIL import Image

from harness import PlowlabTest, read_csv

LABORATORY = {"road": "straight", "lights": "off", "gap_m": 40}


def luminance(path):
    codes = np.asarray(Image.open(path)) / 255
    light = np.where(codes <= 0.04045, codes / 12.92, ((codes + 0.055) / 1.055) ** 2.4)
    return light @ [0.2126, 0.7152, 0.0722]


class Render(PlowlabTest):
    def render(self, *words, size="320x180", expect=0, **settings):
        for name, value in settings.items():
            words += ("--set", f"{name}={value}")
        return self.plowlab("render", *words, "--size", size, "--out", "out", expect=expect)

    def frame(self, number=0):
        return luminance(self.folder / f"out/frame-{number:05}.png")

    def test_frames_run_from_before_the_onset_to_the_last_time_and_replace_older_ones(self):
        self.render("--time", "-0.5:1:0.5", speed_delta_mph=-10, **LABORATORY)
        rows = [list(row.values()) for row in read_csv(self.folder / "out/frames.csv")]
        self.assertEqual(rows, [["0", "-0.5", "40"], ["1", "0", "40"], ["2", "0.5", "37.7648"],
                                ["3", "1", "35.5296"]])
        self.assertEqual(self.frame(3).shape, (180, 320))
        self.render("--time", "0:0.1:0.1", **LABORATORY)
        self.assertEqual(sorted(path.name for path in (self.folder / "out").iterdir()),
                         ["frame-00000.png", "frame-00001.png", "frames.csv"])

    def test_the_files_show_the_contrast_visibility_and_angle_that_were_asked_for(self):
        self.render("--fov", 12, contrast=1, visibility_m=100000, **LABORATORY)
        black = self.frame()
        horizon = black[:88, :40].mean()
        plow = black < 0.01 * horizon
        px_per_m = 160 / math.tan(math.radians(6)) / 40
        width_px = (1 - black[68, 100:160] / horizon).sum() * 2
        self.assertAlmostEqual(width_px, 2.5 * px_per_m, delta=0.3)

        self.render("--fov", 12, contrast=0.5, visibility_fraction=0.2, **LABORATORY)
        contrast = self.frame()[plow].mean() / horizon - 1
        self.assertAlmostEqual(40 * math.log(20) / math.log(-0.5 / contrast), 120, delta=3.6)

    def test_lamps_are_averaged_over_one_step(self):
        lamp = {"at": [0, 2], "size_m": [1, 0.5], "color": "white", "candela": 2000,
                "flash": {"pattern_ms": [10, 990]}}
        settings = {**LABORATORY, "lights": json.dumps({"lamps": [lamp]}), "flash_phase": 0,
                    "contrast": 1, "visibility_m": 100000, "horizon_cd_m2": 3000, "exposure": 0.5}
        self.render("--fov", 12, "--time", "0:0.04:0.04", **settings)
        face = (slice(54, 66), slice(150, 170))
        shown = self.frame(0)[face].mean() - self.frame(1)[face].mean()
        self.assertAlmostEqual(shown, 2000 / 0.5 * (10 / 40) / 3000 * 0.5, delta=0.003)

    def test_the_same_seed_gives_the_same_file_and_another_does_not(self):
        files = []
        for seed in (5, 5, 6):
            self.render("blizzard", "--seed", seed, "--flakes", 5000)
            files.append((self.folder / "out/frame-00000.png").read_bytes())
        self.assertEqual(files[0], files[1])
        self.assertNotEqual(files[0], files[2])

    def test_a_rig_gives_its_own_codes(self):
        rows = [f"{code},{code * 0.2},{code * 0.7},{code * 0.1}" for code in range(0, 256, 15)]
        (self.folder / "linear.csv").write_text("\n".join(["code,red,green,blue", *rows]))
        self.plowlab("calibrate", "--readings", "linear.csv", "--rig", "rig.json")
        self.render("--rig", "rig.json", exposure=0.4, **LABORATORY)
        sky = np.asarray(Image.open(self.folder / "out/frame-00000.png"))[:40, :40]
        self.assertAlmostEqual((sky @ [0.2, 0.7, 0.1]).mean(), 0.4 * 255, delta=0.3)

    def test_what_cannot_be_drawn_is_refused_before_anything_is_written(self):
        for words, part in [
            (["--time", "0:1"], "as T or FROM:TO:STEP"),
            (["--time", "2:1:0.1"], "must run forward"),
            (["--time", "0:100:0.0001"], "Use a longer STEP"),
            (["--time", "20"], "has hit the plow"),
            (["--sheet", "--time", "0:1:0.5"], "shows one moment"),
            (["--set", "contrast=0.9", "--set", "polarity=lighter"], "range is 0 to 0.8"),
        ]:
            with self.subTest(words):
                self.assertIn(part, self.render(*words, expect=2, **LABORATORY).stderr)
                self.assertFalse((self.folder / "out").exists())

    def test_a_setting_that_changes_nothing_is_pointed_out(self):
        self.assertIn("polarity", self.render(polarity="lighter", **LABORATORY).stderr)

    def test_a_road_that_comes_back_over_itself_leaves_the_lane_and_the_plow_clear(self):
        def lane_and_plow(*points):
            (self.folder / "road.csv").write_text("\n".join(("x,y", "0,0", "1000,0", *points)))
            self.render("--fov", 12, road="road.csv", start_m=400, foreperiod_s=1, gap_m=60,
                        lights="off", terrain="none", roadside_detail=1)
            return self.frame()[50:, 135:185]
        clear = lane_and_plow()
        retraced = lane_and_plow("0,0")
        crossed = lane_and_plow("1000,300", "460,300", "460,-300")
        self.assertLess(np.abs(retraced - clear).mean(), 0.005)
        self.assertLess(np.abs(crossed - clear).mean(), 0.005)

    def tiles(self, *words, **keys):
        """The pictures on a sheet, which are what is not white paper or black text."""
        self.render(self.write_protocol(**keys), "--sheet", "--fov", 12, *words)
        sheet = luminance(self.folder / "out/sheet.png")
        tops = [y for y in range(1, len(sheet)) if sheet[y - 1, 12:332].min() == 1
                and sheet[y, 12:332].max() < 0.99]
        tiles = [sheet[y:y + 180, x:x + 320] for y in tops for x in range(12, sheet.shape[1], 332)]
        for y in tops:
            self.assertLess(sheet[y + 180:y + 196].min(), 0.3, "a label lies under each row")
        return [tile for tile in tiles if tile.mean() < 0.9]

    def test_a_sheet_shows_each_condition_that_a_still_can_tell_apart(self):
        design = {"trial": LABORATORY,
                  "factors": {"speed_delta_mph": [-5, 5], "contrast": [0, 0.5, 1]}}
        tailgates = [tile[50:80, 140:180].mean() for tile in self.tiles(**design)]
        self.assertEqual(len(tailgates), 3)
        self.assertAlmostEqual(tailgates[0], 0.5, delta=0.01)
        self.assertAlmostEqual(tailgates[1], 0.25, delta=0.08)
        self.assertAlmostEqual(tailgates[2], 0, delta=0.01)
        self.assertEqual(len(self.tiles("--time", 1, **design)), 6)

    def test_a_sheet_lights_lamps_that_take_turns(self):
        tile, = self.tiles(trial={**LABORATORY, "lights": "alternating", "contrast": 1})
        self.assertGreater(min(tile[21, 122], tile[21, 198]), 0.4)


if __name__ == "__main__":
    unittest.main()
