"""The companion systems that are no scenarios. The others run by `ddn.run`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from numpy.typing import ArrayLike

from . import _native
from ._convert import Floats, Geometries, Integers, as_points, polygons
from ._geometry import Domain, DomainLike

Metric: TypeAlias = Callable[[tuple[float, float], tuple[float, float]], float]


class Voronoi:
    """The diagram that `voronoi` builds."""

    edge_points: Floats
    """Points along the edges, of shape (m, 2)."""
    edge_sites: Integers
    """For each of those, the two sites that it lies between."""

    def __init__(self, rings: tuple[Floats, Integers], points: Floats, sites: Integers) -> None:
        self._rings, self.edge_points, self.edge_sites = rings, points, sites

    def cells(self) -> Geometries:
        """Each site's cell, as Shapely polygons."""
        return polygons(self._rings)


def voronoi(
    domain: DomainLike,
    sites: ArrayLike,
    *,
    tolerance: float,
    metric: float | Metric = 2.0,
    stretch: float = 1.0,
    angle: float = 0.0,
) -> Voronoi:
    """The Voronoi diagram in a convex domain, with edges within ``tolerance`` of the true ones.

    The metric is a function of a site and a point, or the p of a p-norm, whose unit ball is
    ``stretch`` times as long in the direction at ``angle`` radians.
    """
    exponent, function = (2.0, metric) if callable(metric) else (metric, None)
    ground, norm = Domain(domain)._native, [exponent, stretch, angle]
    return Voronoi(*_native.voronoi(ground, as_points(sites), norm, function, tolerance))


def flock_encounter(distance: float, angle: float) -> float:
    """How much two agents' total momentum grows as they pass, at an angle in radians."""
    return _native.encounter(distance, angle)
