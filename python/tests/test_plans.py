"""Drawings and maps, and the validity of every polygon that is written."""

import re
import sqlite3

import numpy as np
import pytest
import shapely
from shapely import affinity

import ddn

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_a_map_keeps_its_numbers_unless_it_is_projected():
    room = shapely.box(6.4, 50.9, 6.4002, 50.9001)
    with pytest.warns(UserWarning, match="longitude and latitude"):
        assert ddn.Domain(room).area == pytest.approx(room.area)
    domain = ddn.Domain(room, project=True)
    # There, a degree is 70,350 m to the east and 111,246 m to the north.
    assert domain.area == pytest.approx(14.070 * 11.1246, rel=1e-4)
    points = domain.random_points(20)
    assert shapely.contains_xy(room, *domain.to_map(points).T).all()
    assert np.allclose(domain.to_floor(domain.to_map(points)), points, atol=1e-6)


def test_a_warning_comes_before_the_first_step(room):
    with pytest.warns(UserWarning, match="nowhere to go"):
        ddn.Simulation({**room, "group": [{"count": 3}]})
    with pytest.warns(UserWarning, match="35 m/s"):
        ddn.run(room, set={"model.speed": 35, "steps": 2})


@pytest.mark.parametrize("seed", range(12))
def test_cells_among_thin_walls_are_valid(seed):
    random = np.random.default_rng(seed)
    walls = shapely.multilinestrings(random.integers(0, 11, (4, 2, 2)))
    sites = shapely.multipoints(np.unique(random.integers(1, 20, (60, 2)) / 2, axis=0))
    angle, offset = random.uniform(0, 90) * (seed % 2), [(0.1, 0.3), (5e5, 5.7e6)][seed // 6]
    plan, sites = (
        affinity.translate(affinity.rotate(shape, angle, origin=(0, 0)), *offset)
        for shape in (shapely.GeometryCollection([shapely.box(0, 0, 10, 10), walls]), sites)
    )
    domain, points = ddn.Domain(plan), shapely.get_coordinates(sites)
    points = points[domain.contains(points)]
    assert shapely.is_valid(ddn.cells(domain, points)).all()
    assert shapely.is_valid(ddn.visibility_polygons(domain, points)).all()


@pytest.mark.parametrize("name", ["house.dxf", "pavilion.dxf", "gallery.dxf", "university.geojson"])
def test_the_floor_of_a_drawing_is_valid_wherever_it_is_written(name, data, command, tmp_path):
    # SQLite holds one floor.
    ground = ["--level", "0"] if name.endswith("geojson") else []
    command("new", data / "drawings" / name, "-o", tmp_path / "new.toml", *ground)
    changes = {"steps": 1, "output.sqlite": True}
    folder = ddn.run(tmp_path / "new.toml", tmp_path / "out", set=changes).folder
    stored = re.findall(r'(?:domain|start) = "(.*)"', (folder / "scenario.toml").read_text())
    database = sqlite3.connect(folder / "trajectory.sqlite")
    (floor,) = database.execute("SELECT wkt FROM geometry").fetchone()
    assert len(stored) == 2
    for text in (*stored, floor):
        assert shapely.is_valid_reason(shapely.from_wkt(text)) == "Valid Geometry"
