"""Stacking a linkage's links in layers, one in each, so that no link sweeps through a pin."""

from collections.abc import Sequence
from dataclasses import dataclass

MOST_TRIES = 20_000


@dataclass(frozen=True)
class Pin:
    """It joins the links `own`, and those `clashing` sweep over it. Links are counted from 0.

    A `framed` pin also reaches the frame, which lies under the links or, for a pin that is `free`, over them.
    """

    own: frozenset[int]
    clashing: frozenset[int]
    framed: bool = False
    free: bool = False

    def allows(self, link: int, below: frozenset[int]) -> bool:
        """Whether a link may lie directly on those `below`."""
        if link in self.clashing:
            return self.own <= below or (not self.own & below and (self.free or not self.framed))
        if link in self.own and self.framed:
            return self.clashing <= below or not self.clashing & below
        return True


def layer_order(count: int, pins: Sequence[Pin]) -> list[int] | None:
    """The links from the lowest, or None where no order is found."""
    dead_ends: set[frozenset[int]] = set()

    def rest(below: frozenset[int]) -> list[int] | None:
        if len(below) == count:
            return []
        if below in dead_ends or len(dead_ends) > MOST_TRIES:
            return None
        for link in range(count):
            fits = link not in below and all(pin.allows(link, below) for pin in pins)
            if fits and (above := rest(below | {link})) is not None:
                return [link, *above]
        dead_ends.add(below)
        return None

    return rest(frozenset())
