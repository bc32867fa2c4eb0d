"""Reads SpiNNaker's description of a machine."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from ejcore._geometry import Link
from ejcore._support import Node, checks, show
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks import Network
from ejcore.readers._coordinates import LINK_STEPS, Coordinates, link_step
from ejcore.readers._lines import XYZ, Unreadable
from ejcore.readers._literals import without_repeats
from ejcore.readers._text import Source, name_of, reading

MAX_CHIPS = 10**6  # in a machine's frame; the largest ever built has 57,600
WRAP = 12  # three boards tile 12 by 12 chips, so only a multiple of 12 can be cabled into a ring

_NO_MACHINE = "not a machine description"


@dataclass(frozen=True)
class Machine(Coordinates):
    """A network in a frame. It refuses the chips and links that a torus would silently wrap."""

    width: int
    height: int
    ethernet: tuple[Node, ...] = ()

    def check(self, chip: Node) -> Node:
        if not (0 <= chip[0] < self.width and 0 <= chip[1] < self.height):
            raise InputError(f"{chip} lies outside the {self.width} by {self.height} machine")
        return chip

    def link(self, cells: Sequence[str], axes: str = XYZ, mark: str | None = None) -> Link:
        p, q = super().link(cells, axes, mark)
        if all(self.beyond(p, step) != q for step in LINK_STEPS):
            raise InputError(f"it leads over an edge of the {self.width} by {self.height} machine")
        return p, q

    def beyond(self, chip: Node, step: Node) -> Node:
        """Where a link leads, which at an edge is outside the machine."""
        x, y = chip[0] + step[0], chip[1] + step[1]
        return (
            x if self.width % WRAP else x % self.width,
            y if self.height % WRAP else y % self.height,
        )

    def ethernet_chips(self, source: Source) -> list[Node]:
        if not self.ethernet:
            raise InputError(f'{name_of(source)}: no chip names itself as its "ethernet"')
        return list(self.ethernet)


def read_machine(source: Source) -> Network:
    """The living chips and links of a SpiNNaker machine's JSON, as a network with `axes=120`.

    An axis wraps if its size divides by 12. A link that either end lists as dead is left out.
    `source` and the errors are as for `read_nodes`.
    """
    return cast(Network, load_machine(source).network)


def read_ethernet_chips(source: Source) -> list[Node]:
    """The chips of a SpiNNaker machine's JSON that have their board's Ethernet link, sorted."""
    return load_machine(source).ethernet_chips(source)


def load_machine(source: Source) -> Machine:
    with reading(source, "a machine description") as text:
        try:
            return _machine(json.loads(text, object_pairs_hook=without_repeats))
        except json.JSONDecodeError as error:
            is_cut_off = text[error.pos :].strip() == "" or error.msg.startswith("Unterminated")
            cause = "it is cut off" if is_cut_off else "it is not JSON, or is cut off"
            cause = f"{cause} ({error.msg})" if text.strip() else "it is empty"
            raise Unreadable(error.lineno, f"{_NO_MACHINE}: {cause}", error.colno) from None
        except LimitError:
            raise
        except (ValueError, InputTypeError, RecursionError) as error:
            raise InputError(f"{_NO_MACHINE}: {error}") from None


def _machine(fields: Any) -> Machine:
    frame = Machine(None, _side(fields, "width"), _side(fields, "height"))
    if frame.width * frame.height > MAX_CHIPS:
        size = f"{show(frame.width)} by {show(frame.height)}"
        raise LimitError(f"a machine of {size} is past the limit of {MAX_CHIPS:,} chips")
    chips = _chips(fields, frame)
    ethernet = sorted(
        chip
        for chip, entry in zip(chips, fields["chips"], strict=True)
        if entry[2].get("ethernet") in (entry[:2], list(chip))
    )
    return replace(frame, network=_network(frame, chips), ethernet=tuple(ethernet))


def _field(fields: Any, key: str) -> Any:
    if not isinstance(fields, dict) or key not in fields:
        raise InputError(f'"{key}" is missing')
    return fields[key]


def _side(fields: Any, key: str) -> int:
    return checks.at_least(_integer(_field(fields, key), f'"{key}"'), 1, f'"{key}"')


def _integer(value: Any, name: str) -> int:
    """SpiNNaker's own reader takes "8" for 8, and some writers of JSON give 8.0."""
    if isinstance(value, str) and value.isascii() and value.isdigit():
        return int(value)
    return checks.integer(
        int(value) if type(value) is float and value.is_integer() else value, name
    )


def _chips(fields: Any, frame: Machine) -> dict[Node, list[Node]]:
    """Each living chip, with the steps along its dead links."""
    listed = _field(fields, "chips")
    if not isinstance(listed, list) or not listed:
        raise InputError(f'"chips" must be a list of one chip or more, not {show(listed)}')
    chips: dict[Node, list[Node]] = {}
    for entry in listed:
        if not (isinstance(entry, list) and len(entry) in (3, 4) and isinstance(entry[2], dict)):
            raise InputError(f"a chip must be [x, y, {{...}}], not {show(entry)}")
        chip = _integer(entry[0], "a chip's x"), _integer(entry[1], "a chip's y")
        frame.check(chip)
        if chip in chips:
            raise InputError(f"chip {chip} is listed twice")
        try:
            chips[chip] = _dead_steps(entry[2])
        except (InputError, InputTypeError) as error:
            raise InputError(f"chip {chip}: {error}") from None
    return chips


def _dead_steps(details: dict[str, Any]) -> list[Node]:
    for key in details:
        if key != "deadLinks" and key.lower().replace("_", "").strip() == "deadlinks":
            raise InputError(f'{show(key)} must be spelled "deadLinks"')
    if not isinstance(dead := details.get("deadLinks", []), list):
        raise InputError(f'"deadLinks" must be a list, not {show(dead)}')
    return [link_step(_integer(number, "a dead link")) for number in dead]


def _network(frame: Machine, chips: dict[Node, list[Node]]) -> Network:
    ends = ((chip, frame.beyond(chip, step)) for chip, dead in chips.items() for step in dead)
    links = [(p, q) for p, q in ends if q in chips]
    if frame.width % WRAP and frame.height % WRAP:
        return Network.of(chips, axes=120).without(links=links)
    # On a ring of fewer than three chips, the links across the seam would double real ones.
    width, height = max(frame.width, 3), max(frame.height, 3)
    missing = [(x, y) for x in range(width) for y in range(height) if (x, y) not in chips]
    return Network.torus(width, height, axes=120).without(missing, [*links, *_seam(width, height)])


def _seam(width: int, height: int) -> Iterator[Link]:
    """The links that a cylinder lacks, and the torus of its size has."""
    if width % WRAP:
        yield from (((-1, y), (0, y + dy)) for y in range(height) for dy in (0, 1))
    if height % WRAP:
        yield from (((x, -1), (x + dx, 0)) for x in range(width) for dx in (0, 1))
