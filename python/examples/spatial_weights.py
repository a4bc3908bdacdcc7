"""Spatial weights for libpysal that do not cross a river. Give a file name to save the picture."""

import sys

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import shapely
from libpysal.graph import Graph

import ddn

# A made-up town, whose river has one gap in it, and where the north bank is dearer.
x = np.linspace(0, 1000, 41)
course = np.column_stack([x, 300 + 90 * np.sin(x / 130)])
barriers = [shapely.LineString(course[:27]), shapely.LineString(course[29:])]
town = ddn.Domain(geopandas.GeoSeries([shapely.box(0, 0, 1000, 600), *barriers], crs="EPSG:32632"))
at = town.random_points(200, seed=2)
price = np.where(at[:, 1] > np.interp(at[:, 0], *course.T), 500, 300)
houses = geopandas.GeoDataFrame({"price": price}, geometry=shapely.points(at), crs=town.crs)

in_view = ddn.graph(town, houses, "nearest", k=6, keep_repeats=True)
weights = {"Straight": Graph.build_knn(houses, k=6), "In view": in_view.to_libpysal()}

figure, axes = plt.subplots(1, 2, figsize=(10, 3.4), layout="constrained", sharey=True)
for ax, (name, graph) in zip(axes, weights.items(), strict=True):
    lag = graph.transform("r").lag(houses.price)
    mixed = np.count_nonzero(abs(lag - houses.price) > 1)
    print(f"{name}: {mixed} houses have neighbours on the other bank.")
    graph.plot(houses, ax=ax, nodes=False, edge_kws={"color": "silver", "linewidth": 0.6})
    houses.plot(lag, ax=ax, cmap="coolwarm", markersize=14, zorder=4)
    town.plot(ax).set_title(f"{name}: mean price of the 6 nearest")
for file in sys.argv[1:]:
    figure.savefig(file, dpi=110, bbox_inches="tight")
