"""Map the temperature in a school from a few sensors. Give a file name to save the picture."""

import sys
from pathlib import Path

import numpy as np

import ddn

school = ddn.Domain(Path(__file__).parents[2] / "examples" / "school.wkt")
sensors = school.random_points(70, seed=4)
# Made-up readings: the south side is sunny, and an oven is on in one room.
near_oven = ddn.distances(school, sensors, to=[[15, 14]])[:, 0] < 5
readings = 23 - 0.25 * sensors[:, 1] + 6 * near_oven

heat = ddn.interpolate(school, sensors, readings, grid=0.05)
print(f"{np.mean(heat.values[~np.isnan(heat.values)] > 24):.0%} of the floor is over 24 °C.")

ax = heat.plot(cmap="coolwarm")
ax.scatter(*sensors.T, color="black", s=6)
ax.set_title("Temperature in °C, from 70 sensors")
for file in sys.argv[1:]:
    ax.figure.savefig(file, dpi=130, bbox_inches="tight")
