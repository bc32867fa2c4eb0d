"""Replays the proof that no repair of a rule's size has less overlap.

docs/internals/formats.md has its steps.

A form is a tuple of factors of 1, t, x₀, y₀, x₁ and so on, where (xᵢ, yᵢ) is the i-th host that
the proof names. A hexagon is six forms, which bound its nodes along the six normals in turn.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations
from operator import add, sub
from typing import Any, NamedTuple

from ejcore._support import show
from ejcore.certificate._limits import Clock, Wrong
from ejcore.certificate.rules._lattices import LATTICES

Form = tuple[int, ...]
Hexagon = list[Form]
Quadratic = list[tuple[int, Form, Form]]  # a sum of multiples of products


class _Gap(Exception):
    """A step does not follow."""


class _Branch(NamedTuple):
    """A case that is still to be refuted: so much of the last one's path, and some more facts."""

    facts_kept: int
    shares_kept: int
    named: int
    facts: Sequence[Form]


def check_least_overlap(
    rule: Mapping[str, Any], deadline: float = math.inf, *, only: int | None = None
) -> None:
    """Replay every stage, or with `only` the one that holds that radius."""
    stages, since = rule["overlap_proof"], rule["since"]
    last = since + len(stages) - 1
    for t, stage in enumerate(stages, since):
        if only is None or t == min(only, last):
            try:
                _Replay(rule, t, t == last, stage["pieces"]).run(stage["steps"], Clock(deadline))
            except _Gap as gap:
                radii = f"t {'>=' if t == last else '='} {t:,}"
                raise Wrong(f"the proof of the least overlap fails for {radii}: {gap}") from None


