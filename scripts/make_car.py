#!/usr/bin/env python3
"""Writes car.obj and car.mtl, an ordinary four-door saloon, into models/ or the folder given.

Its axes, and the room between its layers, are those of make_plow.py.
"""

import math

from solids import Model, Point, Triangle, across, along, box, level, loft, mirrored, rod

# Linear reflectance.
MATERIALS = {
    "paint": (0.80, 0.20, 0.01),
    "trim": (0.035, 0.035, 0.04),
    "rubber": (0.02, 0.02, 0.022),
    "steel": (0.38, 0.40, 0.42),
    "glass": (0.05, 0.08, 0.11),
    "lens_red": (0.20, 0.012, 0.012),
    "lens_clear": (0.45, 0.42, 0.40),
    "plate": (0.80, 0.80, 0.76),
    "reflector_red": (0.55, 0.015, 0.015),
}
HALF_WIDTH, SILL, ROOF = 0.9, 0.2, 1.45
WHEEL_RADIUS, ARCH_RADIUS = 0.32, 0.39
REAR_AXLE, FRONT_AXLE = 1.02, 3.74
TAIL = 0.07  # the flat panel that carries the lamps
# From tail to nose: y, half the width, and the heights of the floor and of the shoulder.
STATIONS = [(TAIL, 0.79, 0.40, 0.98), (0.16, 0.85, 0.36, 1.01), (0.40, 0.885, 0.30, 1.02),
            (0.62, HALF_WIDTH, SILL, 1.02), (1.5, HALF_WIDTH, SILL, 0.99),
            (3.3, HALF_WIDTH, SILL, 0.93), (4.14, 0.885, SILL, 0.82), (4.42, 0.80, 0.22, 0.73),
            (4.6, 0.58, 0.28, 0.62)]
# From the shoulder to the roof: the height, half the width, and y at the back and at the front.
CABIN = [(0.94, 0.79, 0.50, 3.52), (1.385, 0.60, 1.27, 2.70), (1.43, 0.52, 1.42, 2.56),
         (ROOF, 0.34, 1.66, 2.36)]


def station_at(y: float) -> tuple[float, float, float]:
    for near, far in zip(STATIONS, STATIONS[1:]):
        if y <= far[0]:
            share = (y - near[0]) / (far[0] - near[0])
            half, floor, top = (a + (b - a) * share for a, b in zip(near[1:], far[1:]))
            return half, floor, top
    raise ValueError(f"{y} is past the nose")


def section(y: float) -> list[Point]:
    """Tucked in at the sill, widest at the hip, and crowned. An arch lifts its floor."""
    half, floor, top = station_at(y)
    for axle in (REAR_AXLE, FRONT_AXLE):
        if abs(y - axle) < ARCH_RADIUS:
            floor = WHEEL_RADIUS + math.sqrt(ARCH_RADIUS ** 2 - (y - axle) ** 2)
    hip = max(0.55 * top, floor + 0.02)
    right = [(half - 0.3 * (hip - floor) ** 2, floor), (half, hip),
             (half - 0.012, max(top - 0.17, hip + 0.02)), (half - 0.05, top - 0.06),
             (half - 0.13, top - 0.01), (0.5 * half, top + 0.02)]
    return [(x, y, z) for x, z in right] + [(-x, y, z) for x, z in reversed(right)]


def add_body(model: Model) -> None:
    arch = (-1.001, -0.92, -0.68, -0.25, 0.25, 0.68, 0.92, 1.001)
    places = {y for y, *_ in STATIONS}
    places |= {axle + share * ARCH_RADIUS for axle in (REAR_AXLE, FRONT_AXLE) for share in arch}
    model.add("paint", loft(*[section(y) for y in sorted(places)]))
    model.add("rubber", box((-0.64, 0.64), (0.45, 4.25), (0.17, 0.74)))
    model.pair("trim", box((0.8, 0.885), (1.45, 3.31), (0.17, 0.25)))
    for y in (1.48, 2.42):
        model.pair("steel", box((0.88, HALF_WIDTH), (y, y + 0.17), (0.82, 0.85)))


def cabin_edge(z: float) -> tuple[float, float, float]:
    """Half the width, the back and the front, at a height among the windows."""
    low, high = CABIN[0], CABIN[1]
    share = (z - low[0]) / (high[0] - low[0])
    half, back, front = (a + (b - a) * share for a, b in zip(low[1:], high[1:]))
    return half, back, front


def pane(corners: list[Point], outward: Point) -> list[Triangle]:
    return loft(*[[(x + depth * outward[0], y + depth * outward[1], z + depth * outward[2])
                   for x, y, z in corners] for depth in (-0.005, 0.012)])


def add_cabin(model: Model) -> None:
    model.add("paint", loft(*[level((-half, half), (back, front), z)
                              for z, half, back, front in CABIN]))

    def screen(end: int, heights: list[tuple[float, float]]) -> list[Point]:
        right = [(cabin_edge(z)[0] - pillar, cabin_edge(z)[end], z) for z, pillar in heights]
        return right + [(-x, y, z) for x, y, z in reversed(right)]

    model.add("glass", pane(screen(1, [(1.075, 0.14), (1.11, 0.09), (1.34, 0.08), (1.37, 0.12)]),
                            (0, -0.5, 0.87)))
    model.add("glass", pane(screen(2, [(0.98, 0.06), (1.37, 0.06)]), (0, 0.5, 0.87)))
    for window in ([(1.12, 1.03), (2.02, 1.0), (2.0, 1.36), (1.5, 1.35)],
                   [(2.12, 1.0), (3.22, 0.98), (2.62, 1.35), (2.1, 1.36)]):
        model.pair("glass", pane([(cabin_edge(z)[0], y, z) for y, z in window], (0.92, 0, 0.4)))
    model.pair("trim", rod((0.76, 3.1, 0.99), (0.9, 3.08, 1.02), 0.025))
    model.pair("paint", loft(level((0.88, 1.01), (3.04, 3.12), 0.99),
                             level((0.86, 1.04), (3.03, 3.15), 1.04),
                             level((0.88, 1.02), (3.04, 3.12), 1.11)))
    model.pair("glass", box((0.89, 1.01), (3.018, 3.04), (1.01, 1.09)))


