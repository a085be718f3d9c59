"""The drive task, from protocol to export: with the simulated driver, and with keys."""

import json
import time
import unittest

import numpy as np
from PIL import Image
from scipy import signal

from harness import PlowlabTest, read_csv
from seat import PATIENT_TRIAL, SeatedTest
from virtual_devices import VirtualDevices

PROBED = {"kind": "drive", "steering": True, "probe": {"every_s": {"uniform": [3, 5]}}}


def numbers(rows, name):
    return np.array([float(row[name]) for row in rows])


class SimulatedDriveTest(PlowlabTest):
    def simulate(self, **keys):
        self.plowlab("simulate", self.write_protocol(**keys), "--subjects", 1, "--seed", 1)
        self.plowlab("export", "--out", "out", "--keep-ids", "--include", "simulated")
        return read_csv(self.folder / "out/trials.csv")

    def test_following_is_measured_as_scipy_measures_it(self):
        waves = {0.05: 4, 0.125: 2}
        trial, = self.simulate(task=PROBED, trial={
            "speed_delta_mph": 0, "gap_m": 40, "timeout_s": 100,
            "speed_waves": [{"hz": hz, "mph": mph} for hz, mph in waves.items()]})
        self.assertEqual(trial["outcome"], "completed")
        rows = [row for row in read_csv(self.folder / "out/telemetry.csv")
                if float(row["time_s"]) >= 0]
        self.assertEqual(len(rows), 100 * 60 + 1)
        plow, own, gap = (numbers(rows, name) for name in ("plow_speed_mps", "speed_mps", "gap_m"))
        np.testing.assert_allclose(gap[-1] - gap[0], np.trapz(plow - own, dx=1 / 60), atol=0.1)

        welch = {"fs": 60, "nperseg": 40 * 60}
        bins, hz = [2, 5], np.array(list(waves))
        response = (signal.csd(plow, own, **welch)[1] / signal.welch(plow, **welch)[1])[bins]
        expected = {"coherence": signal.coherence(plow, own, **welch)[1][bins],
                    "gain": abs(response), "delay_s": -np.angle(response) / (2 * np.pi * hz)}
        for name, values in expected.items():
            mean = np.average(values, weights=np.square(list(waves.values())))
            self.assertAlmostEqual(float(trial[name]), mean, delta=2e-4, msg=name)

        closing = own > plow + 1e-3
        for name, value in {"min_gap_m": gap.min(), "mean_speed_mps": own.mean(),
                            "mean_headway_s": (gap / own).mean(),
                            "min_ttc_s": ((gap - 2)[closing] / (own - plow)[closing]).min(),
                            "lane_sd_m": numbers(rows, "lane_offset_m").std(ddof=1)}.items():
            self.assertAlmostEqual(float(trial[name]) / value, 1, delta=2e-3, msg=name)
        probes = read_csv(self.folder / "out/probes.csv")
        self.assertTrue(all(2.999 <= wait <= 5.001 for wait in np.diff(numbers(probes, "time_s"))))
        self.assertAlmostEqual(float(trial["probe_rt_ms"]), numbers(probes, "rt_ms").mean(), 2)

    def test_a_driver_stops_in_clear_air_and_crashes_into_what_cannot_be_seen(self):
        clear, fog = sorted(self.simulate(
            task="drive", trial={"road": "straight", "gap_m": 50, "accel_mps2": -2, "timeout_s": 15,
                                 "friction": 0.5},
            factors={"air": {"clear": {}, "fog": {"visibility_m": 5}}}), key=lambda r: r["air"])
        self.assertEqual((clear["outcome"], fog["outcome"]), ("completed", "collision"))
        self.assertEqual((clear["impact_speed_mps"], float(clear["out_of_sight_s"])), ("", 0))
        self.assertLessEqual(float(clear["release_rt_ms"]), float(clear["brake_rt_ms"]))
        # With no braking, 48 m are lost in 6.9 s, at a closing speed of 13.9 m/s.
        self.assertAlmostEqual(float(fog["impact_speed_mps"]), 13.9, delta=1)
        self.assertAlmostEqual(float(fog["out_of_sight_s"]), 6.7, delta=0.6)

        self.plowlab("replay", "--subject", fog["subject"], "--trial", fog["trial"],
                     "--out", "frames", "--every", 1000)
        first = read_csv(self.folder / "frames/frames.csv")[0]
        self.assertAlmostEqual(float(first["gap_m"]), 50, 1)

    def test_half_an_hour_goes_round_the_ring(self):
        trial, = self.simulate(task={"kind": "drive", "steering": True}, trial={
            "road": "ring-10km", "speed_delta_mph": 0, "timeout_s": 1800})
        self.assertEqual(trial["outcome"], "completed")
        self.assertAlmostEqual(float(trial["mean_speed_mps"]), 45 * 0.44704, delta=0.05)
        self.assertEqual(float(trial["out_of_sight_s"]), 0)

    def test_a_scripted_session_drives_and_is_marked_as_simulated(self):
        file = self.write_protocol(task="drive", flakes=0, trial={
            "road": "straight", "accel_mps2": -2.5, "foreperiod_s": 1, "timeout_s": 10})
        self.plowlab("run", file, "--subject", "s1", "--scripted")
        self.plowlab("export", "--out", "out", "--include", "simulated")
        trial, = read_csv(self.folder / "out/trials.csv")
        self.assertEqual((trial["source"], trial["outcome"]), ("simulated", "completed"))
        self.assertGreater(float(trial["brake_rt_ms"]), 0)
        self.assertLess(float(trial["surround_contrast_at_onset"]), 0)

    def check(self, expect=0, task="drive", **trial):
        file = self.write_protocol(task=task, trial=trial)
        return self.plowlab("check", file, expect=expect).stderr

    def test_check_knows_a_drives_traps(self):
        self.assertEqual(self.check(accel_mps2=-2.5, timeout_s=15), "")
        self.assertIn("even full braking", self.check(accel_mps2=-6, gap_m=15, friction=0.3))
        self.assertIn("Raise timeout_s to 60", self.check(speed_waves=[{"hz": 0.05, "mph": 2}]))
        self.assertIn("slides off", self.check(task=PROBED, friction=0.05, speed_delta_mph=0))
        self.assertIn("no probe", self.check(task=PROBED, speed_delta_mph=0, timeout_s=7))
        self.assertIn('"road": "ring-10km"', self.check(2, speed_delta_mph=0, timeout_s=1800))
        self.assertIn("friction changes nothing", self.check(task="detect", friction=0.3))
        self.assertIn("does not use visible_s", self.check(2, visible_s=1))
        self.assertIn("wheel_deg changes", self.check(2, {"kind": "drive", "wheel_deg": 90}))

    def test_flashes_are_judged_at_every_gap_down_to_the_bumper(self):
        # From 2 m, the higher lamp is 48 degrees up, and out of the picture.
        for height_m, words in {1.2: "closest gap, 2 m", 3.4: "worst gap"}.items():
            lamp = {"at": [0, height_m], "size_m": [0.6, 0.6], "candela": 900, "flash": {"hz": 8}}
            trial = {"gap_m": 300, "speed_delta_mph": 0, "lights": {"lamps": [lamp]}}
            self.assertNotIn("seizure", self.check(task="judge", road="straight", **trial))
            self.assertRegex(self.check(road="straight", **trial), f"seizure.*{words}")


