#!/usr/bin/env python3
"""Times `check` on vehicles of 100,000, 1,000,000 and 3,400,000 triangles, as OBJ and as GLB.

Exits with 1 unless the processor time grows as the triangles do, and the last is refused in less
time than the second is read.
"""

import argparse
import itertools
import json
import os
import struct
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path
from typing import Iterator

PROJECT = Path(__file__).resolve().parents[2]
NOISE = 1.3  # by which a cost may seem to grow faster than the model
COLUMNS = 500
SMALL, LARGE, TOO_LARGE = 100_000, 1_000_000, 3_400_000


def rows_for(triangles: int) -> int:
    return triangles // (2 * COLUMNS)


def places(rows: int) -> Iterator[tuple[float, float, float]]:
    """A square tube of 2 by 2 by 5 m. Flat sides are the hardest case for a sort by place."""
    for row, column in itertools.product(range(rows + 1), range(COLUMNS)):
        side, share = divmod(4 * column / COLUMNS, 1)
        x, y = ((share, 0), (1, share), (1 - share, 1), (0, 1 - share))[int(side)]
        yield 2 * x, 2 * y, 5 * row / rows


def quads(rows: int) -> Iterator[tuple[int, int, int, int]]:
    for row, column in itertools.product(range(rows), range(COLUMNS)):
        here, beside = row * COLUMNS + column, row * COLUMNS + (column + 1) % COLUMNS
        yield here, beside, beside + COLUMNS, here + COLUMNS


def write_obj(path: Path, rows: int) -> None:
    with path.open("w") as file:
        file.writelines(f"v {x:.4g} {y:.4g} {z:.5g}\n" for x, y, z in places(rows))
        file.writelines(f"f {a + 1} {b + 1} {c + 1} {d + 1}\n" for a, b, c, d in quads(rows))


def write_glb(path: Path, rows: int) -> None:
    points = array("f", itertools.chain.from_iterable(places(rows)))
    corners = array("I", (i for a, b, c, d in quads(rows) for i in (a, b, c, a, c, d)))
    data = points.tobytes() + corners.tobytes()
    text = json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "buffers": [{"byteLength": len(data)}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": len(points) // 3, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 4 * len(points), "componentType": 5125,
             "count": len(corners), "type": "SCALAR"}]}).encode()
    text += b" " * (-len(text) % 4)
    path.write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(data), len(text),
                                 b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data)


def check(program: Path, vehicle: Path, refusal: str = "") -> tuple[float, float]:
    """Returns its processor seconds and its megabytes."""
    study = vehicle.with_name("study.json")
    study.write_text(json.dumps({"trial": {"vehicle": vehicle.name, "road": "straight"}}))
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([program, "check", study], stdout=subprocess.DEVNULL, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        log.seek(0)
        said = log.read()
    if os.waitstatus_to_exitcode(status) != (2 if refusal else 0) or refusal not in said:
        sys.exit(f"{vehicle.name}: {said}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROJECT / "build/plowlab")
    program = parser.parse_args().program
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for name, write in (("tube.obj", write_obj), ("tube.glb", write_glb)):
            path, seconds = Path(folder, name), {}
            write(path, 1)
            overhead_s, _ = check(program, path)
            for triangles in (SMALL, LARGE, TOO_LARGE):
                write(path, rows_for(triangles))
                total_s, megabytes = check(program, path, "triangles" * (triangles == TOO_LARGE))
                seconds[triangles] = total_s - overhead_s
                print(f"{name} {triangles:9} triangles: {total_s:5.2f} s, {megabytes:4.0f} MB")
            growth = seconds[LARGE] / seconds[SMALL]
            print(f"{name}: ten times the triangles take {growth:.1f} times as long")
            met &= growth < NOISE * LARGE / SMALL and seconds[TOO_LARGE] < seconds[LARGE]
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
