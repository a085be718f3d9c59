#!/usr/bin/env python3
"""Writes roads/wind/building-gap.json: a cross-wind that jets through a gap between two buildings.

The field is a sketch from the similarity laws of jets and wakes, not a flow simulation.
"""

import json
import math
from pathlib import Path

WIND_MPS = 7.0  # from the right, far from the buildings
JET_GAIN = 1.7
NEAR_WALL_M, FAR_WALL_M, HEIGHT_M = 9.0, 21.0, 9.0
HALF_GAP_M, END_M = 5.0, 27.0
LOW, HIGH, NODES = (-24, -40, 0), (32, 40, 16), (15, 33, 5)


def step(start: float, end: float, x: float) -> float:
    share = min(max((x - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)


def wind_at(right: float, ahead: float, up: float) -> list[float]:
    lee_m, front_m = max(NEAR_WALL_M - right, 0.0), max(right - FAR_WALL_M, 0.0)
    reach = math.exp(-lee_m / 45 - front_m / 5) * step(HEIGHT_M + 6, HEIGHT_M - 2, up)
    # A plane jet widens steadily, and slows as the root of its width.
    half_width_m = HALF_GAP_M + 0.12 * lee_m
    in_jet = step(1.4 * half_width_m, 0.6 * half_width_m, abs(ahead))
    jet = JET_GAIN * math.sqrt(HALF_GAP_M / half_width_m)
    sheltered = step(END_M + 6, END_M - 4, abs(ahead)) * (1 - in_jet)
    across = 1 + reach * (in_jet * (jet - 1) - 1.1 * sheltered)
    # The jet fans out in the lee; upwind the air is drawn into the gap or climbs the walls.
    along = reach * in_jet * ahead / half_width_m * (0.3 * step(0, 4, lee_m) - step(0, 4, front_m))
    rise = reach * sheltered * (0.6 * step(0, 3, front_m) - 0.1 * step(0, 8, lee_m)) * up / HEIGHT_M
    return [round(WIND_MPS * part, 1) + 0.0 for part in (-across, along, rise)]


def main() -> None:
    xs, ys, zs = ([low + (high - low) * i / (count - 1) for i in range(count)]
                  for low, high, count in zip(LOW, HIGH, NODES))
    rows = (json.dumps([wind_at(x, y, z) for x in xs], separators=(",", ":"))[1:-1]
            for z in zs for y in ys)
    obstacles = [{"from": [NEAR_WALL_M, start, 0], "to": [FAR_WALL_M, end, HEIGHT_M]}
                 for start, end in ((-END_M, -HALF_GAP_M), (HALF_GAP_M, END_M))]
    drift = {"shape": "plane", "at": [NEAR_WALL_M + 3, -4, 0.2], "along": [0, 8, 0],
             "across": [0, 0, 2.5], "velocity_mps": [-10, 0, 1], "flakes_per_s": 60000,
             "life_s": 2.5, "flake_mm": 10}
    separator = ",\n    "
    text = f"""{{
  "title": "A cross-wind from the right, through a gap between two buildings",
  "ahead_m": 110,
  "obstacles": [
    {separator.join(map(json.dumps, obstacles))}
  ],
  "emitters": [
    {json.dumps(drift)}
  ],
  "grid": {{"from": {list(LOW)}, "to": {list(HIGH)}, "nodes": {list(NODES)}, "wind_mps": [
    {separator.join(rows)}
  ]}}
}}
"""
    path = Path(__file__).resolve().parents[1] / "roads/wind/building-gap.json"
    path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
