"""Virtual wheels, pedals and button boxes, for the plowlab that a test starts next."""

import subprocess
from pathlib import Path

from harness import wait_for


class VirtualDevices:
    """Devices are numbered from 0, in the order of plugging in. Their axes start at 0."""

    def __init__(self, test, *names):
        library = test.folder / "virtual_devices.so"
        if not library.exists():
            source = Path(__file__).with_suffix(".c")
            subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-lSDL2"], check=True)
        self.orders, self.done = test.folder / "orders", test.folder / "orders-done"
        self.orders.write_text("".join(f"plug {name}\n" for name in names), encoding="utf-8")
        self.done.write_text("")
        self.count = len(names)
        sanitizer = test.env.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        test.env.update(LD_PRELOAD=str(library), VIRTUAL_DEVICES=str(self.orders),
                        VIRTUAL_DEVICES_DONE=str(self.done), ASAN_OPTIONS=sanitizer)

    def settle(self):
        """Waits until plowlab has seen all that was ordered."""
        wait_for(lambda: self.done.stat().st_size >= self.count, "a virtual device")

    def order(self, *words):
        with open(self.orders, "a", encoding="utf-8") as file:
            file.write(" ".join(map(str, words)) + "\n")
        self.count += 1
        self.settle()

    def move(self, device, axis, *positions):
        for position in positions:
            self.order("axis", device, axis, position)

    def click(self, device, button):
        self.order("button", device, button, 1)
        self.order("button", device, button, 0)
