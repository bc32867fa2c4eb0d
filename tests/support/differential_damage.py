"""Seeded random damage, edges, axes and controller events, for `differential.py`."""

import pickle
import random
from contextlib import suppress
from dataclasses import dataclass

import graph_model
from graph_model import cross
from machine_model import Machine, Repair

import ejcore
from ejcore import Controller, InfeasibleError, Network, Placement, Plan


@dataclass
class Case:
    family: str
    placement: Placement
    machine: Machine
    is_resource: object
    nodes: list  # where things happen
    spares: list | None

    def model(self, failed, unavailable):
        t = self.placement.t
        return Repair(self.machine, t, self.is_resource, failed, unavailable, self.spares)


def random_network(rng, family, t, perfect):
    axes = 60 if family in ("plane", "EJ") else rng.choice([60, 120])
    if family == "plane":
        return None, Machine()
    if family == "patch":
        width, height, cut = rng.randint(1, 11), rng.randint(2, 11), rng.randint(2, 12)
        patch = {(x, y) for x in range(width) for y in range(height) if abs(x - y) <= cut}
        return Network.of(patch, axes=axes), Machine(axes=axes, patch=patch)
    if family == "EJ":
        i, j = rng.randint(1, 3), rng.randint(-2, 2)
        sides = (i * (t + 1) - j * t, i * t + j * (2 * t + 1))
        sides = sides if perfect else (rng.randint(1, 9), rng.randint(0, 9))
        return Network(*sides), Machine(graph_model.eisenstein_jacobi(*sides))
    sides = rng.choice([1, 2, rng.randint(3, 16), rng.randint(3, 16)]), rng.randint(3, 16)
    sides = (7, rng.choice([7, 14])) if perfect else sides[:: rng.choice([1, -1])]
    network, machine = Network.torus(*sides, axes=axes), Machine(graph_model.torus(*sides), axes)
    if family == "cylinder" and sides[1] > 2:
        top = [(x, sides[1] - 1) for x in range(sides[0])]
        links = [(p, q) for p in top for q in machine.beside(p) if q[1] == 0]
        machine.dead_links |= set(map(frozenset, links))
        network = network.without(links=links)
    return network, machine


