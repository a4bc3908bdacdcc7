"""A floor plan, and what can be asked of it about single points."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._convert import Floats, Names, PathLike, as_names, as_point, as_points, as_spots, level_index
from ._drawing import draw_walls
from ._places import Places, Points, System

if TYPE_CHECKING:
    import matplotlib.axes
    import shapely

DomainLike: TypeAlias = "Domain | PathLike | Mapping[str, Any] | shapely.Geometry"


class Domain:
    """A floor plan, prepared once for any number of queries.

    Polygons are walkable and lines are thin walls. The source is WKT, the path of a file of WKT,
    GeoJSON or DXF, PedPy's walkable area, or anything with ``__geo_interface__``, such as a Shapely
    geometry or a GeoPandas frame. What is guessed or left out is told in warnings.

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
            self._system: System = source._system
            self._prepared: dict[float, _native.Ways] = source._prepared
            return
        crs = getattr(source, "crs", None)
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
        self._system, self._prepared = System(crs, self._native if project else None), {}
        for remark in self._native.remarks():
            warnings.warn(remark, stacklevel=2)

    @property
    def crs(self) -> Any:
        """The coordinate system of the GeoPandas frame that it was made from, or else None."""
        return self._system.crs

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

    def contains(self, points: Points, *, levels: ArrayLike | None = None) -> NDArray[np.bool_]:
        """For each point, whether it is inside and on no wall."""
        return self._native.contains(self._places(points, levels).spots)

    def nearest_wall(self, points: Points, *, levels: ArrayLike | None = None) -> Any:
        """For each point, the nearest point of any wall."""
        with self._places(points, levels) as places:
            return places.moved_to(_native.walls_from(self._native, places.spots, None))

    def first_wall(
        self, points: Points, directions: ArrayLike, *, levels: ArrayLike | None = None
    ) -> Any:
        """Where a ray from each point first touches a wall. One direction may serve for all."""
        with self._places(points, levels) as places:
            rays = places.one_vector_each(directions)
            return places.moved_to(_native.walls_from(self._native, places.spots, rays))

    def off_walls(
        self,
        points: Points,
        *,
        reach: float = 0.0,
        facing: ArrayLike | None = None,
        levels: ArrayLike | None = None,
    ) -> Any:
        """Walkable stand-ins, a hair away, for points on walls: cameras, sensors or exits.

        A point may be up to ``reach`` off its wall. On a wall with floor on both sides, ``facing``
        is a direction into the side meant: one, or one for each. A point that is walkable stays,
        unless it is within reach on the other side of such a wall.
        """
        with self._places(points, levels) as places:
            sides = places.one_vector_each([np.nan, np.nan] if facing is None else facing)
            return places.moved_to(_native.off_walls(self._native, places.spots, reach, sides))

    def plot(
        self, ax: matplotlib.axes.Axes | None = None, *, level: object = None
    ) -> matplotlib.axes.Axes:
        """Draw the walls of one level with Matplotlib, on new axes unless some are given."""
        return draw_walls(ax, self._native.walls(level_index(level, self.levels)))

    def sees(self, first: ArrayLike, second: ArrayLike, *, levels: ArrayLike | None = None) -> bool:
        """Whether both points are walkable, and the segment between them touches no wall."""
        return self._native.sees(self._pair(first, second, levels))

    def random_points(self, count: int, seed: int = 1) -> Floats:
        """Uniformly distributed walkable points. The seed fixes them."""
        if self.levels:
            raise ValueError("points in a building need their levels; use `random_spots`")
        return self._native.random_spots(count, seed)[0]

    def random_spots(self, count: int, seed: int = 1) -> tuple[Floats, Names]:
        """The same in a building: the points, and the level of each."""
        points, levels = self._native.random_spots(count, seed)
        return points, as_names(levels, self.levels)

    def _places(self, points: Points, levels: ArrayLike | None, noun: str = "point") -> Places:
        return Places.read(points, levels, self.levels, self._system, noun)

    def _pair(self, first: ArrayLike, second: ArrayLike, levels: ArrayLike | None) -> _native.Spots:
        return as_spots([as_point(first), as_point(second)], levels, self.levels)

    def _ways(self, clearance: float) -> _native.Ways:
        if clearance not in self._prepared:
            if self._native.has_one_way_stairs():
                warnings.warn("one-way stairs are walked in both directions here", stacklevel=3)
            self._prepared[clearance] = _native.Ways(self._native, clearance)
        return self._prepared[clearance]

    def __reduce__(self) -> tuple[Any, ...]:
        if not (names := self.levels):
            # A projected plan is stored in its metres, for which there is no system.
            crs = None if self._system.projection else self.crs
            return Domain, (self.wkt,), {"_system": System(crs, None)}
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
