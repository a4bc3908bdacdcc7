"""Link sensors that see each other in a building, and analyse the network in NetworkX."""

from pathlib import Path

import networkx as nx

import ddn

school = ddn.Domain(Path(__file__).parents[2] / "examples" / "school.wkt")
sensors = school.random_points(150, seed=1)
graph = ddn.network(school, sensors).to_networkx()

one_way = sum(not graph.has_edge(target, source) for source, target in graph.edges)
print(f"{graph.number_of_edges()} links, {one_way} of them one way.")
print(f"Groups that can all reach each other: {nx.number_strongly_connected_components(graph)}.")

load = nx.betweenness_centrality(graph, weight="weight")
x, y = sensors[max(load, key=load.__getitem__)]
print(f"Most routes pass the sensor at ({x:.1f}, {y:.1f}).")
