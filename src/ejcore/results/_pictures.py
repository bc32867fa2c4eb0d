"""Turns results into the plain data that `plot` draws."""

from base64 import b64encode
from contextlib import suppress
from html import escape
from typing import TYPE_CHECKING, Any

from ejcore._support import Node, counted
from ejcore.errors import LimitError, MissingExtraError
from ejcore.networks import Graph, Installation
from ejcore.plot import Subject, draw_plan, picture
from ejcore.results._service import Service

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ejcore.results._placed import Placed
    from ejcore.results._plan import Plan

MOST_DRAWN = 300  # cells, in a notebook


class Pictured:
    """A result that can draw itself."""

    def _subject(self) -> Subject:
        raise NotImplementedError

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the result with matplotlib, on a new figure unless `ax` is given."""
        return draw_plan(self, ax)


def summary_html(result: Any, cells: int) -> str:
    """For notebooks: the summary, and the picture of a small result if one can be drawn."""
    html = f'<pre style="white-space: pre-wrap">{escape(repr(result))}</pre>'
    if cells <= MOST_DRAWN:
        with suppress(MissingExtraError, LimitError):
            png = b64encode(picture(result, "png", dpi=100)).decode()
            html += f'<img alt="A picture of the result" src="data:image/png;base64,{png}">'
    return html


def subject_of_plan(plan: "Plan") -> Subject:
    facts = [
        plan.failed and f"{len(plan.failed):,} failed",
        plan.dead and counted(len(plan.dead), "dead node"),
        plan.dead_links and counted(len(plan.dead_links), "dead link"),
        plan.size
        and f"{counted(plan.size, 'replacement')} ({_bound(plan.size, plan.lower_bound)})",
        plan.unserved_count and f"{plan.unserved_count:,} unserved",
    ]
    summary = ", ".join(fact for fact in facts if isinstance(fact, str))
    title, now = f"{summary or 'Nothing has failed'}\n{plan.placement}", installation_of_plan(plan)
    if isinstance(plan.placement.network, Graph):
        return Subject(title, now, Service(now)._areas())
    return Subject(title, now, is_repair=True, unserved=plan.unserved, witnesses=_witnesses(plan))


def subject_of_placed(placed: "Placed") -> Subject:
    resources = f"{counted(placed.size, 'resource')} of radius {placed.t:,}"
    facts = [
        placed.existing and f"{len(placed.added):,} new",
        placed.costs is not None and f"cost {placed.cost:,}",
        placed.budget is not None and f"serving {placed.served:,}",
    ]
    summary = ", ".join([resources, *(fact for fact in facts if isinstance(fact, str))])
    title = f"{summary} ({_claim(placed)})\nin {placed.placement.network}"
    now = installation_of_placed(placed)
    if isinstance(placed.placement.network, Graph):
        return Subject(title, now, Service(now)._areas())
    return Subject(title, now, unserved=placed.unserved)


def installation_of_plan(plan: "Plan") -> Installation:
    return Installation(
        plan.placement,
        failed=plan.failed,
        dead=plan.dead,
        dead_links=plan.dead_links,
        replacements=plan.replacements,
        unavailable=plan.unavailable,
        spares=plan.spares,
    )


def installation_of_placed(placed: "Placed") -> Installation:
    return Installation(
        placed.placement,
        existing=placed.existing,
        demand=placed.demand,
        times=placed.times,
        unavailable=placed.unavailable,
        spares=placed.spares,
    )


def _bound(count: float, lower_bound: float) -> str:
    return "the fewest possible" if count == lower_bound else f"at least {lower_bound:,} needed"


def _claim(placed: "Placed") -> str:
    if placed.budget is not None:
        return "the most possible" if placed.optimal else f"at most {placed.upper_bound:,} possible"
    if placed.costs is not None and placed.cost == placed.lower_bound:
        return "the least possible"
    return _bound(placed.cost, placed.lower_bound)


def _witnesses(plan: "Plan") -> list[Node]:
    return [
        (x + dx, y + dy)
        for proof in plan.proofs
        for dx, dy in proof.offsets
        for x, y in proof.witnesses
    ]
