"""The bundled plow's generator, and a researcher's own vehicle through the real commands."""

import subprocess
import sys
import unittest

from PIL import Image, ImageChops

from harness import PROJECT, SAMPLES, PlowlabTest

# A box 1.6 m wide, 1.4 m tall and 4 m long, with y up.
CORNERS = [(x, y, z) for x in (-0.8, 0.8) for y in (0, 1.4) for z in (0, 4)]
SIDES = ["1 2 4 3", "5 7 8 6", "1 5 6 2", "3 4 8 7", "1 3 7 5", "2 6 8 4"]


class VehicleTest(PlowlabTest):
    def test_the_bundled_vehicles_are_what_their_generators_make(self):
        for vehicle in ("plow", "car"):
            subprocess.run([sys.executable, "-B", PROJECT / f"scripts/make_{vehicle}.py",
                            self.folder], check=True)
            for name in (f"{vehicle}.obj", f"{vehicle}.mtl"):
                self.assertEqual((self.folder / name).read_text(),
                                 (PROJECT / "models" / name).read_text())

    def test_the_car_is_a_saloon_with_its_own_lamps_which_scale_with_it(self):
        study = self.write_protocol(trial={"vehicle": "car"},
                                    factors={"vehicle_width_m": [1.8, 0.9]})
        said = self.plowlab("check", study)
        self.assertIn("1.80 m wide, 4.6 m long and 1.5 m tall, with 4 rolling wheels", said.stdout)
        self.assertIn("0.90 m wide, 2.3 m long and 0.7 m tall", said.stdout)
        self.assertIn("brake lamps", said.stderr.lower())
        self.assertNotIn("in the air", said.stderr)

    def test_a_run_says_what_was_guessed_of_its_vehicle_and_cut_from_its_road(self):
        self.write_box()
        study = self.write_protocol(flakes=0, pause_s=0, trial={
            "vehicle": "box.obj", "road": str(SAMPLES / "roads/two-segments-far-apart.gpx"),
            "foreperiod_s": 0.05, "timeout_s": 0.2})
        self.assertIn("top is assumed to be at +y", self.plowlab("check", study).stderr)
        said = self.plowlab("run", study, "--subject", "S1", "--scripted").stderr
        self.assertIn("top is assumed to be at +y", said)
        self.assertIn("The points jump", said)

    def write_box(self):
        lines = [f"v {x} {y} {z}" for x, y, z in CORNERS] + [f"f {side}" for side in SIDES]
        (self.folder / "box.obj").write_text("\n".join(lines) + "\n")

    def frame(self, lights):
        study = self.write_protocol(trial={
            "vehicle": "box.obj", "road": "straight", "gap_m": 10, "speed_delta_mph": 0,
            "lights": lights, "flash_phase": 0.1, "bloom": False})
        self.plowlab("render", study, "--seed", 1, "--size", "400x400", "--fov", 53.13,
                     "--out", lights)
        return Image.open(self.folder / lights / "frame-00000.png").convert("RGB")

    def test_the_standard_lamps_sit_on_a_small_vehicle(self):
        self.write_box()
        change = ImageChops.difference(self.frame("standard"), self.frame("off")).getchannel("R")
        left, top, right, bottom = change.point(lambda level: 255 * (level > 30)).getbbox()
        # A metre is 40 pixels there, so the box spans 168 to 232 across and 192 to 248 down.
        self.assertTrue(165 <= left < 180 and 220 < right <= 235, (left, right))
        self.assertTrue(190 <= top < 205 and 225 < bottom <= 250, (top, bottom))


if __name__ == "__main__":
    unittest.main()
