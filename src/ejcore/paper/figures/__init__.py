"""The figures that `ejcore figures` writes: the manual's, then the paper's. Needs matplotlib."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from ejcore.paper import six_fault_cluster, three_ball_family
from ejcore.paper.figures import _manual, _paper

FIGURES: dict[str, Callable[[Figure], None]] = {
    "repair": _manual.board_story,
    "two-lattices": _manual.two_lattices,
    "basis": _manual.basis,
    "paper-1-three-strips": _paper.three_strips,
    "paper-2-smallest-repair": partial(_paper.two_ball_cover, t=1),
    "paper-3-two-ball-cover": partial(_paper.two_ball_cover, t=4),
    "paper-4-canonical-family": _paper.canonical_family,
    "paper-5-forced-overlap": _paper.forced_overlap,
    "paper-6-three-ball-cover": partial(_paper.construction, t=4, built=three_ball_family(4, 1)),
    "paper-7-two-ball-obstruction": _paper.two_ball_obstruction,
    "paper-8-six-fault-cluster": partial(_paper.construction, t=3, built=six_fault_cluster(3)),
}
