"""Where each kind of design is defined, found without importing any."""

import re
from pathlib import Path

_CATALOG = Path(__file__).with_name("catalog.py").read_text(encoding="utf-8")

MODULES = {
    name: f"{__package__}{module}" for module, name in re.findall(r"(?m)^from (\S+) import (\w+)", _CATALOG)
}
"""The module of each kind, by the name of its class."""

CLASSES = {re.sub(r"\B(?=[A-Z])", "-", name).lower(): name for name in MODULES}
"""The name of each kind's class, by the `kind` of a design file."""
