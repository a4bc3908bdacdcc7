"""Shortest ways, distance matrices, and the floor divided by who is nearest on foot.

A way may touch walls, but crosses none and passes no gap of no width. With a ``clearance`` it keeps
that far from them. A `Domain` keeps what was prepared for each clearance.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._convert import Floats, Geometries, Integers, Names, as_names, extra, level_index
from ._drawing import draw_lines, draw_points, draw_polygon
from ._geometry import Domain, DomainLike
from ._places import Places, Points

if TYPE_CHECKING:
    import geopandas
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Way:
    """A shortest way: its start, each corner that it rounds, and its end, with their levels."""

    length: float
    points: Floats
    levels: Names
    _domain: Domain = field(repr=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.points.tolist()}

    def plot(self, ax: Axes | None = None, *, level: object = None) -> Axes:
        """Draw the part on one level with Matplotlib."""
        ax, names = self._domain.plot(ax, level=level), self._domain.levels or [""]
        is_shown = self.levels == names[level_index(level, self._domain.levels)]
        legs = np.stack([self.points[:-1], self.points[1:]], axis=1)
        draw_lines(ax, legs[is_shown[:-1] | is_shown[1:]], color="tab:red", linewidth=2, zorder=4)
        draw_points(ax, self.points[[0, -1]][is_shown[[0, -1]]])
        return ax


class WalkingCells:
    """What `walking_cells` finds: a row for each point, and each level or stair that it reaches."""

    def __init__(
        self, domain: Domain, places: Places, parts: list[tuple[int, int, list[Any]]]
    ) -> None:
        without = set(range(len(places.points))) - {owner for owner, _, _ in parts}
        parts += [(owner, int(places.levels[owner]), []) for owner in without]
        parts.sort(key=lambda part: part[0])
        self._domain, self._places = domain, places
        self._keys = [(owner, level) for owner, level, _ in parts]
        self._parts = [[list(map(np.array, rings)) for rings in part] for _, _, part in parts]

    @property
    def owners(self) -> Integers:
        """The row of each one's point."""
        return np.array([owner for owner, _ in self._keys], dtype=np.int64)

    @property
    def levels(self) -> Names:
        """The name of each one's level."""
        indices = np.array([level for _, level in self._keys], dtype=np.uint32)
        return as_names(indices, self._domain.levels)

    @property
    def areas(self) -> Floats:
        """The area of each."""
        rings = ([ring for polygon in part for ring in polygon] for part in self._parts)
        return np.array([sum(map(_signed_area, own)) for own in rings], dtype=np.float64)

    @cached_property
    def geometries(self) -> Geometries:
        """Each as a Shapely polygon, or multipolygon."""
        shapely, shapes = extra("shapely"), np.empty(len(self._parts), dtype=object)
        for row, part in enumerate(self._parts):
            polygons = [shapely.Polygon(outline, holes) for outline, *holes in part]
            shapes[row] = polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
        return shapes

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """The cells with their ``area`` and any ``level``, under the index of their points."""
        index = self.owners if self._places.index is None else self._places.index.take(self.owners)
        columns = {"area": self.areas} | ({"level": self.levels} if self._domain.levels else {})
        shapes = self._places.series(self.geometries, None)
        return extra("geopandas").GeoDataFrame(columns, geometry=shapes).set_axis(index)

    def plot(self, ax: Axes | None = None, *, level: object = None) -> Axes:
        """Draw one level with Matplotlib."""
        ax, shown = self._domain.plot(ax, level=level), level_index(level, self._domain.levels)
        for (owner, own_level), part in zip(self._keys, self._parts, strict=True):
            for rings in part if own_level == shown else []:
                draw_polygon(ax, rings, facecolor=f"C{owner % 10}", edgecolor="white", alpha=0.55)
        draw_points(ax, self._places.points[self._places.levels == shown])
        return ax

    def __len__(self) -> int:
        return len(self._parts)

    def __repr__(self) -> str:
        return f"<ddn.WalkingCells of {len(self._places.points)} points>"


def _signed_area(ring: Floats) -> float:
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2


def shortest_way(
    domain: DomainLike,
    start: ArrayLike,
    end: ArrayLike,
    *,
    clearance: float = 0.0,
    levels: ArrayLike | None = None,
) -> Way | None:
    """The shortest way between two points, or None if there is no way."""
    floor = Domain(domain)
    found = floor._ways(clearance).shortest(floor._pair(start, end, levels))
    return found and Way(found[0], found[1], as_names(found[2], floor.levels), floor)


def distances(
    domain: DomainLike,
    points: Points,
    to: Points | None = None,
    *,
    clearance: float = 0.0,
    levels: ArrayLike | None = None,
    to_levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Any:
    """The walking distance from each point to each of ``to``, or to each other; inf with no way.

    It is a NumPy matrix, or a pandas frame under the points' indices if they came in frames.
    """
    floor = Domain(domain)
    sources = floor._places(points, levels)
    targets = (
        replace(sources, noun="target") if to is None else floor._places(to, to_levels, "target")
    )
    with sources, targets:
        matrix = floor._ways(clearance).distances(sources.spots, targets.spots, threads)
    if sources.index is None and targets.index is None:
        return matrix
    return extra("pandas").DataFrame(matrix, index=sources.index, columns=targets.index, copy=False)


def walking_cells(
    domain: DomainLike,
    points: Points,
    *,
    clearance: float = 0.0,
    tolerance: float | None = None,
    levels: ArrayLike | None = None,
    threads: int | None = None,
) -> WalkingCells:
    """For each point, the floor from which it is the nearest on foot: an exit's catchment.

    Curved borders are within ``tolerance``, which is a 10,000th of the plan's size unless given.
    """
    floor = Domain(domain)
    with floor._places(points, levels) as places:
        parts = floor._ways(clearance).cells(places.spots, tolerance, threads)
    return WalkingCells(floor, places, parts)