class _Replay:
    """Refutes that as many hosts as the rule's repair its cells with less overlap."""

    def __init__(self, rule: Mapping[str, Any], first: int, endless: bool, pieces: Any) -> None:
        self._lattice, self._size, self._first = LATTICES[rule["lattice"]], rule["size"], first
        self._width, self._named = 2 + 2 * self._size, 0
        self._one, self._t = self._form([1]), self._form([0, 1] if endless else [first])
        self._facts: list[Form] = []
        self._parallel: defaultdict[Form, list[Form]] = defaultdict(list)
        self._shares: list[tuple[int, int, Quadratic]] = []
        units = [tuple(int(i == j) for i in range(self._width)) for j in range(2, self._width)]
        self._hosts = list(zip(units[::2], units[1::2], strict=True))
        self._balls = [self._ball(*host) for host in self._hosts]
        self._cells = [self._ball(*self._resource(*cell)) for cell in rule["cells"]]
        self._pieces = [list(map(self._form, piece)) for piece in pieces]
        one, t, (a, b, c) = self._one, self._t, rule["overlap"]["numerator"]
        # The denominator times what a better repair's overlap is at most. Only whole values count.
        self._denominator = rule["overlap"]["denominator"]
        self._most = [(a, t, t), (b, t, one), (c - self._denominator, one, one)]

    def run(self, steps: Sequence[Any], clock: Clock) -> None:
        self._check_pieces(clock)
        rules: dict[str, Callable[..., list[_Branch]]] = {
            "split": self._split,
            "serve": self._serve,
            "share": self._share,
            "resource": self._on_a_resource,
            "sum": self._sum,
        }
        pending = [self._case([self._one, _minus(self._t, self._form([self._first]))])]
        for number, (kind, *arguments) in enumerate(steps):
            clock.check()
            try:
                if not pending:
                    raise _Gap("the tree has ended")
                self._enter(pending.pop())
                pending += reversed(rules[kind](*arguments))
            except _Gap as gap:
                raise _Gap(f'at step {number:,} ("{kind}"), {gap}') from None
        if pending:
            raise _Gap("it leaves a case open")

    def _check_pieces(self, clock: Clock) -> None:
        for h in self._pieces:
            clock.check()
            if not any(all(map(self._is_evident, map(_minus, cell, h))) for cell in self._cells):
                raise _Gap("a piece lies in no failed cell")
            self._require(_minus(_corner(h, k), h[k]) for k in range(6))
        for g, h in combinations(self._pieces, 2):
            clock.check()
            if not any(self._is_evident(self._negated(_plus(g[k], h[k - 3]))) for k in range(6)):
                raise _Gap("two pieces may meet")

    def _split(self, numbers: Sequence[int]) -> list[_Branch]:
        fact = self._form(numbers)
        return [self._case([fact]), self._case([self._negated(fact)])]

    def _serve(
        self, cell: int, x: Sequence[int], y: Sequence[int], servers: Sequence[int]
    ) -> list[_Branch]:
        """Some host serves the node. Those not yet named are alike, so one stands for all."""
        node = _along_normals(self._form(x), self._form(y))
        self._require(map(_minus, _item(self._cells, cell), node))
        cases = {}
        for host, ball in enumerate(self._balls[: self._named + 1]):
            facts = list(map(_minus, ball, node))
            if host in servers:
                cases[host] = self._case(facts, host + 1)
            elif not any(self._is_evident(self._negated(fact)) for fact in facts):
                raise _Gap(f"host {host} may serve the node too")
        if list(cases) != list(servers):
            raise _Gap(f"the hosts cannot be {show(servers)}")
        return list(cases.values())

    def _share(self, host: int, piece: int, letters: str) -> list[_Branch]:
        """A hexagon inside both a ball and a piece bounds the nodes that they share."""
        sources = {"b": _item(self._balls[: self._named], host), "p": _item(self._pieces, piece)}
        if len(letters) != 6 or set(letters) - set("bpc") or "cc" in letters + letters[0]:
            raise _Gap(f"{show(letters)} is no hexagon")
        given = [sources.get(letter, sources["b"])[k] for k, letter in enumerate(letters)]
        h = [_corner(given, k) if letter == "c" else given[k] for k, letter in enumerate(letters)]
        for outer in sources.values():
            self._require(map(_minus, outer, h))
        if not any(self._is_evident(self._across(h, k)) for k in range(3)):
            raise _Gap("the hexagon may be inside out")
        self._shares.append((host, piece, self._doubled_area(h)))
        return [self._case([])]

    def _on_a_resource(self, host: int, i: int, j: int) -> list[_Branch]:
        centre, resource = _item(self._hosts[: self._named], host), self._resource(i, j)
        steps = _along_normals(*map(_minus, centre, resource))
        if sum(self._is_evident(steps[k]) and self._is_evident(steps[k + 3]) for k in range(3)) < 2:
            raise _Gap(f"host {host} may stand elsewhere")
        return []

    def _sum(
        self, weight: int, weights: Sequence[int], shares: Sequence[int], products: Sequence[int]
    ) -> list[_Branch]:
        """A piece's overlap is at least 0, and at least its known shares less its own nodes."""
        if min([weight, *weights, *shares, *products]) < 0 or max([0, *weights]) > weight:
            raise _Gap("a weight is out of range")
        terms: Quadratic = []
        for piece, times in enumerate(weights):
            terms += _times(times, self._doubled_area(_item(self._pieces, piece)))
        used: Counter[tuple[int, int]] = Counter()
        for times, place in _in_groups(shares, 2):
            host, piece, area = _item(self._shares, place)
            used[host, piece] += times
            if used[host, piece] > _item(weights, piece):
                raise _Gap("a share counts for more than its piece")
            terms += _times(-times, area)
        for times, i, j in _in_groups(products, 3):
            terms.append((times, _item(self._facts, i), _item(self._facts, j)))
        total = _expanded(_times(self._denominator, terms) + _times(2 * weight, self._most))
        if total.pop((0, 0), 0) >= 0 or any(total.values()):
            raise _Gap("the sum is no negative number")
        return []

    def _case(self, facts: Sequence[Form], named: int = 0) -> _Branch:
        return _Branch(len(self._facts), len(self._shares), max(self._named, named), facts)

    def _enter(self, branch: _Branch) -> None:
        while len(self._facts) > branch.facts_kept:
            self._parallel[self._facts.pop()[2:]].pop()
        for fact in branch.facts:
            self._facts.append(fact)
            self._parallel[fact[2:]].append(fact)
        del self._shares[branch.shares_kept :]
        self._named = branch.named

    def _is_evident(self, form: Form) -> bool:
        """Whether, at every radius of the stage, the form is at least 0 or at least some fact."""
        lesser = self._parallel.get(form[2:], []) + [(0, 0)] * (not any(form[2:]))
        return any(
            form[1] >= f[1] and (form[1] - f[1]) * self._first + form[0] >= f[0] for f in lesser
        )

    def _require(self, forms: Iterable[Form]) -> None:
        for form in forms:
            if not self._is_evident(form):
                raise _Gap(f"{show(list(form))} may be negative")

    def _form(self, numbers: Sequence[int]) -> Form:
        if len(numbers) > 2 + 2 * self._named:
            raise _Gap(f"{show(numbers)} speaks of a host that has no name")
        return *numbers, *[0] * (self._width - len(numbers))

    def _negated(self, fact: Form) -> Form:
        return -fact[0] - 1, *[-factor for factor in fact[1:]]

    def _resource(self, i: int, j: int) -> list[Form]:
        forms = self._lattice.resource(i, j)
        return [self._form([a * self._t[0] + b, a * self._t[1]]) for a, b in forms]

    def _ball(self, x: Form, y: Form) -> Hexagon:
        return [_plus(side, self._t) for side in _along_normals(x, y)]

    def _across(self, h: Hexagon, k: int) -> Form:
        return _plus(_plus(h[k], h[k + 3]), self._one)

    def _doubled_area(self, h: Hexagon) -> Quadratic:
        """A box less two corners. It is exact if no side is negative, and else too small."""
        cuts = [_minus(_corner(h, k), h[k]) for k in (1, 4)]
        box = 2, self._across(h, 0), self._across(h, 2)
        return [box, *((-1, cut, _plus(cut, self._one)) for cut in cuts)]


