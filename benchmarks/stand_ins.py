"""What camcog gains where its own code stands in for a library's. Times are processor seconds."""

from pathlib import Path
from statistics import median

from .processes import answer, run
from .tables import table

ROUNDS = 3
SCIPY = "import scipy.interpolate, scipy.optimize, scipy.spatial"
CHECK = """
import time
from camcog.cli.main import main
main(["check", "{}"])
print(time.process_time())
"""


def without_scipy() -> str:
    """scipy's splines, searches, roots and hulls would cost at least their import."""
    rows = []
    for template in ("spur-gear", "disc-cam"):
        programs = (prelude + CHECK.format(template) for prelude in ("", SCIPY))
        seconds = (median(float(run("-c", p).output.split()[-1]) for _ in range(ROUNDS)) for p in programs)
        rows.append((f"`camcog check {template}`", *(f"{each:.2f}" for each in seconds)))
    return table(("Command", "Seconds", "With scipy imported"), rows)


def step_writers(folder: Path) -> str:
    rows = []
    for teeth in (20, 200, 1000):
        found = answer("step_writers", str(teeth), folder)
        seconds, sizes = (f"{s:.2f}" for s in found["seconds"]), (f"{b / 1e3:,.0f}" for b in found["bytes"])
        rows.append((f"{teeth:,}", *seconds, *sizes))
    return table(("Teeth", "camcog, s", "XCAF, s", "camcog, kB", "XCAF, kB"), rows)
