"""Print the median seconds of a call on 100,000 uniform points in a plan."""

import statistics
import sys
import timeit
from pathlib import Path

import scipy.spatial

import ddn


def main() -> None:
    domain = ddn.Domain(Path(sys.argv[1]))
    points = domain.random_points(100_000, seed=1)
    calls = {
        "network": lambda: ddn.network(domain, points, threads=2),
        "edges": lambda: ddn.network(domain, points, threads=2).edges,
        "scipy": lambda: scipy.spatial.Delaunay(points),
    }
    print(statistics.median(timeit.repeat(calls[sys.argv[2]], number=1, repeat=15)))


if __name__ == "__main__":
    main()
