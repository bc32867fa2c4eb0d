"""Random mixtures of terms and faults, against HiGHS on a plain model.

    python tests/support/differential_terms.py --cases 3000

Each case is a repair, a run of events that is saved and loaded on the way, or a placement that
survives any one fault. The model uses networkx, and nothing of ejcore.
"""

import argparse
import json
import pickle
import random
import traceback
from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import networkx as nx
import pytest
from deployments import NETWORKS, exactly, some
from scipy.optimize import Bounds, LinearConstraint, milp

import ejcore
from ejcore import Controller, InfeasibleError, Network, Plan

MACHINES = [*NETWORKS, Network.torus(6, 5), Network.torus(5, 6, axes=120).without([(1, 1)])]


@dataclass
class World:
    """A network and a radius, or else sets."""

    given: object
    graph: nx.Graph | None = None
    t: int | None = None

    @property
    def sites(self):
        return list(self.given if self.graph is None else self.graph)

    @property
    def elements(self):
        return sorted(set().union(*self.given.values())) if self.graph is None else self.sites

    @property
    def links(self):
        return [] if self.graph is None else list(self.graph.edges)

    def sets(self, dead=(), dead_links=()):
        if self.graph is None:
            return {site: set(self.given[site]) for site in self.given if site not in dead}
        left = nx.restricted_view(self.graph, dead, dead_links).copy()
        return {p: set(nx.single_source_shortest_path_length(left, p, self.t)) for p in left}

    def place(self, **terms):
        if self.t is None:
            return ejcore.set_cover(self.given, **terms)
        return ejcore.place(self.t, self.given, **terms)


def random_world(rng):
    kind = rng.choice(["graph", "graph", "hexagons", "sets"])
    if kind == "sets":
        elements = range(rng.randint(1, 12))
        return World({f"s{j}": some(rng, elements, 0.4) for j in range(rng.randint(2, 11))})
    if kind == "hexagons":
        return World(network := rng.choice(MACHINES), network.to_networkx(), rng.randint(1, 2))
    order = rng.randint(2, 24)
    graph = nx.gnm_random_graph(order, rng.randint(order - 1, 2 * order), rng.randrange(10**9))
    return World(graph, graph, rng.randint(1, 3))


def random_terms(rng, world):
    unit, sites, elements = rng.choice([1, 10, 4]), world.sites, world.elements
    terms = {
        "existing": some(rng, sites, 0.15),
        "demand": some(rng, elements, 0.7),
        "spares": some(rng, sites, 0.85),
        "unavailable": some(rng, sites, 0.15),
        "times": rng.choice([2, 2, 3, {p: rng.randint(1, 3) for p in some(rng, elements, 0.4)}]),
        "costs": {p: rng.randint(rng.random() < 0.9, 9) / unit for p in sites},
        "partial": rng.choice([True, "most"]),
    }
    return {key: terms[key] for key in some(rng, terms, 0.45)}


def times_of(terms, p):
    times = terms.get("times", 1)
    return times.get(p, 1) if isinstance(times, dict) else times


def hosts_of(world, terms, *taken):
    barred = set(terms.get("unavailable", ())).union(*taken)
    return [p for p in terms.get("spares", world.sites) if p not in barred]


def cost_of(terms, sites):
    return sum(exactly(terms["costs"][p]) if "costs" in terms else 1 for p in sites)


def least_cost(terms, hosts, rows):
    """Each row is the hosts that count for it, and how many it needs."""
    rows = {(frozenset(own), need) for own, need in rows if need > 0}
    if not rows:
        return 0
    grid, needs = [[p in own for p in hosts] for own, _ in rows], [need for _, need in rows]
    costs = [int(20 * cost_of(terms, [p])) for p in hosts]
    exact = {"integrality": 1, "bounds": Bounds(0, 1), "options": {"mip_rel_gap": 0}}
    found = milp(costs, constraints=LinearConstraint(grid, needs), **exact)
    return exactly(round(found.fun)) / 20


def in_reach(sets, sites, p):
    return {site for site in sites if p in sets.get(site, ())}


