"""`verify` agrees with plain sets on small random tasks, with and without damage."""

import json
import random
from dataclasses import replace

import pytest
from by_hand import proof_of, random_case

from ejcore import InputError, verify
from ejcore.certificate import check_service


def check_service_and_figures(case, rng):
    cover = case.some_cover(rng)
    extras = [p for p in rng.sample(case.hosts, min(3, len(case.hosts))) if p not in cover]
    plan = case.plan(cover + extras)
    assert verify(plan).confirmed, verify(plan)
    fields = {"dead": [], "dead_links": [], **json.loads(plan.to_json())}
    check_service(fields | {"partial": True})
    if plan.unserved:
        with pytest.raises(InputError, match="no replacement serves"):
            check_service(fields | {"partial": False})
    if cover:
        short = case.plan(cover[:-1])
        named = {f"no replacement serves {p}" for p in case.servable & set(short.unserved)}
        assert verify(short).reason in named


def check_bound(case, rng):
    witnesses = rng.sample(sorted(case.servable), min(rng.randint(1, 9), len(case.servable)))
    if not witnesses:
        return
    weights = [rng.choice([0, 1, 1, 3]) for _ in witnesses]
    fewest, cover, offset = case.fewest(witnesses), case.some_cover(rng), (rng.randint(-9, 9), 4)
    verdict = verify(case.plan(cover, [proof_of(fewest, witnesses, weights, offset)]))
    assert (verdict.confirmed, verdict.proved_lower_bound) == (True, fewest), verdict
    # With no replacements at hand that refute it, a false bound is left to the search.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "ejcore.certificate.hexagons._proofs.Evidence._check_unbeaten", lambda *_: None
        )
        assert not verify(case.plan(cover, [proof_of(fewest + 1, witnesses, weights, offset)]))

    p, q = witnesses[0], witnesses[-1]
    verdict = verify(case.plan(cover, [proof_of(1, [p]), proof_of(1, [q])]))
    assert verdict.valid == case.ball(p).isdisjoint(case.ball(q)), verdict


def check_overlap(case):
    if covers := case.smallest_covers(most_tries=20_000):
        proofs = [proof_of(len(covers[0]), sorted(case.servable))] if case.servable else []
        plans = {p.overlap: p for p in (case.plan(c, proofs, "overlap") for c in covers[:400])}
        least = min(sum(len(case.ball(p) & case.region) for p in c) for c in covers)
        for overlap in sorted(plans)[:2]:
            verdict = verify(plans[overlap])
            assert verdict.valid == verdict.confirmed == (overlap + len(case.servable) == least)
            assert verify(replace(plans[overlap], objective="size")).confirmed


def check(seed):
    case, rng = random_case(seed), random.Random(seed)
    check_service_and_figures(case, rng)
    with pytest.MonkeyPatch.context() as patch:  # as if the task were large
        patch.setattr("ejcore.certificate.hexagons._plane.FEW_PAIRS", 0)
        patch.setattr("ejcore.certificate.hexagons._pieces.MOST_PAIRS", 1)
        check_service_and_figures(case, rng)
        check_bound(case, rng)
    check_bound(case, rng)
    check_overlap(case)


@pytest.mark.parametrize("seed", range(40))
def test_random_tasks(seed):
    check(seed)


@pytest.mark.exhaustive
def test_many_random_tasks():
    for seed in range(40, 1000):
        check(seed)