def _plus(f: Form, g: Form) -> Form:
    return tuple(map(add, f, g))


def _minus(f: Form, g: Form) -> Form:
    return tuple(map(sub, f, g))


def _along_normals(x: Form, y: Form) -> list[Form]:
    half = [x, _plus(x, y), y]
    return half + [tuple([-factor for factor in form]) for form in half]


def _corner(h: Hexagon, k: int) -> Form:
    """The bound on side k that its two neighbours imply."""
    return _plus(h[k - 1], h[k - 5])


def _times(factor: int, quadratic: Quadratic) -> Quadratic:
    return [(factor * times, f, g) for times, f, g in quadratic] if factor else []


def _expanded(quadratic: Quadratic) -> dict[tuple[int, int], int]:
    total: defaultdict[tuple[int, int], int] = defaultdict(int)
    for times, f, g in quadratic:
        for i, a in _sparse(f):
            for j, b in _sparse(g):
                total[(i, j) if i < j else (j, i)] += times * a * b
    return total


@lru_cache(maxsize=1024)
def _sparse(form: Form) -> list[tuple[int, int]]:
    return [(place, factor) for place, factor in enumerate(form) if factor]


def _in_groups(numbers: Sequence[int], size: int) -> Iterator[tuple[int, ...]]:
    if len(numbers) % size:
        raise _Gap("a term is cut short")
    return zip(*[iter(numbers)] * size, strict=True)


def _item(items: Sequence[Any], place: int) -> Any:
    if not 0 <= place < len(items):
        raise _Gap(f"there is nothing numbered {show(place)}")
    return items[place]
