"""The place of one segment in the cycle."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Slot:
    """Where a segment lies: `span` radians from `start`, over which the lift goes from `level` to `target`.

    Lifts are in mm, or in degrees for a rocker. `key` names the segment in messages, as in motion[2].
    """

    key: str
    start: float
    span: float
    level: float
    target: float
