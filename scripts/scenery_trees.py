"""Paints the trees for make_scenery.py.

The atlas has eight trees above three groves and a thicket, as src/render/prepare/landscape/trees.c
expects. Its red, green and blue are how much needles, snow and bark show, each already multiplied
by the alpha.
"""
import math
import random
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

TREE_SIZE, GROVE_SIZE = (256, 512), (512, 128)
CONIFERS, BROADLEAVES, GROVES = 6, 2, 3
FINER = 3  # painted this much larger, then scaled down
WIDTH, HEIGHT = TREE_SIZE[0] * FINER, TREE_SIZE[1] * FINER
TOP, FOOT = 0.05 * HEIGHT, 0.97 * HEIGHT
Point = tuple[float, float]


def ink(needles: float = 0, snow: float = 0, bark: float = 0) -> tuple[int, int, int, int]:
    return round(255 * needles), round(255 * snow), round(255 * bark), 255


def bough(draw: Any, rng: random.Random, y: float, length: float, turn: float) -> None:
    """One drooping branch, `turn` radians round the trunk from the viewer."""
    sideways, facing = math.sin(turn), math.cos(turn)
    droop = rng.uniform(0.3, 0.6) * min(1, length / 110) - 0.15
    steps = max(4, int(length / 5))
    spine = [(WIDTH / 2 + sideways * length * t,
              y + length * (droop * (1.5 * t - 0.75 * t ** 3) + 0.16 * facing * t), t)
             for t in (i / steps for i in range(steps + 1))]
    for x, at_y, t in spine:
        spray = (7 + 0.17 * length) * (1.1 - 0.75 * t)
        for _ in range(7):
            shade = (0.2 + 0.8 * t) * rng.uniform(0.5, 1) * (0.75 + 0.25 * facing)
            tip = (x + rng.gauss(sideways * 0.3, 0.5) * spray, at_y + rng.uniform(-0.2, 1) * spray)
            draw.line([(x, at_y), tip], ink(needles=shade), 4)
    if rng.random() < 0.3:
        return
    start = rng.uniform(0.3, 0.65)
    for x, at_y, t in spine:
        for _ in range(3 if start < t < 0.96 else 0):
            size = (3 + 0.035 * length) * rng.uniform(0.4, 1.2)
            middle = x + rng.gauss(0, 1.3 * size) * (1.25 - t) * (1 + abs(facing))
            high = at_y + rng.gauss(0, 0.4 * size)
            white = rng.uniform(0.7, 1) * (0.6 + 0.4 * t)
            draw.ellipse([middle - size, high - 0.6 * size, middle + size, high + 0.5 * size],
                         ink(snow=white))


def conifer(seed: int) -> Any:
    rng = random.Random(seed)
    image = Image.new("RGBA", (WIDTH, HEIGHT))
    draw = ImageDraw.Draw(image)
    middle, skirt = WIDTH / 2, rng.uniform(0.84, 0.89) * HEIGHT
    draw.polygon([(middle, TOP), (middle + 13, FOOT), (middle - 13, FOOT)], ink(bark=0.3))
    draw.polygon([(middle, 0.2 * HEIGHT), (middle + 0.2 * WIDTH, skirt),
                  (middle - 0.2 * WIDTH, skirt)], ink(needles=0.1))
    boughs: list[tuple[float, float, float]] = []
    y = TOP + 22
    while y < skirt:
        down = (y - TOP) / (skirt - TOP)
        reach = (0.012 + 0.345 * down ** 0.98) * WIDTH * rng.uniform(0.8, 1)
        boughs += [(y + rng.uniform(-9, 9), reach * rng.uniform(0.7, 1), rng.uniform(0, math.tau))
                   for _ in range(7 + int(5 * down))]
        y += rng.uniform(24, 36) * (0.8 + 0.6 * down)
    for at_y, length, turn in sorted(boughs, key=lambda b: math.cos(b[2]) * b[1] - 0.3 * b[0]):
        bough(draw, rng, at_y, length, turn)
    return image


