"""The questions that users ask, a module for each."""

from ejcore.tasks._all_repairs import count_repairs, repairs
from ejcore.tasks._export import export
from ejcore.tasks._least_radius import least_radius
from ejcore.tasks._min_cover import min_cover
from ejcore.tasks._place import place
from ejcore.tasks._repair import repair
from ejcore.tasks._risks import risks
from ejcore.tasks._rule import rule
from ejcore.tasks._service import Deployed, service
from ejcore.tasks._set_cover import set_cover
from ejcore.tasks.controller import Change, Controller, unserved_as_json

__all__ = [
    "Change",
    "Controller",
    "Deployed",
    "count_repairs",
    "export",
    "least_radius",
    "min_cover",
    "place",
    "repair",
    "repairs",
    "risks",
    "rule",
    "service",
    "set_cover",
    "unserved_as_json",
]
