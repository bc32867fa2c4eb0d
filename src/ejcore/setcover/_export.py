"""Writes a model as a program in binary variables, in the formats that other solvers read."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import check_writable, show, write_atomically
from ejcore.errors import InputError, InputTypeError
from ejcore.setcover._model import Model

MAX_EXPORTED_ENTRIES = 5_000_000
MOST_NAME_LETTERS = 32  # of a user's name that go into a variable's
TERMS_PER_LINE = 4  # Some readers of LP files take no lines of over 255 characters.
LONGEST_COMMENT = 800  # CBC refuses a file with a line of about 880 characters, and SCIP 1,024.
MOST_LP_COMMENTS = 10_000  # in a row: CBC recurses on each, and 8 MB of stack hold some 100,000


class Constraint(NamedTuple):
    name: str
    terms: list[tuple[int, int]]  # (coefficient, variable)
    sense: str
    bound: int


@dataclass(frozen=True)
class ExportedModel:
    """A model, with what its columns, its rows and its objective stand for.

    The variables are the columns, then under a budget one for each row, which says that it is
    served, and last one that is fixed to 1. That carries the constant, which OPB has no place for.
    """

    model: Model
    sites: Sequence[Any]  # by column
    elements: Sequence[Any]  # by row
    aim: str  # the objective, in words
    unit: Fraction = Fraction(1)  # what a cost of 1 stands for, or under a budget a penalty of 1
    constant: Fraction = Fraction(0)  # added to the objective
    most_columns: int | None = None

    @property
    def maximises(self) -> bool:
        return self.model.budget is not None

    def variables(self) -> list[tuple[str, str]]:
        """Each name, and what it means. The number alone makes a name unique."""
        meanings = [("site", site) for site in self.sites]
        if self.maximises:
            meanings += [("served", element) for element in self.elements]
        named = [
            (f"x{number}_{_spelt(name)}", f"{role} {json.dumps(name)}")
            for number, (role, name) in enumerate(meanings, 1)
        ]
        return [*named, (f"x{len(named) + 1}_one", "constant 1")]

    def objective(self) -> list[Fraction]:
        """By variable."""
        amounts = self.model.costs.tolist()
        if self.maximises:
            amounts = [0] * len(amounts) + self.model.penalties.tolist()
        scaled = {amount: amount * self.unit for amount in set(amounts)}
        return [*map(scaled.__getitem__, amounts), self.constant]

    def constraints(self) -> Iterator[Constraint]:
        model, sites, rows = self.model, len(self.sites), len(self.elements)
        spans = pairwise(model.starts.tolist())
        columns, needs = model.columns, model.needs.tolist()
        for row, (start, end) in enumerate(spans):
            name = f"r{row + 1}_{_spelt(self.elements[row])}"
            values = (
                [1] * (end - start) if model.values is None else model.values[start:end].tolist()
            )
            entries = sorted(zip(columns[start:end].tolist(), values, strict=True))
            terms = [(value, column) for column, value in entries]
            if self.maximises:
                yield Constraint(name, [*terms, (-needs[row], sites + row)], ">=", 0)
            else:
                yield Constraint(name, terms, ">=", needs[row])
        priced = [(cost, column) for column, cost in enumerate(model.costs.tolist()) if cost]
        if model.budget is not None and priced:
            yield Constraint("budget", priced, "<=", model.budget)
        if self.most_columns is not None and sites:
            yield Constraint("size", [(1, j) for j in range(sites)], "<=", self.most_columns)
        yield Constraint("one", [(1, sites + rows * self.maximises)], ">=", 1)

    def write(self, path: Path, minimize: bool) -> None:
        """With `minimize`, an objective that would be maximised is negated."""
        if not isinstance(minimize, bool | np.bool_):
            raise InputTypeError(f"minimize must be True or False, not {show(minimize)}")
        sign = -1 if minimize and self.maximises else 1
        lines = WRITERS[path.suffix.lower()](self, sign)
        write_atomically(path, (f"{line}\n".encode("ascii") for line in lines))


def export_path(given: Any) -> Path:
    """Refuse a path that cannot be written, before any work is done for it."""
    try:
        path = Path(given)
    except TypeError:
        raise InputTypeError(f"export needs a path, not {show(given)}") from None
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"cannot export to {path}: the name must end in .mps, .lp or .opb")
    check_writable(path, "export to")
    return path


def _mps(program: ExportedModel, sign: int) -> Iterator[str]:
    """Free MPS, as the fixed form allows names of only eight characters."""
    variables = program.variables()
    maximises = program.maximises and sign > 0
    advice = " CBC and GLPK need it negated: export it with minimize=True or --minimize."
    legend = _legend("*", variables)
    yield f"* {_title(program.aim, sign, legend)}{advice * maximises}"
    yield from legend
    yield "NAME ejcore"
    if maximises:
        yield "OBJSENSE\n    MAX"
    yield "ROWS\n N objective"
    entries = [[f"objective {_decimal(sign * amount)}"] for amount in program.objective()]
    bounds = []
    for name, terms, sense, bound in program.constraints():
        yield f" {'G' if sense == '>=' else 'L'} {name}"
        bounds.append(f" RHS {name} {bound}")
        unit_entry = f"{name} 1"  # One string is shared by nearly all the entries of the row.
        for coefficient, variable in terms:
            entries[variable].append(unit_entry if coefficient == 1 else f"{name} {coefficient}")
    yield "COLUMNS\n MARKER 'MARKER' 'INTORG'"
    for (name, _), own in zip(variables, entries, strict=True):
        yield "\n".join([f" {name} {entry}" for entry in own])
    yield " MARKER 'MARKER' 'INTEND'\nRHS"
    yield from bounds
    yield "BOUNDS"
    yield from (f" BV BOUND {name}" for name, _ in variables)
    yield "ENDATA"


def _lp(program: ExportedModel, sign: int) -> Iterator[str]:
    variables = program.variables()
    names = [name for name, _ in variables]

    def total(terms: Iterable[tuple[Fraction | int, int]]) -> str:
        words = [f"+ {names[j]}" if c == 1 else f"{_signed(c)} {names[j]}" for c, j in terms]
        lines = range(0, len(words), TERMS_PER_LINE)
        return "\n  ".join([" ".join(words[i : i + TERMS_PER_LINE]) for i in lines])

    legend = _legend("\\", variables)
    is_at_the_end = sum(1 + comment.count("\n") for comment in legend) > MOST_LP_COMMENTS
    yield f"\\ {_title(program.aim, sign, legend, is_at_the_end)}"
    if not is_at_the_end:
        yield from legend
    yield "Maximize" if program.maximises and sign > 0 else "Minimize"
    yield f" objective:\n  {total((sign * c, j) for j, c in enumerate(program.objective()))}"
    yield "Subject To"
    for name, terms, sense, bound in program.constraints():
        yield f" {name}:\n  {total(terms)} {sense} {bound}"
    yield "Binary"
    yield from (f" {name}" for name in names)
    yield "End"
    if is_at_the_end:
        yield from legend


def _opb(program: ExportedModel, _sign: int) -> Iterator[str]:
    """The format has only whole numbers, variables x1 to xN, `min` and `>=`."""
    variables = [(f"x{j}", meaning) for j, (_, meaning) in enumerate(program.variables(), 1)]
    amounts = program.objective()
    factor = math.lcm(*{amount.denominator for amount in amounts})
    factor *= -1 if program.maximises else 1
    objective = [(int(amount * factor), j) for j, amount in enumerate(amounts)]

    def total(terms: Iterable[tuple[int, int]], sign: int) -> str:
        return " ".join([f"{sign * coefficient:+} x{j + 1}" for coefficient, j in terms])

    # The header gives the bits of the greatest sum of one line's numbers, without their signs.
    lines, greatest = [], sum(abs(coefficient) for coefficient, _ in objective)
    for _, terms, sense, bound in program.constraints():
        sign = 1 if sense == ">=" else -1
        lines.append(f"{total(terms, sign)} >= {sign * bound} ;")
        greatest = max(greatest, abs(bound) + sum([abs(coefficient) for coefficient, _ in terms]))
    counts = f"#variable= {len(variables)} #constraint= {len(lines)} #equal= 0"
    yield f"* {counts} intsize= {greatest.bit_length()}"
    legend = _legend("*", variables)
    yield f"* {_title(program.aim, factor, legend)}"
    yield from legend
    yield f"min: {total(objective, 1)} ;"
    yield from lines


WRITERS = {".mps": _mps, ".lp": _lp, ".opb": _opb}


def _legend(mark: str, variables: list[tuple[str, str]]) -> list[str]:
    """A comment for each variable. A long one goes on in further lines."""
    further = f"{mark} ..."
    width = LONGEST_COMMENT - len(further)

    def wrapped(line: str) -> str:
        rest = [line[i : i + width] for i in range(LONGEST_COMMENT, len(line), width)]
        return f"\n{further}".join([line[:LONGEST_COMMENT], *rest])

    return [wrapped(f"{mark} {name} = {meaning}") for name, meaning in variables]


def _title(aim: str, factor: int, legend: list[str], is_at_the_end: bool = False) -> str:
    """In version 1, the legend follows this comment, and has one line for each variable."""
    version = 2 if is_at_the_end or any("\n" in comment for comment in legend) else 1
    return f"ejcore-model/{version}: the objective is {aim}{f', times {factor}' * (factor != 1)}."


def _spelt(name: Any) -> str:
    """As much of a name as is safe in every format: (3, -2) is 3_m2."""
    if isinstance(name, tuple):
        return "_".join(map(_spelt, name))[:MOST_NAME_LETTERS]
    text = name if isinstance(name, str) else str(name).replace("-", "m")
    return re.sub("[^A-Za-z0-9]", "_", text[:MOST_NAME_LETTERS])


def _decimal(number: Fraction | int) -> str:
    return str(number.numerator if number.denominator == 1 else float(number))


def _signed(number: Fraction | int) -> str:
    return f"- {_decimal(-number)}" if number < 0 else f"+ {_decimal(number)}"
