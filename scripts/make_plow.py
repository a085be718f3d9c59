#!/usr/bin/env python3
"""Writes plow.obj and plow.mtl, a tandem-axle plow truck, into models/ or the folder given.

Metres: x right, y forward, z up, from the road under the middle of the tailgate. Nothing stands
behind y = 0, where lamps are mounted. Layers lie a centimetre or more apart, for the depth buffer.
"""

import math

from solids import (Model, Outline, Point, Triangle, across, along, box, level, loft, mirrored,
                    rectangle, rod)

# Linear reflectance.
MATERIALS = {
    "paint": (0.80, 0.20, 0.01),
    "frame": (0.045, 0.045, 0.05),
    "rubber": (0.02, 0.02, 0.022),
    "steel": (0.38, 0.40, 0.42),
    "glass": (0.05, 0.08, 0.11),
    "grit": (0.36, 0.27, 0.19),
    "lens_amber": (0.16, 0.06, 0.012),
    "lens_red": (0.13, 0.012, 0.012),
    "tape_yellow": (0.85, 0.70, 0.02),
    "tape_red": (0.55, 0.015, 0.015),
    "tape_white": (0.80, 0.80, 0.80),
}
WHEEL_RADIUS = 0.54
REAR_AXLES = (1.35, 2.72)
FRONT_AXLE = 7.75
BOX_FLOOR, BOX_TOP, BOX_FRONT = 1.32, 2.55, 4.9


def clipped(outline: Outline, height: float, keep_above: bool) -> Outline:
    kept = []
    for i, (x, z) in enumerate(outline):
        last_x, last_z = outline[i - 1]
        if (z - height) * (last_z - height) < 0:
            kept.append((x + (last_x - x) * (height - z) / (last_z - z), height))
        if z == height or (z > height) == keep_above:
            kept.append((x, z))
    return kept


def add_tailgate(model: Model) -> None:
    low, high, half = 1.50, 2.36, 1.0
    model.pair("paint", box((1.06, 1.25), (0.012, 0.24), (BOX_FLOOR, BOX_TOP + 0.12)))
    model.add("paint", box((-1.03, 1.03), (0.012, 0.12), (high + 0.02, BOX_TOP)))
    model.add("paint", box((-1.03, 1.03), (0.012, 0.12), (BOX_FLOOR, low - 0.02)))
    model.add("frame", box((-1.06, 1.06), (0.05, 0.14), (BOX_FLOOR + 0.01, BOX_TOP - 0.01)))
    for stripe in range(4):
        peak = low + 0.17 + 0.50 * stripe
        band: Outline = [(0, peak), (half, peak - half), (half, peak - half + 0.27),
                         (0, peak + 0.27)]
        band = clipped(clipped(band, low, keep_above=True), high, keep_above=False)
        model.pair("tape_yellow", along((0.02, 0.05), band))
    for i in range(7):
        left = -0.98 + 0.28 * i
        model.add("tape_white" if i % 2 else "tape_red",
                  box((left, left + 0.28), (0, 0.012), (BOX_FLOOR + 0.045, BOX_FLOOR + 0.115)))
    model.pair("tape_white", box((1.12, 1.19), (0, 0.012), (2.2, 2.58)))
    model.pair("tape_red", box((1.12, 1.19), (0, 0.012), (1.82, 2.2)))


def add_dump_box(model: Model) -> None:
    model.add("paint", box((-1.16, 1.16), (0.14, BOX_FRONT), (BOX_FLOOR + 0.02, BOX_TOP - 0.04)))
    model.pair("paint", box((1.10, 1.25), (0.24, BOX_FRONT), (BOX_TOP - 0.14, BOX_TOP)))
    model.pair("paint", box((1.10, 1.235), (0.24, BOX_FRONT), (BOX_FLOOR, BOX_FLOOR + 0.15)))
    for rib in range(1, 6):
        y = 0.12 + 0.94 * rib
        model.pair("frame", box((1.12, 1.2), (y - 0.04, y + 0.04), (BOX_FLOOR + 0.15, 2.41)))
    model.pair("tape_white", box((1.235, 1.25), (0.4, 4.7), (1.36, 1.42)))
    # The headboard, and its shield over the cab.
    model.add("paint", across((-1.1, 1.1), [(4.9, 1.34), (4.9, 3.1), (5.7, 3.2), (5.7, 3.12),
                                            (5.02, 3.0), (5.02, 1.34)]))


