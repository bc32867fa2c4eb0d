"""The figures that `ejcore figures` writes: the manual's, then the paper's. Needs matplotlib."""

from collections.abc import Callable

from matplotlib.figure import Figure

from ejcore.paper.figures import _manual, _paper

FIGURES: dict[str, Callable[[Figure], None]] = {
    "repair": _manual.board_story,
    "two-lattices": _manual.two_lattices,
    "basis": _manual.basis,
    "paper-1-three-strips": _paper.three_strips,
    "paper-2-smallest-repair": _paper.smallest_repair,
    "paper-3-two-ball-cover": _paper.two_ball_cover,
    "paper-4-canonical-family": _paper.canonical_family,
    "paper-5-forced-overlap": _paper.forced_overlap,
    "paper-6-three-ball-cover": _paper.three_ball_cover,
    "paper-7-two-ball-obstruction": _paper.two_ball_obstruction,
    "paper-8-six-fault-cluster": _paper.six_fault_cluster,
}
