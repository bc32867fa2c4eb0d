"""Rechecks results on hexagons by their geometry, at a cost that does not grow with the radius."""

from ejcore.certificate.hexagons._claims import check_placing, check_plan, check_service
from ejcore.certificate.hexagons._graph import StoredMesh
from ejcore.certificate.hexagons._task import resources_in

__all__ = ["StoredMesh", "check_placing", "check_plan", "check_service", "resources_in"]
