"""Graphs, walking and fields: with arrays, with GeoPandas, and in a building."""

import io
import pickle

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.sparse import csgraph
from scipy.spatial import distance_matrix

import ddn

ROOMS = "POLYGON((0 0,12 0,12 6,0 6)) LINESTRING(5 0,5 5) LINESTRING(10 0,10 6)"
SENSORS = np.array([[2, 1], [8, 1], [2, 4], [11, 3]])
CORNER = np.array([500_000, 5_700_000])
UTM = "EPSG:32632"


@pytest.fixture
def plan():
    walls = [shapely.box(0, 0, 12, 6), *shapely.linestrings([[(5, 0), (5, 5)], [(10, 0), (10, 6)]])]
    return geopandas.GeoSeries(walls, crs=UTM).translate(*CORNER)


@pytest.fixture
def sensors():
    columns = {"temp": [18, 24, 21, 5], "geometry": shapely.points(SENSORS + CORNER)}
    return geopandas.GeoDataFrame(columns, index=["a", "b", "c", "shut"], crs=UTM)


@pytest.fixture(autouse=True)
def close_figures():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def test_the_tree_is_scipys_and_csgraph_takes_the_matrix():
    room = ddn.Domain(shapely.box(0, 0, 5, 3))
    points = room.random_points(200)
    tree = ddn.graph(room, points, "tree").to_scipy(weighted=True)
    expected = csgraph.minimum_spanning_tree(distance_matrix(points, points))
    np.testing.assert_allclose(tree.toarray(), (expected + expected.T).toarray())
    for matrix in [tree, ddn.network(room, points).to_scipy()]:
        assert matrix.indices.dtype == matrix.indptr.dtype == np.int32
        assert np.isfinite(csgraph.dijkstra(matrix, indices=0)).all()


def test_the_command_line_gives_the_same(examples, command, tmp_path):
    school, file = examples / "school.wkt", tmp_path / "points.csv"
    points = ddn.Domain(school).random_points(40, seed=3)
    pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "t": np.arange(40)}).to_csv(
        file, index=False
    )

    def table(*arguments):
        return pd.DataFrame(
            np.genfromtxt(io.StringIO(command(*arguments).stdout), delimiter=",", names=True)
        )

    edges = table("network", school, file, "--kind", "nearest", "--k", "3")
    np.testing.assert_array_equal(ddn.graph(school, points, "nearest", k=3).edges, edges)
    matrix = ddn.distances(school, points, clearance=0.2)
    pairs = table("distances", school, file, "--clearance", "0.2")
    np.testing.assert_array_equal(matrix[~np.eye(40, dtype=bool)], pairs.distance)
    field = ddn.interpolate(school, points, np.arange(40), grid=0.5)
    cells, is_floor = (
        table("interpolate", school, file, "--value", "t", "--grid", "0.5"),
        ~np.isnan(field),
    )
    np.testing.assert_array_equal(field.values[is_floor], cells.value)
    np.testing.assert_allclose(field.points[is_floor], cells[["x", "y"]])


def test_walking_cells_are_valid_and_tile_a_real_plan(data):
    campus = ddn.Domain(data / "plans" / "campus-building.wkt")
    cells = ddn.walking_cells(campus, campus.random_points(60))
    assert shapely.is_valid(cells.geometries).all()
    np.testing.assert_allclose(shapely.area(cells.geometries), cells.areas)
    assert cells.areas.sum() == pytest.approx(campus.area)
    assert shapely.union_all(cells.geometries).area == pytest.approx(campus.area)


def test_frames_keep_their_index_and_system(plan, sensors):
    tree = ddn.graph(plan, sensors, "tree")
    edges = tree.to_geopandas()
    assert edges.crs == UTM
    assert edges[["source", "target", "length"]].values.tolist() == [["a", "c", 3], ["c", "a", 3]]
    assert list(tree.to_networkx().edges) == [("a", "c"), ("c", "a")]
    assert list(tree.to_libpysal().isolates) == ["b", "shut"]

    assert ddn.distances(plan, sensors).loc["a"].tolist() == [0, 10, 3, np.inf]
    assert ddn.coteries(plan, sensors).index.equals(sensors.index)
    for result in [
        ddn.cells(plan, sensors),
        ddn.cells(plan, sensors, "walking"),
        ddn.walking_cells(plan, sensors).to_geopandas(),
        ddn.isovists(plan, sensors).to_geopandas(),
        ddn.distance_map(plan, sensors.iloc[:1], at=sensors).to_geopandas(),
        ddn.interpolate(plan, sensors, "temp", at=sensors).to_geopandas(),
    ]:
        assert result.crs == UTM
        assert result.index.equals(sensors.index)
        assert result.intersects(sensors).all()
    assert pickle.loads(pickle.dumps(ddn.Domain(plan))).crs == UTM


