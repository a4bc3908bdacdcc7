"""What the results' ``plot`` methods draw with."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._convert import Floats, extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_walls(ax: Axes | None, ends: Floats) -> Axes:
    """Walls lie over fields and cells, and under points."""
    ax = extra("matplotlib.pyplot").subplots(layout="constrained")[1] if ax is None else ax
    draw_lines(ax, ends.reshape(-1, 2, 2), color="black", linewidth=1.0, zorder=3)
    ax.set_aspect("equal")
    ax.ticklabel_format(useOffset=False, style="plain")
    ax.autoscale_view()
    return ax


def draw_lines(ax: Axes, lines: Floats, **style: Any) -> None:
    ax.add_collection(extra("matplotlib.collections").LineCollection(lines, **style))


def draw_points(ax: Axes, points: Floats) -> None:
    size = np.clip(3000 / max(len(points), 1), 1, 25)
    x, y = points.T
    ax.scatter(x, y, s=size, color="white", edgecolor="black", linewidth=0.7, zorder=4)


def draw_polygon(ax: Axes, rings: Sequence[Floats], **style: Any) -> None:
    """Holes must run the other way round from the outline."""
    path = extra("matplotlib.path").Path
    whole = path.make_compound_path(*(path([*ring, ring[0]], closed=True) for ring in rings))
    ax.add_artist(extra("matplotlib.patches").PathPatch(whole, **style))
