"""Records plowlab's LSL stream with a real liblsl, on a network of loopback alone.

As a program, in a network of its own, it starts plowlab and writes what it hears as JSON lines:

    lsl_recorder.py FILE MOST COMMAND...
"""

import ctypes
import fcntl
import json
import os
import signal
import socket
import struct
import subprocess
import sys
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p
from pathlib import Path

from harness import PLOWLAB, PROJECT

LIBLSL = Path(os.environ.get("PLOWLAB_LIBLSL") or PROJECT / "build-liblsl/lib/liblsl.so.2")
OWN_NETWORK = ("unshare", "--net", "--map-root-user")
SET_INTERFACE_FLAGS, UP = 0x8914, 1
SIGNATURES = {
    "resolve_byprop": (c_int, POINTER(c_void_p), c_int, c_char_p, c_char_p, c_int, c_double),
    "create_inlet": (c_void_p, c_void_p, c_int, c_int, c_int),
    "open_stream": (None, c_void_p, c_double, POINTER(c_int)),
    "pull_sample_str": (c_double, c_void_p, POINTER(c_char_p), c_int, c_double, POINTER(c_int)),
    "destroy_inlet": (None, c_void_p),
    "get_xml": (c_char_p, c_void_p),
    "local_clock": (c_double,),
}


class Recording:
    """Launches a SeatedTest's session, and listens to the first `most` of its markers."""

    def __init__(self, test, most="inf", subject="s1"):
        if not LIBLSL.exists():
            test.skipTest("liblsl is absent: scripts/install-liblsl.sh installs it")
        if subprocess.run([*OWN_NETWORK, "true"], stderr=subprocess.DEVNULL).returncode:
            test.skipTest("unshare cannot make a private network here, to keep LSL on loopback")
        test.env["PLOWLAB_LIBLSL"] = str(LIBLSL)
        self.file = test.folder / "recording"
        test.launcher = (*OWN_NETWORK, sys.executable, Path(__file__).resolve(), self.file, most,
                         PLOWLAB)
        test.launch("--markers", "lsl", subject=subject)
        test.while_running(self.file.read_text, "the recorder connected")

    def read(self):
        """The stream's description, and then the markers."""
        return [json.loads(line) for line in self.file.read_text().splitlines()]


def keep_to_loopback():
    with socket.socket() as handle:
        fcntl.ioctl(handle, SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", UP))
    Path("lsl.cfg").write_text("[ports]\nIPv6 = disable\n[multicast]\nResolveScope = machine\n")
    os.environ["LSLAPICFG"] = str(Path("lsl.cfg").resolve())


def load_library():
    library = ctypes.CDLL(LIBLSL)
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, "lsl_" + name)
        function.restype, function.argtypes = result, arguments
    return library


def record(lsl, sender, out, most):
    info, failure, values = c_void_p(), c_int(), (c_char_p * 2)()
    while lsl.lsl_resolve_byprop(info, 1, b"name", b"plowlab", 1, 0.3) < 1:
        if sender.poll() is not None:
            return
    inlet = lsl.lsl_create_inlet(info, 360, 0, False)
    lsl.lsl_open_stream(inlet, 60, failure)
    print(json.dumps(lsl.lsl_get_xml(info).decode()), file=out, flush=True)
    while most > 0:
        over = sender.poll() is not None
        time_s = lsl.lsl_pull_sample_str(inlet, values, 2, 0.2, failure)
        if failure.value or (over and not time_s):
            break
        if time_s and values[0]:  # liblsl 1.16 may send an empty sample as an outlet closes
            marker = {"code": int(values[0]), "time_s": time_s, "heard_s": lsl.lsl_local_clock()}
            print(json.dumps({**marker, **json.loads(values[1])}), file=out, flush=True)
            most -= 1
    lsl.lsl_destroy_inlet(inlet)


if __name__ == "__main__":
    keep_to_loopback()
    with open(sys.argv[1], "w") as file, subprocess.Popen(sys.argv[3:]) as command:
        signal.signal(signal.SIGTERM, lambda *_: command.terminate())
        record(load_library(), command, file, float(sys.argv[2]))
    sys.exit(command.returncode)
