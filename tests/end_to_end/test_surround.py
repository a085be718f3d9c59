"""What lies behind the plow, against the contrast steps of a design."""

import math
import re
import unittest

from harness import PlowlabTest
from PIL import Image

SNOWY_ROAD = {"road": "straight", "road_surface": "covered", "lights": "off", "exposure": 0.25}


def luminances(picture):
    def linear(code):
        return ((code / 255 + 0.055) / 1.055) ** 2.4
    return [0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b)
            for r, g, b in picture.convert("RGB").getdata()]


class SurroundTest(PlowlabTest):
    def warning(self, levels, **trial):
        study = self.write_protocol(trial={**SNOWY_ROAD, **trial}, factors={"contrast": levels})
        return "".join(re.findall(r".*swamps.*", self.plowlab("check", study).stderr))

    def picture(self, study, *settings):
        """5.2 m square at 50 m, which holds the whole plow."""
        sets = [word for setting in settings for word in ("--set", setting)]
        self.plowlab("render", study, "--out", "f", "--size", "100x100", "--fov", 6, *sets)
        return Image.open(self.folder / "f/frame-00000.png")

    def test_fine_steps_on_a_snowy_road_are_warned_of_with_what_the_pixels_show(self):
        said = self.warning([0.4, 0.45])
        self.assertRegex(said, r'study.json:\d+: .*step of 0.049.*"veil": 1')
        behind = luminances(self.picture("study.json", "vehicle=none"))
        black_plow = luminances(self.picture("study.json", "veil=1", "contrast=1"))
        hidden = [light / 0.25 - 1 for light, plow in zip(behind, black_plow) if plow < 0.125]
        self.assertAlmostEqual(int(re.search(r"by (\d+)%", said)[1]),
                               100 * math.hypot(*hidden) / math.sqrt(len(hidden)), delta=1)

    def test_a_level_near_zero_is_swamped_too_and_large_steps_or_a_veil_are_not(self):
        self.assertIn("contrast of 0 ", self.warning([0, 0.6]))
        self.assertEqual(self.warning([0.3, 0.6]), "")
        self.assertEqual(self.warning([0.4, 0.45], veil=0.7), "")

    def test_the_bundled_plow_at_contrast_0_has_the_luminance_of_everything_around_it(self):
        picture = self.picture("equiluminant-paint", "contrast=0")
        for top in range(0, 100, 10):
            for left in range(0, 100, 10):
                patch = luminances(picture.crop((left, top, left + 10, top + 10)))
                self.assertAlmostEqual(sum(patch) / len(patch) / 0.25, 1, delta=0.01)
        red, _, blue = picture.convert("RGB").getpixel((50, 30))
        self.assertGreater(red, blue + 30)


if __name__ == "__main__":
    unittest.main()
