"""A body's features in words, for the notes on what a file leaves out."""

from collections.abc import Iterable

from ..walls import Wall


def wall_names(walls: Iterable[Wall]) -> list[str]:
    """Such as "the hub". A wall with no name is called after its role."""
    plain = {"step": "groove or step round it", "edge": "outer edge", "hole": "holes", "profile": "outline"}
    return [f"the {wall.name or plain[wall.role]}" for wall in walls]


def listed(items: Iterable[str]) -> str:
    """The items as "a, b and c", without repeats. Empty if there are none."""
    *others, last = dict.fromkeys(items) or [""]
    return f"{', '.join(others)} and {last}" if others else last
