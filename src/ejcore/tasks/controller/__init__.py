"""Keeps a placement repaired over time.

The `Controller` records events in a `Situation`, which finds the faults near each. A terrain, for
hexagons or for listed nodes, then repairs those alone.
"""

from ejcore.tasks.controller._controller import (
    Change,
    Controller,
    differing_terms,
    state_in_parts,
    unserved_as_json,
)

__all__ = ["Change", "Controller", "differing_terms", "state_in_parts", "unserved_as_json"]

Change.__module__ = Controller.__module__ = "ejcore"  # so that pickles name no private module
