"""`controls`, and sessions on what it learned, with virtual devices."""

import json
import subprocess
import unittest

from harness import PATIENCE_S, PLOWLAB
from seat import SeatedTest
from virtual_devices import VirtualDevices

BOX, PEDALS = 0, 1
LEARNED = {"approach": {"device": "Pedals", "axis": 2, "rest": 1, "full": -1, "label": "the pedal"},
           "withdraw": {"device": "Box", "button": 3, "label": ""}}


class ControlsTest(SeatedTest):
    def write_rig(self, controls):
        rig = {"plowlab_rig": 1, "screen_width_cm": 50, "distance_cm": 70, "controls": controls}
        (self.folder / "rig.json").write_text(json.dumps(rig))

    def rig(self):
        return json.loads((self.folder / "rig.json").read_text())

    def keys(self, devices, *keys):
        self.xdotool("key", *keys)
        devices.move(BOX, 0, 0)  # changes nothing, and returns once plowlab has looked again

    def test_controls_are_learned_across_two_devices_and_saved_beside_the_calibration(self):
        self.write_rig({})
        devices = VirtualDevices(self, "Box", "Pedals")
        learning = self.start(PLOWLAB, "controls", "--rig", "rig.json", stdout=subprocess.PIPE)
        devices.settle()
        self.keys(devices, "1")
        devices.move(PEDALS, 2, 0.9, 1)  # it read 0 until now
        self.keys(devices, "space")
        devices.move(PEDALS, 2, 0.2, -1, 1)
        self.xdotool("type", "the pedal\r")
        devices.move(PEDALS, 2, -1, 1)  # refused, as it has a role already
        devices.click(BOX, 3)
        self.xdotool("key", "Return", "Return")
        self.assertEqual(learning.wait(PATIENCE_S), 0)
        self.assertIn('withdraw: button 3 on "Box"', learning.stdout.read())
        self.assertEqual(self.rig(), {"plowlab_rig": 1, "screen_width_cm": 50, "distance_cm": 70,
                                      "controls": LEARNED})

    def test_a_wheel_that_was_left_askew_is_learned_as_two_ways_from_its_own_middle(self):
        devices = VirtualDevices(self, "Wheel")
        learning = self.start(PLOWLAB, "controls", "--task", "drive", "--rig", "rig.json",
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        devices.settle()
        devices.move(0, 1, 0.2, 0.3, 0.04)
        self.keys(devices, "space", "space", "space")  # the pedals stay on the keys
        for end in (-1, 1):
            devices.move(0, 1, end, -0.02)
            self.keys(devices, "Return")
        self.xdotool("key", "space", "Return")
        self.assertEqual(learning.wait(PATIENCE_S), 0)
        self.assertEqual({role: (way["rest"], way["full"])
                          for role, way in self.rig()["controls"].items()},
                         {"left": (0, -1), "right": (0, 1)})

    def test_a_session_takes_learned_controls_in_place_of_its_keys_and_stores_them(self):
        self.write_rig(LEARNED)
        self.write_study(repetitions=2)
        devices = VirtualDevices(self, "Box", "Pedals")
        self.sit_down("--rig", "rig.json")
        self.assertIn("Devices: Pedals and Box", self.terminal())
        self.await_onset()
        self.xdotool("key", "a")
        devices.move(PEDALS, 2, 1, 0.8)  # its first report, and a resting foot
        devices.click(BOX, 3)
        self.await_saved(1)
        self.await_onset()
        devices.move(PEDALS, 2, 0.3)
        self.assert_exit(0)
        self.assertEqual(self.column("response"), ["withdraw", "approach"])
        session, = self.exported("sessions.csv")
        self.assertEqual((session["input_devices"], session["input_controls"]),
                         ("Pedals and Box", "approach is the pedal, withdraw is button 3"))

    def test_a_learned_device_that_is_missing_is_refused_until_it_is_forgotten(self):
        self.write_rig(LEARNED)
        self.write_study()
        refusal = self.plowlab("run", "study.json", "--subject", "s1", "--unsynced", "--rig",
                               "rig.json", expect=1)
        self.assertIn('"Pedals", which is not plugged in', refusal.stderr)
        self.plowlab("controls", "--forget", "--rig", "rig.json")
        self.assertEqual(self.rig(), {"plowlab_rig": 1, "screen_width_cm": 50, "distance_cm": 70})

    def test_run_says_which_of_two_joysticks_it_took(self):
        self.write_study(keys={"approach": {"button": 0}, "withdraw": {"button": 1}})
        VirtualDevices(self, "LED strip", "Box")
        self.launch()
        self.assertIn('"LED strip" was taken, though "Box" has the same', self.terminal())

    def test_a_damaged_control_is_refused_with_its_place(self):
        for controls, words in [({"aproach": LEARNED["withdraw"]}, 'Did you mean "approach"'),
                                ({"approach": {"device": "Box", "axis": 1}}, '"rest" and "full"')]:
            self.write_rig(controls)
            refusal = self.plowlab("controls", "--show", "--rig", "rig.json", expect=2).stderr
            self.assertIn("rig.json:1", refusal)
            self.assertIn(words, refusal)


if __name__ == "__main__":
    unittest.main()
