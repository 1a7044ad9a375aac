"""Level sections through a closed mesh."""

import numpy as np

from ..arrays import Points
from .mesh import Mesh


def section_loops(mesh: Mesh, height: float) -> list[Points]:
    """The closed loops, as X + Y i, in which the plane Z = `height` cuts a mesh.

    Each triangle that crosses the plane has one edge that rises through it and one that falls. The falling
    edge is the rising edge of its neighbour, so following the edges chains the crossings into loops.
    """
    starts, ends = mesh.faces, np.roll(mesh.faces, -1, axis=1)
    above = mesh.vertices[:, 2] > height
    rises, falls = ~above[starts] & above[ends], above[starts] & ~above[ends]
    rising = zip(starts[rises].tolist(), ends[rises].tolist(), strict=True)
    falling = zip(ends[falls].tolist(), starts[falls].tolist(), strict=True)
    following, loops = dict(zip(rising, falling, strict=True)), []
    while following:
        edges = [next(iter(following))]
        while edges[-1] in following:
            edges.append(following.pop(edges[-1]))
        low, high = mesh.vertices[np.array(edges[:-1]).T]
        points = low + (high - low) * (height - low[:, 2:]) / (high - low)[:, 2:]
        loops.append(points[:, 0] + 1j * points[:, 1])
    return loops
