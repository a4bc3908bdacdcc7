"""Print the seconds that Shapely takes to node the lines of a WKT file: the median of five."""

import statistics
import sys
import timeit
from pathlib import Path

import shapely


def main() -> None:
    plan = shapely.from_wkt(Path(sys.argv[1]).read_text(encoding="utf-8"))
    lines = shapely.MultiLineString(list(plan.geoms)[1:])
    print(statistics.median(timeit.repeat(lambda: shapely.node(lines), number=1, repeat=5)))


if __name__ == "__main__":
    main()
