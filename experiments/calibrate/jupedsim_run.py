"""Plays the scene on standard input in JuPedSim's default model, and prints each one's track."""

import json
import math
import random
import sys
from collections import defaultdict
from itertools import product
from typing import Any

import jupedsim
import shapely

# In seconds: how often people are let in and recorded.
FRAME = 0.1
# A run ends when nobody has left for this many seconds.
PATIENCE = 60.0
# In half spacings: where somebody looks for a free place, nearest first.
STEPS = sorted(product(range(-4, 5), repeat=2), key=lambda step: math.hypot(*step))

Place = tuple[float, float]


class Crowd:
    def __init__(self, scene: dict[str, Any]) -> None:
        floor = shapely.union_all([shapely.box(*corners) for corners in scene["floor"]])
        self.spacing: float = scene["spacing"]
        self.speeds: list[float] = scene["speeds"]
        self.ground = floor.buffer(-self.spacing / 2)
        self.random = random.Random(scene["seed"])
        self.simulation = jupedsim.Simulation(
            model=jupedsim.CollisionFreeSpeedModel(), geometry=floor
        )
        self.stages = [self.simulation.add_exit_stage(shapely.box(*box)) for box in scene["exits"]]
        self.journeys = [
            self.simulation.add_journey(jupedsim.JourneyDescription([stage]))
            for stage in self.stages
        ]

    def free_speed(self) -> float:
        mean, deviation, least, most = self.speeds
        while not least <= (speed := self.random.gauss(mean, deviation)) <= most:
            pass
        return speed

    def let_in(self, x: float, y: float, exit: int, taken: list[Place]) -> bool:
        spots = (
            (x + east * self.spacing / 2, y + north * self.spacing / 2) for east, north in STEPS
        )
        for spot in spots:
            is_free = all(math.dist(spot, other) >= self.spacing for other in taken)
            if is_free and shapely.contains_xy(self.ground, *spot):
                parameters = jupedsim.CollisionFreeSpeedModelAgentParameters(
                    position=spot,
                    desired_speed=self.free_speed(),
                    journey_id=self.journeys[exit],
                    stage_id=self.stages[exit],
                )
                try:
                    self.simulation.add_agent(parameters)
                except RuntimeError:
                    # JuPedSim's own check of the spacing lags a step behind.
                    continue
                taken.append(spot)
                return True
        return False


def play(scene: dict[str, Any]) -> list[list[tuple[float, float, float]]]:
    crowd, waiting = Crowd(scene), sorted(scene["arrivals"])
    simulation = crowd.simulation
    tracks: defaultdict[int, list[tuple[float, float, float]]] = defaultdict(list)
    last_departure = 0.0
    for frame in range(round(scene["duration"] / FRAME)):
        time = frame * FRAME
        taken = [agent.position for agent in simulation.agents()]
        # Only the first few try, or a jam at the entrance would take all the time.
        for arrival in waiting[:8]:
            if arrival[0] <= time and crowd.let_in(arrival[1], arrival[2], arrival[3], taken):
                waiting.remove(arrival)
        for agent in simulation.agents():
            tracks[agent.id].append((time, agent.position[0], agent.position[1]))
        if not (waiting or taken) or time > last_departure + PATIENCE:
            break
        simulation.iterate(round(FRAME / simulation.delta_time()))
        if simulation.agent_count() < len(taken):
            last_departure = time
    return list(tracks.values())


json.dump(play(json.load(sys.stdin)), sys.stdout)
