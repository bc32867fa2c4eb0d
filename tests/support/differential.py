"""Seeded random repairs, checked against HiGHS on a plain graph and by `verify`.

python tests/support/differential.py --cases 20000 [--damage]
"""

import argparse
import random
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat

import differential_damage
import graph_model
from graph_model import Graph, Model, cross

import ejcore
from ejcore import Network, Placement, Plan


def lattice_test(u, v, origin=(0, 0)):
    def is_resource(p):
        p = p[0] - origin[0], p[1] - origin[1]
        return cross(p, u) % cross(u, v) == 0 and cross(p, v) % cross(u, v) == 0

    return is_resource


def perfect_generators(t, mirrored):
    a, b = (t, t + 1) if mirrored else (t + 1, t)
    return (a, b), (-b, a + b)


def lattice_points(rng, u, v, origin, most):
    width = rng.choice([2, 3, 3, 4, 5])
    steps = [(rng.randrange(width), rng.randrange(width)) for _ in range(rng.randint(1, most))]
    return [(origin[0] + i * u[0] + j * v[0], origin[1] + i * u[1] + j * v[1]) for i, j in steps]


def random_node(rng, reach):
    return rng.randint(-reach, reach), rng.randint(-reach, reach)


def perfect(rng, t, most):
    mirrored, origin = rng.random() < 0.5, random_node(rng, rng.choice([0, 9, 10**12]))
    u, v = perfect_generators(t, mirrored)
    failed = lattice_points(rng, u, v, origin, most)
    placement = Placement(t, origin=origin, mirrored=mirrored)
    return placement, Model(Graph(), t, lattice_test(u, v, origin), failed)


def paper(rng, t, most):
    u, v = (t + 1, t), (-t, 1)
    failed = lattice_points(rng, u, v, (0, 0), most)
    return Placement.paper(t), Model(Graph(), t, lattice_test(u, v), failed)


def wrapped(rng, t, most):
    mirrored, origin = rng.random() < 0.5, random_node(rng, 9)
    u, v = perfect_generators(t, mirrored)
    if t == 1 and rng.random() < 0.3:
        sides = 7, rng.choice([7, 14])
        network, graph = Network.torus(*sides), graph_model.torus(*sides)
    else:
        i, j = rng.randint(1, 3), rng.randint(-2, 2)
        generator = i * u[0] + j * v[0], i * u[1] + j * v[1]
        network, graph = Network(*generator), graph_model.eisenstein_jacobi(*generator)
    failed = lattice_points(rng, u, v, origin, most)
    placement = Placement(t, network, origin=origin, mirrored=mirrored)
    return placement, Model(graph, t, lattice_test(u, v, origin), failed)


def custom(rng, t, most):
    sides = rng.choice([1, 2, 3, rng.randint(4, 12), rng.randint(4, 12)]), rng.randint(1, 14)
    network, graph = rng.choice(
        [
            (Network.torus(*sides), graph_model.torus(*sides)),
            (Network.torus(*sides[::-1]), graph_model.torus(*sides[::-1])),
            (Network(*sides), graph_model.eisenstein_jacobi(*sides)),
            (None, Graph()),
        ]
    )
    resources = sorted({graph.name(random_node(rng, 7)) for _ in range(rng.randint(1, 14))})
    failed = rng.sample(resources, rng.randint(1, min(most, len(resources))))
    survivors = [p for p in resources if p not in failed]
    model = Model(graph, t, resources.__contains__, failed, survivors)
    return Placement.custom(t, resources, network), model


def random_case(seed):
    rng = random.Random(seed)
    family = rng.choice([perfect, paper, wrapped, custom])
    objective = rng.choice(["size", "size", "overlap"])
    # HiGHS is what keeps these small.
    sizes = [(1, 14), (2, 8), (3, 5), (4, 3)] if objective == "size" else [(1, 9), (2, 4), (3, 2)]
    placement, model = family(rng, *rng.choice(sizes))
    near = sorted(model.near(model.failed, 2 * model.t))
    if rng.random() < 0.4:
        model.unavailable = rng.sample(near, int(len(near) * rng.choice([0.05, 0.3, 0.6, 0.8])))
    if rng.random() < 0.25:
        model.spares = rng.sample(near, int(len(near) * rng.choice([0.15, 0.4, 0.8])))
    return family.__name__, objective, placement, model


def check(seed):
    """Raise if ejcore and the model differ. Return what kind of case it was."""
    family, objective, placement, model = random_case(seed)
    limits = {"unavailable": model.unavailable, "spares": model.spares}
    try:
        plan = ejcore.repair(placement, model.failed, objective=objective, **limits)
    except ejcore.InfeasibleError as error:
        named = model.near(error.nodes, 0)
        plan = None
    if plan is None:
        assert named
        assert named <= model.unservable()
        return family, "no repair"

    assert plan.optimal
    assert model.near(plan.replacements, 0) <= model.hosts()
    assert plan.multiplicities == model.multiplicities(plan.replacements)
    assert 0 not in plan.multiplicities
    if objective == "size":
        assert plan.size == model.optimum()[0]
    else:
        assert (plan.size, plan.overlap) == model.least_overlap()
    stored = Plan.from_json(plan.to_json())
    assert stored == plan
    verdict = ejcore.verify(stored)
    assert (verdict.valid, verdict.proved_lower_bound) == (True, plan.size), verdict
    return family, objective


def check_and_report(seed, damage):
    try:
        return differential_damage.check(seed) if damage else check(seed)
    except Exception:
        print(f"seed {seed}:\n{traceback.format_exc()}", flush=True)
        return "FAILED", ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=20_000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--damage", action="store_true", help="also edges, axes and events")
    args = parser.parse_args()
    seeds = range(args.first_seed, args.first_seed + args.cases)
    with ProcessPoolExecutor(args.jobs) as pool:
        kinds = Counter(pool.map(check_and_report, seeds, repeat(args.damage), chunksize=20))
    for kind, count in sorted(kinds.items()):
        print(f"{count:>7,}", *kind)
    raise SystemExit(("FAILED", "") in kinds)


if __name__ == "__main__":
    main()
