"""The directed Delaunay network among walls, and the VTP crowd model that runs on it.

Bad input raises ``ValueError``. Long calls release the GIL and answer Ctrl-C.
"""

from ._companions import Voronoi, flock_encounter, voronoi
from ._fields import Field, distance_map, interpolate, isovists
from ._geometry import Domain
from ._graphs import Graph, Network, cells, coteries, graph, network, visibility_polygons
from ._runs import Run, resume, run
from ._simulation import Simulation, observe
from ._studies import study
from ._sweeps import sweep
from ._walking import WalkingCells, Way, distances, shortest_way, walking_cells

__all__ = [
    "Domain",
    "Field",
    "Graph",
    "Network",
    "Run",
    "Simulation",
    "Voronoi",
    "WalkingCells",
    "Way",
    "cells",
    "coteries",
    "distance_map",
    "distances",
    "flock_encounter",
    "graph",
    "interpolate",
    "isovists",
    "network",
    "observe",
    "resume",
    "run",
    "shortest_way",
    "study",
    "sweep",
    "visibility_polygons",
    "voronoi",
    "walking_cells",
]
