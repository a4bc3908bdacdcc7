"""Print JuPedSim's microseconds an agent-step in the scene that a JSON file describes."""

import json
import sys
import time
from pathlib import Path

import jupedsim
import shapely


def main() -> None:
    scene = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    plan = shapely.from_wkt(scene["plan"])
    simulation = jupedsim.Simulation(
        model=jupedsim.CollisionFreeSpeedModel(), geometry=plan, dt=0.05
    )
    stage = simulation.add_exit_stage(shapely.from_wkt(scene["exit"]))
    journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
    for x, y in scene["positions"]:
        simulation.add_agent(
            jupedsim.CollisionFreeSpeedModelAgentParameters(
                position=(x, y), journey_id=journey, stage_id=stage, desired_speed=1.34
            )
        )
    agent_steps = 0
    started = time.perf_counter()
    for _ in range(scene["steps"]):
        agent_steps += simulation.agent_count()
        simulation.iterate()
    print(1e6 * (time.perf_counter() - started) / agent_steps)


if __name__ == "__main__":
    main()
