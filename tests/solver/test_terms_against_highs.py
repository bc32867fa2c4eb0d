"""The first cases of tests/support/differential_terms.py."""

import random

import pytest
from differential_terms import CHECKS


@pytest.mark.parametrize(("kind", "cases"), [("repair", 80), ("events", 20), ("survival", 60)])
def test_random_mixtures(kind, cases):
    assert len({CHECKS[kind](random.Random(seed)) for seed in range(cases)}) > 1
