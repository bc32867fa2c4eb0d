"""The questions that users ask, a module for each."""

from typing import TYPE_CHECKING

from ejcore._support import loaded_on_use
from ejcore.tasks._repair import repair

if TYPE_CHECKING:
    from ejcore.tasks._all_repairs import count_repairs, repairs
    from ejcore.tasks._export import export
    from ejcore.tasks._least_radius import least_radius
    from ejcore.tasks._min_cover import min_cover
    from ejcore.tasks._place import place
    from ejcore.tasks._risks import risks
    from ejcore.tasks._rule import quick_rule, rule
    from ejcore.tasks._rule_overlap import least_overlap_rule
    from ejcore.tasks._service import Deployed, installation_of, service
    from ejcore.tasks._set_cover import set_cover
    from ejcore.tasks.controller import (
        Change,
        Controller,
        differing_terms,
        state_in_parts,
        unserved_as_json,
    )
else:
    __getattr__, __dir__ = loaded_on_use(
        __name__,
        {
            "count_repairs": "ejcore.tasks._all_repairs",
            "repairs": "ejcore.tasks._all_repairs",
            "export": "ejcore.tasks._export",
            "least_radius": "ejcore.tasks._least_radius",
            "min_cover": "ejcore.tasks._min_cover",
            "place": "ejcore.tasks._place",
            "risks": "ejcore.tasks._risks",
            "quick_rule": "ejcore.tasks._rule",
            "rule": "ejcore.tasks._rule",
            "least_overlap_rule": "ejcore.tasks._rule_overlap",
            "Deployed": "ejcore.tasks._service",
            "installation_of": "ejcore.tasks._service",
            "service": "ejcore.tasks._service",
            "set_cover": "ejcore.tasks._set_cover",
            "Change": "ejcore.tasks.controller",
            "Controller": "ejcore.tasks.controller",
            "state_in_parts": "ejcore.tasks.controller",
            "differing_terms": "ejcore.tasks.controller",
            "unserved_as_json": "ejcore.tasks.controller",
        },
    )

__all__ = [
    "Change",
    "Controller",
    "Deployed",
    "count_repairs",
    "differing_terms",
    "export",
    "installation_of",
    "least_overlap_rule",
    "least_radius",
    "min_cover",
    "place",
    "quick_rule",
    "repair",
    "repairs",
    "risks",
    "rule",
    "service",
    "set_cover",
    "state_in_parts",
    "unserved_as_json",
]