def random_case(rng):
    family = rng.choice(["plane", "torus", "EJ", "cylinder", "patch"])
    t = rng.choice([1, 1, 2, 2, 3, 4])
    perfect = rng.random() < 0.5 and (t == 1 or family not in ("torus", "cylinder"))
    network, machine = random_network(rng, family, t, perfect)
    centre = rng.choice([(0, 0), (10**12, -7)]) if family == "plane" else (0, 0)
    nodes = sorted(machine.patch or machine.distances([centre], 3 * t + 2, whole=True))
    if network and rng.random() < 0.4 and len(nodes) > 4:
        absent, links = rng.sample(nodes, rng.randint(0, 2)), random_links(rng, machine, nodes, 2)
        network = network.without(absent, links)
        machine.dead |= set(absent)
        machine.dead_links |= set(map(frozenset, links))
    if perfect:
        origin, sign = rng.choice(nodes), 1 if machine.axes == 60 else -1
        placement = Placement(t, network, origin=origin)
        a, b = (t, t + 1) if placement.mirrored else (t + 1, t)
        u, v = (a, sign * b), (-b, sign * (a + b))

        def is_resource(p):
            p = p[0] - origin[0], p[1] - origin[1]
            return cross(p, u) % cross(u, v) == 0 and cross(p, v) % cross(u, v) == 0

    else:
        resources = rng.sample(
            nodes, min(len(nodes), rng.randint(1, 2 + len(nodes) // (2 * t * t + 3)))
        )
        placement, is_resource = (
            Placement.custom(t, resources, network),
            set(resources).__contains__,
        )
    spares = None
    if rng.random() < 0.3:
        spares = rng.sample(nodes, int(len(nodes) * rng.choice([0.05, 0.2, 0.6])))
    return Case(family, placement, machine, is_resource, nodes, spares)


def random_links(rng, machine, nodes, most):
    starts = [rng.choice(nodes) for _ in range(rng.randint(0, most))]
    links = [(p, rng.choice(machine.beside(p))) for p in starts]
    return [(p, q) for p, q in links if p != q and (machine.patch is None or q in machine.patch)]


def check_plan(case, model, plan):
    assert plan.optimal
    assert case.machine.names(plan.replacements) <= model.hosts
    assert case.machine.names(plan.unserved) == model.unserved
    assert plan.unserved_count == len(model.unserved)
    assert plan.multiplicities == model.multiplicities(plan.replacements)
    assert 0 not in plan.multiplicities
    stored = Plan.from_json(plan.to_json())
    assert stored == plan
    verdict = ejcore.verify(stored)
    assert (verdict.valid, verdict.proved_lower_bound) == (True, plan.size), verdict
    assert verdict.confirmed or plan.objective == "overlap", verdict


def check_repair(rng, case):
    machine, nodes = case.machine, case.nodes
    resources = list(filter(case.is_resource, nodes))
    failed = rng.sample(resources, min(len(resources), rng.randint(0, 2)))
    dead = rng.sample(nodes, min(len(nodes), rng.choice([0, 1, 2, 5])))
    dead += rng.sample(resources, min(len(resources), rng.randint(0, 2)))
    links = random_links(rng, machine, nodes, rng.choice([0, 3, 12]))
    unavailable = rng.sample(nodes, int(len(nodes) * rng.choice([0, 0, 0.1, 0.8])))
    machine.dead |= set(dead)
    machine.dead_links |= set(map(frozenset, links))
    model, partial = case.model(failed, unavailable), rng.random() < 0.7
    objective = "overlap" if len(model.region) < 50 and rng.random() < 0.4 else "size"
    faults = {"dead": dead, "dead_links": links, "unavailable": unavailable, "spares": case.spares}
    try:
        plan = ejcore.repair(case.placement, failed, partial=partial, objective=objective, **faults)
    except InfeasibleError as error:
        refused = machine.names(error.nodes), error.count
        plan = None
    if plan is None:
        assert not partial
        assert refused == (model.unserved, len(model.unserved))
        return "no repair"
    assert partial or not model.unserved
    check_plan(case, model, plan)
    if objective == "size":
        assert plan.size == model.fewest()
    else:
        assert (plan.size, plan.overlap) == model.least_overlap()
    return f"{objective}, partial" if model.unserved else objective


def check_events(rng, case):
    """After each event the controller serves what the model says, with as few as `repair` takes."""
    machine, nodes, partial = case.machine, case.nodes, rng.random() < 0.7
    absent, cuts = set(machine.dead), set(machine.dead_links)
    if not partial and case.model([], []).unserved:
        partial = True
    controller = Controller(case.placement, spares=case.spares, partial=partial)
    resources, down = list(filter(case.is_resource, nodes)), set()
    for _ in range(6):
        state = controller.to_json(), set(down), set(machine.dead), set(machine.dead_links)
        before, kind = set(controller.active), rng.choice(["fail", "die", "restore", "cut", "mend"])
        hurt = sorted(down | machine.dead - absent) if kind == "restore" else []
        p = machine.name(
            rng.choice(hurt or rng.choice([nodes, resources, sorted(before)]) or nodes)
        )
        links = sorted(map(sorted, machine.dead_links - cuts)) if kind == "mend" else []
        link = rng.choice(links or random_links(rng, machine, nodes, 3) or [None])
        change = None
        with suppress(InfeasibleError):
            if kind in ("cut", "mend") and link and frozenset(link) not in cuts:
                (machine.dead_links.add if kind == "cut" else machine.dead_links.discard)(
                    frozenset(link)
                )
                change = getattr(controller, kind)(*link)
            elif kind == "restore" and p not in absent:
                down.discard(p)
                machine.dead.discard(p)
                change = controller.restore(p)
            else:
                (machine.dead if kind == "die" else down).add(p)
                change = controller.fail(p, dead=kind == "die")
        failed = set(filter(case.is_resource, down))
        model = case.model(failed, down)
        assert (change is None) == bool(model.unserved and not partial)
        if change is None:
            stored, down, machine.dead, machine.dead_links = state
            assert controller.to_json() == stored
            model = case.model(set(filter(case.is_resource, down)), down)
            continue
        assert set(controller.active) == before - set(change.release) | set(change.activate)
        assert change.optimal
        assert machine.names(controller.unserved) == model.unserved
        plan = controller.plan()
        assert plan.replacements == controller.active
        check_plan(case, model, plan)
        if rng.random() < 0.3:
            controller = pickle.loads(pickle.dumps(Controller.from_json(controller.to_json())))
    assert len(controller.active) == model.fewest()
    return "events"


def check(seed):
    """Raise if ejcore and the model differ. Return what kind of case it was."""
    rng = random.Random(seed)
    case = random_case(rng)
    return case.family, (check_events if rng.random() < 0.2 else check_repair)(rng, case)