def add_tail(model: Model) -> None:
    def bumper(z: float, back: float) -> list[Point]:
        right = [(0.55, back), (0.76, back + 0.04), (0.865, back + 0.16), (0.892, 0.6)]
        return [(x, y, z) for x, y in right] + [(-x, y, z) for x, y in reversed(right)]

    model.add("paint", loft(bumper(0.39, 0.04), bumper(0.46, 0), bumper(0.57, 0),
                            bumper(0.615, 0.05)))
    model.add("trim", loft(level((-0.7, 0.7), (0.16, 0.6), 0.26),
                           level((-0.8, 0.8), (0.07, 0.6), 0.39)))
    model.add("steel", rod((0.52, 0.07, 0.29), (0.52, 0.4, 0.29), 0.04, 8))
    model.add("rubber", rod((0.52, 0.06, 0.29), (0.52, 0.1, 0.29), 0.028, 8))
    model.pair("reflector_red", along((0.01, 0.06), [(0.56, 0.405), (0.74, 0.405), (0.75, 0.44),
                                                     (0.56, 0.44)]))
    face = (TAIL - 0.012, TAIL + 0.01)
    # The boot lid's seam, its handle and its lip.
    model.add("trim", box((-0.56, 0.56), face, (0.628, 0.638)))
    model.pair("trim", box((0.55, 0.56), face, (0.638, 0.78)))
    model.add("steel", box((-0.3, 0.3), (TAIL - 0.03, TAIL), (0.845, 0.87)))
    model.add("paint", across((-0.62, 0.62), [(0.03, 0.99), (0.03, 1.01), (0.3, 1.035),
                                              (0.1, 0.96)]))
    model.add("trim", box((-0.275, 0.275), face, (0.685, 0.825)))
    model.add("plate", box((-0.26, 0.26), (TAIL - 0.024, TAIL), (0.7, 0.81)))
    for x in (-0.205, -0.145, -0.085, 0.005, 0.065, 0.125, 0.185):
        model.add("trim", box((x - 0.008, x + 0.028), (TAIL - 0.036, TAIL), (0.725, 0.785)))


def add_lamps(model: Model) -> None:
    """The lenses lie where models/lights/car.json lights them."""
    def lens(x: float, y: float, low: float, high: float) -> list[Point]:
        return [(x, y, low), (x, y, high), (x - 0.05, y + 0.08, high), (x - 0.05, y + 0.08, low)]

    model.pair("lens_red", loft(lens(0.42, 0.05, 0.82, 0.91), lens(0.56, 0.045, 0.78, 0.92),
                                lens(0.79, 0.05, 0.78, 0.92), lens(0.86, 0.16, 0.8, 0.91),
                                lens(0.89, 0.38, 0.85, 0.89)))
    model.pair("lens_clear", box((0.44, 0.54), (0.035, 0.06), (0.845, 0.875)))
    model.add("lens_red", box((-0.16, 0.16), (0.018, 0.06), (0.985, 1.015)))
    model.pair("lens_clear", loft([(0.4, 4.59, 0.55), (0.4, 4.59, 0.64), (0.4, 4.45, 0.7)],
                                  [(0.81, 4.4, 0.6), (0.79, 4.38, 0.71), (0.72, 4.25, 0.76)]))
    model.add("trim", box((-0.4, 0.4), (4.58, 4.61), (0.33, 0.56)))


def add_wheel(model: Model, name: str, y: float) -> None:
    """Five spokes, and snow packed in part of the tread, show the wheel turning."""
    def ring(x: float, radius: float, count: int = 16) -> list[Point]:
        return [(x, y + radius * math.sin(2 * math.pi * i / count),
                 WHEEL_RADIUS - radius * math.cos(2 * math.pi * i / count)) for i in range(count)]

    inner, outer = 0.66, 0.87
    rubber = loft(ring(inner, WHEEL_RADIUS), ring(outer - 0.03, WHEEL_RADIUS),
                  ring(outer, WHEEL_RADIUS - 0.04))
    tread = ring(0, WHEEL_RADIUS + 0.012)[2:4] + [(0, y, WHEEL_RADIUS)]
    steel = across((inner + 0.04, outer - 0.06), [point[1:] for point in tread])
    for tip in ring(outer, 0.21, 5):
        steel += rod((outer, y, WHEEL_RADIUS), tip, 0.035)
    for material, triangles in (("rubber", rubber), ("steel", steel)):
        model.add(material, triangles, f"wheel_{name}_right")
        model.add(material, mirrored(triangles), f"wheel_{name}_left")


def main() -> None:
    model = Model("saloon")
    for add in (add_body, add_cabin, add_tail, add_lamps):
        add(model)
    add_wheel(model, "rear", REAR_AXLE)
    add_wheel(model, "front", FRONT_AXLE)
    model.write("car", MATERIALS)


if __name__ == "__main__":
    main()
