"""Domains, networks, coteries and cells."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._convert import (
    Floats,
    Geometries,
    Integers,
    Names,
    PathLike,
    as_names,
    as_point,
    as_points,
    as_spots,
    extra,
    polygons,
)

if TYPE_CHECKING:
    import libpysal
    import networkx
    import scipy.sparse
    import shapely

DomainLike: TypeAlias = "Domain | PathLike | Mapping[str, Any] | shapely.Geometry"
CellKind: TypeAlias = Literal["cell", "proto", "visibility"]


class Domain:
    """A floor plan, prepared once for any number of queries.

    Polygons are walkable and lines are thin walls. The source is WKT, the path of a file of WKT,
    GeoJSON or DXF, PedPy's walkable area, or anything with ``__geo_interface__``, such as a Shapely
    geometry. What is guessed or left out is told in warnings.

    A building comes from a scenario's ``level`` and ``stair`` tables, in a ``.toml`` file or a
    dict. Wherever points are given, ``levels`` then names the level of all, or of each. Without it
    they are on the first.

    The keywords are those of a scenario's ``domain``. ``layers``, ``walls``, ``doors``, ``floor``
    and ``unit`` are for DXF, and ``level`` is for indoor maps. A map keeps its own coordinates
    unless ``project`` is set; it is then in metres, and `to_floor` and `to_map` convert points.
    """

    def __init__(
        self,
        source: DomainLike,
        *,
        layers: Sequence[str] = (),
        unit: str | None = None,
        walls: Sequence[str] = (),
        doors: Sequence[str] = (),
        floor: Literal["rings", "enclosed", "site"] | None = None,
        scale: float | None = None,
        crop: Sequence[float] | None = None,
        level: float | None = None,
        project: bool = False,
    ) -> None:
        if isinstance(source, Domain):
            self._native: _native.Domain = source._native
            return
        source = getattr(source, "polygon", source)
        form = "path" if isinstance(source, os.PathLike) else "text"
        if isinstance(source, str | os.PathLike):
            text = os.fspath(source)
        elif isinstance(source, Mapping) and "level" in source:
            text, form = _native.to_toml(dict(source)), "toml"
        elif hasattr(source, "__geo_interface__"):
            text = json.dumps(source.__geo_interface__, default=str)
        else:
            kind = type(source).__name__
            raise ValueError(f"a {kind} is no domain; give WKT, a path or a Shapely geometry")
        reading: dict[str, Any] = {"unit": unit, "floor": floor, "scale": scale, "crop": crop}
        reading |= {"level": level, "project": project}
        for key, names in {"layers": layers, "walls": walls, "doors": doors}.items():
            reading[key] = [names] if isinstance(names, str) else list(names)
        self._native = _native.Domain(text, form, reading)
        for remark in self._native.remarks():
            warnings.warn(remark, stacklevel=2)

    def to_floor(self, points: ArrayLike) -> Floats:
        """Points of a projected map, in the domain's metres."""
        return self._native.convert(as_points(points), False)

    def to_map(self, points: ArrayLike) -> Floats:
        """The inverse of `to_floor`."""
        return self._native.convert(as_points(points), True)

    @property
    def area(self) -> float:
        """The walkable area."""
        return self._native.area()

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least x and y, and the greatest."""
        return self._native.bounds()

    @property
    def wkt(self) -> str:
        """The plan as WKT, which cannot hold levels."""
        if self.levels:
            raise ValueError("a building is no single plan; give its `level` and `stair` tables")
        return self._native.wkt()

    @property
    def levels(self) -> list[str]:
        """The names of the levels. A single floor has none."""
        return self._native.level_names()

    def contains(self, points: ArrayLike, *, levels: ArrayLike | None = None) -> NDArray[np.bool_]:
        """For each point, whether it is inside and on no wall."""
        return self._native.contains(self._spots(points, levels))

    def sees(self, first: ArrayLike, second: ArrayLike, *, levels: ArrayLike | None = None) -> bool:
        """Whether both points are walkable, and the segment between them touches no wall."""
        return self._native.sees(self._spots([as_point(first), as_point(second)], levels))

    def random_points(self, count: int, seed: int = 1) -> Floats:
        """Uniformly distributed walkable points. The seed fixes them."""
        if self.levels:
            raise ValueError("points in a building need their levels; use `random_spots`")
        return self._native.random_spots(count, seed)[0]

    def random_spots(self, count: int, seed: int = 1) -> tuple[Floats, Names]:
        """The same in a building: the points, and the level of each."""
        points, levels = self._native.random_spots(count, seed)
        return points, as_names(levels, self.levels)

    def _spots(self, points: ArrayLike, levels: ArrayLike | None) -> _native.Spots:
        return as_spots(points, levels, self.levels)

    def __reduce__(self) -> tuple[Any, ...]:
        if not (names := self.levels):
            return Domain, (self.wkt,)
        levels = [
            {"name": name, "domain": floor, "height": height}
            for name, (floor, height) in zip(names, self._native.levels(), strict=True)
        ]
        stairs = [
            {"domain": floor, "ends": [f"{line} @ {names[level]}" for line, level in ends]}
            for floor, ends in self._native.stairs()
        ]
        return Domain, ({"level": levels, "stair": stairs},)

    def __repr__(self) -> str:
        return f"<ddn.Domain of area {self.area:g}>"


class Network:
    """The directed Delaunay network that `network` builds. Points are known by their row."""

    def __init__(self, native: _native.Network) -> None:
        self._native = native

    @cached_property
    def points(self) -> Floats:
        """The points, of shape (n, 2)."""
        return self._native.points()

    @cached_property
    def edges(self) -> Integers:
        """Source and target of each edge, ascending, of shape (m, 2). A mutual pair is two."""
        return self._native.edges()

    @cached_property
    def lengths(self) -> Floats:
        """The length of each edge."""
        sources, targets = self.points[self.edges.T]
        return np.asarray(np.linalg.norm(targets - sources, axis=1))

    def out_neighbors(self, index: int) -> list[int]:
        """The points that this one has an edge to, counter-clockwise."""
        return self._native.neighbors(index, True)

    def in_neighbors(self, index: int) -> list[int]:
        """The points that have an edge to this one, ascending."""
        return self._native.neighbors(index, False)

    def cell_areas(self) -> Floats:
        """The area of each point's DDN* cell."""
        return self._native.areas()

    def cells(self, kind: CellKind = "cell") -> Geometries:
        """Each point's DDN* cell, proto-cell or visibility polygon, as Shapely polygons.

        An unbounded proto-cell is cut off at the domain's size beyond its bounds.
        """
        return polygons(self._native.cells(kind))

    def to_networkx(self) -> networkx.DiGraph:
        """A directed graph. Nodes have a ``pos``, and edges their length as ``weight``."""
        graph = extra("networkx").DiGraph()
        graph.add_nodes_from(
            (row, {"pos": tuple(at)}) for row, at in enumerate(self.points.tolist())
        )
        graph.add_weighted_edges_from(
            zip(*self.edges.T.tolist(), self.lengths.tolist(), strict=True)
        )
        return graph

    def to_scipy(self, *, weighted: bool = False) -> scipy.sparse.csr_array:
        """The adjacency matrix, a row for each source: ones, or the lengths if ``weighted``."""
        values = self.lengths if weighted else np.ones(len(self.edges))
        return extra("scipy.sparse").csr_array(
            (values, tuple(self.edges.T)), shape=(len(self),) * 2
        )

    def to_libpysal(self) -> libpysal.graph.Graph:
        """A graph of binary weights, in which a point that sees nobody is an isolate."""
        return extra("libpysal.graph").Graph.from_sparse(self.to_scipy())

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<ddn.Network of {len(self)} points and {len(self.edges)} edges>"


