import pickle

import numpy as np
import pytest
import shapely

import ddn

PLAN = "GEOMETRYCOLLECTION(POLYGON((0 0,10 0,10 10,0 10,0 0)),LINESTRING(4 5,4 6))"
POINTS = [[1, 4], [5, 6], [9, 4], [5, 3]]
EDGES = [[0, 2], [0, 3], [1, 2], [1, 3], [2, 1], [2, 3], [3, 0], [3, 1], [3, 2]]


@pytest.mark.parametrize("name", ["two-rooms", "campus-building"])
def test_the_expected_results(data, name):
    plan = data / "plans" / f"{name}.wkt"
    rows, edges = (
        np.loadtxt(data / "expected" / f"{name}-{part}.csv", delimiter=",", skiprows=1)
        for part in ("points", "edges")
    )
    assert np.array_equal(ddn.network(plan, rows[:, 1:3]).edges, edges)
    assert np.array_equal(ddn.coteries(plan, rows[:, 1:3]), rows[:, 3])
    assert np.allclose(shapely.area(ddn.cells(plan, rows[:, 1:3])), rows[:, 4], rtol=1e-6, atol=0)


def test_every_form_of_domain_and_points(tmp_path):
    (path := tmp_path / "plan (1).wkt").write_text(PLAN)
    copied = pickle.loads(pickle.dumps(ddn.Domain(PLAN)))
    for domain in [PLAN, path, str(path), shapely.from_wkt(PLAN), copied]:
        assert ddn.network(domain, POINTS).edges.tolist() == EDGES
    strided = np.repeat(np.array(POINTS, dtype=float), 2, axis=1)[:, ::2]
    for points in [np.float32(POINTS), np.asfortranarray(POINTS), strided, tuple(POINTS)]:
        assert ddn.network(PLAN, points, method="coterie", threads=1).edges.tolist() == EDGES
    assert ddn.network(PLAN, []).edges.shape == (0, 2)
    assert len(ddn.cells(PLAN, [])) == 0


def test_conversions_keep_direction_and_isolates():
    network = ddn.network(PLAN + " POLYGON((20 0,21 0,21 1))", [*POINTS, [20.9, 0.1]])
    graph = network.to_networkx()
    assert sorted(map(list, graph.edges)) == EDGES
    assert (graph[0][2]["weight"], graph.nodes[4]["pos"]) == (8, (20.9, 0.1))
    assert np.argwhere(network.to_scipy().toarray()).tolist() == EDGES
    weights = network.to_libpysal()
    assert (list(weights.neighbors[0]), list(weights.isolates)) == ([2, 3], [4])
    assert (network.out_neighbors(0), network.in_neighbors(0)) == ([2, 3], [3])


def test_a_visibility_polygon_lacks_the_shadow():
    (seen,) = ddn.visibility_polygons(PLAN, [[2, 5.5]])
    assert seen.area == pytest.approx(100 - 6 * (1 + 4) / 2)


@pytest.mark.parametrize(
    ("domain", "points", "message"),
    [
        (PLAN, [[4, 5.5]], "on a wall"),
        (PLAN, [[1, 1], [1, 1]], "repeats"),
        (PLAN, [[np.nan, 1]], "out of range"),
        (PLAN, [1, 2], "shape"),
        (PLAN, [[1, 2, 3]], "shape"),
        (PLAN, [["a", "b"]], "not numbers"),
        ("missing.wkt", POINTS, "cannot read"),
        (None, POINTS, "no domain"),
    ],
)
def test_bad_input_is_a_value_error(domain, points, message):
    with pytest.raises(ValueError, match=message):
        ddn.network(domain, points)


def test_the_message_is_that_of_the_command_line(tmp_path, command):
    (path := tmp_path / "bow.wkt").write_text("POLYGON((0 0,2 2,2 0,0 2))")
    with pytest.raises(ValueError, match="crosses itself") as raised:
        ddn.Domain(path)
    assert command("check", path, check=False).stderr.startswith(f"error: {raised.value}\n")


def test_voronoi_takes_a_norm_or_a_function():
    square, sites = shapely.box(0, 0, 10, 10), [[2, 2], [7, 5]]
    built_in = ddn.voronoi(square, sites, metric=1, tolerance=0.2)
    taxicab = ddn.voronoi(
        square, sites, metric=lambda a, b: abs(a[0] - b[0]) + abs(a[1] - b[1]), tolerance=0.2
    )
    for diagram in (built_in, taxicab):
        assert shapely.area(diagram.cells()) == pytest.approx([40.5, 59.5], abs=0.1)
    with pytest.raises(ZeroDivisionError):
        ddn.voronoi(square, sites, metric=lambda a, b: 1 / 0, tolerance=0.2)
