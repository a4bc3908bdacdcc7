"""Numbers over the floor: interpolated values, isovists, and the distance to the nearest exit."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._convert import Floats, as_names, as_point, as_spots, extra, level_index
from ._geometry import Domain, DomainLike
from ._places import Places, Points, is_frame, levels_of

if TYPE_CHECKING:
    import geopandas
    from matplotlib.axes import Axes


class Field:
    """Columns of numbers, at given points or on a grid. ``field[name]`` is one as an array.

    On a grid it has the shape (rows, columns), from the south-west; in a building, (levels, rows,
    columns). Cells whose centre is not walkable hold NaN.
    """

    def __init__(self, probes: _Probes, columns: list[str], samples: _native.Samples) -> None:
        self._probes, self._domain, (self._table, self._size) = probes, probes.domain, samples
        #: The names of the columns.
        self.columns = columns

    def __getitem__(self, column: str) -> Floats:
        if column not in self.columns:
            raise KeyError(f"there is no column `{column}`; give one of: {', '.join(self.columns)}")
        return self._shaped(self._table[:, self.columns.index(column)])

    @property
    def values(self) -> Floats:
        """The first column."""
        return self[self.columns[0]]

    @property
    def points(self) -> Floats:
        """Where each value is: an array of the same shape, with x and y along one more axis."""
        return self._shaped(self._places().points)

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """A point for each probe, under its index; or for each cell that has a value."""
        places = self._places()
        kept = ~np.isnan(self._table[:, 0]) if self._size else slice(None)
        columns: dict[str, Any] = dict(zip(self.columns, self._table[kept].T, strict=True))
        if self._domain.levels:
            columns["level"] = as_names(places.levels[kept], self._domain.levels)
        points = places.series(extra("shapely").points(places.points[kept]), None)
        frame = extra("geopandas").GeoDataFrame(columns, geometry=points)
        return frame if places.index is None else frame.set_axis(places.index)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        column: str | None = None,
        level: object = None,
        **style: Any,
    ) -> Axes:
        """Draw a column on one level with Matplotlib. ``style`` may give a ``cmap`` and such."""
        ax, shown = self._domain.plot(ax, level=level), level_index(level, self._domain.levels)
        column = column or self.columns[0]
        values = self[column]
        if self._size:
            _, rows, columns = self._size
            (west, south, _, _), step = self._domain.bounds, self._probes.step
            extent = (west, west + columns * step, south, south + rows * step)
            cells = values.reshape(self._size)[shown]
            drawn: Any = ax.imshow(cells, origin="lower", extent=extent, **style)
            ax.use_sticky_edges = False
            ax.autoscale()
        else:
            is_shown = self._places().levels == shown
            x, y = self.points[is_shown].T
            drawn = ax.scatter(x, y, c=values[is_shown], zorder=4, **style)
        ax.figure.colorbar(drawn, cax=ax.inset_axes((1.02, 0.0, 0.025, 1.0)), label=column)
        return ax

    def _shaped(self, flat: Floats) -> Floats:
        if not self._size:
            return flat
        return flat.reshape(*self._size[0 if self._domain.levels else 1 :], *flat.shape[1:])

    def _places(self) -> Places:
        if not self._size:
            return self._probes.places
        level, row, column = np.indices(self._size, dtype=np.uint32).reshape(3, -1)
        centers = (np.column_stack([column, row]) + 0.5) * self._probes.step
        return replace(self._probes.places, spots=(centers + self._domain.bounds[:2], level))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype)

    def __repr__(self) -> str:
        return f"<ddn.Field of {', '.join(self.columns)}, of shape {self.values.shape}>"


class _Probes:
    """Where to sample. A grid comes back in ``crs``, which is that of the other points given."""

    def __init__(
        self,
        domain: Domain,
        at: Points | None,
        grid: float | None,
        levels: ArrayLike | None,
        crs: Any = None,
    ) -> None:
        if (at is None) == (grid is None):
            raise ValueError("give either the points `at` which to sample, or the step of a `grid`")
        places = domain._places([] if at is None else at, levels, "probe")
        self.domain, self.step = domain, float(grid or 0)
        self.places = replace(places, crs=crs) if places.crs is None else places
        self.native: _native.Probes = self.step if at is None else places.spots


def interpolate(
    domain: DomainLike,
    points: Points,
    values: ArrayLike | str,
    *,
    at: Points | None = None,
    grid: float | None = None,
    keep_repeats: bool = False,
    levels: ArrayLike | None = None,
    at_levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Field:
    """Spread the points' values over the floor, but not through walls, as the column ``value``.

    Each probe takes Sibson's natural-neighbour mean of the points that it sees. If it sees none, it
    takes the value nearest on foot, or NaN with no way to any. ``values`` may name a frame's
    column. With ``keep_repeats``, points on one spot count as one, with their mean.
    """
    floor = Domain(domain)
    places = floor._places(points, levels)
    numbers = _numbers(points, values)
    if numbers.shape != (len(places.points),):
        raise ValueError(f"there are {numbers.size} values for {len(places.points)} points")
    probes = _Probes(floor, at, grid, at_levels, places.crs)
    with places, probes.places:
        given = (places.spots, numbers)
        samples = _native.interpolate(floor._native, given, keep_repeats, probes.native, threads)
    return Field(probes, ["value"], samples)


def _numbers(points: Any, values: Any) -> Floats:
    if isinstance(values, str) and values not in getattr(points, "columns", ()):
        raise ValueError(f"the points have no column `{values}`")
    if hasattr(values, "iloc") and is_frame(points) and not points.index.equals(values.index):
        raise ValueError("the values have another index than the points; align them first")
    try:
        return np.array(points[values] if isinstance(values, str) else values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the values are not numbers ({error})") from None


def isovists(
    domain: DomainLike,
    at: Points | None = None,
    *,
    grid: float | None = None,
    levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Field:
    """The ``area`` and ``perimeter`` of what each probe sees, and how far it sees: ``farthest``."""
    probes = _Probes(Domain(domain), at, grid, levels)
    with probes.places:
        samples = _native.isovists(probes.domain._native, probes.native, threads)
    return Field(probes, ["area", "perimeter", "farthest"], samples)


def distance_map(
    domain: DomainLike,
    targets: Any,
    *,
    at: Points | None = None,
    grid: float | None = None,
    clearance: float = 0.0,
    levels: ArrayLike | None = None,
    at_levels: ArrayLike | None = None,
    threads: int | None = None,
) -> Field:
    """The walking ``distance`` to the nearest target, and the row of that ``target``.

    Targets, such as exits, may lie on walls. They are a frame, an array of points, or a list of
    points, lines and polygons as Shapely geometries or WKT. With no way, the two are inf and -1.
    """
    floor, index, crs = Domain(domain), None, None
    if is_frame(targets):
        index, crs, levels = targets.index, targets.crs, levels_of(targets, levels, floor.levels)
        targets = floor._system.to_floor(targets)
    is_single = isinstance(targets, str) or hasattr(targets, "wkt")
    texts = [_wkt(target) for target in ([targets] if is_single else _rows(targets))]
    # Only their levels and labels are of use.
    rows = as_spots(np.zeros((len(texts), 2)), levels, floor.levels)
    probes = _Probes(floor, at, grid, at_levels, crs)
    with Places(rows, floor._system, "target", index) as named, probes.places:
        given = list(zip(texts, named.levels.tolist(), strict=True))
        samples = floor._ways(clearance).distance_map(given, probes.native, threads)
    return Field(probes, ["distance", "target"], samples)


def _rows(targets: Any) -> list[Any]:
    rows = np.asarray(targets).tolist() if hasattr(targets, "columns") else list(targets)
    if not rows:
        raise ValueError("there are no targets; give at least one")
    return list(rows)


def _wkt(target: Any) -> str:
    if isinstance(target, str) or hasattr(target, "wkt"):
        return str(getattr(target, "wkt", target))
    x, y = as_point(target)
    return f"POINT({x!r} {y!r})"
