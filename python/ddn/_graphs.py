"""Networks and their relatives, coteries and cells."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._convert import Floats, Integers, as_point, extra, level_index, polygons
from ._drawing import draw_lines, draw_points
from ._geometry import Domain, DomainLike
from ._places import Places, Points
from ._walking import walking_cells

if TYPE_CHECKING:
    import geopandas
    import libpysal
    import networkx
    import scipy.sparse
    from matplotlib.axes import Axes

CellKind: TypeAlias = Literal["cell", "proto", "visibility"]
GraphKind: TypeAlias = Literal["ddn", "mutual", "gabriel", "relative", "nearest", "within", "tree"]


class Graph:
    """The directed graph that `graph` builds. Points are known by their row.

    If they came in a GeoPandas frame, its index names them in NetworkX, libpysal and GeoPandas.
    """

    def __init__(self, domain: Domain, places: Places, edges: Integers) -> None:
        self._domain, self._places, self._edges = domain, places, edges

    @property
    def points(self) -> Floats:
        """The points, of shape (n, 2)."""
        return self._places.points

    @property
    def edges(self) -> Integers:
        """Source and target of each edge, ascending, of shape (m, 2). A mutual pair is two."""
        return self._edges

    @cached_property
    def lengths(self) -> Floats:
        """The length of each edge."""
        sources, targets = self.points[self.edges.T]
        return np.asarray(np.linalg.norm(targets - sources, axis=1))

    def to_networkx(self) -> networkx.DiGraph:
        """A directed graph. Nodes have a ``pos``, and edges their length as ``weight``."""
        graph, names = extra("networkx").DiGraph(), self._unique_labels()
        positions = zip(names, self.points.tolist(), strict=True)
        graph.add_nodes_from((name, {"pos": tuple(at)}) for name, at in positions)
        weighted = zip(self.edges.tolist(), self.lengths.tolist(), strict=True)
        graph.add_weighted_edges_from((names[p], names[q], length) for (p, q), length in weighted)
        return graph

    def to_scipy(self, *, weighted: bool = False) -> scipy.sparse.csr_array:
        """The adjacency matrix, a row for each source: ones, or the lengths if ``weighted``.

        Its indices have 32 bits, as ``scipy.sparse.csgraph`` needs.
        """
        values = self.lengths if weighted else np.ones(len(self.edges))
        starts = np.searchsorted(self.edges[:, 0], np.arange(len(self) + 1))
        parts = (values, self.edges[:, 1].astype(np.int32), starts.astype(np.int32))
        return extra("scipy.sparse").csr_array(parts, shape=(len(self),) * 2, copy=True)

    def to_libpysal(self) -> libpysal.graph.Graph:
        """A graph of binary weights, in which a point that sees nobody is an isolate."""
        ids = None if self._places.index is None else self._unique_labels()
        return extra("libpysal.graph").Graph.from_sparse(self.to_scipy(), ids=ids)

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """A line for each edge, with its ``source``, ``target`` and ``length``."""
        source, target = (self._places.labels(rows) for rows in self.edges.T)
        lines = self._places.series(extra("shapely").linestrings(self.points[self.edges]), None)
        columns = {"source": source, "target": target, "length": self.lengths}
        return extra("geopandas").GeoDataFrame(columns, geometry=lines)

    def plot(self, ax: Axes | None = None, *, level: object = None) -> Axes:
        """Draw one level with Matplotlib. Mutual edges are grey, and those that go one way red."""
        ax = self._domain.plot(ax, level=level)
        is_shown = self._places.levels == level_index(level, self._domain.levels)
        edges = self.edges[is_shown[self.edges].any(axis=1)]
        is_mutual = np.isin(edges @ [len(self), 1], edges @ [1, len(self)])
        draw_lines(ax, self.points[edges[is_mutual]], color="grey", linewidth=0.7)
        draw_lines(ax, self.points[edges[~is_mutual]], color="tab:red", linewidth=0.9)
        draw_points(ax, self.points[is_shown])
        return ax

    def _unique_labels(self) -> list[Any]:
        if (index := self._places.index) is None:
            return list(range(len(self)))
        if not index.is_unique:
            raise ValueError("the points' index repeats, so it cannot name them; use `reset_index`")
        return list(index.tolist())

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<ddn.{type(self).__name__} of {len(self)} points and {len(self.edges)} edges>"


class Network(Graph):
    """The directed Delaunay network that `network` builds: a `Graph` that also has cells."""

    def __init__(self, domain: Domain, places: Places, native: _native.Network) -> None:
        self._domain, self._places, self._native = domain, places, native

    @cached_property
    def edges(self) -> Integers:
        """Source and target of each edge, ascending, of shape (m, 2). A mutual pair is two."""
        return self._native.edges()

    def out_neighbors(self, index: int) -> list[int]:
        """The points that this one has an edge to, counter-clockwise."""
        return self._native.neighbors(index, True)

    def in_neighbors(self, index: int) -> list[int]:
        """The points that have an edge to this one, ascending."""
        return self._native.neighbors(index, False)

    def neighbors_of_new(self, point: ArrayLike, *, level: object = None) -> list[int]:
        """The out-neighbours that one more point would have, counter-clockwise."""
        index = level_index(level, self._domain.levels)
        return self._native.neighbors_of_new(as_point(point), index)

    def cell_areas(self) -> Floats:
        """The area of each point's DDN* cell."""
        return self._native.areas()

    def cells(self, kind: CellKind = "cell") -> Any:
        """Each point's DDN* cell, proto-cell or visibility polygon, as Shapely polygons.

        An unbounded proto-cell is cut off at the domain's size beyond its bounds.
        """
        return self._places.shaped(polygons(self._native.cells(kind)))


