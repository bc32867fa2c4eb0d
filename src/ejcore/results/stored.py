"""Reads and writes the JSON in which plans and controller states are stored."""

import json
import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ejcore._geometry import Mesh
from ejcore._support import MAX_HOST_COORDINATE, Node, checks
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks import (
    Distances,
    Graph,
    Name,
    Network,
    Placement,
    Sets,
    as_sets,
    checked_ends,
    checked_names,
    distances_fields,
    distances_from_fields,
    has_lengths,
    has_real_distances,
    is_listed,
    is_on_the_globe,
    layout_of,
    listed,
    positions_of,
    resources_of,
    weighted_edges,
    with_positions,
)

Value = TypeVar("Value")
Reader = Callable[[Any, str], Any]  # It takes the fields and a key, and checks that key's value.

LISTED_KEYS = "graph", "distances", "sets"
NETWORK_KEYS = "torus", "nodes", "network", *LISTED_KEYS
NETWORK_KEYS_SINCE_2 = "axes", "nodes", "absent", "absent_links"
MAX_PROOF_DEPTH = 8
LATER_STEPS = "rows", "cores"

_JSON_NAMES = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "a string",
    list: "a list",
    dict: "an object",
}


def dump(fields: dict[str, Any]) -> str:
    """One key a line, so that the file reads well however long its lists are."""
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value, default=operator.index)}"
        for key, value in fields.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}"


class Parsed(dict[str, Any]):
    """Stands for a text that has been parsed already, to learn which kind of result it holds."""


def read_any(text: str, kinds: Mapping[str, Any], what: str) -> Any:
    """A stored object of any of these formats, which map to the classes that read them."""
    with reading(text, list(kinds), what) as fields:
        kind = kinds[fields["format"]]
    return kind.from_json(Parsed(fields))


