"""What the name of a column says about its cells, in a file and in a data frame alike."""

import re
from collections.abc import Collection, Sequence

# What people call a node, in the name of a column.
_IDS = {"id", "node", "vertex", "bus"}
NODE_WORDS = _IDS | {"label", "name", "chip", "cell", "h3", "hex", "site", "station", "city"}
NODE_WORDS |= {"town", "place", "location", "router", "host", "tract", "ward"}
LONGITUDES, LATITUDES = {"lon", "long", "lng", "longitude"}, {"lat", "latitude"}
AXIS_WORDS = {*"xyqr", "row", "col"} | LONGITUDES | LATITUDES
COST_WORDS = {"cost", "price"}
WEIGHT_WORDS = {"weight", "population", "pop", "demand", "people"}
VALUE_WORDS = COST_WORDS | WEIGHT_WORDS | {"value", "count", "load", "amount"}
LENGTH_WORDS = {"length", "len", "distance", "dist", "weight", "cost", "value", "time", "duration"}
LENGTH_WORDS |= {"delay", "latency", "seconds", "minutes", "ms", "km", "miles", "meters", "metres"}
# These describe a link or a node, and are neither its length nor a node.
DETAIL_WORDS = {"capacity", "type", "count", "key", "speed", "lanes", "year", "date", "timestamp"}
WAY_WORDS = {"oneway", "way", "reversed", "directed", "bidirectional"}
ROW_NUMBERS = {"", "id", "index", "objectid", "oid", "fid", "unnamed: 0"}

# The first few mean a link's ends whatever else the names say, as in src_ip and dst_ip.
_PLAIN_ENDS = (
    *("source target", "source destination", "source dest", "origin destination", "u v"),
    *("from to", "src dst", "src dest", "src nbr"),
)
_OTHER_ENDS = (
    *("start end", "tail head", "parent child", "fbus tbus", "f t"),
    *("i j", "a b", "p q", "0 1", "1 2"),
)

# These say what is listed.
LIST_WORDS = {"failed", "dead", "existing", "spare", "unavailable", "candidate", "resource"}
FLAG_WORDS = LIST_WORDS | {"is", "has", "flag", "selected", "chosen", "open", "built", "alive"}

_YES = {"true", "t", "yes", "y", "x", "on", "up", "open", "wahr", "vrai", "ja", "oui"}
_NO = {"false", "f", "no", "n", "off", "down", "closed", "falsch", "faux", "nein", "non"}
_ONE, _ZERO, _BLANK = {"1", "1.0", "1,0"}, {"0", "0.0", "0,0"}, {"", "na", "nan"}
_NO_FLAGS = _IDS | AXIS_WORDS | DETAIL_WORDS | {"index", "name", "label"}
_NO_FLAGS |= VALUE_WORDS | LENGTH_WORDS

_WORD = re.compile(r"[hH]3(?!\d)|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_]+")


def words_of(name: str) -> list[str]:
    words = [word.lower() for word in _WORD.findall(name)]
    return words if len(words) <= 3 else []  # more make a sentence


def has_word(name: str, words: set[str]) -> bool:
    return not words.isdisjoint(map(str.lower, _WORD.findall(name)))


def may_be_length(name: str) -> bool:
    """Numbers under any name may be lengths, unless the name says what else they are."""
    others = (
        DETAIL_WORDS | NODE_WORDS | AXIS_WORDS | ROW_NUMBERS | {"unnamed", "osmid", "from", "to"}
    )
    return has_word(name, LENGTH_WORDS) or not has_word(name, others)


def names_points(names: Sequence[str]) -> bool:
    """Whether two columns are named as coordinates. Beside a z, x and y are more likely sites."""
    spelled = {name.strip().lower() for name in names}
    return bool(spelled & LONGITUDES and spelled & LATITUDES) or spelled & {*"xyz"} == {*"xy"}


def paired_ends(names: Sequence[str]) -> list[tuple[int, int]]:
    """Each two columns that are named as a link's ends, such as node1 and node2, the best first."""
    words = [[] if name.isdigit() else words_of(name) for name in names]
    used = {word for each in words for word in each}

    def paired(pairs: Sequence[str], rests: Sequence[set[str]]) -> list[tuple[int, int]]:
        found = []
        for pair in filter(used.issuperset, map(str.split, pairs)):
            for rest in rests:
                left = [" ".join(word for word in each if word not in rest) for each in words]
                if left.count(pair[0]) == left.count(pair[1]) == 1:
                    found.append((left.index(pair[0]), left.index(pair[1])))
                    break
        return found

    nouns = used - AXIS_WORDS - LENGTH_WORDS - DETAIL_WORDS - {*" ".join(_PLAIN_ENDS).split()}
    usual = paired(_PLAIN_ENDS + _OTHER_ENDS, (set(), _IDS, NODE_WORDS))
    return usual or paired(_PLAIN_ENDS, [{word for word in nouns if len(word) > 1}])


def end_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are named as a link's ends, or else the only two that can hold nodes."""
    if pairs := paired_ends(names):
        return pairs[0]
    details = LENGTH_WORDS | DETAIL_WORDS
    left = [i for i, name in enumerate(names) if name and not has_word(name, details)]
    if len(left) > 2:
        left = [i for i in left if names[i].lower() not in ROW_NUMBERS]
    if len(left) > 2:  # as gene1 and gene2 are, beside a score
        stems = [names[i][:-1] if names[i][1:].endswith(("1", "2")) else str(i) for i in left]
        twins = [i for i, stem in zip(left, stems, strict=True) if stems.count(stem) > 1]
        left = twins if not any(name.endswith("3") for name in names) else left
    if len(left) == 2 and not {names[i].lower() for i in left} <= AXIS_WORDS:
        return left[0], left[1]
    return None


def denials(name: str, cells: Collection[str], *, is_flag: bool = False) -> set[str] | None:
    """The cells that say no, if these are flags. 0 and 1 may as well be counts or names."""
    words = {cell.lower() for cell in cells}
    is_flag = is_flag or has_word(name, FLAG_WORDS)
    may_be_bits = is_flag or (words & _ONE and not has_word(name, _NO_FLAGS))
    known = _YES | _NO | _BLANK | (_ONE | _ZERO if may_be_bits else set())
    if not words <= known or not (is_flag or words & (_NO | _ZERO | {"x", "true", "yes"})):
        return None
    return {cell for cell in cells if cell.lower() not in _YES | _ONE}
