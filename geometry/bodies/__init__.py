"""Solid shapes. `Body` is what callers may ask of one, and a new shape subclasses `BaseBody`."""

from .barrel import Barrel
from .body import BaseBody, Body
from .fitted import FittedBody
from .shaft import ShaftBody
from .stack import Stack

__all__ = ["Barrel", "BaseBody", "Body", "FittedBody", "ShaftBody", "Stack"]