class Owed:
    """What a repair owes, as rows, and the nodes that cannot get it."""

    def __init__(self, world, terms, resources, failed, dead, dead_links):
        whole, now = world.sets(), world.sets(dead, dead_links)
        self.terms, self.hosts = terms, hosts_of(world, terms, resources, failed, dead)
        self.rows, self.short = [], set()
        for p in set(terms.get("demand", world.elements)) - set(dead):
            due = min(times_of(terms, p), len(in_reach(whole, resources, p)))
            need = due - len(in_reach(now, set(resources) - set(failed), p))
            own = in_reach(now, self.hosts, p)
            self.rows.append((own, min(need, len(own))))
            if len(own) < need:
                self.short.add(p)
        self.is_refused = bool(self.short) and not terms.get("partial")

    def is_paid_by(self, sites):
        return all(len(own.intersection(sites)) >= need for own, need in self.rows)

    def check(self, plan):
        assert set(plan.replacements) <= set(self.hosts)
        assert self.is_paid_by(plan.replacements)
        assert (set(plan.unserved), plan.unserved_count) == (self.short, len(self.short))
        best = least_cost(self.terms, self.hosts, self.rows)
        assert exactly(plan.cost) == cost_of(self.terms, plan.replacements) == best
        assert (plan.optimal, plan.lower_bound) == (True, plan.cost)
        stored = Plan.from_json(plan.to_json())
        assert stored == plan == pickle.loads(pickle.dumps(plan))
        verdict = ejcore.verify(stored)
        assert (verdict.confirmed, verdict.proved_lower_bound) == (True, plan.cost), verdict

    def every_best(self, cost):
        useful = [p for p in self.hosts if any(p in own for own, need in self.rows if need > 0)]
        if len(useful) > 9:
            return None
        choices = (c for size in range(len(useful) + 1) for c in combinations(useful, size))
        return {
            frozenset(choice)
            for choice in choices
            if cost_of(self.terms, choice) == cost and self.is_paid_by(choice)
            if not any(self.is_paid_by(set(choice) - {p}) for p in choice)
        }


def random_result(rng):
    """A world, a result in it, its resources, and the terms and keywords of its repair."""
    while True:
        terms = random_terms(rng, world := random_world(rng))
        budget = {"budget": rng.randint(1, 6)} if rng.random() < 0.15 else {}
        try:
            result = world.place(**terms, **({} if terms.get("partial") == "most" else budget))
            break
        except InfeasibleError:
            continue
    keywords = random_terms(rng, world) if rng.random() < 0.3 else {}
    keywords.pop("existing", None)
    if "costs" in terms and "costs" not in keywords:  # A result keeps only its own hosts' costs.
        keywords.pop("spares", None)
    if rng.random() < 0.15:
        keywords["partial"] = False
    barred = [*terms.get("unavailable", ()), *keywords.get("unavailable", ())]
    resources = result.chosen if world.t is None else result.resources
    if rng.random() < 0.3:
        result = type(result).from_json(result.to_json())
    return world, result, resources, terms | keywords | {"unavailable": barred}, keywords


def check_repair(rng):
    world, result, resources, terms, keywords = random_result(rng)
    failed = some(rng, resources, 0.4)
    damage = {"dead": some(rng, world.sites, 0.07), "dead_links": some(rng, world.links, 0.07)}
    owed, asked = Owed(world, terms, resources, failed, **damage), damage | keywords
    if owed.is_refused:
        with pytest.raises(InfeasibleError) as raised:
            ejcore.repair(result, failed, **asked)
        assert set(raised.value.nodes) == owed.short
        return "refused"
    owed.check(plan := ejcore.repair(result, failed, **asked))
    if (best := owed.every_best(exactly(plan.cost))) is not None:
        listed = list(map(frozenset, ejcore.repairs(result, failed, **asked)))
        assert (set(listed), len(listed)) == (best, len(best))
        assert ejcore.count_repairs(result, failed, **asked) == len(best)
    return json.loads(plan.to_json())["format"]


