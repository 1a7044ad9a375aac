"""A ShaftBody as a back end makes it: a turned blank, and the stacks that are cut from it."""

import math
from itertools import groupby

from .bodies import Stack
from .curves import Arc
from .outlines import Outline
from .poses import Pose
from .shafts import Run, ShaftBody
from .walls import Wall


def turned_blank(body: ShaftBody) -> Stack:
    """The shaft without its keyseats, and with only those bores that reach an end."""
    seam = _seam(body)
    bores = [run for bore in _bores(body) if not _sealed(body, bore) for run in bore]
    return Stack((*(_wall(run, seam) for run in body.outside), *(_wall(run, seam, True) for run in bores)))


def cuts(body: ShaftBody) -> list[tuple[Stack, Pose]]:
    """What the end mill sweeps for each keyseat, and each bore that is closed at both ends."""
    made = []
    for seat in body.seats:
        radius = body.radius_at(seat)
        # The tilt takes the stack's -X to the shaft's +Z.
        swept = Wall(seat.outline.moved(-1), (radius - seat.depth, radius + seat.width))
        made.append((Stack((swept,)), Pose(turn=seat.angle, tilt=math.pi / 2)))
    sealed = [bore for bore in _bores(body) if _sealed(body, bore)]
    return made + [(Stack(tuple(_wall(run, 0) for run in bore)), Pose()) for bore in sealed]


def _bores(body: ShaftBody) -> list[list[Run]]:
    return [list(runs) for hollow, runs in groupby(body.inside, lambda run: run.radius > 0) if hollow]


def _sealed(body: ShaftBody, bore: list[Run]) -> bool:
    return bore[0].bottom > 0 and bore[-1].top < body.height


def _wall(run: Run, seam: float, hole: bool = False) -> Wall:
    rim = Outline((Arc(0, run.radius, seam, math.tau),))
    return Wall(rim, (run.bottom, run.top), "hole" if hole else "edge", hole)


def _seam(body: ShaftBody) -> float:
    """The angle furthest from the keyseats' sides, and outside the seats if there is room."""
    spans = [(seat.angle, math.asin(seat.width / 2 / body.radius_at(seat))) for seat in body.seats]
    sides = sorted((angle + way * half) % math.tau for angle, half in spans for way in (-1, 1))
    if not sides:
        return 0.0

    def room(gap: tuple[float, float]) -> tuple[bool, float]:
        clear = all(abs(math.remainder(sum(gap) / 2 - angle, math.tau)) > half for angle, half in spans)
        return clear and gap[1] - gap[0] > 0.02, gap[1] - gap[0]

    return sum(max(zip(sides, [*sides[1:], sides[0] + math.tau], strict=True), key=room)) / 2
