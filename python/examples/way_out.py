"""Find each exit's catchment, and the longest way out. Give a file name to save the picture."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import shapely

import ddn

school = ddn.Domain(Path(__file__).parents[2] / "examples" / "school.wkt")
exits = shapely.linestrings([[(0, 7.6), (0, 9.4)], [(40, 7), (40, 10)]])
middles = school.off_walls(shapely.get_coordinates(shapely.centroid(exits)))

catchments = ddn.walking_cells(school, middles)
way_out = ddn.distance_map(school, exits, grid=0.1)
worst = np.unravel_index(np.nanargmax(way_out.values), way_out.values.shape)
print(f"The exits serve {catchments.areas.round()} m².")
print(f"The longest way out is {way_out.values[worst]:.1f} m, from {way_out.points[worst]}.")

figure, (above, below) = plt.subplots(2, figsize=(7, 6), layout="constrained")
catchments.plot(above).set_title("Catchments")
way_out.plot(below).set_title("Distance to the nearest exit in metres, and the longest way")
nearest = middles[int(way_out["target"][worst])]
ddn.shortest_way(school, way_out.points[worst], nearest).plot(below)
for file in sys.argv[1:]:
    figure.savefig(file, dpi=130, bbox_inches="tight")
