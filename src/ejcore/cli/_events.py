"""Reads the events of `ejcore watch`, in words or as JSON."""

import json
import re
import sys
from collections.abc import Iterator
from itertools import takewhile
from typing import Any

from ejcore._support import MAX_HOST_COORDINATE, checks, show
from ejcore.cli._lists import Reader
from ejcore.cli._remarks import mention_absent_links, mention_absent_nodes
from ejcore.cli._values import typed_items
from ejcore.errors import InputError, LimitError
from ejcore.networks import Graph
from ejcore.readers import blocking
from ejcore.results import stored

MAX_WORDS_LINE = 4096  # bytes
MAX_JSON_LINE = 2**20

NODES_TAKEN = {"fail": 1, "dead": 1, "restore": 1, "cut": 2, "mend": 2, "status": 0}
USAGE = ", ".join(name + " X,Y" * count for name, count in NODES_TAKEN.items())
LISTS = [name for name, count in NODES_TAKEN.items() if count]  # the keys of an `apply`
ECHOED = "id", "time"
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')


Lists = dict[str, Any]  # the arguments of `Controller.apply`


def mention_absent(lists: Lists, reader: Reader, where: str) -> None:
    for name, items in lists.items():
        mention = mention_absent_nodes if NODES_TAKEN[name] == 1 else mention_absent_links
        mention(items, reader.network, where)


def lines() -> Iterator[tuple[int, bytes]]:
    """Each line of standard input as it arrives, with its number, but for blanks and comments."""
    number = 0
    while sys.stdin and (line := _next_line()):
        number, rest = number + 1, line
        while len(rest) > MAX_JSON_LINE and not rest.endswith(b"\n"):  # its start will be refused
            rest = _next_line()
        if len(line) > MAX_JSON_LINE or _text(line)[:1] not in ("", "#"):
            yield number, line


def _next_line() -> bytes:
    with blocking(sys.stdin):
        return sys.stdin.buffer.readline(MAX_JSON_LINE + 1)


def _text(line: bytes) -> str:
    return line.decode("utf-8-sig", "replace").strip()


def parse(line: bytes, reader: Reader, answer: dict[str, Any]) -> tuple[str, Lists]:
    """The event's name and lists. Its id and time go to `answer`, even if it is then refused."""
    text = _text(line)
    most = MAX_JSON_LINE if text.startswith("{") else MAX_WORDS_LINE
    if len(line) > most:
        raise LimitError(f"the line is past the limit of {most:,} bytes")
    if not text.startswith("{"):
        return _from_words(text, reader)
    try:
        fields = json.loads(text, object_pairs_hook=stored.unambiguous)
        echoed = {key: fields.pop(key) for key in ECHOED if key in fields}
        json.dumps([[echoed]], allow_nan=False)  # the answer must be JSON too
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"the line is not JSON ({error})") from None
    answer |= echoed
    return _from_json(fields, reader)


def _from_words(text: str, reader: Reader) -> tuple[str, Lists]:
    named = reader.named
    name, *words = _names(text, named) if named else text.partition("#")[0].split()
    name = _known(name.lower())
    items = typed_items(words)
    if not named and NODES_TAKEN[name] == 2 and len(items) == 1 and items[0].count(",") == 2:
        nodes = list(reader.numbered_link(tuple(items[0].split(","))))
    else:
        try:
            nodes = reader.typed(words, hints=False)
        except InputError as error:
            raise type(error)(f"{error}; expected {_forms(name, reader)}") from None
    if len(nodes) != NODES_TAKEN[name]:
        raise InputError(f"expected {_forms(name, reader)}, not {show(text)}")
    return name, {name: [tuple(nodes)] if len(nodes) == 2 else nodes} if nodes else {}


def _names(text: str, graph: Graph) -> list[str]:
    """The words up to a comment. A name with spaces needs quotes, unless it stands alone."""
    if len(halves := text.split(maxsplit=1)) == 2 and halves[1] in graph:
        return halves
    words = takewhile(lambda word: word[0] != "#" or word in graph, _WORD.findall(text))
    return [word if word in graph else word.removeprefix('"').removesuffix('"') for word in words]


def _forms(name: str, reader: Reader) -> str:
    if reader.named:
        return name + " NAME" * NODES_TAKEN[name]
    is_numbered = NODES_TAKEN[name] == 2 and reader.network and reader.network.axes == 120
    return name + " X,Y" * NODES_TAKEN[name] + (f" or {name} X,Y,LINK" if is_numbered else "")


def _known(name: Any) -> str:
    if isinstance(name, str) and name in NODES_TAKEN:
        return name
    raise InputError(f"{show(name)} is no event; the events are {USAGE}, and as JSON also apply")


def _from_json(fields: dict[str, Any], reader: Reader) -> tuple[str, Lists]:
    """A key that is not known is refused, as it might change what was meant."""
    if "event" not in fields and not fields.keys() & LISTS:
        raise InputError('"event" is missing')
    if (name := fields.pop("event", "apply")) == "apply":
        for key in sorted(fields.keys() - LISTS):
            raise InputError(f"apply takes the lists {', '.join(LISTS)}, not {show(key)}")
        lists = {key: stored.field(fields, key, list) for key in fields}
    else:
        lists = _one_kind(_known(name), fields)
    return name, {key: _checked(key, items, reader) for key, items in lists.items()}


def _one_kind(name: str, given: dict[str, Any]) -> dict[str, list[Any]]:
    one = ["", "node", "link"][NODES_TAKEN[name]]
    if not one and not given:
        return {}
    if one and list(given) == [one]:
        return {name: [given[one]]}
    if one and list(given) == [f"{one}s"]:
        return {name: stored.field(given, f"{one}s", list)}
    wanted = f'"event" and "{one}" or "{one}s"' if one else '"event"'
    raise InputError(f'{name} takes {wanted}, and any "id" and "time", not {show(list(given))}')


def _checked(name: str, items: list[Any], reader: Reader) -> list[Any]:
    if reader.named:  # the controller checks their names
        return items
    if NODES_TAKEN[name] == 1:
        return [reader.check(checks.node(p, "a node", MAX_HOST_COORDINATE)) for p in items]
    ends = list(map(reader.check, checks.link_ends(items, name)))
    return list(zip(ends[::2], ends[1::2], strict=True))