def limb(draw: Any, rng: random.Random, start: Point, lean: float, length: float,
         width: float) -> None:
    """A bare limb that curves toward the light and forks as it goes."""
    steps = 7 if length > 60 else 3
    for step in range(steps):
        lean = 0.4 * lean + rng.gauss(0, 0.04) if width > 12 else 0.9 * lean + rng.gauss(0, 0.13)
        end = (start[0] + math.sin(lean) * length / steps,
               start[1] - math.cos(lean) * length / steps)
        thick = width * (1 - 0.8 * step / steps)
        shade = rng.uniform(0.6, 1) if thick > 7 else rng.uniform(0.3, 0.5)
        draw.line([start, end], ink(bark=shade), max(1, round(thick)))
        trunk = length > 0.5 * HEIGHT
        for _ in range(0 if length < 28 or (trunk and step < 1) else 6 if trunk else 1):
            along = rng.random()
            fork = (start[0] + along * (end[0] - start[0]), start[1] + along * (end[1] - start[1]))
            share = 0.25 * (1 - 0.08 * step) if trunk else 0.45
            limb(draw, rng, fork, lean + rng.choice((-1, 1)) * rng.uniform(0.5, 1),
                 length * share * rng.uniform(0.7, 1.1), thick * 0.4)
        start = end


def broadleaf(seed: int) -> Any:
    image = Image.new("RGBA", (WIDTH, HEIGHT))
    limb(ImageDraw.Draw(image), random.Random(seed), (WIDTH / 2, FOOT), 0, 0.8 * HEIGHT, 24)
    return image


def grove(seed: int, trees: list[Any]) -> Any:
    rng = random.Random(seed)
    width, height = GROVE_SIZE[0] * FINER, GROVE_SIZE[1] * FINER
    image = Image.new("RGBA", (width, height))
    for _ in range(80):
        across = rng.uniform(-1, 1)
        tall = int(height * rng.uniform(0.5, 0.94) * (1 - 0.4 * across ** 4))
        tree = rng.choice(trees).resize((tall // 2, tall), Image.BOX)
        left = int(width * (0.5 + 0.43 * across)) - tall // 4
        image.alpha_composite(tree, (left, int(0.95 * height) - tall))
    return image


def thicket(seed: int) -> Any:
    """Bare shrubs among tufts of dry grass."""
    rng = random.Random(seed)
    width, height = GROVE_SIZE[0] * FINER, GROVE_SIZE[1] * FINER
    image = Image.new("RGBA", (width, height))
    draw = ImageDraw.Draw(image)
    for across, tall in ((0.27, 0.5), (0.4, 0.72), (0.5, 0.58), (0.72, 0.62)):
        for _ in range(11):
            limb(draw, rng, (across * width + rng.gauss(0, 16), 0.97 * height), rng.gauss(0, 0.5),
                 tall * height * rng.uniform(0.6, 1), 5)
    for _ in range(36):
        x, tall = rng.uniform(0.1, 0.9) * width, rng.uniform(0.2, 0.5) * height
        for _ in range(14):
            lean, blade = rng.gauss(0.1, 0.3), tall * rng.uniform(0.6, 1)
            draw.line([(x + lean * blade * t * (0.5 + t / 2), 0.97 * height - blade * t)
                       for t in (0, 0.4, 0.7, 1)], ink(bark=1, snow=0.1), 2)
    return image


def shrunk(image: Any) -> Any:
    pixels = np.asarray(image) / 255
    pixels[..., :3] *= pixels[..., 3:]
    return pixels.reshape(image.height // FINER, FINER, -1, FINER, 4).mean(axis=(1, 3))


def tree_atlas() -> list[Any]:
    trees = [conifer(i) for i in range(CONIFERS)] + [broadleaf(i) for i in range(BROADLEAVES)]
    atlas = np.vstack([np.hstack([shrunk(tree) for tree in trees]),
                       np.hstack([shrunk(grove(i, trees)) for i in range(GROVES)] +
                                 [shrunk(thicket(0))])])
    return [atlas[..., channel] for channel in range(4)]
