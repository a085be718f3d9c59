#!/usr/bin/python3
"""Makes the bundled height map and the landscape's textures, from fixed seeds.

Usage: scripts/make_scenery.py   (needs NumPy and Pillow; writes into roads/)
"""
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from scenery_trees import tree_atlas

ROADS = Path(__file__).resolve().parent.parent / "roads"
Field = Any  # a two-dimensional array of floats


def noise(seed: int, size: int, longest: float, shortest: float, slope: float = 1.0,
          stretch: float = 1.0) -> Field:
    """Tiling noise of unit variance, between two wavelengths in pixels.

    At a slope of 1 every octave is as strong as the next. `stretch` draws it out down the rows.
    """
    per_pixel = np.fft.fftfreq(size, 1.0)
    down, across = np.meshgrid(per_pixel, per_pixel, indexing="ij")
    frequency = np.hypot(across, down * stretch)
    gain = np.hypot(frequency, 1 / longest) ** -slope * np.exp(-(frequency * shortest) ** 2)
    gain[0, 0] = 0
    white = np.random.default_rng(seed).normal(size=(size, size))
    field = np.fft.ifft2(np.fft.fft2(white) * gain).real
    return field / field.std()


def ranked(field: Field) -> Field:
    """Spread evenly over 0-1, so that a threshold of t keeps the share t."""
    return field.argsort(axis=None).argsort().reshape(field.shape) / (field.size - 1)


def hills() -> Field:
    field = noise(4, 256, 70, 7, slope=2.1)
    return (field - field.min()) / np.ptp(field)


def road() -> list[Field]:
    """Where snow stays longest, the asphalt's shade, and hollows. A texel is 1.2 by 12 cm."""
    size = 512
    streaks = noise(1, size, 90, 1.5, 1.0, stretch=5) + 0.75 * noise(2, size, 40, 1.2, 0.8, 0.6)
    shade = 0.5 + 0.07 * noise(3, size, 200, 1, 0.8) + 0.05 * noise(4, size, 60, 2, stretch=12)
    rows = np.arange(size)[:, None]
    for number, row in enumerate((40, 150, 215, 340, 440)):  # frost cracks, sealed with tar
        wander = 1.6 * noise(10 + number, size, 200, 6, 1.6)[0]
        shade *= 1 - 0.65 * np.exp(-((rows - row - wander) / 0.7) ** 2)
    return [ranked(streaks), shade, ranked(noise(5, size, 90, 3, 1.4, stretch=0.8))]


def ground() -> list[Field]:
    """Where snow comes last, the shading of lumps, and hollows."""
    size = 512
    tufts = noise(6, size, 24, 1.5, 0.7) + 0.6 * noise(7, size, 160, 8, 1.2)
    lumps = np.abs(noise(8, size, 22, 4, 1.4))
    lit = np.roll(lumps, 1, axis=1) - lumps + 0.6 * (np.roll(lumps, 1, axis=0) - lumps)
    shade = 0.09 * lit / lit.std() + 0.09 * (lumps - lumps.mean())
    shade += 0.07 * noise(9, size, 150, 5, 1.1)
    return [ranked(tufts), 0.5 + shade, ranked(noise(10, size, 130, 6, 1.8))]


def clouds() -> list[Field]:
    """Where cloud comes last, how thick it is, and how much it faces the light."""
    size = 512
    body = noise(11, size, 75, 1.2, 1.55)
    thickness = 0.5 + 0.13 * body + 0.1 * noise(12, size, 50, 2.5, 1.5)
    soft = noise(11, size, 75, 4, 1.55)
    facing = np.roll(soft, 3, axis=1) - soft
    return [ranked(-body), thickness, 0.5 + 0.17 * facing / facing.std()]


def save(channels: list[Field], name: str) -> None:
    codes = np.rint(np.clip(np.dstack(channels), 0, 1) * 63) * (255 / 63)  # 6 bits pack smaller
    Image.fromarray(np.rint(codes).astype(np.uint8)).save(ROADS / "scenery" / name, optimize=True)


def main() -> None:
    for folder in ("terrain", "scenery"):
        (ROADS / folder).mkdir(exist_ok=True)
    Image.fromarray(np.rint(hills() * 65535).astype(np.uint16)).save(ROADS / "terrain/hills.png")
    save(road(), "road.png")
    save(ground(), "ground.png")
    save(clouds(), "clouds.png")
    save(tree_atlas(), "trees.png")


if __name__ == "__main__":
    main()