def check_events(rng):
    world, result, resources, terms, keywords = random_result(rng)
    controller = Controller(result, **keywords)
    failed, dead, cut = set(), set(), set()
    for _ in range(8):
        site = rng.choice(
            rng.choice([resources, controller.active, [*failed, *dead]]) or world.sites
        )
        kind = rng.choice(["fail", "fail", "dead", "restore", *["link"] * bool(world.links)])
        event, after = {kind: [site]}, [failed - {site}, dead - {site}, cut]
        if kind == "link":
            link = rng.choice(world.links)
            event, after = {"mend" if link in cut else "cut": [link]}, [failed, dead, cut ^ {link}]
        elif kind != "restore":
            after[kind == "dead" or site in dead] |= {site}
        owed, before = Owed(world, terms, resources, *after), set(controller.active)
        if owed.is_refused:
            state = controller.to_json()
            with pytest.raises(InfeasibleError):
                controller.apply(**event)
            assert controller.to_json() == state
            continue
        change, (failed, dead, cut) = controller.apply(**event), after
        assert change.optimal
        assert set(controller.active) == before.union(change.activate) - set(change.release)
        assert set(controller.unserved) == owed.short
        owed.check(plan := controller.plan())
        assert plan.replacements == controller.active
        if before <= set(owed.hosts) and owed.is_paid_by(before):
            assert not change.activate or cost_of(terms, before) > exactly(plan.cost)
        if rng.random() < 0.4:
            controller = Controller.from_json(controller.to_json())
        elif rng.random() < 0.2:
            controller = pickle.loads(pickle.dumps(controller))
    return json.loads(controller.to_json())["format"]


def survival_rows(world, terms, survive):
    """The hosts, the rows, and whether some fault and node have too few possible sites."""
    existing = set(terms.get("existing", ()))
    hosts, rows, falls_short = hosts_of(world, terms, existing), [], False
    faults = [((), ())]
    faults += [([p], ()) for p in world.sites if survive != "links"]
    faults += [((), [link]) for link in world.links if survive != "nodes"]
    for dead, dead_links in faults:
        sets = world.sets(dead, dead_links)
        for p in set(terms.get("demand", world.elements)) - set(dead):
            own, need = in_reach(sets, hosts, p), times_of(terms, p)
            need -= len(in_reach(sets, existing, p))
            falls_short |= len(own) < need
            if len(own) >= need or terms.get("partial") == "most":
                rows.append((own, min(need, len(own))))
    return hosts, rows, falls_short


def check_survival(rng):
    terms = random_terms(rng, world := random_world(rng))
    survive = rng.choice(["nodes", "links", "both"]) if world.graph is not None else "nodes"
    hosts, rows, falls_short = survival_rows(world, terms, survive)
    if falls_short and not terms.get("partial"):
        with pytest.raises(InfeasibleError):
            world.place(**terms, survive=survive)
        return "refused"
    result = world.place(**terms, survive=survive)
    assert all(len(own.intersection(result.added)) >= need for own, need in rows)
    assert exactly(result.cost) == cost_of(terms, result.added) == least_cost(terms, hosts, rows)
    assert result.optimal
    stored = type(result).from_json(result.to_json())
    assert stored == result
    verdict = ejcore.verify(stored)
    assert (verdict.confirmed, verdict.proved_lower_bound) == (True, result.cost), verdict
    if not falls_short:
        survived = {"nodes": [False], "links": [True], "both": [False, True]}[survive]
        assert not [risk for risk in ejcore.risks(result) if risk.is_link in survived]
    return survive


CHECKS = {"repair": check_repair, "events": check_events, "survival": check_survival}


def main(checks=CHECKS, description=__doc__):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--cases", type=int, default=3000, help="of each kind")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kinds", nargs="+", choices=checks, default=checks)
    args, outcomes = parser.parse_args(), Counter()
    for kind in args.kinds:
        for seed in range(args.first_seed, args.first_seed + args.cases):
            try:
                outcomes[kind, checks[kind](random.Random(seed))] += 1
            except (Exception, pytest.fail.Exception):
                print(f"{kind}, seed {seed}:\n{traceback.format_exc()}", flush=True)
                outcomes["FAILED", ""] += 1
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:>7,}", *outcome)
    raise SystemExit(("FAILED", "") in outcomes)


if __name__ == "__main__":
    main()
