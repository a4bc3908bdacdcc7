"""What the command line writes, as PedPy reads and measures it."""

import json

import numpy as np
import pandas as pd
import pedpy
import pytest
import shapely

import ddn


@pytest.fixture(scope="module")
def bottleneck(examples, command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bottleneck")
    command("run", examples / "bottleneck.toml", "-o", folder)
    return folder


def test_both_formats_load_and_give_our_flow(bottleneck):
    (ours,) = json.loads((bottleneck / "summary.json").read_text())["lines"]
    door = pedpy.MeasurementLine([(0.4, -0.5), (0.4, 0.5)])
    for trajectory in (
        pedpy.load_trajectory(trajectory_file=bottleneck / "trajectory.txt"),
        pedpy.load_trajectory_from_jupedsim_sqlite(
            trajectory_file=bottleneck / "trajectory.sqlite"
        ),
    ):
        _, crossings = pedpy.compute_n_t(traj_data=trajectory, measurement_line=door)
        times = crossings.frame / trajectory.frame_rate
        assert len(times) == ours["count"] == 100
        assert (len(times) - 1) / (times.max() - times.min()) == pytest.approx(ours["flow"])


def test_the_walkable_area_holds_the_trajectory_even_with_thin_walls(examples, command, tmp_path):
    scenario = examples / "verification" / "rimea-10.toml"
    command("run", scenario, "-o", tmp_path, "--set", "output.sqlite=true")
    area = pedpy.load_walkable_area_from_jupedsim_sqlite(
        trajectory_file=tmp_path / "trajectory.sqlite"
    )
    trajectory = pedpy.load_trajectory_from_jupedsim_sqlite(
        trajectory_file=tmp_path / "trajectory.sqlite"
    )
    assert area.area == pytest.approx(18 * 11, abs=0.05)
    assert not area.polygon.contains(shapely.LineString([(2, 2), (4, 2)]))
    assert pedpy.is_trajectory_valid(traj_data=trajectory, walkable_area=area)


def test_cells_in_a_convex_room_are_those_of_pedpy(command, tmp_path):
    room = "POLYGON((0 0,9 0,11 5,2 7,0 0))"
    scenario = f"domain = '{room}'\nsteps = 20\ngroup = {{ count = 40, target = 'POINT(5 3)' }}"
    (tmp_path / "room.toml").write_text(scenario)
    command("run", tmp_path / "room.toml", "-o", tmp_path / "out")
    command("observe", tmp_path / "out", "--people", tmp_path / "people.csv")
    theirs = pedpy.compute_individual_voronoi_polygons(
        traj_data=pedpy.load_trajectory(trajectory_file=tmp_path / "out" / "trajectory.txt"),
        walkable_area=pedpy.WalkableArea(room),
    )
    both = pd.read_csv(tmp_path / "people.csv").merge(theirs, on=["id", "frame"])
    assert len(both) == 40 * 21
    assert np.allclose(both.area, shapely.area(both.polygon), rtol=1e-9, atol=0)


def test_its_trajectory_data_is_observed_as_the_command_does(bottleneck, command):
    database = bottleneck / "trajectory.sqlite"
    command("observe", database, "-o", bottleneck / "observed.csv")
    expected = pd.read_csv(bottleneck / "observed.csv")
    table = ddn.observe(
        pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=database),
        pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=database),
    )
    names = ["frame", "time", "agents", "mean_speed", "pressure"]
    assert len(table) > 1000
    assert np.allclose(table[names], expected[names], rtol=1e-9, equal_nan=True)


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("00_01a.h5", pedpy.load_trajectory_from_ped_data_archive_hdf5),
        ("pathfinder.csv", pedpy.load_trajectory_from_pathfinder_csv),
    ],
)
def test_recordings_are_read_as_pedpy_reads_them(name, load, data, command, tmp_path):
    path = data / "recorded" / name
    command("observe", path, "--domain", "plane", "--people", tmp_path / "people.csv")
    ours, theirs = pd.read_csv(tmp_path / "people.csv"), load(trajectory_file=path).data
    both = ours.merge(theirs, on=["id", "frame"])
    assert len(both) == len(ours) == len(theirs)
    assert np.allclose(both[["x_x", "y_x"]], both[["x_y", "y_y"]], rtol=0, atol=1e-12)
