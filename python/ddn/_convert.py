"""Arguments on their way in, and optional packages."""

from __future__ import annotations

import importlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Geometries: TypeAlias = NDArray[np.object_]
Names: TypeAlias = NDArray[np.str_]
PathLike: TypeAlias = str | os.PathLike[str]
FileOrDict: TypeAlias = PathLike | Mapping[str, Any]


def extra(module: str, name: str | None = None) -> Any:
    """Import a package that only some functions need."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = name or module.partition(".")[0]
        raise ImportError(f"this needs {package}; run `pip install {package}`") from error


def as_points(points: ArrayLike) -> Floats:
    """An array of shape (n, 2)."""
    try:
        if np.iscomplexobj(points):
            raise TypeError("complex numbers")
        array = np.asarray(points, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"the points are not numbers ({error}); give pairs of x and y") from None
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.ndim != 2:
        raise ValueError(f"the points have the shape {array.shape}; give an array of shape (n, 2)")
    return np.require(array, requirements="A")


def as_point(point: ArrayLike) -> list[float]:
    """One pair of x and y."""
    if getattr(point, "geom_type", None) == "Point":
        point = list(point.coords[0][:2])  # type: ignore[union-attr]
    array = as_points([point])  # type: ignore[arg-type]
    if array.shape != (1, 2):
        raise ValueError(f"{point!r} is no point; give x and y")
    return [float(along) for along in array[0]]


def level_index(level: object, names: Sequence[str]) -> int:
    """The index of a level's name. A number is a name too, and ``None`` is the first level."""
    if level is None:
        return 0
    name = f"{level:g}" if isinstance(level, float) else str(level)
    if name not in names:
        cure = f"give one of: {', '.join(names)}" if names else "the domain has none"
        raise ValueError(f"there is no level `{name}`; {cure}")
    return names.index(name)


def as_spots(points: ArrayLike, levels: ArrayLike | None, names: Sequence[str]) -> _native.Spots:
    """Points with the index of each one's level, from one name for all or a name for each."""
    array = as_points(points)
    if levels is None:
        return array, None
    given = np.asarray(levels, dtype=object)
    if given.shape not in [(), (len(array),)]:
        raise ValueError(
            f"there are {given.size} levels for {len(array)} points; give one for each"
        )
    flat = given.ravel().tolist()
    if None in flat:
        raise ValueError(f"point {flat.index(None)} has no level; give one for each")
    index = {level: level_index(level, names) for level in dict.fromkeys(flat)}
    indices = np.array([index[level] for level in flat], dtype=np.uint32)
    return array, np.resize(indices, len(array))


def as_names(indices: NDArray[np.uint32], names: Sequence[str]) -> Names:
    """The names of levels; empty ones where there are no levels."""
    return np.array(names or [""])[indices]


def as_source(source: FileOrDict) -> tuple[Path | None, str]:
    """A file's path, or else a dict as TOML."""
    if isinstance(source, Mapping):
        return None, _native.to_toml(dict(source))
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"a {type(source).__name__} is no scenario; give a path or a dict")
    return Path(source), ""


def polygons(rings: tuple[Floats, Integers]) -> Geometries:
    """Shapely's polygons, from all corners and the index of the polygon of each."""
    shapely, (corners, owners) = extra("shapely"), rings
    if len(owners) == 0:
        return np.empty(0, dtype=object)
    return np.asarray(shapely.polygons(shapely.linearrings(corners, indices=owners)))
