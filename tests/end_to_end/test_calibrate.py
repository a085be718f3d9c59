import json
import os
import subprocess
import unittest

from harness import PATIENCE_S, PLOWLAB, PlowlabTest, wait_for

CODES = [32, 64, 96, 128, 160, 192, 224, 255]
PEAKS_CD_M2 = {"red": 30, "green": 60, "blue": 10}
BLACK_CD_M2 = 0.5


def reading(primary, code):
    return round(BLACK_CD_M2 + PEAKS_CD_M2[primary] * (code / 255) ** 2.4, 4)


def table(separator=",", point="."):
    rows = [["Code", "Red (cd/m2)", "Green (cd/m2)", "Blue (cd/m2)"]]
    rows += [[code, *(reading(primary, code) for primary in PEAKS_CD_M2)] for code in [0, *CODES]]
    return "".join(separator.join(str(cell).replace(".", point) for cell in row) + "\n"
                   for row in rows)


class Calibrate(PlowlabTest):
    def saved_rig(self):
        return json.loads((self.folder / "config/plowlab/rig.json").read_text())

    def load(self, text, encoding="utf-8", expect=0):
        (self.folder / "light.csv").write_text(text, encoding=encoding)
        return self.plowlab("calibrate", "--readings", "light.csv", expect=expect)

    def test_an_unmeasured_rig_is_said_to_be_assumed(self):
        shown = self.plowlab("calibrate", "--show").stdout
        self.assertIn("40.0 degrees (assumed)", shown)
        self.assertIn("uncalibrated", shown)

    def test_a_screen_twice_as_wide_as_its_distance_spans_a_right_angle(self):
        self.plowlab("calibrate", "--screen-width-cm", "100", "--distance-cm", "50")
        self.assertIn("90.0 degrees (measured)", self.plowlab("calibrate", "--show").stdout)

    def test_readings_count_black_once_and_keep_the_geometry(self):
        self.plowlab("calibrate", "--screen-width-cm", "52,5", "--distance-cm", "60")
        shown = self.load(table()).stdout
        self.assertIn("30.0%, 60.0% and 10.0%", shown)
        self.assertNotIn("uncalibrated", shown)
        self.assertEqual(self.saved_rig()["white_cd_m2"], 100.5)
        self.assertEqual(self.saved_rig()["screen_width_cm"], 52.5)

    def test_a_european_spreadsheet_gives_the_same_rig(self):
        self.load(table())
        clean = self.saved_rig()
        self.load("Leuchtdichte;;;\n;;;\n" + table(";", ",").replace("\n", "\r\n"), "utf-16")
        self.assertEqual(self.saved_rig(), clean)

    def test_a_mistyped_reading_is_refused_by_line_and_changes_nothing(self):
        self.load(table())
        before = self.saved_rig()
        refused = self.load(table().replace(str(reading("green", 192)), "3.08"), expect=2)
        self.assertRegex(refused.stderr, r"light\.csv:8: green falls")
        self.assertEqual(self.saved_rig(), before)

    def test_half_a_geometry_is_refused(self):
        refused = self.plowlab("calibrate", "--distance-cm", "60", expect=2)
        self.assertIn("--screen-width-cm", refused.stderr)

    def test_the_screen_shows_each_patch_and_takes_typed_readings(self):
        self.open_screen()
        process = self.start(PLOWLAB, "calibrate", stdout=subprocess.DEVNULL,
                             stderr=subprocess.DEVNULL)

        def type_when_middle_is(colour, text):
            wait_for(lambda: self.screenshot().getpixel((320, 180)) == colour, f"patch {colour}")
            self.xdotool("type", f"{text}\r")

        type_when_middle_is((60, 110, 190), "")  # the card, as it first stands
        self.xdotool("type", f"64,5\r{BLACK_CD_M2}\r")
        for place, primary in enumerate(PEAKS_CD_M2):
            for code in CODES:
                colour = tuple(code if channel == place else 0 for channel in range(3))
                type_when_middle_is(colour, reading(primary, code))
        wait_for(lambda: "readings" in self.saved_rig(), "the readings")
        wait_for(lambda: self.screenshot().getpixel((320, 250)) == (0, 0, 0), "the summary")
        self.assertIsNone(process.poll())
        self.xdotool("key", "Return")
        self.assertEqual(process.wait(PATIENCE_S), 0)
        rig = self.saved_rig()
        self.assertEqual((rig["distance_cm"], rig["white_cd_m2"]), (64.5, 100.5))
        self.assertAlmostEqual(rig["screen_width_cm"], 8.56 * 640 / 103, places=2)
        self.assertEqual(rig["luminance_monitor"]["width_px"], 640)

    def test_on_the_screen_a_distance_in_millimetres_is_queried_and_can_be_mended_or_kept(self):
        self.open_screen()
        for keys, distance_cm in ((["BackSpace", "Return"], 70), (["Return"], 700)):
            process = self.start(PLOWLAB, "calibrate", stdout=subprocess.DEVNULL,
                                 stderr=subprocess.DEVNULL)
            wait_for(lambda: self.screenshot().getpixel((320, 180)) == (60, 110, 190), "the card")
            self.xdotool("type", "53\r700\r")
            self.xdotool("key", *keys, "Tab", "Return")
            self.assertEqual(process.wait(PATIENCE_S), 0)
            self.assertEqual(self.saved_rig()["distance_cm"], distance_cm)

    def test_such_a_distance_as_an_option_is_queried_on_a_terminal_and_warned_of_without(self):
        slip = ("calibrate", "--screen-width-cm", 53, "--distance-cm", 700)
        keyboard, terminal = os.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, b"n\n")
        self.assertIn("is unusual", self.plowlab(*slip, stdin=terminal, expect=2).stderr)
        self.assertFalse((self.folder / "config").exists())
        self.assertIn("is unusual", self.plowlab(*slip).stderr)
        self.assertEqual(self.saved_rig()["distance_cm"], 700)


if __name__ == "__main__":
    unittest.main()