def network(
    domain: DomainLike,
    points: Points,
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
    with floor._places(points, levels) as places:
        return Network(floor, places, _native.Network(floor._native, places.spots, method, threads))


def graph(
    domain: DomainLike,
    points: Points,
    kind: GraphKind = "ddn",
    *,
    k: int | None = None,
    radius: float | None = None,
    keep_repeats: bool = False,
    levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Graph:
    """A graph on points that see each other. There is an edge from p to q if, by ``kind``:

    - ``ddn``: it is in the `network`; ``mutual``: that has both directions;
    - ``gabriel``: p sees no other point in or on the circle with diameter pq;
    - ``relative``: p sees no other point that is nearer to both;
    - ``nearest``: q is among the ``k`` nearest that p sees, and ties go to the earlier row;
    - ``within``: q is at most ``radius`` away;
    - ``tree``: pq is in the minimum spanning forest of all pairs that see each other.

    With ``keep_repeats``, points on one spot are each other's neighbours and share all others.
    """
    floor = Domain(domain)
    with floor._places(points, levels) as places:
        edges = _native.graph(floor._native, places.spots, (kind, k, radius), keep_repeats, threads)
    return Graph(floor, places, edges)


def coteries(
    domain: DomainLike,
    points: Points,
    *,
    levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Any:
    """For each point, its class of those that see the same points, numbered by first member."""
    floor = Domain(domain)
    with floor._places(points, levels) as places:
        labels = floor._native.coteries(places.spots, threads)
    if places.index is None:
        return labels
    return extra("pandas").Series(labels, index=places.index, name="coterie")


def cells(
    domain: DomainLike,
    points: Points,
    kind: CellKind | Literal["walking"] = "cell",
    *,
    levels: ArrayLike | None = None,
) -> Any:
    """Each point's cell as a Shapely geometry. See `Network.cells`, and `walking_cells`."""
    floor = Domain(domain)
    if kind != "walking":
        return network(floor, points, levels=levels).cells(kind)
    if floor.levels:
        raise ValueError("in a building a cell may reach several levels; use `walking_cells`")
    found = walking_cells(floor, points, levels=levels)
    return found._places.shaped(found.geometries)


def visibility_polygons(
    domain: DomainLike, points: Points, *, levels: ArrayLike | None = None
) -> Any:
    """All that each point sees, as Shapely polygons."""
    floor = Domain(domain)
    with floor._places(points, levels) as places:
        return places.shaped(polygons(floor._native.visibility_polygons(places.spots)))
