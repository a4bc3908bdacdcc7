import os
import signal
import threading

import numpy as np
import pytest
import shapely

import ddn


def test_stepping_gives_the_run_of_the_command_line(examples, command, tmp_path):
    command("run", examples / "school.toml", "-o", tmp_path, "--set", "steps=40")
    simulation = ddn.Simulation(examples / "school.toml")
    simulation.step(40)
    run = ddn.Run(tmp_path)
    assert np.allclose(simulation.positions, run.table("final")[["x", "y"]], rtol=1e-14, atol=0)
    assert np.allclose(simulation.to_dataframe(), run.to_dataframe(), atol=1e-6, rtol=0)


def test_agents_and_parameters_change_on_the_way(room):
    room["group"] = [
        {"name": "all", "positions": np.array([[6, 5]]), "exit": shapely.box(9, 0, 10, 10)}
    ]
    simulation = ddn.Simulation(room, set={"model": {"noise": 0}})
    newcomer = simulation.add_agent((1, 1), "all")
    simulation.remove_agent(0)
    simulation.set_model(speed=0.5)
    simulation.step()
    assert simulation.ids.tolist() == [newcomer]
    assert np.hypot(*simulation.velocities[0]) == pytest.approx(0.5)
    assert (simulation.run().exited, simulation.is_finished) == (1, True)
    assert "srcdoc=" in simulation._repr_html_()


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda crowd: crowd.set_model(sped=1), "did you mean `speed`"),
        (lambda crowd: crowd.set_model(falloff=-1), "give a value from"),
        (lambda crowd: crowd.add_agent((5, 3)), "on a wall"),
        (lambda crowd: crowd.add_agent((1, 1), "nobody"), "no group"),
        (lambda crowd: crowd.remove_agent(99), "not inside"),
        (lambda crowd: crowd.step(-1), "from 0"),
        (lambda _: ddn.Simulation({"domain": "plane", "group": {"cont": 1}}), "`count`"),
        (lambda _: ddn.Simulation({"domain": object()}), "no value"),
        (lambda _: ddn.observe([[0, 0]], {"torus": -1}), "no space"),
        (lambda _: ddn.observe([[0, 0]], groups=[1, 2]), "differ in length"),
    ],
)
def test_bad_input_is_a_value_error(room, action, message):
    with pytest.raises(ValueError, match=message):
        action(ddn.Simulation(room))


def test_observables_of_an_array():
    lattice = [[1, 1], [3, 1], [1, 3], [3, 3]]
    seen = ddn.observe(lattice, {"torus": 4}, velocities=[[1, 0]] * 4, groups=list("abab"))
    assert (seen["polarization"], seen["pressure"], seen["interface"]) == (1, 0.25, 8)
    assert ddn.observe(lattice)["polarization"] is None


def test_the_companions_run_too(examples):
    run = ddn.run(
        examples / "flocking" / "small.toml", set={"steps": 200, "start.state": "ordered"}
    )
    assert run.table("observables").efficiency[0] == pytest.approx(1)
    assert ddn.run(examples / "measures" / "spreading.toml").summary["mass"] == pytest.approx(0.36)
    assert ddn.flock_encounter(0.5, np.pi / 2) == pytest.approx(0.0455, abs=2e-4)


ENDLESS = {"domain": {"torus": 30}, "steps": 10**9, "group": {"count": 500}, "output": {"every": 0}}


@pytest.mark.parametrize(
    "call",
    [
        lambda _: ddn.Simulation(ENDLESS).run(),
        lambda folder: ddn.run(ENDLESS, folder),
        lambda folder: ddn.sweep({"scenario": ENDLESS, "seeds": 4}, folder),
    ],
)
def test_an_endless_call_lets_other_threads_run_and_answers_ctrl_c(call, tmp_path):
    # The timer is a Python thread, so it fires only if the GIL is free.
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call(tmp_path)


def test_arrivals_come_from_an_array_and_notes_are_warnings(room):
    arrivals = np.array([[0.0, 7, 5], [2.0, 7, 5]])
    room["group"] = [{"arrivals": arrivals, "exit": shapely.box(10.05, 4, 11, 6)}]
    with pytest.warns(UserWarning, match="put on it, 2.00 wide"):
        simulation = ddn.Simulation(room)
    assert (simulation.entered, simulation.run().exited) == (1, 2)
    with pytest.warns(UserWarning, match="amended rule"):
        simulation.set_model(falloff=0.7)
