"""Points on their way in, and results on their way out with the points' index and system."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from types import TracebackType
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._convert import Floats, Geometries, as_points, as_spots, extra

if TYPE_CHECKING:
    import geopandas

Points: TypeAlias = "ArrayLike | geopandas.GeoDataFrame | geopandas.GeoSeries"


def is_frame(given: object) -> bool:
    """Whether it is one of GeoPandas, without importing that."""
    return hasattr(given, "to_crs") and hasattr(given, "index")


@dataclass(frozen=True)
class System:
    """How a domain's coordinates relate to those of frames."""

    crs: Any
    projection: _native.Domain | None

    def to_floor(self, frame: Any) -> Geometries:
        """A frame's geometries in the domain's coordinates."""
        if frame.crs is not None and self.crs is not None:
            frame = frame.to_crs(self.crs)
        if self.projection is None and frame.crs is not None and frame.crs.is_geographic:
            warnings.warn(
                "the coordinates are degrees, in which lengths and neighbours are distorted; "
                "convert the plan with `to_crs`, or give `Domain` project=True",
                stacklevel=5,
            )
        return self._convert(frame.geometry.to_numpy(), is_to_map=False)

    def to_series(self, geometries: Geometries, index: Any, crs: Any) -> geopandas.GeoSeries:
        """The way back, to the system of the frame that was given."""
        own = crs if self.crs is None else self.crs
        on_map = self._convert(geometries, is_to_map=True)
        series = extra("geopandas").GeoSeries(on_map, index=index, crs=own)
        return series if crs is None else series.to_crs(crs)

    def _convert(self, geometries: Geometries, *, is_to_map: bool) -> Geometries:
        if (plan := self.projection) is None:
            return geometries
        moved = extra("shapely").transform(geometries, lambda xy: plan.convert(xy, is_to_map))
        return np.asarray(moved)


@dataclass(frozen=True)
class Places:
    """Points as the compiled module takes them. As a context, it puts labels into errors."""

    spots: _native.Spots
    system: System
    noun: str = "point"
    #: Those of the frame, if they came in one.
    index: Any = None
    crs: Any = None

    @classmethod
    def read(
        cls, points: Any, levels: ArrayLike | None, names: Sequence[str], system: System, noun: str
    ) -> Places:
        if not is_frame(points):
            array, indices = as_spots(points, levels, names)
            return cls((array.copy(), indices), system, noun)
        shapely, geometries = extra("shapely"), system.to_floor(points)
        is_point = (shapely.get_type_id(geometries) == 0) & ~shapely.is_empty(geometries)
        if not is_point.all():
            row = int(np.argmin(is_point))
            label = points.index.tolist()[row]
            raise ValueError(f"row {row} (index {label!r}) is no point; give points only")
        spots = as_spots(
            shapely.get_coordinates(geometries), levels_of(points, levels, names), names
        )
        return cls(spots, system, noun, points.index, points.crs)

    @property
    def points(self) -> Floats:
        return self.spots[0]

    @property
    def levels(self) -> NDArray[np.uint32]:
        given = self.spots[1]
        return np.zeros(len(self.points), dtype=np.uint32) if given is None else given

    def labels(self, rows: ArrayLike) -> Any:
        """What the user knows these rows by."""
        return rows if self.index is None else self.index.to_flat_index().take(rows)

    def one_vector_each(self, vectors: ArrayLike) -> Floats:
        array = as_points(np.atleast_2d(vectors))
        if array.shape not in [(1, 2), self.points.shape]:
            raise ValueError(f"the directions have the shape {array.shape}; give one, or one each")
        return np.broadcast_to(array, self.points.shape).copy()

    def series(self, geometries: Geometries, index: Any) -> geopandas.GeoSeries:
        return self.system.to_series(geometries, index, self.crs)

    def shaped(self, geometries: Geometries) -> Any:
        """A geometry for each point: as they are, or as a series if the points were a frame."""
        return geometries if self.index is None else self.series(geometries, self.index)

    def moved_to(self, points: Floats) -> Any:
        return points if self.index is None else self.shaped(extra("shapely").points(points))

    def __enter__(self) -> Places:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if isinstance(error, ValueError) and self.index is not None:
            labels = self.index.tolist()
            error.args = (
                re.sub(
                    rf"\b{self.noun} (\d+)",
                    lambda row: f"{row[0]} (index {labels[int(row[1])]!r})",
                    str(error),
                ),
            )


def levels_of(frame: Any, levels: ArrayLike | None, names: Sequence[str]) -> Any:
    """In a building, a frame's column ``level`` serves unless others are given."""
    has_column = "level" in getattr(frame, "columns", ())
    return frame["level"] if levels is None and names and has_column else levels
