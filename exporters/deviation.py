"""Measuring how far what is written lies from the part."""

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Indices, Points, Reals, dot
from ..geometry.bodies import Body, Stack
from ..geometry.curves import Curve, Line, Spline
from ..geometry.fitting import chord_parameters, segment_distance
from ..geometry.grooves import Groove
from ..geometry.machining.segments import Segments
from ..geometry.meshes.bodies import Mesh
from ..geometry.neighbours import Neighbours
from ..geometry.outlines import Outline
from ..geometry.shafts import ShaftBody
from ..geometry.walls import Wall

SHARES = np.array([0.15, 0.3, 0.5, 0.7, 0.85])
MOST_FACES = 1500
LONGEST_CURVES = 12
SAME_HEIGHT = 1e-7
MANY_CURVES = 200
"""So many lines and arcs, as in the path of a cutter, are measured together and not one by one."""
BATCH = 200_000
"""So many points are measured at once, which bounds the memory."""


def chain_distances(chain: Sequence[Curve], points: Points) -> Reals:
    """From each point to a chain of curves: the nearest samples, refined on their own curves."""
    coarse = [chord_parameters(curve, 0.002) for curve in chain]
    lengths = [abs(np.diff(curve.point(t))).sum() for curve, t in zip(chain, coarse, strict=True)]
    step = sum(lengths) / 2000
    places = [
        np.union1d(t, np.linspace(0, 1, 3 + int(length / step)))
        for t, length in zip(coarse, lengths, strict=True)
    ]
    samples = np.concatenate([curve.point(t) for curve, t in zip(chain, places, strict=True)])
    near = Neighbours(samples)
    owners, starts = np.repeat(np.arange(len(chain)), [len(t) for t in places]), np.concatenate(places)
    found = []
    for batch in np.array_split(points, 1 + len(points) // BATCH):
        gaps, nearest = (each.ravel() for each in near.nearest(batch, 4))
        found.append(_refined(chain, owners[nearest], starts[nearest], np.repeat(batch, 4), gaps))
    gaps = np.concatenate(found).reshape(-1, 4).min(axis=1)
    # The samples of a long line lie far apart, so those nearest to a point on it may all be a neighbour's.
    for index in np.argsort(lengths)[-LONGEST_CURVES:]:
        if isinstance(line := chain[index], Line):
            gaps = np.minimum(gaps, segment_distance(points, np.array(line.start), np.array(line.end)))
    return gaps


def _refined(chain: Sequence[Curve], owners: Indices, starts: Reals, targets: Points, found: Reals) -> Reals:
    """The distances `found` from samples to their targets, lessened by sliding each along its curve."""
    order = np.argsort(owners, kind="stable")
    indices, firsts = np.unique(owners[order], return_index=True)
    for index, own in zip(indices, np.split(order, firsts[1:]), strict=False):
        curve = chain[index]
        t, target = starts[own], targets[own]
        for _ in range(3):
            along = curve.derivative(t)
            t = (t + dot(target - curve.point(t), along) / np.maximum(abs(along) ** 2, 1e-300)).clip(0, 1)
        found[own] = np.minimum(found[own], abs(curve.point(t) - target))
    return found


def distances(outline: Outline, points: Points) -> Reals:
    """From each point to an outline. Points are turned back to the first repeat."""
    if circle := outline.circle:
        return abs(abs(points - circle.center) - circle.radius)
    if outline.repeats <= 3:
        return chain_distances(outline.curves, points)
    pitch = math.tau / outline.repeats
    sectors = np.floor(np.angle(points / outline.pattern[0].start) / pitch)
    chain = [curve.moved(turn) for turn in outline.turns[[-1, 0, 1]].tolist() for curve in outline.pattern]
    return chain_distances(chain, points * np.exp(-1j * pitch * sectors))


def along_curves(chain: Sequence[Curve]) -> Points:
    return np.concatenate([curve.point(SHARES) for curve in chain])


def along_chords(points: Points) -> Points:
    return (points[:-1, None] + np.diff(points)[:, None] * SHARES).ravel()


def polygon_deviation(outline: Outline, points: Points, repeats: int = 1) -> float:
    """Of the chords between points, over the first of their `repeats`."""
    probes = along_chords(points[: len(points) // repeats + 1])
    if len(outline.pattern) < MANY_CURVES or any(isinstance(curve, Spline) for curve in outline.pattern):
        return float(distances(outline, probes).max())
    segments = Segments.of(outline.pattern).repeated(outline.turns)
    return float(
        max(segments.distance(batch).max() for batch in np.array_split(probes, 1 + len(probes) // 5000))
    )


def mesh_deviation(body: Body, made: Mesh) -> float:
    """At the middles of the edges of a sample of the walls' triangles."""
    corners = made.vertices[made.faces]
    if not isinstance(body, ShaftBody):
        corners = corners[np.ptp(corners[..., 2], axis=1) > 1e-9]
        corners = corners[np.random.default_rng(0).permutation(len(corners))[:MOST_FACES]]
    middles = ((corners + np.roll(corners, 1, axis=1)) / 2).reshape(-1, 3)
    if not isinstance(body, Stack):
        return surface_deviation(body, middles)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    upright = np.hypot(normals[:, 0], normals[:, 1]) / np.linalg.norm(normals, axis=1).clip(1e-300)
    return float((_wall_distances(body.walls, middles) * np.repeat(upright, 3)).max())


def surface_deviation(body: Body, points: Reals) -> float:
    """The furthest of some points, of shape (points, 3), from a body's walls. Flat faces do not count."""
    if isinstance(body, ShaftBody):
        return _spindle_deviation(body, points)
    if isinstance(body, Stack):
        return float(_wall_distances(body.walls, points).max())
    beside = (points[:, 2] > -SAME_HEIGHT) & (points[:, 2] < body.length + SAME_HEIGHT)
    grooved = np.where(beside, _groove_distances(body.groove, points), np.inf)
    return float(np.minimum(grooved, _wall_distances(body.fittings, points)).max())


def _wall_distances(walls: Sequence[Wall], points: Reals) -> Reals:
    """From each point to the nearest wall at its own height, measured across Z."""
    x, y, z = points.T
    gaps = np.full(len(z), np.inf)
    for wall in walls:
        # Points that are known to lie on an earlier wall are not measured again.
        beside = (z > wall.bottom - SAME_HEIGHT) & (z < wall.top + SAME_HEIGHT) & (gaps > 1e-8)
        plane = (x + 1j * y)[beside]
        if wall.twisted:
            plane *= np.exp(-1j * np.interp(z[beside], wall.heights, wall.turns))
        elif any(wall.shifts):
            plane -= np.interp(z[beside], wall.heights, wall.shifts)
        if len(plane):
            gaps[beside] = np.minimum(gaps[beside], distances(wall.outline, plane))
    return gaps


def _groove_distances(groove: Groove, points: Reals) -> Reals:
    """From each point to the surface of the cylinder less what the roller sweeps along its track."""
    plane, z, track = points[:, :1] + 1j * points[:, 1:2], points[:, 2:], groove.track
    best, span = np.angle(plane), math.asin(groove.width / 2 / groove.floor_radius)
    # Close in on the place of the roller's axis that is nearest to each point.
    for _ in range(7):
        angles = best + span * np.linspace(-1, 1, 7)
        along, heights = angles % math.tau * track.radius, np.zeros(angles.shape)
        for curve in track.curves:
            first, last = curve.start.real, curve.end.real
            own = (along >= first - 1e-9) & (along <= last + 1e-9)
            if own.any():
                heights[own] = curve.point(((along[own] - first) / (last - first)).clip(0, 1)).imag
        apart = np.hypot((plane * np.exp(-1j * angles)).imag, z - heights)
        best, span = np.take_along_axis(angles, apart.argmin(axis=1)[:, None], 1), span / 3
    radii = abs(plane[:, 0])
    in_groove = np.minimum(groove.width / 2 - apart.min(axis=1), radii - groove.floor_radius)
    return abs(np.maximum(radii - groove.outer_radius, in_groove))


def _spindle_deviation(body: ShaftBody, points: Reals) -> float:
    """The furthest of some points from the turned surface, or from a keyseat where that is nearer."""
    plane, z = points[:, 0] + 1j * points[:, 1], points[:, 2]
    half_section, gaps = z + 1j * abs(plane), np.full(len(z), np.inf)
    for side in body.profile.curves:
        if side.start.imag or side.end.imag:
            gaps = np.minimum(gaps, segment_distance(half_section, np.array(side.start), np.array(side.end)))
    for seat in body.seats:
        local = plane * np.exp(-1j * seat.angle)
        beside = np.hypot(z - z.clip(*seat.centers), local.imag) - seat.width / 2
        below = body.radius_at(seat) - seat.depth - local.real
        gaps = np.minimum(gaps, abs(np.maximum(beside, below)))
    return float(gaps.max())
