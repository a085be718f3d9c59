"""Reads a report as its reader does: by chapter, section, table and figure."""

import re
import sqlite3
import xml.etree.ElementTree as ElementTree
from contextlib import closing
from html.parser import HTMLParser
from urllib.parse import unquote

from harness import PlowlabTest, read_csv

SVG = "{http://www.w3.org/2000/svg}"
CLOSED_BY = {"td": {"td", "th"}, "th": {"td", "th"}, "tr": {"td", "th", "tr"},
             "tbody": {"th", "tr", "thead"}, "li": {"li"}}
WEATHER = {"clear": {"visibility_m": 10000}, "fog": {"visibility_m": 100}}


def numbers_in(text):
    return [float(number.replace("−", "-").replace(",", ""))
            for number in re.findall(r"[−+]?\d[\d,]*(?:\.\d+)?", text)]


class Node:
    def __init__(self, tag, attributes=()):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def walk(self):
        for child in self.children:
            if isinstance(child, Node):
                yield child
                yield from child.walk()

    def all(self, tag, kind=None):
        return [node for node in self.walk()
                if node.tag == tag and kind in (None, node.attributes.get("class"))]

    @property
    def text(self):
        return "".join(c if isinstance(c, str) else c.text for c in self.children)

    @property
    def own_text(self):
        return "".join(child for child in self.children if isinstance(child, str)).strip()

    @property
    def numbers(self):
        return numbers_in(self.text)

    def section(self, heading):
        [section] = [s for s in self.all("section") if s.all("h2")[0].text == heading]
        return section

    def table(self, caption=""):
        """The first table whose caption begins so, as {(band, row): [cell, ...]}."""
        table = next(t for t in self.all("table") if t.all("caption")[0].text.startswith(caption))
        rows, band = {}, None
        for row in table.all("tbody")[0].all("tr"):
            if row.all("td"):
                rows[band, row.all("th")[0].own_text] = row.all("td")
            else:
                band = row.text.strip()
        return rows

    @property
    def findings(self):
        return [card.text for box in self.all("div", "findings") for card in box.all("div")]

    @property
    def cautions(self):
        return " ".join(caution.text for caution in self.all("p", "caution"))

    @property
    def top_cautions(self):
        """Those that stand with the headline, outside any section."""
        return " ".join(node.text for node in self.all("article")[0].children
                        if isinstance(node, Node) and node.attributes.get("class") == "caution")

    @property
    def saved_figures(self):
        """The files that its links give, which must be well-formed XML."""
        return [ElementTree.fromstring(unquote(link.attributes["href"].split(",", 1)[1]))
                for link in self.all("a") if "download" in link.attributes]


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Node("document")]

    def handle_starttag(self, tag, attrs):
        while self.open[-1].tag in CLOSED_BY.get(tag, ()):
            self.open.pop()
        node = Node(tag, attrs)
        self.open[-1].children.append(node)
        if tag != "meta":
            self.open.append(node)

    def handle_endtag(self, tag):
        while self.open.pop().tag != tag:
            pass

    def handle_data(self, data):
        self.open[-1].children.append(data)


class ReportTest(PlowlabTest):
    def assert_shows(self, cell, expected, slack=0):
        """Each number of the cell is the expected one, to the digits that it has."""
        texts = re.findall(r"[−+]?\d[\d,]*(?:\.\d+)?", cell.text)
        self.assertEqual(len(texts), len(expected), cell.text)
        for text, number in zip(texts, expected):
            half_digit = 0.501 * 10 ** -len(text.partition(".")[2])
            self.assertAlmostEqual(numbers_in(text)[0], number, msg=cell.text,
                                   delta=half_digit + slack * abs(number))

    def simulate(self, subjects, *observer, file="study.json", db="results/plowlab.db", **keys):
        keys = {key: value for key, value in keys.items() if value is not None}
        keys["trial"] = {"road": "straight", **keys.get("trial", {})}
        keys.setdefault("factors", {"speed_delta_mph": [-5, 5], "weather": WEATHER})
        self.plowlab("simulate", self.write_protocol(file, **keys), "--subjects", subjects, "--db",
                     db, "--seed", 1, *[word for each in observer for word in ("--observer", each)])

    def edit_database(self, script):
        with closing(sqlite3.connect(self.folder / "results/plowlab.db")) as database:
            database.executescript(script)

    def report(self, *words):
        """Also checks what must hold for every page."""
        self.plowlab("report", "--include", "simulated", "--out", "report.html", *words)
        self.html = (self.folder / "report.html").read_text(encoding="utf-8")
        self.assertIsNone(re.search(r"(?<![a-zA-Z])(nan|inf)(?![a-z])|\(null\)", self.html))
        parser = Parser()
        parser.feed(self.html)
        [page] = parser.open
        self.assertEqual(len(page.saved_figures), len(page.all("svg")))
        return page

    def table(self, name):
        return read_csv(self.folder / f"tables/{name}.csv")

    def cells(self, measure, **wanted):
        """In the order of the subjects' codes."""
        return [float(row["value"]) for row in self.table("cells") if row["measure"] == measure
                and all(row[key] == value for key, value in wanted.items())]

    def exported_trials(self, completed_only=True):
        repeated = ("early", "interrupted") if completed_only else ()
        self.plowlab("export", "--include", "simulated", "--out", "export", "--force")
        return [row for row in read_csv(self.folder / "export/trials.csv")
                if row["phase"] == "main" and row["outcome"] not in repeated]