class SeatedDriveTest(SeatedTest):
    PROBE_PX = (82, 56)
    SPEED_MPS = PATIENT_TRIAL["plow_speed_mph"] * 0.44704

    def write_drive(self, task, **trial):
        self.write_protocol(task={"kind": "drive", **task}, flakes=1000, pause_s=0.1,
                            trial={**PATIENT_TRIAL, "speed_delta_mph": 0, **trial})

    def probe_is_lit(self):
        return self.green_row(self.PROBE_PX[1])[self.PROBE_PX[0]] == 0

    def test_keys_brake_and_answer_probes_and_a_replay_shows_what_was_seen(self):
        self.write_drive({"probe": {"every_s": 1.5}}, friction=0.5)
        self.sit_down()
        self.await_onset()
        self.xdotool("keydown", "Down")
        self.while_running(self.probe_is_lit, "the probe")
        time.sleep(0.15)
        self.xdotool("key", "space", "sleep", 0.3, "key", "Escape", "keyup", "Down")
        self.assert_exit(3)

        trial, = self.exported()
        rows = self.exported("telemetry.csv")
        times_s = numbers(rows, "time_s")
        self.assertAlmostEqual(times_s[-1], float(trial["ended_s"]), delta=1 / 59)
        braked_s = np.maximum(times_s - float(trial["brake_rt_ms"]) / 1000, 0)
        np.testing.assert_allclose(numbers(rows, "speed_mps"),
                                   np.maximum(self.SPEED_MPS - 0.5 * 9.81 * braked_s, 0), atol=1e-3)
        self.assertGreater(float(trial["control_delay_ms"]), 0)
        probes = self.exported("probes.csv")
        self.assertEqual(sum(probe["rt_ms"] != "" for probe in probes), 1)

        self.plowlab("replay", "--subject", "s1", "--trial", 1, "--every", 4, "--out", "frames")
        frames = read_csv(self.folder / "frames/frames.csv")
        shown_s = numbers(frames, "time_s")
        np.testing.assert_allclose(numbers(frames, "gap_m")[shown_s < times_s[-1]],
                                   np.interp(shown_s, times_s, numbers(rows, "gap_m"))[
                                       shown_s < times_s[-1]], atol=0.1)
        lit = [Image.open(file).convert("RGB").getpixel(self.PROBE_PX) == (255, 0, 0)
               for file in sorted(self.folder.glob("frames/*.png"))]
        self.assertTrue(all(time_s >= 1.5 and time_s % 1.5 < 1 for time_s in shown_s[lit]))

    def test_a_wheel_and_pedals_drive_and_a_kill_keeps_the_drive_as_interrupted(self):
        def axis(device, index, rest, full):
            return {"device": device, "axis": index, "rest": rest, "full": full}
        (self.folder / "rig.json").write_text(json.dumps({
            "plowlab_rig": 1, "screen_width_cm": 50, "distance_cm": 70, "controls": {
                "left": axis("Wheel", 0, 0, -1), "right": axis("Wheel", 0, 0, 1),
                "throttle": axis("Pedals", 1, 1, -1), "brake": axis("Pedals", 2, 1, -1)}}))
        self.write_drive({"steering": True, "wheel_deg": 10}, friction=0.5, plow_speed_mph=3)
        devices = VirtualDevices(self, "Wheel", "Pedals")
        self.sit_down("--rig", "rig.json")
        self.await_onset()
        devices.move(0, 0, 0.1, 0.5)
        devices.move(1, 2, 1, 0.8)

        def saved_a_stand():
            self.plowlab("export", "--out", "live", "--force")
            file = self.folder / "live/telemetry.csv"
            return file.exists() and float(read_csv(file)[-1]["speed_mps"]) == 0
        time.sleep(2)
        self.while_running(lambda: time.sleep(0.5) or saved_a_stand(), "a saved stand")
        self.run_process.kill()
        self.run_process.wait()

        trial, = self.exported()
        self.assertEqual(trial["outcome"], "interrupted")
        self.assertEqual(trial["interruption"], "program ended")
        last = self.exported("telemetry.csv")[-1]
        self.assertAlmostEqual(float(last["steer"]), 0.5, delta=0.02)
        self.assertAlmostEqual(float(last["brake"]), 0.1, delta=0.02)
        self.assertGreater(float(last["lane_offset_m"]), 0)
        self.plowlab("replay", "--subject", "s1", "--trial", 1, "--every", 100, "--out", "frames")

        self.sit_down("--rig", "rig.json")
        self.await_onset()
        self.xdotool("key", "Escape")
        self.assert_exit(3)
        self.assertEqual({row["attempt"] for row in self.exported("telemetry.csv")}, {"1", "2"})


if __name__ == "__main__":
    unittest.main()
