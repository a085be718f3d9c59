"""A test at the start window: it reads what --narrate says, and clicks and types for real."""

import re
import subprocess
import time

from harness import PLOWLAB
from seat import SIZE, SeatedTest

DEAF_S = 0.6  # a window that has just come back ignores keys for half a second


class StartWindowTest(SeatedTest):
    screen_size = (720, 472)

    def open_start(self, *words):
        with open(self.log, "w", encoding="utf-8") as log:
            self.run_process = self.start(PLOWLAB, "start", *words, "--narrate",
                                          "--window", "x".join(map(str, SIZE)),
                                          stdout=log, stderr=subprocess.STDOUT)

    def shown(self):
        _, found, latest = self.terminal().rpartition("The window shows:\n")
        return latest if found and latest.endswith("\n\n") else ""

    def await_shown(self, *phrases):
        """Returns the window's words once they have all of these."""
        def has_all():
            words = self.shown()
            return all(phrase in words for phrase in phrases) and words
        try:
            return self.while_running(has_all, phrases)
        except AssertionError as failure:
            raise AssertionError(f"no {phrases} in:\n{self.terminal()[-3000:]}") from failure

    def await_return(self, *phrases):
        words = self.await_shown(*phrases)
        time.sleep(DEAF_S)
        return words

    def point_at(self, control):
        words = self.await_shown(f"[{control}] at")
        x, y = re.findall(rf"^\[{re.escape(control)}\] at (\d+),(\d+)", words, re.M)[-1]
        window = self.xdotool("search", "--name", "plowlab start").split()[-1]
        self.xdotool("mousemove", "--window", window, x, y)

    def click(self, control, times=1):
        self.point_at(control)
        self.xdotool("click", "--repeat", times, "--delay", 1, 1)

    def in_focus(self):
        found = re.search(r"^\[(.*)\] at \d+,\d+, in focus$", self.shown(), re.M)
        return found and found[1]

    def await_focus(self, control):
        self.while_running(lambda: self.in_focus() == control, f"the focus on {control}")

    def tab(self):
        before = self.while_running(self.in_focus, "a focus")
        self.xdotool("key", "Tab")
        return self.while_running(lambda: (now := self.in_focus()) != before and now, "Tab")

    def press(self, control, key="Return"):
        """Reaches a control with Tab alone."""
        self.await_shown(f"[{control}] at")
        for _ in range(30):
            if self.in_focus() == control:
                return self.xdotool("key", key)
            self.tab()
        self.fail(f"Tab never reaches {control}")

    def type(self, text):
        self.xdotool("type", "--", text)
