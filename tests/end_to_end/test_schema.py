"""new and schema, and the pages that describe protocols."""

import json
import re
import unittest

import jsonschema

from harness import PROJECT, PlowlabTest


def in_adaptive(keys):
    method = "staircase" if {"up", "down"} & set(keys) else "quest+"
    return {"adaptive": {"parameter": "contrast", "range": [0.1, 1], "method": method, **keys}}


def in_control(keys):
    return {"keys": {"approach": keys if "button" in keys else {"axis": 0, **keys}}}


def in_lamp(keys):
    return {"trial": {"lights": {"lamps": [{"at": [0, 1], "candela": 1, **keys}]}}}


# Each hand-written part of the schema, and a protocol with some keys in that place.
SECTIONS = {
    "adaptive": in_adaptive,
    "ethics": lambda keys: {"ethics": keys},
    "keys": lambda keys: {"keys": keys},
    "control": in_control,
    "question": lambda keys: {"ethics": {"questions": [keys]}},
    "light_configuration": lambda keys: {"trial": {"lights": keys}},
    "lamp": lambda keys: in_lamp({"source": "beacon", **keys}),
    "flash": lambda keys: in_lamp({"flash": {"hz": 1, **keys}}),
}
NEEDED_OPTIONS = {"compare": {"of": "gap_m", "standard": {"gap_m": 40}},
                  "estimate": {"of": "gap_m", "range": [1, 300], "question": "How far?"},
                  "adjust": {"parameter": "contrast", "range": [0, 1]}}


def without_comments(text):
    return json.loads(re.sub(r'("(?:\\.|[^"\\\n])*")|//.*', lambda found: found[1] or "", text))


class SchemaTest(PlowlabTest):
    def setUp(self):
        super().setUp()
        self.schema = json.loads(self.plowlab("schema").stdout)
        self.validator = jsonschema.Draft7Validator(self.schema)

    def test_the_starter_passes_without_a_warning_and_has_its_schema(self):
        self.plowlab("new", "mes études/brouillard")
        path = self.folder / "mes études/brouillard.json"
        self.assertEqual(self.plowlab("check", path).stderr, "")
        study = without_comments(path.read_text(encoding="utf-8"))
        self.assertEqual(study["name"], "brouillard")
        self.assertEqual(json.loads((path.parent / study["$schema"]).read_bytes()), self.schema)
        self.validator.validate(study)

    def test_every_option_that_the_starter_offers_works(self):
        text, count = re.subn(r'(?m)^  // (".*,)$', r"\1", self.plowlab("new").stdout)
        self.assertGreater(count, 3)
        (self.folder / "all.json").write_text(text, encoding="utf-8")
        self.assertIn("weather (blocked)", self.plowlab("check", "all.json").stdout)
        self.validator.validate(without_comments(text))

    def test_new_copies_a_bundled_study_and_never_overwrites(self):
        self.plowlab("new", "mine.json", "--from", "clear-vs-fog")
        self.assertIn("already exists", self.plowlab("new", "mine", expect=2).stderr)
        self.assertTrue(self.plowlab("check", "mine.json").stdout.startswith("mine:"))
        self.assertEqual(self.plowlab("plan", "mine.json", "--seed", 1).stdout,
                         self.plowlab("plan", "clear-vs-fog", "--seed", 1).stdout)
        self.assertIn("clear-vs-fog", self.plowlab("new", "--from", "x", expect=2).stderr)

    def test_the_schema_is_valid_and_takes_every_bundled_study_and_light(self):
        jsonschema.Draft7Validator.check_schema(self.schema)
        for path in (PROJECT / "protocols").glob("*.json"):
            self.validator.validate(without_comments(path.read_text(encoding="utf-8")))
        for path in (PROJECT / "models/lights").glob("*.json"):
            lights = without_comments(path.read_text(encoding="utf-8"))
            self.validator.validate({"trial": {"lights": lights}})

    def test_the_schema_flags_what_the_reader_refuses(self):
        for keys in [
            {"trial": {"visiblity_m": 1}}, {"trial": {"contrast": 50}}, {"repetition": 1},
            {"trial": {"visibility_fraction": 2}}, {"trial": {"polarity": "x"}}, {"blocks": 1.5},
            {"trial": {"gap_m": {"uniform": [1, 50]}}}, {"factors": {"paint": ["#12"]}},
            {"factors": {"air": {"fog": {"gap": 1}}}}, {"phrases": {"hello": ""}},
            {"adaptive": {"parameter": "paint", "range": [1, 2]}},
        ]:
            self.assertFalse(self.validator.is_valid(keys), keys)
            self.plowlab("check", self.write_protocol(**keys), expect=2)

    def refusal(self, keys):
        return self.plowlab("check", self.write_protocol(**keys), expect=2).stderr

    def test_the_schema_has_the_readers_own_keys_and_ranges(self):
        parts = {**self.schema["properties"], **self.schema["definitions"]}
        for name, place in SECTIONS.items():
            properties = parts[name]["properties"]
            listed = set()
            for kind in parts["task_kind"]["enum"] if name == "keys" else ["judge"]:
                task = {"kind": kind, **NEEDED_OPTIONS.get(kind, {})}
                words = self.refusal({"task": task, **place({"zzz": 1})}).split(" Use ")[1]
                listed.update(re.split(", | or ", words.strip(".\n")))
            self.assertEqual(listed, set(properties))
            for key, rule in properties.items():
                if "maximum" in rule:
                    self.assertIn(f"{key} is at most {rule['maximum']},",
                                  self.refusal(place({key: 1e9})))
                if "minimum" in rule:
                    self.assertIn(f"{key} is at least {rule['minimum']},",
                                  self.refusal(place({key: -1e9})))

    def test_the_reference_page_is_current(self):
        self.assertEqual((PROJECT / "docs/parameters.md").read_text(encoding="utf-8"),
                         self.plowlab("schema", "--format", "markdown").stdout,
                         "run: build/plowlab schema --format markdown --out docs/parameters.md")

    def test_every_example_of_the_protocol_page_passes(self):
        page = (PROJECT / "docs/protocol.md").read_text(encoding="utf-8")
        examples = re.findall(r"(?s)```json\n(.*?)```", page)
        self.assertGreater(len(examples), 4)
        for example in examples:
            (self.folder / "example.json").write_text(example, encoding="utf-8")
            self.assertEqual(self.plowlab("check", "example.json").stderr, "", example)
            self.validator.validate(without_comments(example))


if __name__ == "__main__":
    unittest.main()
