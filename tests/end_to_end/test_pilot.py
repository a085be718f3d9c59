import json
import subprocess
import time
import unittest

from harness import PATIENCE_S, PLOWLAB, PlowlabTest, read_csv, wait_for

PILOT_PINK = (255, 0, 160)
HELP_BACKING = (22, 29, 43)
SCENE = (200, 120, 440, 240)  # between the panels


class Pilot(PlowlabTest):
    def start_pilot(self, *settings):
        self.open_screen()
        settings = ("road=straight", "gap_m=300", *settings)
        sets = [word for setting in settings for word in ("--set", setting)]
        self.pilot = self.start(PLOWLAB, "pilot", "--flakes", 2000, *sets,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        wait_for(lambda: self.screenshot().getpixel((1, 180)) == PILOT_PINK, "the PILOT frame",
                 self.pilot)

    def printed_settings(self):
        self.xdotool("key", "j")
        text = ""
        while not text.endswith("\n}\n"):
            line = self.pilot.stdout.readline()
            self.assertTrue(line, "the pilot has stopped")
            text += line
        return json.loads(text)

    def is_typing(self):
        prompt = self.screenshot().crop((10, 330, 150, 352))
        return any(red > blue + 80 for red, _, blue in prompt.getdata())

    def quit(self):
        self.xdotool("key", "Escape")
        self.assertEqual(self.pilot.wait(PATIENCE_S), 0)

    def scene(self):
        return self.screenshot().crop(SCENE).tobytes()

    def settled_scene(self):
        for _ in range(3):  # each answer proves that a frame has passed
            self.printed_settings()
        return self.scene()

    def test_live_changes_print_as_a_protocol_that_passes_check(self):
        self.start_pilot()
        self.xdotool("key", "Right", "Right", "1", "7", "Down", "Down", "Return")
        wait_for(self.is_typing, "the prompt")
        self.xdotool("type", "2,5\r")
        protocol = self.printed_settings()
        self.quit()
        expected = {"plow_speed_mph": 46, "speed_delta_mph": 2.5, "snow_mm_h": 4, "wind_mps": 10,
                    "wind_from_deg": 90, "gap_m": 300}
        self.assertEqual({name: protocol["trial"][name] for name in expected}, expected)
        (self.folder / "printed.json").write_text(json.dumps(protocol))
        self.plowlab("check", "printed.json")

    def test_the_mouse_changes_a_parameter_and_gives_it_back(self):
        self.start_pilot()
        self.xdotool("mousemove", 621, 27)  # the first parameter's right arrow
        self.settled_scene()
        self.xdotool("click", 1, "click", 1)
        self.assertEqual(self.printed_settings()["trial"]["plow_speed_mph"], 46)
        self.xdotool("click", 3)
        self.assertNotIn("plow_speed_mph", self.printed_settings()["trial"])  # it is the default

    def test_the_trial_waits_under_the_help_and_then_goes_on(self):
        def snow():
            return self.screenshot().crop((180, 20, 450, 28)).tobytes()

        def stands_still():
            before = snow()
            time.sleep(0.5)
            return self.screenshot().getpixel((470, 305)) == HELP_BACKING and snow() == before
        self.start_pilot("snow_mm_h=8", "timeout_s=60")
        self.xdotool("key", "h")
        wait_for(stands_still, "a still picture")
        self.xdotool("key", "Escape")
        first = self.settled_scene()
        self.assertNotEqual(self.settled_scene(), first)

    def test_a_change_that_would_hit_the_plow_is_dropped(self):
        self.start_pilot("timeout_s=30", "speed_delta_mph=-21")
        self.xdotool("key", "Down", "Down", "shift+Left")  # 23.5 mph for 30 s is 315 m
        self.assertEqual(self.printed_settings()["trial"]["speed_delta_mph"], -21)

    def test_pause_holds_the_picture_and_a_step_or_the_camera_moves_it(self):
        self.start_pilot("snow_mm_h=3", "timeout_s=60")
        self.xdotool("key", "space")
        paused = self.settled_scene()
        self.assertEqual(self.settled_scene(), paused)
        self.xdotool("key", "period")
        stepped = self.settled_scene()
        self.assertNotEqual(stepped, paused)
        self.xdotool("mousemove", 320, 180, "click", "--repeat", 5, 4)
        self.assertNotEqual(self.settled_scene(), stepped)
        self.xdotool("key", "c")
        self.assertEqual(self.settled_scene(), stepped)

    def test_an_answer_is_stored_as_pilot_data_that_exports_leave_out(self):
        self.start_pilot("foreperiod_s=0.1", "timeout_s=60")
        self.settled_scene()
        time.sleep(0.5)
        self.xdotool("key", "a")
        wait_for((self.folder / "results/plowlab.db").exists, "the database")
        self.quit()
        self.plowlab("export", "--out", "subjects")
        self.assertEqual(read_csv(self.folder / "subjects/trials.csv"), [])
        self.plowlab("export", "--include", "pilot", "--out", "all")
        rows = read_csv(self.folder / "all/trials.csv")
        self.assertEqual([(row["source"], row["key"], row["outcome"]) for row in rows],
                         [("pilot", "a", "correct")])


if __name__ == "__main__":
    unittest.main()
