"""Cam-driven chains that several tests start from, and the trigonometry to solve them."""

import numpy as np

import camcog


def law(to, name="cycloidal"):
    rest = {"law": "dwell", "angle": 40}
    return [{"law": name, "angle": 140, "to": to}, rest, {"law": name, "angle": 140, "to": 0}, rest]


def elbow(a, first, b, second, side):
    span = abs(b - a)
    return a + first * (b - a) / span * np.exp(
        1j * side * np.arccos((first**2 + span**2 - second**2) / (2 * first * span))
    )


def swung(point, pivot, degrees):
    return pivot + (point - pivot) * np.exp(-1j * np.radians(degrees))


def slide_driven(scale=1, **keys):
    """A sliding follower, a bell crank and a ram."""

    def at(x, y):
        return [x / scale, y / scale]

    points = [
        {"name": "A", "type": "follower", "at": at(60, 120)},
        {"name": "P", "at": at(140, 230)},
        {
            "name": "B",
            "type": "rrr",
            "base": "A",
            "length": 100 / scale,
            "other": "P",
            "other_length": 80 / scale,
        },
        {"name": "C", "type": "rigid", "base": "P", "other": "B", "length": 160 / scale, "angle": -90},
        {"name": "Ram", "type": "rrp", "base": "C", "length": 150 / scale, "at": at(0, 385)},
    ]
    usual = {
        "units": "inch" if scale > 1 else "mm",
        "thickness": 10 / scale,
        "base_radius": 40 / scale,
        "bore": 12 / scale,
        "link_width": 20 / scale,
        "follower": {"roller_radius": 10 / scale},
        "point": points,
        "tool": "Ram",
        "motion": law(50 / scale),
    }
    return camcog.CamLinkage(**usual | keys)


def crank_beside(**keys):
    """A ram between a steady crank and the follower."""
    points = [
        {"name": "A", "type": "follower", "at": [150, 150]},
        {"name": "O", "at": [330, 330]},
        {"name": "K", "type": "crank", "base": "O", "length": 10, "ratio": -1},
        {
            "name": "B",
            "type": "rrr",
            "base": "A",
            "length": 180,
            "other": "K",
            "other_length": 180,
            "side": "right",
        },
        {"name": "Ram", "type": "rrp", "base": "B", "length": 150, "at": [0, 150]},
    ]
    follower = {"motion": "oscillating", "roller_radius": 10, "arm_length": 100, "pivot_distance": 150}
    return slide_driven(
        **{"point": points, "follower": follower, "base_radius": 70, "motion": law(30)} | keys
    )


def ram_in_line(height=110, rod=60, **keys):
    """A ram on the follower's own line, where the guide pins would go."""
    points = [
        {"name": "A", "type": "follower", "at": [0, height]},
        {"name": "Ram", "type": "rrp", "base": "A", "length": rod, "at": [0, 0], "angle": 90},
    ]
    return slide_driven(**{"point": points, "motion": law(20)} | keys)
