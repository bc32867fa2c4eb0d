import importlib
import itertools
import signal

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "repeatable",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("repeatable")


def pytest_addoption(parser):
    parser.addoption("--exhaustive", action="store_true", help="also run tests that take minutes")


def pytest_configure(config):
    # A shell's background job ignores Ctrl-C, and the tests that send one would never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    config.addinivalue_line("markers", "exhaustive: takes minutes; runs only with --exhaustive")
    config.addinivalue_line("markers", "memory_cap: limits the address space of a process")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--exhaustive"):
        for item in items:
            if item.get_closest_marker("exhaustive"):
                item.add_marker(pytest.mark.skip(reason="needs --exhaustive"))


@pytest.fixture(
    scope="session", params=["ejcore._cover", "ejcore.reference"], ids=["compiled", "reference"]
)
def twin(request):
    """Each twin of the kernels in turn, imported by name so that neither can stand in."""
    return importlib.import_module(request.param)


@pytest.fixture
def time_ends_after(monkeypatch):
    """Takes how many more looks at the clock the searches get, and then their time is up.

    A search looks once a step and every few milliseconds of counted work. So with one thread and no
    time limit, it ends at the same point however busy the machine is.
    """
    crew = importlib.import_module("ejcore.setcover").Crew
    expired = crew.expired

    def allow(looks):
        taken = itertools.count(1)
        monkeypatch.setattr(crew, "expired", lambda self: expired(self) or next(taken) > looks)

    return allow