def network(
    domain: DomainLike,
    points: ArrayLike,
    *,
    levels: ArrayLike | None = None,
    method: Literal["local", "coterie"] = "local",
    threads: int | None = None,
) -> Network:
    """Each point's Delaunay neighbours among the points that it sees.

    Both methods, on any number of threads, give the same network. A point that is outside, on a
    wall or repeated is an error.
    """
    floor = Domain(domain)
    return Network(_native.Network(floor._native, floor._spots(points, levels), method, threads))


def coteries(
    domain: DomainLike,
    points: ArrayLike,
    *,
    levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Integers:
    """For each point, its class of those that see the same points, numbered by first member."""
    floor = Domain(domain)
    return floor._native.coteries(floor._spots(points, levels), threads)


def cells(
    domain: DomainLike,
    points: ArrayLike,
    kind: CellKind = "cell",
    *,
    levels: ArrayLike | None = None,
) -> Geometries:
    """Each point's cell as a Shapely polygon. See `Network.cells`."""
    return network(domain, points, levels=levels).cells(kind)


def visibility_polygons(
    domain: DomainLike, points: ArrayLike, *, levels: ArrayLike | None = None
) -> Geometries:
    """All that each point sees, as Shapely polygons."""
    floor = Domain(domain)
    return polygons(floor._native.visibility_polygons(floor._spots(points, levels)))
