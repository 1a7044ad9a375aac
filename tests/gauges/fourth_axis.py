"""What a four-axis program cuts out of a round blank, from its moves alone.

The part's Z lies along X, and at A0 its X points up, so its Y is -Y. The work turns by -A about X.
"""

import numpy as np


def penetration(moves, points, level, outside, radius, ball):
    """How deep inside the cutter each of `points` (x + iy, at the part's Z = `level`) ever lies.

    It is positive where a point is cut away. Z0 is `outside` above the axis.
    """
    deepest, toward = np.full(len(points), -np.inf), np.angle(points.mean())
    for move in moves:
        run = move.end.real - move.start.real
        if move.rapid or not run:
            continue
        first, last = np.sort(np.clip((level + np.array([-1.1, 1.1]) * radius - move.start.real) / run, 0, 1))
        angle = np.radians(np.interp((first + last) / 2, (0, 1), move.angles))
        if first == last or np.cos(angle - toward) < 0.5:
            continue
        # Only points beside the cutter need the search for their deepest moment.
        middle = points * np.exp(-1j * angle)
        sweep = outside * np.radians(np.ptp(move.angles)) * (last - first)
        near = np.flatnonzero(abs(middle.imag + move.start.imag) < 1.1 * radius + sweep)
        if not len(near):
            continue
        best, span = np.full((len(near), 1), (first + last) / 2), (last - first) / 2
        for _ in range(5):
            t = np.clip(best + span * np.linspace(-1, 1, 9), first, last)
            seen = points[near, None] * np.exp(-1j * np.radians(np.interp(t, (0, 1), move.angles)))
            place = move.start + t * (move.end - move.start)
            above = seen.real - outside - np.interp(t, (0, 1), move.heights)
            aside = np.hypot(level - place.real, -seen.imag - place.imag)
            if ball:
                depth = radius - np.hypot(aside, np.maximum(radius - above, 0))
            else:
                depth = np.minimum(radius - aside, above)
            best, span = np.take_along_axis(t, depth.argmax(axis=1)[:, None], 1), span / 4
        deepest[near] = np.maximum(deepest[near], depth.max(axis=1))
    return deepest


def stays_out_of_blank(move, width, radius):
    """Whether the whole cutter is above the blank, or beyond one face, throughout a move."""
    places = move.start.real, move.end.real
    return min(move.heights) > 0 or max(places) < -radius or min(places) > width + radius
