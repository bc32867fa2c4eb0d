"""Turns a check at one radius into a check at all, by noting how long each comparison holds."""

from collections.abc import Iterator

from ejcore.certificate._limits import Wrong

Form = tuple[int, int]  # (a, b) stands for a·t + b
Point = tuple[Form, Form]


class FalseAt(Wrong):
    """The rule says something false at radius `t`."""

    def __init__(self, t: int, what: str) -> None:
        super().__init__(f"at t = {t:,} {what}")
        self.t = t


class Span:
    """The radii from `first` to `last`, at which every comparison so far has the same answer.

    Whatever branches only on `reaches_zero` does the very same at each of them.
    """

    __slots__ = "first", "last"

    def __init__(self, first: int, last: int | None = None) -> None:
        self.first = first
        self.last = last  # None for no end

    def reaches_zero(self, a: int, b: int) -> bool:
        """Whether a·t + b ≥ 0."""
        if a * self.first + b >= 0:
            if a < 0:
                self.end_by(b // -a)
            return True
        if a > 0:
            self.end_by((-b - 1) // a)
        return False

    def lesser(self, f: Form, g: Form) -> Form:
        if f == g:
            return f
        if f > g:  # so that a tie goes to the form that stays the lesser
            f, g = g, f
        return f if self.reaches_zero(g[0] - f[0], g[1] - f[1]) else g

    def end_by(self, t: int) -> None:
        if self.last is None or t < self.last:
            self.last = t

    def samples(self) -> range:
        """Quadratics that agree at these radii agree on the whole span."""
        third = self.first + 2
        return range(self.first, 1 + (third if self.last is None else min(third, self.last)))


def spans(since: int, until: int | None = None) -> Iterator[Span]:
    """Spans that hold every t from `since` to `until`, or for ever.

    Each starts where its user's comparisons ended the last.
    """
    span = Span(since, until)
    yield span
    while span.last is not None and span.last != until:
        yield (span := Span(span.last + 1, until))


def value(form: Form, t: int) -> int:
    return form[0] * t + form[1]


def node(p: Point, t: int) -> tuple[int, int]:
    return value(p[0], t), value(p[1], t)
