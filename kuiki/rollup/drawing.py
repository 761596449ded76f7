"""Outlines as SVG paths. Distant islands get panels of their own, or Tokyo would be a dot above an ocean."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kuiki.inventory.readers.boundaries import STEPS_A_DEGREE

Point = tuple[int, int]
# Land further than this from the rest starts a new panel.
SEA_GAP = 0.45 * STEPS_A_DEGREE
ISLET = 0.15 * STEPS_A_DEGREE
MAIN_SIZE, ISLAND_SIZE = 1600, 400


@dataclass(frozen=True)
class Panel:
    width: int
    height: int
    paths: dict[str, str]  # by code


@dataclass
class _Cluster:
    box: tuple[int, int, int, int]  # west, south, east, north
    rings: list[tuple[str, Any]] = field(default_factory=list)
    homes: int = 0  # how many areas have their largest ring here

    def is_near(self, other: "_Cluster") -> bool:
        ours, theirs = self.box, other.box
        return max(ours[0] - theirs[2], theirs[0] - ours[2], ours[1] - theirs[3], theirs[1] - ours[3]) < SEA_GAP

    def absorb(self, other: "_Cluster") -> None:
        ours, theirs = self.box, other.box
        self.box = (min(ours[0], theirs[0]), min(ours[1], theirs[1]), max(ours[2], theirs[2]), max(ours[3], theirs[3]))
        self.rings += other.rings
        self.homes += other.homes


def dissolve(rings: list[list[int]]) -> list[list[int]]:
    """Remove the borders that rings share, as a city's wards do. What is left fills by the even-odd rule."""
    edges: dict[tuple[Point, Point], None] = {}
    for ring in rings:
        points = list(zip(ring[::2], ring[1::2], strict=True))
        for start, end in zip(points, [*points[1:], points[0]], strict=True):
            edge = (start, end) if start < end else (end, start)
            if edge in edges:
                del edges[edge]
            else:
                edges[edge] = None
    neighbours: dict[Point, list[Point]] = {}
    for start, end in edges:
        neighbours.setdefault(start, []).append(end)
        neighbours.setdefault(end, []).append(start)
    joined = []
    # Every point has an even number of edges, so a walk can only end where it began.
    for point in neighbours:
        walked: list[int] = []
        here = point
        while neighbours[here]:
            walked += here
            following = neighbours[here].pop()
            neighbours[following].remove(here)
            here = following
        if walked:
            joined.append(walked)
    return joined


def _clusters(shapes: Mapping[str, list[list[int]]]) -> list[_Cluster]:
    clusters: list[_Cluster] = []
    for code, rings in shapes.items():
        arrays = [np.reshape(ring, (-1, 2)) for ring in dissolve(rings)]
        for rank, points in enumerate(sorted(arrays, key=lambda points: -np.ptp(points, 0).prod())):
            cluster = _Cluster((*points.min(0).tolist(), *points.max(0).tolist()), [(code, points)], int(rank == 0))
            while near := next((other for other in clusters if other.is_near(cluster)), None):
                clusters = [other for other in clusters if other is not near]
                near.absorb(cluster)
                cluster = near
            clusters.append(cluster)
    # Remote islets of an area that is drawn elsewhere are left out.
    kept = (each for each in clusters if each.homes or any(np.ptp(ring, 0).max() > ISLET for _, ring in each.rings))
    return sorted(kept, key=lambda each: (-each.homes, -each.box[3]))


def _panel(cluster: _Cluster, size: int) -> Panel:
    west, south, east, north = cluster.box
    narrowing = math.cos(math.radians((south + north) / 2 / STEPS_A_DEGREE))
    scale = size / max((east - west) * narrowing, north - south, 1)
    paths: dict[str, str] = {}
    for code, points in cluster.rings:
        pixels = np.rint((points - (west, north)) * (scale * narrowing, -scale)).astype(int) + 2
        steps = np.diff(pixels, axis=0)
        moves = " ".join(map(str, steps[steps.any(1)].ravel().tolist())).replace(" -", "-")
        paths[code] = paths.get(code, "") + (f"M{pixels[0, 0]} {pixels[0, 1]}l{moves}z" if moves else "")
    return Panel(round((east - west) * scale * narrowing) + 4, round((north - south) * scale) + 4, paths)


def panels(shapes: Mapping[str, list[list[int]]]) -> list[Panel]:
    """The first panel holds the most areas."""
    return [_panel(each, ISLAND_SIZE if number else MAIN_SIZE) for number, each in enumerate(_clusters(shapes))]
