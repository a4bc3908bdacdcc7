"""A crowd, step by step, and the observables of any frame."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._convert import (
    FileOrDict,
    Floats,
    Integers,
    Names,
    as_names,
    as_point,
    as_points,
    as_source,
    as_spots,
    extra,
    level_index,
)
from ._geometry import Domain, DomainLike
from ._runs import Recorded

if TYPE_CHECKING:
    import pedpy
    import shapely


class Simulation(Recorded):
    """A crowd that can be stepped, read and changed.

    The scenario is a file, or a dict with the same keys, in which geometries may be Shapely's and
    positions arrays. ``set`` overrides keys, as in ``{"model.speed": 1.2}``. Frames are kept in
    memory, at 32 bytes an agent; ``{"output.every": 0}`` keeps none. The arrays are copies, in
    ascending order of id.
    """

    def __init__(
        self,
        scenario: FileOrDict,
        *,
        set: Mapping[str, Any] | None = None,
        threads: int | None = None,
    ) -> None:
        self._native = _native.Simulation(as_source(scenario), dict(set or {}), threads)
        for note in self._native.notes():
            warnings.warn(note, stacklevel=2)

    def step(self, count: int = 1) -> None:
        """Take this many steps, even past the scenario's end."""
        if count < 0:
            raise ValueError(f"`count` is {count}; give a whole number from 0")
        self._native.step(count)

    def run(self) -> Simulation:
        """Step until the scenario ends, and return the simulation."""
        self._native.step(None)
        if self._native.is_stalled():
            message = f"the run stalled, as nobody came nearer to an exit: see {self.ids[:10]}"
            warnings.warn(message, stacklevel=2)
        return self

    @property
    def ids(self) -> Integers:
        """The ids of those inside."""
        return self._native.ids()

    @property
    def groups(self) -> Integers:
        """The number of each one's group."""
        return self._native.groups()

    @property
    def positions(self) -> Floats:
        """Of shape (n, 2). On the sphere: longitude and latitude in degrees."""
        return self._native.vectors("position")

    @property
    def levels(self) -> Names:
        """The name of each one's level. On a stair it is the lower one."""
        return as_names(self._native.levels(), self._native.level_names())

    @property
    def heights(self) -> Floats:
        """The height of the floor or the step that each stands on."""
        return self._native.heights()

    @property
    def velocities(self) -> Floats:
        """Each one's last move over the time step, of shape (n, 2)."""
        return self._native.vectors("velocity")

    @property
    def headings(self) -> Floats:
        """Unit vectors, of shape (n, 2)."""
        return self._native.vectors("heading")

    @property
    def time(self) -> float:
        """The model time."""
        return self._native.time()

    @property
    def steps(self) -> int:
        """How many steps were taken."""
        return self._native.counts()[0]

    @property
    def entered(self) -> int:
        """How many agents were ever inside."""
        return self._native.counts()[1]

    @property
    def exited(self) -> int:
        """How many left by an exit."""
        return self._native.counts()[2]

    @property
    def is_finished(self) -> bool:
        """Whether time is up, all have left, or the crowd is stuck."""
        return self._native.is_finished()

    def add_agent(
        self,
        position: ArrayLike,
        group: int | str = 0,
        *,
        heading: float | None = None,
        level: str | None = None,
    ) -> int:
        """Add an agent to a group, facing ``heading`` radians, and return its id."""
        index = level_index(level, self._native.level_names())
        return self._native.add_agent(group, as_point(position), index, heading)

    def remove_agent(self, id: int) -> None:
        """Take an agent out. It does not count as having left by an exit."""
        self._native.remove_agent(id)

    def set_model(self, group: int | str | None = None, **changes: Any) -> None:
        """Change keys of the model, as in ``set_model(speed=2)``, from the next step.

        With no group, it changes the groups that have no model keys of their own.
        """
        known = self._native.notes()
        self._native.set_model(group, _native.to_toml(changes))
        for note in self._native.notes():
            if note not in known:
                warnings.warn(note, stacklevel=2)

    def set_door(self, name: str, *, open: bool) -> None:
        """Open or shut a door from the next step, whatever its timetable."""
        self._native.set_door(name, open)

    def set_exit(self, name: str | int, *, open: bool) -> None:
        """Open or shut an exit, for every group that has one of this name or number."""
        self._native.set_exit(str(name), open)

    def send(
        self,
        id: int,
        *,
        exit: str | int | None = None,
        place: ArrayLike | shapely.Geometry | None = None,
        level: str | None = None,
    ) -> None:
        """Send an agent to one of its group's exits, or to a place where it stays.

        A place is x and y, WKT or a Shapely geometry. With neither, the agent goes on to its
        group's exits or target. It leaves its queue and its party.
        """
        if (exit is not None and place is not None) or (level is not None and place is None):
            raise ValueError("give either an `exit`, or a `place` with its `level`")
        if place is None:
            self._native.send(id, None if exit is None else str(exit), None)
            return
        given = getattr(place, "wkt", place)
        text = given if isinstance(given, str) else "POINT({} {})".format(*as_point(given))
        self._native.send(id, None, (text, level_index(level, self._native.level_names())))

    def observe(self) -> dict[str, Any]:
        """The observables of the present frame. See `ddn.observe`."""
        return self._native.observe()

    def _recording(self) -> _native.Recording:
        return self._native.recording()

    def replay(self) -> str:
        """The replay so far, as a page that works offline. A notebook shows it by itself."""
        return self._native.replay()

    def __repr__(self) -> str:
        return f"<ddn.Simulation of {len(self.ids)} agents at time {self.time:g}>"


