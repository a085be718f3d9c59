"""Keys behave for real people, by both ways of reading them."""

import os
import subprocess
import time
import unittest

from seat import BUILT_WITH_X11, SeatedTest

# X key codes name places: these are the keys marked Q, W, A and Z on a US keyboard.
US_Q, US_W, US_A, US_Z = 24, 25, 38, 52
US_Y, US_3, KEYPAD_4, KEYPAD_ENTER = 29, 12, 83, 104
LONG = os.environ.get("PLOWLAB_LONG_TESTS")


class KeysTest(SeatedTest):
    options = ()

    def begin(self, **keys):
        self.write_study(**keys)
        self.sit_down(*self.options)

    def assert_still_unanswered(self, saved):
        time.sleep(1)
        self.assertTrue(self.patch_is_lit())
        self.assertEqual(self.terminal().count("] trial "), saved)

    def test_caps_lock_and_shift_change_nothing_and_other_keys_are_no_response(self):
        self.begin()
        self.answer("key", "q", "space", "Return", "shift+w")
        self.answer("key", "Caps_Lock", US_A)
        self.answer("key", US_W)
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["w", "a", "w"])

    def test_a_key_held_down_and_repeating_answers_only_its_own_trial(self):
        self.begin(repetitions=2)
        self.answer("keydown", "a")
        self.await_onset()
        self.assert_still_unanswered(1)  # longer than the server's delay before repeating
        self.answer("keyup", "a", "key", "w")
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["a", "w"])

    def test_losing_focus_pauses_and_repeats_and_keys_typed_elsewhere_are_not_recorded(self):
        self.begin(repetitions=2)
        self.await_onset()
        ours = self.xdotool("getwindowfocus", "-f").strip()
        root = self.xdotool("search", "--maxdepth", 0, "--name", "").split()[0]
        self.xdotool("windowfocus", root, "key", "w")
        self.await_saved(1)
        self.await_page()
        self.xdotool("windowfocus", ours)
        self.answer("key", "a")
        self.answer("key", "a")
        self.assert_exit(0)
        self.assertEqual(
            [(row["trial"], row["attempt"], row["outcome"], row["key"]) for row in self.exported()],
            [("1", "1", "interrupted", ""), ("2", "1", "correct", "a"), ("1", "2", "correct", "a")])

    def check_layout(self, layout, approach, withdraw, others):
        subprocess.run(["setxkbmap", layout], env=self.env, check=True)
        self.begin(repetitions=2)
        self.answer("key", *others, approach)
        self.answer("key", *reversed(others), withdraw)
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["a", "w"])

    def test_on_azerty_the_keys_are_the_ones_marked_a_and_w(self):
        self.check_layout("fr", US_Q, US_Z, others=(US_W, US_A))

    @unittest.skipUnless(LONG, "set PLOWLAB_LONG_TESTS=1")
    def test_on_a_greek_layout_the_keys_keep_their_places(self):
        self.check_layout("gr", US_A, US_W, others=(US_Q, US_Z))

    @unittest.skipUnless(LONG, "set PLOWLAB_LONG_TESTS=1")
    def test_on_a_russian_layout_the_keys_keep_their_places(self):
        self.check_layout("ru", US_A, US_W, others=(US_Q, US_Z))

    def test_an_english_study_runs_on_layouts_whose_script_may_have_no_font(self):
        layouts = ("ge", "bd") if self.options else ("th", "in")  # each way of reading takes two
        ethics = {"consent_text": "Do you agree?", "consent_version": "1",
                  "questions": [{"id": "age", "text": "Your age?", "range": [18, 99]}]}
        self.write_study(repetitions=2, ethics=ethics)
        layouts = layouts if LONG else layouts[:1]
        for layout in layouts:
            subprocess.run(["setxkbmap", layout], env=self.env, check=True)
            self.sit_down(*self.options, subject=layout)
            self.assertIn("approach is A, withdraw is W", self.terminal())
            self.xdotool("key", US_Y)
            self.await_page()
            self.xdotool("key", US_3, KEYPAD_4, KEYPAD_ENTER)
            self.answer("key", US_Q, US_W)
            self.xdotool("key", "Escape")
            self.assert_exit(3)
        self.assertEqual([key for key in self.column("key") if key], ["w"] * len(layouts))
        self.assertEqual([row["answer_age"] for row in self.exported("sessions.csv")],
                         ["34"] * len(layouts))

    def test_a_digit_answers_on_the_keypad_too(self):
        self.begin(repetitions=2, keys={"approach": "1", "withdraw": "2"})
        self.answer("key", "KP_Down")  # the keypad's 2, with Num Lock off
        self.answer("key", "1")
        self.assert_exit(0)
        self.assertEqual(self.column("key"), ["2", "1"])

    def test_named_keys_can_be_the_responses(self):
        self.begin(repetitions=2, keys={"approach": "left shift", "withdraw": "up"})
        self.answer("key", "a", "Up")
        self.answer("key", "Shift_L")
        self.assert_exit(0)
        self.assertEqual(self.column("response"), ["withdraw", "approach"])


@unittest.skipUnless(BUILT_WITH_X11, "built without X11, so the tests above read keys through SDL")
class PortableKeysTest(KeysTest):
    options = ("--portable-input",)


if __name__ == "__main__":
    unittest.main()
