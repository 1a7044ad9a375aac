"""A motion through a table of rounded or scattered lifts: true dwells where it is flat, splines between."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..arrays import Indices, Reals
from .cycle import Piece
from .laws import analytic
from .moves import Flat, Readings, fit_move, fit_turn, nearest, run_outs
from .regression import Fit
from .scatter import differences
from .trends import FREE, LEVEL, SHORTEST_DWELL


def smooth_stretch(
    angles: Reals, lifts: Reals, resolution: Reals | float, trends: Indices | None = None
) -> list[Piece]:
    """The motion from the first row to the last, both of which it meets exactly.

    Angles are in radians. `resolution` is the step whose rounding would scatter a row as much as it does.
    The motion keeps to any `trends`, which are those of `find_trends`.
    """
    rows = _readings(angles, lifts, resolution, trends)
    end, flats = len(angles) - 1, _flats(rows)
    if flats and (flats[0].first, flats[0].last) == (0, end):
        flats = flats if lifts[0] == lifts[-1] else []
    if not flats or flats[0].first > 0:
        flats.insert(0, Flat(0, 0, 0))
    if flats[-1].last < end:
        flats.append(Flat(end, end, 0))
    flats[0], flats[-1] = flats[0]._replace(level=lifts[0]), flats[-1]._replace(level=lifts[-1])
    return _joined(rows, flats)


def smooth_cycle(
    angles: Reals, lifts: Reals, resolution: Reals | float, trends: Indices | None = None
) -> list[Piece]:
    """The periodic motion from 0 to 2 pi through rows that span less than a turn, from any angle."""
    rows, count = _readings(angles, lifts, resolution, trends), len(angles)
    if np.ptp(lifts) < rows.resolution.max() / 2:
        return [analytic(0, math.tau, [float(np.median(lifts))])]
    start = int(np.argmax(np.diff(lifts > (lifts.max() + lifts.min()) / 2)))
    twice = rows.round_from(start, 2 * count + 1)
    flats = [flat for flat in _flats(twice) if 0 < flat.first <= count]
    flats = [flat for flat in flats if flat.last < flats[0].first + count]
    if not flats:
        return _from_zero(_pieces(fit_turn(rows.round_from(_smoothest_row(rows), count))))
    flats.append(Flat(flats[0].first + count, flats[0].last + count, flats[0].level))
    dwell, *pieces, again = _joined(rows.round_from(start, 3 * count), flats)
    return _from_zero([*pieces, replace(again, end=dwell.end + math.tau)])


def _readings(angles: Reals, lifts: Reals, resolution: Reals | float, trends: Indices | None) -> Readings:
    known = np.full(len(angles), FREE) if trends is None else trends
    return Readings(angles, lifts, np.broadcast_to(resolution, len(angles)), known)


def _smoothest_row(rows: Readings) -> int:
    """A row far from any jump in acceleration, which a periodic spline cannot have where it closes."""
    count = len(rows.angles)
    stride = math.ceil(count / 72)
    angles, lifts, *_ = (each[::stride] for each in rows.round_from(-4 * stride, count + 8 * stride))
    roughness = np.convolve(abs(differences(angles, lifts, 3)), np.ones(6), "valid")
    return int(roughness.argmin()) * stride


def _flats(rows: Readings) -> list[Flat]:
    """The runs of rows that are known to be level, or are so for longer than a turning point would be."""
    angles, lifts, resolution, trends = rows
    flats, taken = [], np.zeros(len(angles), bool)
    known = np.r_[trends[:-1] == LEVEL, False]
    runs = _bands(lifts, 2.2 * resolution) + [(row, row + 1) for row in np.flatnonzero(known).tolist()]
    for first, last in sorted(runs, key=lambda run: angles[run[0]] - angles[run[1]]):
        if angles[last] - angles[first] < SHORTEST_DWELL and not known[first:last].any():
            continue
        run = lifts[first : last + 1]
        seed = first + int(np.argsort(run, kind="stable")[(last - first) // 2])
        if taken[seed]:
            continue
        level = lifts[seed] + float(
            np.mean((apart := run - lifts[seed])[abs(apart) < 0.7 * resolution[seed]])
        )
        off = abs(lifts - level) / resolution[seed]
        before, after = nearest((off > 1.4) | taken, seed)
        ends_of_level = (known & np.roll(off <= 1.4, -1)) | np.roll(known & (off <= 1.4), 1)
        (on,) = np.nonzero(((off <= 0.5) | ends_of_level)[before + 1 : after])
        if len(on) < 2:
            continue
        first, last = before + 1 + int(on[0]), before + 1 + int(on[-1])
        flat = Flat(first, last, level)
        long = last - first >= 2 and angles[last] - angles[first] >= 1.99 * max(run_outs(rows, flat))
        if known[first:last].any() or (long and np.mean(off[first : last + 1] ** 2) <= 0.15):
            flats.append(flat)
            taken[first : last + 1] = True
    return sorted(flats)


def _bands(lifts: Reals, widths: Reals) -> list[tuple[int, int]]:
    """The first and last rows of successive runs, of three rows or more, that stay within a width."""
    starts, low, high = [0], lifts[0], lifts[0]
    for row, (lift, width) in enumerate(zip(lifts.tolist(), widths.tolist(), strict=True)):
        low, high = min(low, lift), max(high, lift)
        if high - low > width:
            starts.append(row)
            low = high = lift
    return [(first, stop - 1) for first, stop in pairwise([*starts, len(lifts)]) if stop - first >= 3]


def _joined(rows: Readings, flats: list[Flat]) -> list[Piece]:
    """The flats as dwells, with a move from each to the next."""
    pieces: list[Piece] = []
    reached, end = rows.angles[flats[0].first], rows.angles[flats[-1].last]
    for before, after in pairwise(flats):
        move = _pieces(fit_move(rows, before, after))
        if move[0].start > reached:
            pieces.append(analytic(reached, move[0].start, [before.level]))
        pieces += move
        reached = move[-1].end
    if reached < end:
        pieces.append(analytic(reached, end, [flats[-1].level]))
    return pieces


def _pieces(fit: Fit) -> list[Piece]:
    """The spline, cut where its acceleration jumps."""
    spline = fit.spline

    def piece(start: float, end: float) -> Piece:
        spans = np.diff(np.r_[start, fit.knots[(fit.knots > start) & (fit.knots < end)], end])
        detail = max(len(spans), min(round((end - start) / spans.min() / 2), 200))

        def function(angles: Reals) -> Reals:
            inside = angles.clip(start, np.nextafter(end, start))
            return np.array([spline(inside, order) for order in range(4)])

        return Piece(start, end, function, detail=detail)

    cuts = np.r_[spline.t[spline.k], fit.jumps, spline.t[-spline.k - 1]]
    return [piece(start, end) for start, end in pairwise(cuts.tolist())]


def _from_zero(pieces: list[Piece]) -> list[Piece]:
    """Pieces that cover one turn from any angle, cut and moved to cover 0 to 2 pi."""
    turns, result = math.floor(pieces[0].start / math.tau), []
    for turn in (turns + 1, turns):
        for piece in pieces:
            moved = piece.placed(-turn * math.tau, 1)
            start, end = max(moved.start, 0), min(moved.end, math.tau)
            if end - start > 1e-9:
                result.append(replace(moved, start=start, end=end))
    result[0], result[-1] = replace(result[0], start=0.0), replace(result[-1], end=math.tau)
    return result


def symmetric(pieces: list[Piece], nose: float | None) -> list[Piece]:
    """The mean of a motion and its mirror image: about `nose` for a whole turn, or else about its middle."""
    start, end = pieces[0].start, pieces[-1].end
    twice = start + end if nose is None else 2 * nose
    joins = np.array([piece.start for piece in pieces])
    cuts = np.sort(np.r_[joins, start + (twice - joins - start) % (end - start), end])
    cuts = np.r_[start, cuts[1:][np.diff(cuts) > 1e-7]]
    cuts[-1] = end

    def mean(first: float, last: float) -> Piece:
        middle = (first + last) / 2
        across = start + (twice - middle - start) % (end - start)
        own, image = (pieces[np.searchsorted(joins, angle) - 1] for angle in (middle, across))
        signs = np.array([[1], [-1], [1], [-1]])
        return Piece(
            first,
            last,
            lambda angles: (own.function(angles) + signs * image.function(across + middle - angles)) / 2,
            dwell=own.dwell and image.dwell,
            detail=max(own.detail, image.detail),
        )

    return [mean(first, last) for first, last in pairwise(cuts.tolist())]
