"""The road command, on our roads and on files made by others."""

import csv
import math
import unittest
from xml.etree import ElementTree

from harness import SAMPLES, PlowlabTest

SVG = "{http://www.w3.org/2000/svg}"


def numbers(element, *names):
    return [float(element.get(name)) for name in names]


class RoadTest(PlowlabTest):
    def rows(self, *words):
        lines = self.plowlab("road", *words).stdout.splitlines()
        self.assertEqual(lines[0], "s_m,x_m,y_m,z_m,heading_rad")
        return [[float(cell) for cell in row] for row in csv.reader(lines[1:])]

    def test_rows_come_at_the_step_and_the_last_is_the_end(self):
        self.assertEqual([row[0] for row in self.rows("highway-10km", "--step", 3000)],
                         [0, 3000, 6000, 9000, 10000])
        self.assertEqual([row[0] for row in self.rows("highway-10km", "--step", 5000)],
                         [0, 5000, 10000])

    def test_opendrive_roads_pass_through_every_stated_place_within_a_centimetre(self):
        for path in sorted(self.shared_file("outside/roads").glob("*.xodr")):
            for road in ElementTree.parse(path).iter("road"):
                rows = self.rows(path, "--road-id", road.get("id"), "--step", 0.1)
                self.assertAlmostEqual(rows[-1][0], float(road.get("length")), delta=0.01)

                def row_at(s):
                    i = min(int(s * 10), len(rows) - 2)
                    share = (s - rows[i][0]) / (rows[i + 1][0] - rows[i][0])
                    return [a + share * (b - a) for a, b in zip(rows[i], rows[i + 1])]

                for geometry in list(road.iter("geometry"))[1:]:
                    s, x, y, heading = numbers(geometry, "s", "x", "y", "hdg")
                    # Three metres back, so that the curve before has to arrive here by itself.
                    _, near_x, near_y, _, near_heading = row_at(max(s - 3, 0))
                    middle, way = row_at(max(s - 1.5, 0))[4], min(3, s)
                    chord = way * (1 - math.remainder(heading - near_heading, math.tau) ** 2 / 24)
                    reached = (near_x + chord * math.cos(middle), near_y + chord * math.sin(middle))
                    self.assertLess(math.dist(reached, (x, y)), 0.01, (path.name, s))
                    self.assertLess(math.dist(row_at(s)[1:3], (x, y)), 0.01, (path.name, s))
                for elevation in road.iter("elevation"):
                    s, z = numbers(elevation, "s", "a")
                    self.assertAlmostEqual(row_at(s)[3], z, delta=0.01)

    def test_linked_roads_and_a_race_track_close_into_loops(self):
        for name, length, tolerance in (("roads/circular_road.xodr", 200 + 200 * math.pi, 0.01),
                                        ("roads/velodrome.xodr", 2000, 0.01),
                                        ("tracks/Spa.csv", 7000, 10)):
            rows = self.rows(self.shared_file(f"outside/{name}"), "--step", 100)
            self.assertAlmostEqual(rows[-1][0], length, delta=tolerance)
            self.assertLess(math.dist(rows[0][1:4], rows[-1][1:4]), 0.01)
            self.assertAlmostEqual(abs(rows[-1][4] - rows[0][4]), math.tau, delta=0.01)

    def test_a_real_recording_keeps_its_length_and_gets_gentle_grades(self):
        rows = self.rows(self.shared_file("outside/tracks/around-visnjan-with-car.gpx"))
        self.assertAlmostEqual(rows[-1][0], 2730, delta=0.05 * 2730)
        self.assertLess(math.hypot(*rows[0][1:3]), 10)
        self.assertLess(max(abs(b[3] - a[3]) for a, b in zip(rows, rows[1:])), 0.2)

    def test_a_csv_saved_by_german_excel_gives_the_same_road(self):
        self.assertEqual(self.rows(SAMPLES / "inputs/road-same-german-excel.csv"),
                         self.rows(SAMPLES / "inputs/road-clean.csv"))

    def marked_spans(self):
        lines = ElementTree.parse(self.folder / "road.svg").iter(SVG + "polyline")
        titles = {line.find(SVG + "title").text for line in lines if line.get("class") == "start"}
        return [(float(title.split()[0]), float(title.split()[2])) for title in titles]

    def test_the_drawing_marks_the_places_that_the_plan_starts_from(self):
        study = self.write_protocol(trial={"curvature_limit_per_m": 0.0005}, repetitions=200)
        self.plowlab("road", "highway-10km", "--svg", "road.svg", "--protocol", study)
        spans = self.marked_spans()
        self.assertLess(sum(end - start for start, end in spans), 5000)
        for trial in csv.DictReader(self.plowlab("plan", study, "--seed", 1).stdout.splitlines()):
            self.assertTrue(any(start <= float(trial["start_m"]) <= end for start, end in spans))

    def test_a_road_with_no_start_is_still_drawn_and_its_name_stays_text(self):
        (self.folder / "<b>&.csv").write_text("x,y\n0,0\n100,0\n")
        result = self.plowlab("road", "<b>&.csv", "--svg", "road.svg")
        self.assertIn("too short", result.stderr)
        self.assertEqual(self.marked_spans(), [])


if __name__ == "__main__":
    unittest.main()
