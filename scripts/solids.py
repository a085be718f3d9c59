"""Closed, outward-wound solids, and their OBJ text."""

import math
import sys
from collections.abc import Sequence
from pathlib import Path

Point = tuple[float, float, float]
Outline = Sequence[tuple[float, float]]
Span = tuple[float, float]
Triangle = tuple[Point, Point, Point]


def cross(a: Point, b: Point) -> Point:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def step(start: Point, along: Point, times: float) -> Point:
    return (start[0] + along[0] * times, start[1] + along[1] * times, start[2] + along[2] * times)


def unit(a: Point) -> Point:
    return step((0, 0, 0), a, 1 / math.hypot(*a))


def cap(ring: Sequence[Point]) -> list[Triangle]:
    """Zigzags between the ring's two ends, which also fills a thin curved outline."""
    low, high = 0, len(ring) - 1
    triangles: list[Triangle] = []
    while high - low > 1:
        if len(triangles) % 2 == 0:
            triangles.append((ring[low], ring[low + 1], ring[high]))
            low += 1
        else:
            triangles.append((ring[low], ring[high - 1], ring[high]))
            high -= 1
    return triangles


def flipped(triangles: list[Triangle]) -> list[Triangle]:
    return [(c, b, a) for a, b, c in triangles]


def loft(*rings: Sequence[Point]) -> list[Triangle]:
    """A skin over rings of equally many points, capped at both ends."""
    triangles = flipped(cap(rings[0])) + cap(rings[-1])
    for near, far in zip(rings, rings[1:]):
        for i in range(len(near)):
            triangles += [(near[i - 1], near[i], far[i]), (near[i - 1], far[i], far[i - 1])]
    volume = sum(p * q for a, b, c in triangles for p, q in zip(a, cross(b, c)))
    return triangles if volume > 0 else flipped(triangles)


def rectangle(first: Span, second: Span) -> Outline:
    return [(first[0], second[0]), (first[1], second[0]), (first[1], second[1]),
            (first[0], second[1])]


def across(x: Span, side_view: Outline) -> list[Triangle]:
    """An outline in y and z, drawn out along x."""
    return loft(*[[(end, y, z) for y, z in side_view] for end in x])


def along(y: Span, rear_view: Outline) -> list[Triangle]:
    """An outline in x and z, drawn out along y."""
    return loft(*[[(x, end, z) for x, z in rear_view] for end in y])


def box(x: Span, y: Span, z: Span) -> list[Triangle]:
    return along(y, rectangle(x, z))


def level(x: Span, y: Span, z: float) -> list[Point]:
    return [(a, b, z) for a, b in rectangle(x, y)]


def rod(start: Point, end: Point, radius: float, sides: int = 4) -> list[Triangle]:
    axis = unit(step(end, start, -1))
    first = unit(cross(axis, (0, 0, 1) if abs(axis[2]) < 0.9 else (1, 0, 0)))
    second = cross(axis, first)
    angles = [2 * math.pi * (i + 0.5) / sides for i in range(sides)]
    return loft(*[[step(step(centre, first, radius * math.cos(a)), second, radius * math.sin(a))
                   for a in angles] for centre in (start, end)])


def mirrored(triangles: list[Triangle]) -> list[Triangle]:
    def mirror(p: Point) -> Point:
        return (-p[0], p[1], p[2])

    return [(mirror(c), mirror(b), mirror(a)) for a, b, c in triangles]


class Model:
    """Named parts, each with triangles by material."""

    def __init__(self, body: str) -> None:
        self.body = body
        self.parts: dict[str, dict[str, list[Triangle]]] = {}

    def add(self, material: str, triangles: list[Triangle], part: str = "") -> None:
        self.parts.setdefault(part or self.body, {}).setdefault(material, []).extend(triangles)

    def pair(self, material: str, triangles: list[Triangle]) -> None:
        self.add(material, triangles + mirrored(triangles))

    def obj_lines(self) -> list[str]:
        numbers: dict[str, int] = {}
        faces = []
        for part, materials in self.parts.items():
            faces.append(f"o {part}")
            for material, triangles in materials.items():
                faces.append(f"usemtl {material}")
                for triangle in triangles:
                    corners = ["v " + " ".join(f"{round(c, 3) + 0.0:g}" for c in point)
                               for point in triangle]
                    faces.append("f " + " ".join(
                        str(numbers.setdefault(corner, len(numbers) + 1)) for corner in corners))
        return list(numbers) + faces

    def write(self, name: str, reflectances: dict[str, Point]) -> None:
        """Into the folder that the command line names, or models/."""
        folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent / "models"
        heading = f"# Made by scripts/make_{name}.py."
        materials = [f"newmtl {key}\nKd {r} {g} {b}" for key, (r, g, b) in reflectances.items()]
        (folder / f"{name}.mtl").write_text("\n".join([heading, *materials, ""]))
        geometry = [f"mtllib {name}.mtl", *self.obj_lines()]
        (folder / f"{name}.obj").write_text("\n".join([heading, *geometry, ""]))
