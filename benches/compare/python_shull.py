"""Print the time of a network over that of `shull` without walls, on one thread and on two.

The arguments are a plan and how many uniform points. The calls take turns.
"""

import statistics
import sys
import timeit
from pathlib import Path

import shull

import ddn


def main() -> None:
    domain = ddn.Domain(Path(sys.argv[1]))
    points = domain.random_points(int(sys.argv[2]), seed=1)
    calls = [
        lambda: shull.Delaunay(points),
        lambda: ddn.network(domain, points, threads=1),
        lambda: ddn.network(domain, points, threads=2),
    ]
    rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(31)]
    peer, one, two = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"{one / peer:.2f}, {two / peer:.2f}")


if __name__ == "__main__":
    main()
