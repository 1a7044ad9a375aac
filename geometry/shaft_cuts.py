"""A shaft without its keyseats."""

from .bodies import Stack
from .shafts import ShaftBody


def turned_blank(body: ShaftBody) -> Stack:
    return Stack(body.walls)