def observe(
    positions: ArrayLike | pedpy.TrajectoryData,
    domain: DomainLike | Mapping[str, float] = "plane",
    *,
    velocities: ArrayLike | None = None,
    groups: ArrayLike | None = None,
    center: ArrayLike | None = None,
    levels: ArrayLike | None = None,
) -> Any:
    """The observables of one frame as a dict, by the names of ``observables.csv``.

    Given PedPy's ``TrajectoryData`` in place of positions, it returns a pandas table with a row for
    each frame, as ``ddn observe`` does.

    The domain may also be ``{"torus": side}`` or ``{"sphere": radius}``. ``groups`` are any labels,
    and are numbered in sorted order. A velocity of NaN is unknown. What does not apply is ``None``.
    ``lanes`` lists the rows of the people in each lane.
    """
    ground: _native.Domain | tuple[str, float]
    if isinstance(domain, Mapping) and "level" not in domain:
        ground = next(iter(domain.items())) if len(domain) == 1 else ("", 0.0)
    elif isinstance(domain, str) and domain == "plane":
        ground = ("plane", 0.0)
    else:
        ground = Domain(domain)._native
    middle = None if center is None else as_point(center)
    names = ground.level_names() if isinstance(ground, _native.Domain) else []
    if hasattr(positions, "frame_rate"):
        if names or levels is not None:
            raise ValueError("PedPy's trajectory has no levels; observe it on one floor's plan")
        if velocities is not None or groups is not None:
            raise ValueError("`velocities` and `groups` are for one frame; leave them out")
        return _observe_trajectory(positions, ground, middle)
    points = as_points(positions)
    labels = np.zeros(len(points)) if groups is None else np.ravel(groups)
    return _native.observe(
        ground,
        as_spots(points, levels, names),
        None if velocities is None else as_points(velocities),
        np.unique(labels, return_inverse=True)[1].astype(np.uint32),
        middle,
    )


def _observe_trajectory(
    trajectory: Any, ground: _native.Domain | tuple[str, float], center: list[float] | None
) -> Any:
    data = trajectory.data
    ids, frames = (data[name].to_numpy(np.int64) for name in ("id", "frame"))
    rows, remarks = _native.observe_trajectory(
        ground, ids, frames, as_points(data[["x", "y"]]), trajectory.frame_rate, center
    )
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)
    table = extra("pandas").DataFrame(rows)
    return table.drop(columns=["lanes", "polarization_by_group"], errors="ignore").dropna(
        axis="columns", how="all"
    )
