"""Simulate a crowd at a door of 1 m, and analyse it in PedPy."""

import pedpy
import shapely

import ddn

plan = shapely.union_all(
    [shapely.box(-8, -4, 0, 4), shapely.box(0, -0.5, 0.4, 0.5), shapely.box(0.4, -4, 4, 4)]
)
crowd = {"count": 100, "start": shapely.box(-8, -4, 0, 4), "exit": "LINESTRING(4 -4, 4 4)"}
simulation = ddn.Simulation({"domain": plan, "group": crowd}).run()

trajectory = simulation.to_pedpy()
door = pedpy.MeasurementLine([(0.4, -0.5), (0.4, 0.5)])
_, crossings = pedpy.compute_n_t(traj_data=trajectory, measurement_line=door)
seconds = (crossings.frame.max() - crossings.frame.min()) / trajectory.frame_rate
before_door = pedpy.MeasurementArea(shapely.box(-1.5, -1, -0.5, 1))
density = pedpy.compute_classic_density(traj_data=trajectory, measurement_area=before_door)

print(f"{len(crossings)} people passed, {(len(crossings) - 1) / seconds:.2f} a second.")
print(f"Before the door stood up to {density.density.max():.1f} a square metre.")
