"""The subject's pages, as `preview` draws them and `check` judges them."""

import shutil
import sqlite3
import subprocess
import unittest
from contextlib import closing

import numpy as np
from PIL import Image

from harness import PATIENCE_S, PLOWLAB, SAMPLES, PlowlabTest, wait_for

BARE = {"road": "straight", "lights": "off", "terrain": "none", "roadside_detail": 0}
RED, BLUE = (200, 0, 0), (0, 0, 200)


def ink(picture):
    """Where a page differs from its even field."""
    codes = np.asarray(picture.convert("L"), dtype=int)
    return abs(codes - codes[0, 0]) > 40


class Pages(PlowlabTest):
    def preview(self, study="study.json"):
        """The pages' names, and their pictures."""
        lines = self.plowlab("preview", study, "--out", "pages", "--window",
                             "480x270").stdout.splitlines()
        files = sorted((self.folder / "pages").iterdir())
        self.assertEqual([file.name for file in files],
                         [f"page-{i + 1:02}.png" for i in range(len(lines))])
        return [line.split(": ")[1] for line in lines], [Image.open(f).copy() for f in files]

    def test_preview_writes_every_page_in_order_and_stores_nothing(self):
        self.write_protocol(
            trial={**BARE, "lights": "alternating"}, practice=2, blocks=2, repetitions=2,
            instructions=["# One", "Press {approach}.", "---", "Or {withdraw}."],
            ethics={"consent_text": "Agree?", "consent_version": "1",
                    "questions": [{"id": "age", "text": "Age?", "range": [18, 99]}]})
        names, pictures = self.preview()
        self.assertEqual(list(dict.fromkeys(names)),
                         ["consent_text", "questions", "flash_notice", "instructions", "practice",
                          "feedback", "main", "break", "paused", "thanks", "declined"])
        self.assertEqual((names.count("instructions"), names.count("feedback")), (2, 4))
        self.assertEqual(len({picture.tobytes() for picture in pictures}), len(names))
        self.assertFalse((self.folder / "results").exists())
        self.write_protocol(trial=BARE)
        self.assertEqual(self.preview()[0], ["instructions", "paused", "thanks"])

    def test_prose_starts_from_the_side_that_its_script_does(self):
        for word, from_right in ("word ", False), ("מילה ", True):
            self.write_protocol(trial=BARE, instructions=[word * 70, word])
            rows = ink(self.preview()[1][0])[:210]
            last_line = rows[np.flatnonzero(rows.any(axis=1))[-1] - 4]
            self.assertEqual(set(np.flatnonzero(last_line) > 240), {from_right})

    def test_studies_in_four_scripts_pass_check(self):
        for script in "arabic", "hebrew", "hindi", "japanese":
            self.plowlab("check", SAMPLES / f"pages/text-{script}.json")

    def test_check_names_a_font_to_install_and_a_font_file_serves_without_it(self):
        def font_file(pattern):
            return subprocess.check_output(["fc-match", "-f", "%{file}", pattern], text=True)
        (self.folder / "fonts").mkdir()
        shutil.copy(font_file("DejaVu Sans"), self.folder / "fonts")
        shutil.copy(font_file(":lang=hi"), self.folder / "hindi.ttf")
        (self.folder / "fonts.conf").write_text(
            f"<fontconfig><dir>{self.folder}/fonts</dir>"
            f"<cachedir>{self.folder}/cache</cachedir></fontconfig>")
        self.env["FONTCONFIG_FILE"] = str(self.folder / "fonts.conf")
        refusal = self.plowlab("check", SAMPLES / "pages/text-japanese.json", expect=2).stderr
        self.assertRegex(refusal, r"text-japanese.json:5: .*U\+524D.*fonts-noto-cjk")
        self.write_protocol(trial=BARE, instructions="आपके आगे")
        self.assertIn("Noto Sans Devanagari", self.plowlab("check", "study.json", expect=2).stderr)
        self.write_protocol(trial=BARE, instructions="आपके आगे", font="hindi.ttf")
        self.plowlab("check", "study.json")

    def test_a_missing_or_false_font_or_picture_is_refused(self):
        (self.folder / "words.png").write_text("not a picture")
        for keys, words in (({"font": "No Such Face"}, "is not installed"),
                            ({"font": "gone.ttf"}, "\"gone.ttf\" is not there"),
                            ({"instructions": "![](gone.png)"}, "\"gone.png\" is not there"),
                            ({"instructions": "![](words.png)"}, "Save it as PNG or JPEG")):
            self.write_protocol(trial=BARE, **keys)
            self.assertIn(words, self.plowlab("check", "study.json", expect=2).stderr)

    def test_a_photograph_is_shown_upright_and_stored_with_the_session(self):
        photograph = Image.new("RGB", (80, 40), RED)
        photograph.paste(BLUE, (40, 0, 80, 40))
        exif = Image.Exif()
        exif[0x112] = 6  # to be turned clockwise, which brings its left half to the top
        photograph.save(self.folder / "my keys.jpg", exif=exif, quality=95)
        self.write_protocol(trial=BARE, flakes=0, instructions=["![](my keys.jpg)", "Like this."])
        page = np.asarray(self.preview()[1][0], dtype=int)
        red, blue = (np.argwhere(abs(page - colour).max(axis=2) < 20) for colour in (RED, BLUE))
        self.assertLess(red[:, 0].max(), blue[:, 0].min())
        self.assertAlmostEqual(np.ptp(red[:, 0]), np.ptp(red[:, 1]), delta=8)

        self.plowlab("run", "study.json", "--subject", "s", "--scripted", "--window", "64x36")
        with closing(sqlite3.connect(self.folder / "results/plowlab.db")) as database:
            dump = "".join(database.iterdump())
        self.assertIn((self.folder / "my keys.jpg").read_bytes().hex().upper(), dump)

    def test_the_preview_window_turns_on_and_back_and_closes_after_the_last_page(self):
        def page():
            return self.screenshot().crop((0, 30, 320, 180))

        def after(*words):
            before = page()
            self.xdotool(*words)
            wait_for(lambda: page() != before, "another page", process)
            return page()
        self.open_screen(320, 180)
        self.write_protocol(trial=BARE)
        process = self.start(PLOWLAB, "preview", "study.json")
        wait_for(lambda: ink(page())[120:].any(), "the first page", process)
        first = page()
        after("key", "Right")
        self.xdotool("key", "BackSpace")
        wait_for(lambda: page() == first, "the first page again", process)
        self.xdotool("click", 1, "key", "space", "space")
        self.assertEqual(process.wait(PATIENCE_S), 0)


if __name__ == "__main__":
    unittest.main()