def add_spreader(model: Model) -> None:
    model.add("steel", loft(level((-0.62, 0.62), (0.42, 4.5), BOX_TOP - 0.05),
                            level((-0.92, 0.92), (0.26, 4.7), 2.92)))
    model.add("frame", box((-0.95, 0.95), (0.23, 4.73), (2.92, 2.97)))
    model.add("grit", loft(level((-0.86, 0.86), (0.32, 4.6), 2.97),
                           level((-0.48, 0.55), (0.75, 4.2), 3.14),
                           level((-0.10, 0.16), (1.2, 3.7), 3.22)))
    model.add("steel", across((-0.88, 0.88), [(0.03, 1.31), (0.03, 1.14), (0.14, 1.03),
                                              (0.34, 1.03), (0.45, 1.14), (0.45, 1.31)]))
    model.add("steel", loft(level((-0.26, 0.26), (0.01, 0.42), 1.12),
                            level((-0.15, 0.15), (0.1, 0.38), 0.72)))
    model.add("paint", loft(level((-0.17, 0.17), (0.08, 0.40), 0.72),
                            level((-0.33, 0.33), (0.02, 0.58), 0.57)))
    model.add("frame", rod((0, 0.33, 0.42), (0, 0.33, 0.58), 0.05))
    model.add("tape_yellow", rod((0, 0.33, 0.37), (0, 0.33, 0.43), 0.32, 10))


def add_lamp_mounts(model: Model) -> None:
    model.pair("paint", box((1.07, 1.17), (0.08, 0.18), (BOX_TOP + 0.12, 3.3)))
    for height in (3.0, 3.35):
        model.pair("frame", box((0.81, 1.19), (0.03, 0.22), (height - 0.135, height + 0.135)))
        model.pair("lens_amber", box((0.85, 1.15), (0.01, 0.03), (height - 0.1, height + 0.1)))
    model.add("paint", box((-0.81, 0.81), (0.08, 0.16), (3.31, 3.39)))
    model.pair("frame", box((0.9, 1.25), (0.03, 0.3), (0.95, BOX_FLOOR)))
    model.pair("lens_red", box((0.97, 1.17), (0.01, 0.03), (1.055, 1.205)))


def add_chassis(model: Model) -> None:
    model.pair("frame", box((0.34, 0.48), (0.45, 9.0), (0.85, BOX_FLOOR + 0.02)))
    model.add("rubber", box((-0.58, 0.58), (0.46, 0.58), (0.8, 1.33)))
    for y in (*REAR_AXLES, FRONT_AXLE):
        model.add("frame", rod((-0.9, y, WHEEL_RADIUS), (0.9, y, WHEEL_RADIUS), 0.11))
    model.add("frame", rod((0, 1.1, WHEEL_RADIUS), (0, 3.0, WHEEL_RADIUS), 0.23, 6))
    model.pair("frame", across((0.6, 1.24), [(0.58, 1.33), (0.50, 0.36), (0.53, 0.36),
                                             (0.61, 1.33)]))
    model.pair("steel", box((0.64, 1.2), (0.48, 0.51), (0.39, 0.43)))
    model.pair("rubber", box((0.6, 1.24), (3.42, 3.45), (0.45, 1.33)))
    model.pair("steel", rod((0.86, 3.7, 0.82), (0.86, 5.0, 0.82), 0.32, 12))


def add_cab(model: Model) -> None:
    model.add("paint", loft(level((-1.12, 1.12), (5.25, 7.05), 1.08),
                            level((-1.12, 1.12), (5.25, 7.05), 2.05),
                            level((-1.04, 1.04), (5.25, 6.72), 2.82),
                            level((-0.86, 0.86), (5.38, 6.5), 2.94)))
    windscreen = [(-0.98, 7.02, 2.12), (0.98, 7.02, 2.12), (0.93, 6.755, 2.74),
                  (-0.93, 6.755, 2.74)]
    model.add("glass", loft(windscreen, [(x, y + 0.025, z) for x, y, z in windscreen]))
    window = [(1.11, 5.8, 2.1), (1.11, 6.9, 2.1), (1.045, 6.64, 2.72), (1.045, 5.8, 2.72)]
    model.pair("glass", loft(window, [(x + 0.025, y, z) for x, y, z in window]))
    model.pair("frame", box((0.7, 1.2), (5.6, 6.8), (0.55, 0.62)))
    model.pair("frame", box((0.6, 1.05), (5.5, 6.9), (0.62, 1.08)))
    model.pair("frame", rod((1.1, 6.8, 2.02), (1.52, 6.8, 2.12), 0.022))
    model.pair("frame", rod((1.02, 6.66, 2.76), (1.52, 6.8, 2.62), 0.022))
    model.pair("frame", box((1.42, 1.62), (6.76, 6.85), (2.1, 2.64)))
    model.add("steel", rod((1.12, 5.14, 1.2), (1.12, 5.14, 2.7), 0.11, 8))
    model.add("steel", rod((1.16, 5.14, 2.7), (1.16, 5.14, 3.7), 0.06, 6))


