"""The report's figures, measured against their own axes and compared with the exported CSV."""

import re
import unittest

import numpy as np

from report_page import SVG, WEATHER, ReportTest


def marks(figure, kind):
    return [mark for mark in figure.iter() if mark.get("class") == kind]


def points(path):
    return np.array(re.findall(r"[ML]([\d.]+) ([\d.]+)", path.get("d")), float)


def centres(circles):
    return np.array([[float(circle.get("cx")), float(circle.get("cy"))] for circle in circles])


def scale_of(figure, axis, of_label=float):
    """What a place along "x" or "y" stands for in the first panel, from its grid and labels."""
    elements, ticks = list(figure), []
    for line, label in zip(elements, elements[1:]):
        if line.get("class") == "ground" and ticks:
            break
        if line.get("class") == "grid" and label.tag == SVG + "text":
            start, end = points(line)[:, "xy".index(axis)]
            if start == end:
                ticks.append((start, of_label(float(label.text.replace("−", "-")))))
    return np.poly1d(np.polyfit(*zip(*ticks), 1))


def right_times_s(rows):
    return np.array([float(row["rt_ms"]) / 1000 for row in rows if row["outcome"] == "correct"])


class FiguresTest(ReportTest):
    def test_means_whiskers_bars_and_subjects_lie_where_the_tables_say(self):
        self.simulate(4, repetitions=6)
        page = self.report()
        section = page.section("Extra metres closed")
        clear, fog = section.table().values()
        own = np.array([[cell.numbers[0] for cell in cells]
                        for cells in section.table("Each subject").values()])
        # With two conditions, a within-subject interval is that of their difference over √2.
        half = (fog[2].numbers[2] - fog[2].numbers[0]) / np.sqrt(2)
        means = [cells[1].numbers[0] + np.array([0, -half, half]) for cells in (clear, fog)]
        self.assertIn("Whiskers are within-subject", section.all("figcaption")[0].text)
        for figure, expected, dots in zip(section.saved_figures, (means, [fog[2].numbers]),
                                          (own.T, [own[:, 1] - own[:, 0]])):
            metres = scale_of(figure, "x")
            whiskers = [points(path)[:, 0] for path in marks(figure, "interval")[::2]]
            drawn = np.column_stack([centres(marks(figure, "mean approach"))[:, 0], whiskers])
            np.testing.assert_allclose(metres(drawn), expected, atol=0.015)
            np.testing.assert_allclose(
                [metres(points(path)[:, 0]) for path in marks(figure, "dots approach")], dots,
                atol=0.015)
        figure = section.saved_figures[0]
        excess_px = float(marks(figure, "excess approach")[1].get("width"))
        self.assertAlmostEqual(excess_px * scale_of(figure, "x")[1], fog[2].numbers[0], delta=0.01)

        figure = page.section("By subject").saved_figures[0]
        code = marks(figure, "label end")[0].text
        self.assertAlmostEqual(
            scale_of(figure, "x")(centres(marks(figure, "mean tone1"))[1, 0]),  # after the legend's
            page.table("Each subject's reaction")["Approach", code][1].numbers[0], delta=0.01)

    def test_histograms_and_curves_hold_every_trial(self):
        self.simulate(3, "lapse=0", "noise=0.1", repetitions=20, trial={"timeout_s": 3},
                      factors={"speed_delta_mph": [-5], "weather": WEATHER})
        histograms, curves = self.report().section("Distributions").saved_figures
        fog = [row for row in self.exported_trials() if row["weather"] == "fog"]
        times_s = right_times_s(fog)
        self.assertEqual({row["outcome"] for row in fog}, {"correct", "timeout"})

        outline = points(marks(histograms, "bars approach")[1])
        heights = outline[0, 1] - outline[1:-1:2, 1]
        edges_s = np.linspace(0, 3, len(heights) + 1)
        np.testing.assert_allclose(scale_of(histograms, "x")(outline[1:-1:2, 0]), edges_s[:-1],
                                   atol=0.005)
        np.testing.assert_allclose(heights / heights.sum() * len(times_s),
                                   np.histogram(times_s, edges_s)[0], atol=0.05)
        self.assertAlmostEqual(float(marks(histograms, "tick end")[-1].text.rstrip("%")),
                               100 * (1 - len(times_s) / len(fog)), delta=0.5)

        x, y = points(marks(curves, "curve tone1")[0])[2::2].T
        steps_s = np.round(scale_of(curves, "x")(x) * 80) / 80
        np.testing.assert_allclose(scale_of(curves, "y")(y),
                                   [100 * np.sum(times_s <= t) / len(fog) for t in steps_s],
                                   atol=0.1)

    def test_a_track_and_its_psychometric_curve_show_the_trials(self):
        self.simulate(1, trial={"timeout_s": 3}, factors={"speed_delta_mph": [-1]}, adaptive={
            "parameter": "speed_delta_mph", "range": [1, 20], "trials": 80, "guess": 0})
        page, rows = self.report(), self.exported_trials()
        figure = page.section("Adaptive thresholds").saved_figures[-1]
        log_mph = scale_of(figure, "y", np.log)
        np.testing.assert_allclose(np.exp(log_mph(points(marks(figure, "curve both")[0])[:, 1])),
                                   [-float(row["speed_delta_mph"]) for row in rows], rtol=0.005)
        self.assertEqual(len(marks(figure, "mean both")), len(right_times_s(rows)))
        threshold = page.table("Thresholds")["Both directions", "all trials"][1].numbers[0]
        self.assertAlmostEqual(np.exp(log_mph(points(marks(figure, "zero")[0])[0, 1])), threshold,
                               delta=0.02)

        section = page.section("Psychometric functions")
        [figure] = section.saved_figures
        x, y = points(marks(figure, "curve both")[0]).T
        crossing = np.interp(80, scale_of(figure, "y")(y), scale_of(figure, "x", np.log)(x))
        self.assertAlmostEqual(np.exp(crossing),
                               section.table()["Both directions", "all trials"][0].numbers[0],
                               delta=0.02)


if __name__ == "__main__":
    unittest.main()
