"""Lines of G-code whose numbers hold together as they are printed."""

import math
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from ..geometry.curves import Arc, Line
from ..geometry.machining.toolpath import GREATEST_RADIUS, LEAST_RADIUS

LONGEST_COMMENT = 70
"""GRBL reads lines of under 80 characters."""

WIDEST_SWEEP = 1.6
"""A little over a quarter turn, within which rounding the centre hardly moves an arc."""

# Shares of the path tolerance: for chords with lines only, and for chords in place of an unsafe arc.
CHORDS, STAND_IN = 0.25, 0.04


def comment(text: str) -> str:
    """A comment of plain characters. GRBL acts on ! ? and ~ even here, and Fanuc on % and the colon."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    plain = " ".join(re.sub(r"[^A-Za-z0-9.,=+/-]", " ", letters).split())
    return f"({plain[:LONGEST_COMMENT].rstrip()})"


def decimal(value: float, digits: int) -> str:
    """Always with a point, since Fanuc reads a number without one in least increments."""
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0")


class Blocks:
    """Takes millimetres, and collects `lines` in units of `scale` millimetres.

    `strayed` is the furthest that a printed move has been from the one asked for. An endless `height` is the
    top of the machine's travel. `length_offset` holds words that wait for the next move in Z.
    """

    def __init__(self, scale: float, tolerance: float, arcs: bool) -> None:
        self.scale, self.tolerance, self.arcs = scale, tolerance, arcs
        self.digits = max(4, math.ceil(math.log10(scale / (0.26 * min(tolerance, 0.001)))))
        self.lines: list[str] = []
        self.place, self.height, self.strayed = 0j, math.inf, 0.0
        self.feed = self.length_offset = ""
        self._followed: dict[tuple[complex, Line | Arc], tuple[list[tuple[str, float]], complex]] = {}

    def number(self, length: float) -> str:
        return decimal(length / self.scale, self.digits)

    def printed(self, length: float) -> float:
        return round(length / self.scale, self.digits) * self.scale

    def rounded(self, point: complex) -> complex:
        return complex(self.printed(point.real), self.printed(point.imag))

    def rapid_to(self, point: complex) -> None:
        self.place = self.rounded(point)
        self.lines.append(f"G0 {self._pair('XY', self.place)}")

    def go_over(self, point: complex, safe_height: float, more: str = "") -> None:
        """Up first, then across, then down to the safe height. `more` are words for other axes."""
        if self.height < math.inf:
            self.vertical(safe_height)
        self.rapid_to(point)
        self.lines[-1] += more
        self.vertical(safe_height)

    def vertical(self, height: float, feed: float | None = None) -> None:
        """Straight up or down: a rapid, without a feed."""
        if self.printed(height) != self.height:
            self.height = self.printed(height)
            word, self.length_offset = f"{self.length_offset}Z{self.number(height)}", ""
            self.lines.append(f"G0 {word}" if feed is None else f"G1 {word}{self.feed_word(feed)}")

    def follow(self, curve: Line | Arc, feed: float, height: float | None = None) -> None:
        """Cut along a curve that starts where the cutter is, going evenly to any new `height`.

        Its moves serve again at each depth.
        """
        if (key := (self.place, curve)) not in self._followed:
            self._followed[key] = list(self._moves(curve)), self.place
        moves, self.place = self._followed[key]
        if not moves:
            return
        lines = [line for line, _ in moves]
        if height is not None and self.printed(height) != self.height:
            start, self.height = self.height, self.printed(height)
            shares = [*(share for _, share in moves[:-1]), 1]
            lines = [
                f"{line} Z{self.number(start + (height - start) * share)}"
                for line, share in zip(lines, shares, strict=True)
            ]
        self.lines += [lines[0] + self.feed_word(feed), *lines[1:]]

    def _moves(self, curve: Line | Arc) -> Iterator[tuple[str, float]]:
        """Each line of code, with the share of the curve that is done at its end."""
        if isinstance(curve, Line):
            yield from ((line, 1.0) for line in self._line(curve.end, 0.0))
            return
        arcs = _split(curve, WIDEST_SWEEP)
        for done, arc in enumerate(arcs):
            sound = LEAST_RADIUS < arc.radius < GREATEST_RADIUS and _sag(arc) > STAND_IN * self.tolerance
            if self.arcs and sound and self.rounded(arc.end) != self.place:
                yield self._arc(arc), (done + 1) / len(arcs)
                continue
            sag = (STAND_IN if self.arcs else CHORDS) * self.tolerance
            pieces = _split(arc, math.sqrt(8 * sag / arc.radius))
            for count, piece in enumerate(pieces, 1):
                share = (done + count / len(pieces)) / len(arcs)
                yield from ((line, share) for line in self._line(piece.end, _sag(piece)))

    def _line(self, target: complex, sag: float) -> Iterator[str]:
        end = self.rounded(target)
        self.strayed = max(self.strayed, sag + abs(end - target))
        if end != self.place:
            self.place = end
            yield f"G1 {self._pair('XY', end)}"

    def _arc(self, arc: Arc) -> str:
        start, end = self.place, self.rounded(arc.end)
        center = self.rounded(Arc.joining(start, end, arc.sweep).center)
        radius = (abs(start - center) + abs(end - center)) / 2
        self.strayed = max(self.strayed, abs(end - arc.end), abs(abs(arc.point(0.5) - center) - radius))
        words = f"{self._pair('XY', end)} {self._pair('IJ', center - start)}"
        self.place = end
        return f"{'G3' if arc.sweep > 0 else 'G2'} {words}"

    def _pair(self, letters: str, point: complex) -> str:
        return f"{letters[0]}{self.number(point.real)} {letters[1]}{self.number(point.imag)}"

    def feed_word(self, feed: float) -> str:
        """The F word, where it changes."""
        last, self.feed = self.feed, f" F{decimal(feed / self.scale, 1 if feed >= 10 * self.scale else 3)}"
        return "" if self.feed == last else self.feed


def _sag(arc: Arc) -> float:
    return 2 * arc.radius * math.sin(arc.sweep / 4) ** 2


def _split(arc: Arc, widest: float) -> list[Arc]:
    count = max(1, math.ceil(abs(arc.sweep) / widest))
    return [arc.between(first / count, last / count) for first, last in pairwise(range(count + 1))]