def add_bonnet(model: Model) -> None:
    def section(y: float, half: float, top: float) -> list[Point]:
        return [(-half, y, 1.0), (half, y, 1.0), (half, y, top - 0.16), (half - 0.2, y, top),
                (0.2 - half, y, top), (-half, y, top - 0.16)]

    model.add("paint", loft(section(7.05, 0.86, 2.05), section(8.75, 0.64, 1.86)))
    model.add("frame", box((-0.5, 0.5), (8.75, 8.78), (1.05, 1.74)))
    arch = [(math.cos(math.radians(a)), math.sin(math.radians(a))) for a in (12, 55, 90, 125, 170)]
    outline = [(FRONT_AXLE + 0.86 * y, WHEEL_RADIUS + 0.84 * z) for y, z in arch]
    outline += [(FRONT_AXLE + 0.68 * y, WHEEL_RADIUS + 0.68 * z) for y, z in reversed(arch)]
    model.pair("paint", across((0.62, 1.22), outline))
    model.add("frame", box((-1.2, 1.2), (8.7, 8.95), (0.62, 0.92)))
    model.pair("frame", rod((0.5, 9.0, 0.5), (0.72, 9.0, 2.1), 0.05))
    model.pair("steel", box((0.58, 0.9), (8.94, 9.1), (2.06, 2.24)))
    model.pair("frame", rod((0.45, 8.9, 0.6), (0.05, 10.0, 0.5), 0.07))
    model.add("frame", rod((0, 8.9, 1.5), (0, 10.0, 0.95), 0.05))


def add_blade(model: Model) -> None:
    """It clears 3.7 m. Its right end trails and flares, to cast snow onto the verge."""
    slant = math.tan(math.radians(30))

    def at(x: float, ahead: float, share_up: float) -> Point:
        return (x, 10.1 - slant * x + ahead, 0.01 + share_up * (1.3 + 0.12 * x))

    def strip(material: str, x: tuple[float, float], outline: Outline) -> None:
        model.add(material, loft(*[[at(end, *point) for point in outline] for end in x]))

    face = [(0.26, 0.1), (0.1, 0.26), (0.04, 0.45), (0.07, 0.65), (0.2, 0.84), (0.42, 0.96),
            (0.66, 1.0)]
    back = [(ahead - 0.06, up + 0.03 * up) for ahead, up in reversed(face)]
    strip("paint", (-1.85, 1.85), face + back)
    strip("frame", (-1.85, 1.85), [(0.38, 0), (0.26, 0.11), (0.19, 0.11), (0.3, 0)])
    strip("frame", (-1.8, 1.8), rectangle((-0.14, 0), (0.33, 0.43)))
    for x in (-1.72, -0.6, 0.6, 1.72):
        strip("frame", (x - 0.03, x + 0.03), [(0.2, 0.12), (-0.1, 0.3), (-0.1, 0.66), (0.15, 0.86),
                                              (0.02, 0.5)])
    for x in (-1.81, 1.81):
        model.add("tape_red", rod(at(x, 0.36, 0.96), at(x, 0.36, 1.55), 0.025))


def add_wheel(model: Model, name: str, y: float, tyres: list[tuple[float, float]]) -> None:
    """Snow packed in part of the tread, and a five-sided hub, show the wheel turning."""
    sides = 12

    def ring(x: float, radius: float, count: int = sides) -> list[Point]:
        return [(x, y + radius * math.sin(2 * math.pi * i / count),
                 WHEEL_RADIUS - radius * math.cos(2 * math.pi * i / count)) for i in range(count)]

    solids: dict[str, list[Triangle]] = {"rubber": [], "steel": []}
    outer = tyres[-1][1]
    for number, (left, right) in enumerate(tyres):
        solids["rubber"] += loft(ring(left, WHEEL_RADIUS), ring(right, WHEEL_RADIUS))
        first = 1 + 6 * number
        corners = ring(0, WHEEL_RADIUS + 0.015)[first:first + 2] + [(0, y, WHEEL_RADIUS)]
        solids["steel"] += across((left + 0.05, right - 0.05), [point[1:] for point in corners])
    solids["steel"] += loft(ring(outer - 0.01, 0.31, 10), ring(outer + 0.015, 0.29, 10))
    solids["rubber"] += loft(ring(outer, 0.19, 5), ring(outer + 0.03, 0.13, 5))
    for material, triangles in solids.items():
        model.add(material, triangles, f"wheel_{name}_right")
        model.add(material, mirrored(triangles), f"wheel_{name}_left")


def main() -> None:
    model = Model("truck")
    for add in (add_tailgate, add_dump_box, add_spreader, add_lamp_mounts, add_chassis, add_cab,
                add_bonnet, add_blade):
        add(model)
    for name, y in zip(("rear", "middle"), REAR_AXLES):
        add_wheel(model, name, y, [(0.6, 0.88), (0.94, 1.22)])
    add_wheel(model, "front", FRONT_AXLE, [(0.84, 1.18)])
    model.write("plow", MATERIALS)


if __name__ == "__main__":
    main()