def test_a_frame_in_another_system_is_converted_there_and_back(plan, sensors):
    in_degrees = sensors.to_crs(4326)
    assert ddn.distances(plan, in_degrees).loc["a", "b"] == pytest.approx(10, abs=1e-6)
    cells = ddn.walking_cells(plan, in_degrees).to_geopandas()
    assert cells.crs == "EPSG:4326"
    assert cells.contains(in_degrees).all()

    with pytest.warns(UserWarning, match="longitude"):
        unprojected = ddn.Domain(plan.to_crs(4326))
    with pytest.warns(UserWarning, match="degrees"):
        ddn.network(unprojected, in_degrees)
    with pytest.warns(UserWarning, match="metres"):
        projected = ddn.Domain(plan.to_crs(4326), project=True)
    assert ddn.distances(projected, in_degrees).loc["a", "b"] == pytest.approx(10, abs=0.01)
    assert ddn.cells(projected, sensors).contains(sensors).all()


def test_bad_input_is_named(plan, sensors):
    twice = sensors.iloc[[0, 1, 0]].set_axis(["a", "b", "again"])
    with pytest.raises(ValueError, match=r"point 2 \(index 'again'\).*point 0 \(index 'a'\)"):
        ddn.graph(plan, twice, "gabriel")
    assert len(ddn.graph(plan, twice, "gabriel", keep_repeats=True).edges) == 2
    with pytest.raises(ValueError, match=r"target 3 \(index 'shut'\).*outside"):
        ddn.distances(plan, sensors, sensors.translate(1.5, 0))
    with pytest.raises(ValueError, match=r"row 0 \(index 'a'\) is no point"):
        ddn.network(plan, sensors.buffer(1))
    for call, message in [
        (lambda: ddn.graph(ROOMS, SENSORS, "nearest"), "needs k"),
        (lambda: ddn.graph(ROOMS, SENSORS, "within", radius=-1), "radius"),
        (lambda: ddn.isovists(ROOMS, [[1, 1], [5, 1]]), "probe 1 .* on a wall"),
        (lambda: ddn.interpolate(plan, sensors, sensors.temp[::-1], grid=1), "another index"),
        (lambda: ddn.isovists(ROOMS), "either"),
        (lambda: ddn.isovists(ROOMS, grid=1e-6), "limit"),
        (lambda: ddn.distances(ROOMS, np.ones((20_000, 2))), "limit"),
        (lambda: ddn.interpolate(ROOMS, SENSORS, [1, 2, np.nan, 4], grid=1), "point 2"),
        (lambda: ddn.interpolate(ROOMS, SENSORS, [1, 2], grid=1), "2 values for 4"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_queries():
    rooms = ddn.Domain(ROOMS)
    assert rooms.nearest_wall([[4, 2]]).tolist() == [[5, 2]]
    assert rooms.first_wall([[4, 2], [4, 5.5]], [1, 0]).tolist() == [[5, 2], [10, 5.5]]
    assert ddn.network(rooms, SENSORS).neighbors_of_new([4, 2]) == [0, 2]
    with pytest.raises(ValueError, match="both sides"):
        rooms.off_walls([[10, 3]])
    camera = rooms.off_walls([[10, 3]], facing=[1, 0])
    assert ddn.isovists(rooms, camera)["area"] == pytest.approx([12])
    way = ddn.shortest_way(rooms, SENSORS[0], SENSORS[1])
    assert way.length == shapely.geometry.shape(way).length == 10
    assert ddn.shortest_way(rooms, SENSORS[0], SENSORS[3]) is None


def test_results_draw_themselves_on_a_level_of_a_building(examples):
    tower = ddn.Domain(examples / "buildings" / "tower.toml")
    points, levels = tower.random_spots(200)
    top = tower.levels[-1]
    way_out = ddn.distance_map(tower, "LINESTRING(17 0, 19 0)", levels="lobby", grid=1)
    longest = np.nanmax(way_out["distance"], axis=(1, 2))
    assert len(longest) == len(tower.levels)
    assert (np.diff(longest[1:]) > 0).all()

    image = way_out.plot(level=top).images[0].get_array()
    np.testing.assert_array_equal(image.filled(np.nan), way_out.values[-1])
    cells = ddn.walking_cells(tower, points, levels=levels)
    assert cells.areas.sum() == pytest.approx(tower.area)
    assert shapely.is_valid(cells.geometries).all()
    assert len(cells.plot(level=top).patches) >= (levels == top).sum() > 0
    dots = ddn.graph(tower, points, "gabriel", levels=levels).plot(level=top).collections[-1]
    np.testing.assert_array_equal(dots.get_offsets(), points[levels == top])
    ends = [np.flatnonzero(levels == name)[0] for name in ["lobby", top]]
    way = ddn.shortest_way(tower, *points[ends], levels=levels[ends])
    assert set(way.levels) == set(tower.levels)
    assert 0 < len(way.plot(level=top).collections[1].get_segments()) < len(way.points) - 1
