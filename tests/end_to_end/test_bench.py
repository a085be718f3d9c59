"""plowlab bench: what it reports, never how fast it is."""

import json
import unittest

from harness import PlowlabTest


class Bench(PlowlabTest):
    def bench(self, *words):
        return json.loads(self.plowlab("bench", "--size", "320x180", "--frames", 5, *words).stdout)

    def test_it_counts_the_flakes_that_each_back_end_has_in_view(self):
        for backend in "cpu", "gl":
            result = self.bench("--flakes", 20000, "--backend", backend)
            self.assertEqual(result["backend"], backend)
            self.assertAlmostEqual(result["flakes_in_view"], 20400, delta=400)
            self.assertGreater(result["median_ms"], 0)
            self.assertGreaterEqual(result["p99_ms"], result["median_ms"])

    def test_empty_air_has_no_flakes_to_count(self):
        result = self.bench("--set", "snow_mm_h=0", "--set", "plume=0")
        self.assertEqual(result["flakes_in_view"], 0)

    def test_software_opengl_gets_the_cpu_back_end(self):
        self.env["LIBGL_ALWAYS_SOFTWARE"] = "1"
        self.assertEqual(self.bench("--flakes", 100, "--overlay")["backend"], "cpu")

    def test_bad_options_are_refused_by_name(self):
        for option, value in ("--frames", 0), ("--flakes", -1), ("--backend", "vulkan"):
            self.assertIn(option, self.plowlab("bench", option, value, expect=2).stderr)


if __name__ == "__main__":
    unittest.main()