def _parsed(text: object, what: str) -> Any:
    if isinstance(text, Parsed):
        return text
    if not isinstance(text, str | bytes):
        raise InputTypeError(f"expected JSON text, not {checks.show(text)}")
    try:
        text = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(text, object_pairs_hook=unambiguous)
    except InputError as error:
        raise InputError(f"not {what}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"not {what}: it is not JSON ({error})") from None


@contextmanager
def reading(text: str | bytes, formats: Sequence[str], what: str) -> Iterator[dict[str, Any]]:
    """The fields of a stored object. Whatever is wrong with them is an InputError about it."""
    fields = _parsed(text, what)
    if not isinstance(fields, dict) or "format" not in fields:
        raise InputError(f'not {what}: it has no "format"')
    if fields["format"] not in formats:
        raise InputError(
            f"not {what} that this version reads: its format is "
            f"{checks.show(fields['format'])}, not {' or '.join(map(repr, formats))}"
        )
    try:
        yield fields
    except LimitError:
        raise
    except (InputError, InputTypeError) as error:
        raise InputError(f"not {what}: {error}") from None


def unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Readers disagree on which of two values for one key counts."""
    if len(fields := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {checks.show(key)} is given twice")
    return fields


def refuse_later_keys(fields: dict[str, Any], *keys: str) -> None:
    """Refuse the keys that only a later version has, here or in the placement.

    To ignore them, as other unknown keys are ignored, would confirm less than the file says.
    """
    for key in keys:
        if key in fields or key in field(fields, "placement", dict):
            raise InputError(f'it has "{key}", which {fields["format"]} cannot hold')


def field(fields: Any, key: str, kind: type[Value]) -> Value:
    if not isinstance(fields, dict) or key not in fields:
        raise InputError(f'"{key}" is missing')
    value = fields[key]
    if type(value) is not kind:
        raise InputError(f'"{key}" must be {_JSON_NAMES[kind]}, not {checks.show(value)}')
    return value


def read(fields: Any, **readers: type | Reader) -> dict[str, Any]:
    """Each of these keys, by its reader or by the type that its value must have."""
    return {
        key: field(fields, key, reader) if isinstance(reader, type) else reader(fields, key)
        for key, reader in readers.items()
    }


def members(result: object, *keys: str) -> dict[str, Any]:
    return {key: getattr(result, key) for key in keys}


def optional(reader: Reader) -> Reader:
    """For a key that may be null, but not missing."""
    return lambda fields, key: None if fields.get(key, []) is None else reader(fields, key)


def number(fields: Any, key: str) -> float:
    return field(fields, key, float if type(fields.get(key)) is float else int)


def node_list(fields: Any, key: str) -> tuple[Node, ...]:
    return tuple(checks.nodes(field(fields, key, list), key, MAX_HOST_COORDINATE))


def name_list(fields: Any, key: str) -> tuple[Name, ...]:
    """The nodes of a graph, or the sites or elements of sets."""
    return tuple(checked_names(field(fields, key, list), key))


def link_list(fields: Any, key: str, *, of_names: bool = False) -> tuple[tuple[Any, Any], ...]:
    ends = (checked_ends if of_names else checks.link_ends)(field(fields, key, list), key)
    return tuple(zip(ends[::2], ends[1::2], strict=True))


def by_name(fields: Any, key: str, kinds: tuple[type, ...] = (int, float)) -> dict[Name, Any]:
    """A mapping. It is stored as pairs, since a key in JSON can only be a string."""
    pairs = field(fields, key, list)
    for pair in pairs:
        if type(pair) is not list or len(pair) != 2 or type(pair[1]) not in kinds:
            raise InputError(
                f'each of "{key}" must be a name and {_JSON_NAMES[kinds[-1]]}, '
                f"not {checks.show(pair)}"
            )
    names = checked_names([name for name, _ in pairs], key)
    if len(set(names)) < len(names):
        raise InputError(f'"{key}" has two values for one name')
    return {name: value for name, (_, value) in zip(names, pairs, strict=True)}


def steps(fields: Any, key: str) -> tuple[Any, ...]:
    """A proof by the engine, as nested tuples of words and whole numbers."""
    return _nested(field(fields, key, list), 0)


def _nested(stored: list[Any], depth: int) -> tuple[Any, ...]:
    kinds = set(map(type, stored))
    if not kinds <= {int, str, list} or depth > MAX_PROOF_DEPTH:
        raise InputError(
            f"a proof holds only words, whole numbers and lists, not {checks.show(stored)}"
        )
    if list not in kinds:
        return tuple(stored)
    return tuple([_nested(part, depth + 1) if type(part) is list else part for part in stored])


def has_later_steps(*proofs: Any) -> bool:
    """Whether a proof has a step that release 0.3.0 does not know, and would call false."""
    steps = (step for proof in proofs if isinstance(proof, list | tuple) for step in proof)
    return any(isinstance(step, list | tuple) and step and step[0] in LATER_STEPS for step in steps)


def fits_version_1(placement: Placement) -> bool:
    """A reader of version 1 ignores unknown keys, so it would misread any other network."""
    mesh = layout_of(placement).mesh
    return mesh.is_whole and mesh.axes == 60


def fits_version_3(placement: Placement) -> bool:
    """Of a plan or a controller's state."""
    return not (isinstance(placement.network, Sets) or has_real_distances(placement.network))


def placement_fields(placement: Placement) -> dict[str, Any]:
    if is_listed(placement.network):
        stated = {"resources": resources_of(placement), **_listed_fields(placement.network)}
        return {"t": placement.t, "placement": {"kind": "custom", **stated}}
    layout = layout_of(placement)
    stored: dict[str, Any] = {"kind": layout.kind, **_network_fields(layout.mesh)}
    if layout.kind == "perfect":
        stored |= {"origin": placement.origin, "mirrored": placement.mirrored}
    if layout.kind == "custom":
        stored["resources"] = layout.mesh.shown(layout.resources)
    return {"t": layout.t, "placement": stored}


def _listed_fields(network: Graph | Distances | Sets) -> dict[str, Any]:
    if isinstance(network, Sets):
        return {"sets": list(network.items())}
    if isinstance(network, Distances):
        return {"distances": distances_fields(network)}
    stored: dict[str, Any] = {"nodes": list(listed(network).names), "edges": network.edges}
    if has_lengths(network):
        stored["lengths"] = [length for _, _, length in weighted_edges(network)]
    if (positions := positions_of(network)) is not None:
        stored["positions"] = positions.tolist()
    flags = {"directed": network.directed, "lonlat": is_on_the_globe(network)}
    return {"graph": stored | {key: True for key, is_set in flags.items() if is_set}}


def _read_graph(stored: dict[str, Any]) -> Graph:
    nodes = name_list(stored, "nodes")
    edges: Any = link_list(stored, "edges", of_names=True)
    directed, lonlat = (
        key in stored and field(stored, key, bool) for key in ("directed", "lonlat")
    )
    if "lengths" in stored:
        lengths = field(stored, "lengths", list)
        if len(lengths) != len(edges) or not set(map(type, lengths)) <= {int, float}:
            raise InputError('"lengths" must be a number for each of the edges')
        edges = [(p, q, length) for (p, q), length in zip(edges, lengths, strict=True)]
    graph = Graph(edges, nodes=nodes, length="lengths" in stored and "lengths", directed=directed)
    if graph.order != len(nodes) or len(set(nodes)) != len(nodes):
        raise InputError('"nodes" must list each node of the graph once')
    if "positions" not in stored:
        return graph
    try:
        return with_positions(graph, dict(zip(nodes, stored["positions"], strict=True)), lonlat)
    except (TypeError, ValueError, OverflowError):
        raise InputError('"positions" must be two numbers for each node') from None


def _network_fields(mesh: Mesh) -> dict[str, Any]:
    stored: dict[str, Any] = {}
    if mesh.sides:
        stored["torus" if mesh.is_torus else "network"] = mesh.sides
    if mesh.axes != 60:
        stored["axes"] = mesh.axes
    if mesh.patch is not None:
        stored["nodes"] = mesh.shown(mesh.patch)
    if mesh.absent or mesh.cuts:
        stored |= {"absent": mesh.shown(mesh.absent), "absent_links": mesh.shown_links(mesh.cuts)}
    return stored


def read_placement(fields: dict[str, Any]) -> Placement:
    stored = field(fields, "placement", dict)
    kind, network = field(stored, "kind", str), _read_network(stored)
    t: Any = None
    if not isinstance(network, Sets) or fields.get("t") is not None:
        t = number(fields, "t") if has_lengths(network) else field(fields, "t", int)
    for key, owner in ("resources", "custom"), ("origin", "perfect"), ("mirrored", "perfect"):
        if key in stored and kind != owner:
            raise InputError(f'only a {owner} placement can have "{key}"')
    if kind == "perfect":
        origin, mirrored = field(stored, "origin", list), field(stored, "mirrored", bool)
        return Placement(t, network, origin=origin, mirrored=mirrored)
    if kind == "custom":
        return Placement.custom(t, field(stored, "resources", list), network)
    if kind == "paper" and network is None:
        return Placement.paper(t)
    raise InputError(f"there is no {checks.show(kind)} placement in {network or 'the plane'}")


def _read_network(stored: dict[str, Any]) -> Any:
    axes, network = stored.get("axes", 60), None
    if len(named := [key for key in NETWORK_KEYS if key in stored]) > 1:
        raise InputError(f'the placement has both "{named[0]}" and "{named[1]}"')
    if stored.keys() & LISTED_KEYS:
        if stored["kind"] != "custom" or stored.keys() & NETWORK_KEYS_SINCE_2:
            raise InputError("a listed placement is custom, and has no axes or absent nodes")
        if "sets" in stored:
            return as_sets(by_name(stored, "sets", (list,)))
        if "distances" in stored:
            return distances_from_fields(field(stored, "distances", dict))
        return _read_graph(field(stored, "graph", dict))
    if "torus" in stored:
        network = Network.torus(*checks.node(stored["torus"], "the torus"), axes=axes)
    elif "nodes" in stored:
        network = Network.of(field(stored, "nodes", list), axes=axes)
    elif axes != 60:
        raise InputError('only a torus or a patch can have other "axes" than 60')
    elif "network" in stored:
        network = Network(*checks.node(stored["network"], "the network"))
    if "absent" not in stored and "absent_links" not in stored:
        return network
    if network is None:
        raise InputError('the plane cannot have "absent" nodes or links')
    return network.without(node_list(stored, "absent"), link_list(stored, "absent_links"))
