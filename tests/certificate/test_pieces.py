"""The pieces that balls cut a network into, against the distance from each node to each centre."""

import random

import numpy as np
import pytest

from ejcore import Network
from ejcore.certificate._hexagon import area
from ejcore.certificate._limits import Clock
from ejcore.certificate.hexagons import StoredMesh
from ejcore.certificate.hexagons._pieces import nodes_of, pieces


@pytest.mark.parametrize("seed", range(60))
def test_each_node_lies_in_one_piece_with_its_count(seed):
    rng = random.Random(seed)
    sides, kind = (
        (rng.randint(1, 9), rng.randint(1, 5)),
        rng.choice(["network", "network", "torus"]),
    )
    network = Network(*sides) if kind == "network" else Network.torus(*sides)
    t, nodes = rng.randint(1, 7), list(network)
    graph = StoredMesh({"t": t, "placement": {kind: sides}}, Clock())
    within, counted, lone, apart = (rng.sample(nodes, min(n, len(nodes))) for n in (2, 4, 5, 1))

    def times(p, centres, radius):
        return sum(network.distance(p, centre) <= radius for centre in centres)

    def balls(centres, radius):
        return graph.read(centres, "centres"), graph.capped(radius)

    found, region = [], balls(within, t) if seed % 3 else None
    outside = balls(lone, 0), balls(apart, t // 3)
    for hexagons, counts in pieces(graph, region, balls(counted, t), *outside):
        listed = map(network.reduce, nodes_of(hexagons))
        found += zip(listed, np.repeat(counts, area(hexagons)).tolist(), strict=True)
    wanted = [p for p in nodes if p not in lone and not times(p, apart, t // 3)]
    wanted = [p for p in wanted if region is None or times(p, within, t)]
    assert sorted(found) == sorted((p, times(p, counted, t)) for p in wanted)
