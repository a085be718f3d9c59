"""--markers, to a pseudo-terminal and to a real liblsl receiver."""

import json
import os
import select
import unittest

from harness import PATIENCE_S
from lsl_recorder import Recording
from seat import PATIENT_TRIAL, SeatedTest
from virtual_devices import VirtualDevices


class TriggerBox:
    def __init__(self, test):
        self.name = test.folder / "box"
        self.ends = os.openpty()
        self.name.symlink_to(os.ttyname(self.ends[1]))
        test.addCleanup(self.unplug)

    def unplug(self):
        if self.ends:
            self.name.unlink()
            for end in self.ends:
                os.close(end)
        self.ends = None

    def read(self, count):
        heard = b""
        while len(heard) < count and select.select(self.ends[:1], [], [], PATIENCE_S)[0]:
            heard += os.read(self.ends[0], count - len(heard))
        return list(heard)

    def is_silent(self):
        return not select.select(self.ends[:1], [], [], 0)[0]


class MarkersTest(SeatedTest):
    def marks(self):
        session, = self.exported("sessions.csv")
        return session["markers"], session["markers_intact"].lower()


class SerialTest(MarkersTest):
    def test_each_event_is_a_byte_and_a_zero_and_only_a_response_is_a_3(self):
        box = TriggerBox(self)
        self.write_study()
        self.launch("--markers", "serial:box")
        self.await_onset()
        self.assertEqual(box.read(4), [1, 0, 2, 0])
        self.answer("key", "q", "a", "w")
        self.assertEqual(box.read(4), [3, 0, 4, 0])
        self.await_onset()
        self.xdotool("key", "Escape")
        self.assert_exit(3)
        self.assertEqual(box.read(6), [1, 0, 2, 0, 4, 0])
        self.assertTrue(box.is_silent())
        self.assertEqual(self.marks(), ("serial", "true"))

    def test_in_a_drive_the_response_is_the_first_touch_of_a_learned_brake(self):
        box, devices = TriggerBox(self), VirtualDevices(self, "Pedals")
        brake = {"device": "Pedals", "axis": 0, "rest": 1, "full": -1}
        rig = {"plowlab_rig": 1, "controls": {"brake": brake}}
        (self.folder / "rig.json").write_text(json.dumps(rig))
        self.write_protocol(task="drive", trial=PATIENT_TRIAL, flakes=1000)
        self.launch("--markers", "serial:box", "--rig", "rig.json")
        self.await_onset()
        self.assertEqual(box.read(4), [1, 0, 2, 0])
        devices.move(0, 0, 1, 0.97)  # a resting foot
        self.assertTrue(box.is_silent())
        devices.move(0, 0, 0.8)  # a tenth of the way, which is no press in other tasks
        self.assertEqual(box.read(2), [3, 0])
        devices.move(0, 0, 1, -1)
        self.xdotool("key", "Escape")
        self.assert_exit(3)
        self.assertEqual(box.read(2), [4, 0])

    def test_a_box_that_is_unplugged_pauses_the_session_until_it_is_back_and_is_recorded(self):
        box = TriggerBox(self)
        self.write_study(repetitions=1)
        self.launch("--markers", "serial:box")
        self.await_onset()
        box.unplug()
        self.await_terminal("markers no longer reach serial:box")
        self.await_page()
        self.xdotool("key", "space")
        self.await_page()
        box = TriggerBox(self)
        self.await_terminal("can be sent again")
        self.answer("key", "a")
        self.assertEqual(box.read(8), [1, 0, 2, 0, 3, 0, 4, 0])
        self.assertEqual(self.column("interruption"), ["markers lost", ""])
        self.assertEqual(self.marks(), ("serial", "false"))
        self.plowlab("report", "--out", "report.html")
        self.assertIn("lost a destination of markers", (self.folder / "report.html").read_text())

    def test_a_missing_port_or_library_is_refused_before_anything_is_stored(self):
        self.write_study()
        self.env["PLOWLAB_LIBLSL"] = str(self.folder / "absent.so")
        for where, fix in (("serial:box", "Plug the trigger box in"), ("lsl", "conda install")):
            refusal = self.plowlab("run", "study.json", "--subject", "s1", "--unsynced",
                                   "--markers", where, expect=1)
            self.assertIn(fix, refusal.stderr)
        self.assertNotIn("s1", self.plowlab("subjects", expect=None).stdout)
        self.assertRegex(self.plowlab("doctor", "study.json", "--markers", "serial:box",
                                      expect=1).stdout, "problem +markers .*cannot be opened")


class LslTest(MarkersTest):
    def setUp(self):
        super().setUp()
        self.env["ASAN_OPTIONS"] = "detect_leaks=0"  # liblsl leaks when a recorder leaves

    def test_markers_carry_their_true_times_and_the_details_of_their_trial(self):
        self.write_study(repetitions=1, factors={"gap_m": [40, 60]})
        recording = Recording(self, subject="Anna Private")
        self.answer("key", "a")
        self.answer("key", "w")
        self.assert_exit(0)
        stream, *markers = recording.read()
        self.assertIn("<type>Markers</type>", stream)
        self.assertNotIn("Anna", str(recording.read()))
        self.assertEqual([marker["code"] for marker in markers], [1, 2, 3, 4] * 2)
        self.assertEqual(markers, sorted(markers, key=lambda marker: marker["time_s"]))
        for marker in markers:  # on LSL's clock, by which nothing is heard before it happens
            self.assertTrue(0 <= marker["heard_s"] - marker["time_s"] < PATIENCE_S, marker)
        for row, onset, response in zip(self.exported(), markers[1::4], markers[2::4]):
            self.assertAlmostEqual(1e3 * (response["time_s"] - onset["time_s"]),
                                   float(row["rt_ms"]), delta=0.01)
            self.assertEqual((onset["trial"], float(onset["levels"]["gap_m"]), response["outcome"]),
                             (int(row["trial"]), float(row["gap_m"]), row["outcome"]))
        self.assertEqual(self.marks(), ("lsl", "true"))

    def test_a_recorder_that_goes_away_pauses_the_session_and_is_recorded(self):
        self.write_study({"timeout_s": 0.3}, repetitions=50)
        Recording(self, most=1)
        self.await_onset()
        self.await_terminal("markers no longer reach lsl")
        self.await_page()
        self.xdotool("key", "Escape")
        self.assert_exit(3)
        self.assertEqual(self.marks(), ("lsl", "false"))


if __name__ == "__main__":
    unittest.main()
