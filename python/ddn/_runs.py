"""Run folders, and what a recorded crowd converts to."""

from __future__ import annotations

import html
import json
import tempfile
import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._convert import FileOrDict, PathLike, as_names, as_source, extra, level_index

if TYPE_CHECKING:
    import pandas
    import pedpy


def _frame_of(recording: _native.Recording) -> pandas.DataFrame:
    keys, positions, rate, _, (names, levels) = recording
    (ids, frames), (x, y) = keys.astype(np.int64).T, positions.T
    columns = {"id": ids, "frame": frames, "time": frames / rate, "x": x, "y": y}
    return extra("pandas").DataFrame(
        columns | ({"level": as_names(levels, names)} if names else {})
    )


class Recorded(ABC):
    """What a run folder and a simulation have in common."""

    @abstractmethod
    def _recording(self) -> _native.Recording: ...

    @abstractmethod
    def replay(self) -> str:
        """The replay, as a page that works offline. A notebook shows it by itself."""

    def to_dataframe(self) -> pandas.DataFrame:
        """The trajectory, with the columns id, frame, time, x and y, and in a building level."""
        return _frame_of(self._recording())

    def to_pedpy(self, level: str | None = None) -> pedpy.TrajectoryData:
        """The trajectory, for PedPy. It knows one floor, so in a building name a ``level``."""
        recording = self._recording()
        frame, rate, (names, indices) = _frame_of(recording), recording[2], recording[4]
        if names and level is None:
            raise ValueError(f"PedPy knows one floor; give one `level` of: {', '.join(names)}")
        if level is not None:
            frame = frame[indices == level_index(level, names)].reset_index(drop=True)
        return extra("pedpy").TrajectoryData(data=frame, frame_rate=rate)

    def walkable_area(self) -> pedpy.WalkableArea:
        """The plan, for PedPy, which needs it connected. Thin walls become hairline slits."""
        *_, plan, (levels, _) = self._recording()
        if levels:
            raise ValueError("PedPy knows one floor; make its area from a level's own plan")
        if plan is None:
            raise ValueError("this space has no walls, and so no walkable area")
        return extra("pedpy").WalkableArea(plan)

    def _repr_html_(self) -> str | None:
        try:
            page = html.escape(self.replay())
        except ValueError:
            return None
        style = "width: 100%; height: 560px; border: 1px solid #d0d7de"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


class Run(Recorded):
    """A run folder, written by `run` or by the command line."""

    def __init__(self, folder: PathLike) -> None:
        self._folder = Path(folder)
        self._temporary: tempfile.TemporaryDirectory[str] | None = None
        self._file("summary.json")

    def _file(self, name: str) -> Path:
        if not (path := self._folder / name).is_file():
            raise ValueError(f"{self._folder}: has no {name}; name a run that wrote one")
        return path

    def _recording(self) -> _native.Recording:
        return _native.recording(self._folder)

    @property
    def folder(self) -> Path:
        """Where the files are."""
        return self._folder

    @property
    def summary(self) -> dict[str, Any]:
        """The content of ``summary.json``."""
        return dict(json.loads(self._file("summary.json").read_text(encoding="utf-8")))

    def table(self, name: str) -> pandas.DataFrame:
        """One of the folder's tables: observables, final, entries, exits, crossings or maps."""
        return extra("pandas").read_csv(self._file(f"{name}.csv"))

    def replay(self) -> str:
        """The content of ``replay.html``."""
        return self._file("replay.html").read_text(encoding="utf-8")

    def __repr__(self) -> str:
        return f"ddn.Run({str(self._folder)!r})"


def run(
    scenario: FileOrDict,
    output: PathLike | None = None,
    *,
    set: Mapping[str, Any] | None = None,
    force: bool = False,
    threads: int | None = None,
) -> Run:
    """Run a scenario of any system into a folder, as ``ddn run`` does.

    The scenario is a file, or a dict with the same keys. ``set`` overrides keys, as in
    ``{"model.speed": 1.2}``. With no ``output``, the folder lasts as long as the result.
    ``force`` replaces an earlier run. After Ctrl-C, `resume` goes on.
    """
    temporary = tempfile.TemporaryDirectory(prefix="ddn-") if output is None else None
    folder = Path(temporary.name if temporary else output or "")

    def warn(remarks: list[str]) -> None:
        for remark in remarks:
            warnings.warn(remark, stacklevel=3)

    for warning in _native.run(as_source(scenario), dict(set or {}), folder, force, threads, warn):
        warnings.warn(warning, stacklevel=2)
    result = Run(folder)
    result._temporary = temporary
    return result


def resume(folder: PathLike, *, threads: int | None = None) -> Run:
    """Go on with a run that was stopped, to the same files as an unbroken one."""
    for warning in _native.resume(Path(folder), threads):
        warnings.warn(warning, stacklevel=2)
    return Run(folder)
