"""The directed Delaunay network among walls, and the VTP crowd model that runs on it.

Bad input raises ``ValueError``. Long calls release the GIL and answer Ctrl-C.
"""

from ._companions import Voronoi, flock_encounter, voronoi
from ._geometry import Domain, Network, cells, coteries, network, visibility_polygons
from ._runs import Run, resume, run
from ._simulation import Simulation, observe
from ._studies import study
from ._sweeps import sweep

__all__ = [
    "Domain",
    "Network",
    "Run",
    "Simulation",
    "Voronoi",
    "cells",
    "coteries",
    "flock_encounter",
    "network",
    "observe",
    "resume",
    "run",
    "study",
    "sweep",
    "visibility_polygons",
    "voronoi",
]
