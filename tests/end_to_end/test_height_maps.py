"""A researcher's own height maps, as image and mapping programs save them."""

import struct
import unittest
import zlib

import numpy as np
from PIL import Image

from harness import PlowlabTest

ROWS, COLUMNS = np.mgrid[0:48, 0:64]
GREYS = np.rint(127 + 120 * np.sin(COLUMNS / 5) * np.cos(ROWS / 7)).astype(np.uint8)


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


class HeightMapTest(PlowlabTest):
    def render(self, terrain, *settings, expect=0):
        settings = (f"terrain={terrain}", "start_m=1200", "terrain_relief_m=300", *settings)
        return self.plowlab("render", *(word for each in settings for word in ("--set", each)),
                            "--size", "240x136", "--out", "out", expect=expect)

    def frame(self, terrain, *settings):
        self.render(terrain, *settings)
        with Image.open(self.folder / "out/frame-00000.png") as image:
            return np.asarray(image).astype(int)

    def save(self, name, image, **options):
        image.save(self.folder / name, **options)
        return name

    def test_every_kind_of_grey_png_gives_the_same_land(self):
        grey = Image.fromarray(GREYS)
        deep = Image.fromarray(GREYS.astype(np.uint16) * 257)
        expected = self.frame(self.save("grey.png", grey))
        self.assertGreater((abs(expected - self.frame("none")) > 10).mean(), 0.02)
        for name in (self.save("16 bit é.PNG", deep), self.save("rgb.png", grey.convert("RGB")),
                     self.save("rgba.png", grey.convert("RGBA")),
                     self.save("alpha.png", grey.convert("LA")),
                     self.save("palette.png", grey.convert("P")),
                     self.save("no-data.png", grey, transparency=0)):
            with self.subTest(name):
                np.testing.assert_array_equal(self.frame(name), expected)

    def test_the_low_byte_of_a_16_bit_map_counts(self):
        faint = self.save("faint.png", Image.fromarray(GREYS.astype(np.uint16)))
        full = self.save("full.png", Image.fromarray(GREYS))
        same_heights = self.frame(full, f"terrain_relief_m={1000 / 257}", "terrain_size_m=500")
        steep = self.frame(faint, "terrain_relief_m=1000", "terrain_size_m=500")
        self.assertLess((abs(steep - same_heights) > 10).mean(), 0.0002)
        self.assertGreater((abs(steep - self.frame("none")) > 10).mean(), 0.005)

    def test_a_map_of_one_pixel_is_level_land(self):
        level = self.frame(self.save("dot.png", Image.new("L", (1, 1), 200)))
        self.assertLess((abs(level - self.frame("none")) > 10).mean(), 0.0002)

    def test_a_bad_map_is_refused_by_name_with_the_cause(self):
        grey = Image.fromarray(GREYS)
        whole = (self.folder / self.save("whole.png", grey)).read_bytes()
        huge = whole[:8] + chunk(b"IHDR", struct.pack(">IIBBBBB", 90000, 70000, 16, 0, 0, 0, 0))
        (self.folder / "cut.png").write_bytes(whole[:len(whole) // 2])
        (self.folder / "huge.png").write_bytes(huge + whole[33:])
        (self.folder / "empty.png").write_bytes(b"")
        coloured = grey.convert("RGB")
        coloured.putpixel((4, 2), (40, 160, 60))
        for name, cause in (("cut.png", "cut short"), ("huge.png", "90000 x 70000"),
                            ("empty.png", "not a PNG"), ("absent.png", "absent.png"),
                            (self.save("photo.png", grey, format="JPEG"), "not a PNG"),
                            (self.save("dem.tif", grey), "not a PNG"),
                            (self.save("atlas.png", coloured), "column 5, row 3 is coloured")):
            with self.subTest(name):
                message = self.render(name, expect=2).stderr
                self.assertIn(name, message)
                self.assertIn(cause, message)

    def test_check_finds_a_bad_map_before_a_subject_sits_down(self):
        (self.folder / "hills.png").write_text("ncols 4\nnrows 4\n")
        protocol = self.write_protocol(trial={"terrain": "hills.png"})
        self.assertIn("not a PNG", self.plowlab("check", protocol, expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
