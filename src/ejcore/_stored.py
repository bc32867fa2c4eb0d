"""Reads and writes the JSON in which plans and controller states are stored."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ejcore._support import MAX_HOST_COORDINATE, Node, checks
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.network import Network
from ejcore.placement import Placement

Value = TypeVar("Value")

_JSON_NAMES = {
    bool: "true or false",
    int: "a whole number",
    str: "a string",
    list: "a list",
    dict: "an object",
}


def dump(fields: dict[str, Any]) -> str:
    """One key a line, so that the file reads well however long its lists are."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}"


@contextmanager
def reading(text: str | bytes, stored_format: str, what: str) -> Iterator[dict[str, Any]]:
    """The fields of a stored object. Whatever is wrong with them is an InputError about it."""
    if not isinstance(text, str | bytes):
        raise InputTypeError(f"expected JSON text, not {checks.show(text)}")
    try:
        fields = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not {what}: it is not JSON ({error})") from None
    if not isinstance(fields, dict) or "format" not in fields:
        raise InputError(f'not {what}: it has no "format"')
    if fields["format"] != stored_format:
        raise InputError(
            f"not {what} that this version reads: its format is "
            f"{checks.show(fields['format'])}, not {stored_format!r}"
        )
    try:
        yield fields
    except LimitError:
        raise
    except (InputError, InputTypeError) as error:
        raise InputError(f"not {what}: {error}") from None


def field(fields: Any, key: str, kind: type[Value]) -> Value:
    if not isinstance(fields, dict) or key not in fields:
        raise InputError(f'"{key}" is missing')
    value = fields[key]
    if type(value) is not kind:
        raise InputError(f'"{key}" must be {_JSON_NAMES[kind]}, not {checks.show(value)}')
    return value


def node_list(fields: Any, key: str) -> tuple[Node, ...]:
    return tuple(checks.nodes(field(fields, key, list), key, MAX_HOST_COORDINATE))


def optional_node_list(fields: dict[str, Any], key: str) -> tuple[Node, ...] | None:
    return None if fields.get(key, []) is None else node_list(fields, key)


def placement_fields(placement: Placement) -> dict[str, Any]:
    stored: dict[str, Any] = {"kind": placement.kind}
    if network := placement.network:
        stored["torus" if network._is_torus else "network"] = network._sides
    if placement.kind == "perfect":
        stored |= {"origin": placement.origin, "mirrored": placement.mirrored}
    if placement.kind == "custom":
        stored["resources"] = sorted(placement._resources)
    return {"t": placement.t, "placement": stored}


def read_placement(fields: dict[str, Any]) -> Placement:
    t, stored = field(fields, "t", int), field(fields, "placement", dict)
    kind, network = field(stored, "kind", str), None
    if "torus" in stored:
        network = Network.torus(*checks.node(stored["torus"], "the torus"))
    elif "network" in stored:
        network = Network(*checks.node(stored["network"], "the network"))
    if kind == "perfect":
        origin, mirrored = field(stored, "origin", list), field(stored, "mirrored", bool)
        return Placement(t, network, origin=origin, mirrored=mirrored)
    if kind == "custom":
        return Placement.custom(t, field(stored, "resources", list), network)
    if kind == "paper" and network is None:
        return Placement.paper(t)
    raise InputError(f"there is no {checks.show(kind)} placement in {network or 'the plane'}")
