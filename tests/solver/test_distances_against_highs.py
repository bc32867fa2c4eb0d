"""The first cases of tests/support/differential_distances.py."""

import random

import pytest
from differential_distances import CHECKS


@pytest.mark.parametrize(
    ("kind", "cases"),
    [("place", 30), ("radius", 40), ("repair", 30), ("events", 6), ("survival", 15)],
)
def test_random_cases(kind, cases):
    assert {CHECKS[kind](random.Random(seed)) for seed in range(cases)} - {"refused"}
