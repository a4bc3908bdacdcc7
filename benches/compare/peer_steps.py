"""Step a peer's crowd on request, so that it can take turns with ours.

The arguments are the peer's name and a JSON file with the scene. For each number of steps that it
reads, it prints the seconds that those took, and how many agent-steps they were.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import shapely

SPEED = 1.34

# Takes so many steps, and returns their seconds and agent-steps.
Stepper = Callable[[int], tuple[float, int]]


def start_jupedsim(scene: dict[str, Any]) -> Stepper:
    import jupedsim

    simulation = jupedsim.Simulation(
        model=jupedsim.CollisionFreeSpeedModel(),
        geometry=shapely.from_wkt(scene["plan"]),
        dt=scene["dt"],
    )
    stage = simulation.add_exit_stage(shapely.from_wkt(scene["exit"]))
    journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
    for x, y in scene["positions"]:
        simulation.add_agent(
            jupedsim.CollisionFreeSpeedModelAgentParameters(
                position=(x, y), journey_id=journey, stage_id=stage, desired_speed=SPEED
            )
        )

    def take(steps: int) -> tuple[float, int]:
        agent_steps, started = 0, time.perf_counter()
        for _ in range(steps):
            agent_steps += simulation.agent_count()
            simulation.iterate()
        return time.perf_counter() - started, agent_steps

    return take


def start_rvo2(scene: dict[str, Any]) -> Stepper:
    """RVO2 has no routes and no exits, so this suits only a convex room."""
    import pyrvo

    neighbor_range, most_neighbors, time_horizon, radius = 3.0, 10, 2.0, 0.2
    simulator = pyrvo.RVOSimulator(
        scene["dt"], neighbor_range, most_neighbors, time_horizon, time_horizon, radius, SPEED
    )
    # A clockwise obstacle is a room.
    room = shapely.geometry.polygon.orient(shapely.from_wkt(scene["plan"]), sign=-1)
    simulator.add_obstacle(list(room.exterior.coords)[:-1])
    simulator.process_obstacles()
    agents = [simulator.add_agent((x, y)) for x, y in scene["positions"]]
    goal = shapely.from_wkt(scene["exit"]).centroid

    def take(steps: int) -> tuple[float, int]:
        for agent in agents:
            position = simulator.get_agent_position(agent)
            bearing = math.atan2(goal.y - position.y, goal.x - position.x)
            velocity = (SPEED * math.cos(bearing), SPEED * math.sin(bearing))
            simulator.set_agent_pref_velocity(agent, velocity)
        started = time.perf_counter()
        for _ in range(steps):
            simulator.do_step()
        return time.perf_counter() - started, steps * len(agents)

    return take


def main() -> None:
    start = {"jupedsim": start_jupedsim, "rvo2": start_rvo2}[sys.argv[1]]
    take = start(json.loads(Path(sys.argv[2]).read_text(encoding="utf-8")))
    for line in sys.stdin:
        print(*take(int(line)), flush=True)


if __name__ == "__main__":
    main()
