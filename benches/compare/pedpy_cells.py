"""Print the seconds that PedPy takes for the Voronoi cells of a recording, once it is loaded."""

import sys
import time
from pathlib import Path

import pedpy


def main() -> None:
    path = Path(sys.argv[1])
    trajectory = pedpy.load_trajectory(trajectory_file=path)
    area = pedpy.WalkableArea(path.with_suffix(".wkt").read_text(encoding="utf-8"))
    started = time.perf_counter()
    pedpy.compute_individual_voronoi_polygons(traj_data=trajectory, walkable_area=area)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    main()
