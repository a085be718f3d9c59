import re
import shlex
import unittest

from harness import PROJECT, PlowlabTest, read_csv

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
NEEDS_A_PERSON = ("start", "pilot", "calibrate", "doctor")


def commands_in(page):
    """The words of each plowlab command in the page's shell blocks."""
    for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL):
        for line in block.replace("\\\n", " ").splitlines():
            if re.match(r"(build/)?plowlab [a-z]", line):
                yield shlex.split(line.split(" | ")[0], comments=True)[1:]


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Docs(PlowlabTest):
    def test_every_link_leads_somewhere_and_the_readme_lists_every_page(self):
        for page in PAGES:
            link = r"(?<!!\[)\]\((?!http)([^)#]*)#?([^)]*)\)"  # not a page's ![](picture)
            for path, anchor in re.findall(link, page.read_text()):
                with self.subTest(page=page.name, link=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_in(target))
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_examples_use_only_commands_and_options_that_exist(self):
        for page in PAGES:
            for command, *words in commands_in(page):
                known = re.findall(r"--[a-z-]+", self.plowlab(command, "--help").stdout)
                for option in (word for word in words if word.startswith("--")):
                    self.assertIn(option, [*known, "--help"], f"{page.name}: plowlab {command}")

    def test_the_first_study_works_as_written_with_a_simulated_subject(self):
        stand_ins = {"run": ["--scripted"], "export": ["--include", "simulated"],
                     "report": ["--include", "simulated"], "withdraw": ["--yes"],
                     "replay": ["--out", "frames", "--every", 1000]}
        for words in commands_in(PROJECT / "docs/first-study.md"):
            if words[0] not in NEEDS_A_PERSON:
                self.plowlab(*words, *stand_ins.get(words[0], []))
        self.assertGreaterEqual(len(read_csv(self.folder / "data/trials.csv")), 72)
        self.assertTrue((self.folder / "pictures/sheet.png").exists())
        self.assertIn("fog", (self.folder / "report.html").read_text())


if __name__ == "__main__":
    unittest.main()
