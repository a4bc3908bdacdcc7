"""Levels, changing a run, and studies."""

import pickle

import distributed
import numpy as np
import pytest
import shapely

import ddn


@pytest.fixture
def cut(examples):
    return examples / "verification" / "two-levels.toml"


def test_a_floor_cut_into_levels_has_the_network_of_the_whole(examples, cut):
    whole, building = ddn.Domain(examples / "verification" / "one-level.toml"), ddn.Domain(cut)
    assert (whole.levels, building.levels) == ([], ["west", "east"])
    points, levels = building.random_spots(300)
    assert (levels == np.where(points[:, 0] < 13, "west", "east")).all()

    expected = ddn.network(whole, points)
    for domain in (building, pickle.loads(pickle.dumps(building))):
        network = ddn.network(domain, points, levels=levels)
        assert np.array_equal(network.edges, expected.edges)
        assert np.allclose(network.cell_areas(), expected.cell_areas())
    assert np.array_equal(ddn.coteries(cut, points, levels=levels), ddn.coteries(whole, points))
    views = ddn.visibility_polygons(building, points, levels=levels)
    assert np.allclose(shapely.area(views), shapely.area(ddn.visibility_polygons(whole, points)))
    pressure = ddn.observe(points, building, levels=levels)["pressure"]
    assert pressure == pytest.approx(ddn.observe(points, whole)["pressure"])


def test_levels_are_named(cut):
    building = ddn.Domain(cut)
    assert building.contains([(1, 1), (19, 1)], levels="east").tolist() == [False, True]
    assert building.sees((1, 1), (19, 1), levels=["west", "east"])
    for levels, message in [("roof", "no level `roof`"), (["west"], "1 levels for 2 points")]:
        with pytest.raises(ValueError, match=message):
            building.contains([(1, 1), (19, 1)], levels=levels)
    with pytest.raises(ValueError, match="random_spots"):
        building.random_points(3)


def test_a_simulation_and_its_folder_tell_the_levels(examples):
    scenario = examples / "verification" / "rimea-2.toml"
    simulation = ddn.Simulation(scenario)
    simulation.step(200)
    simulation.add_agent((15, 1), level="above")
    assert simulation.levels.tolist() == ["below", "above"]
    assert 0 < simulation.heights[0] < simulation.heights[1] == 6

    for recorded in (ddn.Simulation(scenario).run(), ddn.run(scenario)):
        frame = recorded.to_dataframe()
        assert ((frame["level"] == "above") == (frame["x"] > 14)).all()
        assert recorded.to_pedpy("above").data["x"].min() > 14
        with pytest.raises(ValueError, match="one floor"):
            recorded.to_pedpy()


def test_doors_and_exits_shut_and_agents_are_sent(room):
    room["door"] = [{"name": "gap", "geometry": "LINESTRING(5 7,5 10)"}]
    room["group"][0] |= {"count": 5, "start": shapely.box(0, 0, 4, 10)}
    simulation = ddn.Simulation(room)
    simulation.set_door("gap", open=False)
    simulation.step(400)
    assert (simulation.positions[:, 0] < 5).all()

    simulation.set_door("gap", open=True)
    simulation.set_exit(0, open=False)
    simulation.send(0, place=(1, 1))
    simulation.step(400)
    assert simulation.exited == 0
    assert np.allclose(simulation.positions[0], (1, 1), atol=0.2)
    assert (simulation.positions[1:, 0] > 5).all()

    simulation.set_exit(0, open=True)
    simulation.send(0)
    assert simulation.run().exited == 5
    with pytest.raises(ValueError, match="gap"):
        simulation.set_door("other", open=True)


def test_a_study_is_the_same_here_on_dask_and_on_the_command_line(cut, command, tmp_path):
    few = {"group.count": 20}
    found = ddn.study(cut, tmp_path / "here", runs=4, set=few)
    assert found["runs"] == 4
    assert found["evacuation_time"]["sd"] > 0
    options = {"processes": False, "protocol": "inproc", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, cluster.get_client() as client:
        assert ddn.study([cut], tmp_path / "dask", runs=4, set=few, client=client) == found
    command("study", cut, "--runs", "4", "--set", "group.count=20", "-o", tmp_path / "line")
    reports = {(tmp_path / it / "report.html").read_bytes() for it in ("here", "dask", "line")}
    assert len(reports) == 1
