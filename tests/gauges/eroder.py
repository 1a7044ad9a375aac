"""A wire program run by LinuxCNC's interpreter with compensation on, and what it leaves of the stock."""

import csv
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import shapely
from programs import require

from .rs274 import Move


def _calls(text, table):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part.ngc").write_text(re.sub(r"^O\d+\n", "", text, flags=re.M))
        Path(folder, "wire.tbl").write_text(table)
        command = [require("rs274", "linuxcnc-uspace"), "-t", "wire.tbl", "-g", "part.ngc"]
        run = subprocess.run(command, capture_output=True, text=True, cwd=folder, env={"HOME": folder})
    assert run.returncode == 0 and "PROGRAM_END" in run.stdout, run.stderr
    return run.stdout


def events(text):
    """The wire centre's moves in millimetres, and the comments and stops ("M0") between them.

    The tool table is filled from the program's header, as an operator would fill it.
    """
    scale = 25.4 if re.search("^G20$", text, re.M) else 1
    registers = re.findall(r"^\(D(\d) - .*offset ([\d.]+)", text, re.M | re.I)
    # The stand-alone interpreter's table is in inches.
    table = "".join(f"T{n} P{n} D{2 * scale * float(size) / 25.4:.9f}\n" for n, size in registers)
    calls = _calls(text, table)
    if scale != 1:
        # rs274 prints four decimals, too few in inches, so it reads the same lengths again in millimetres.
        text = re.sub(r"(?<= )([XYIJ])(-?[\d.]+)", lambda m: f"{m[1]}{float(m[2]) * scale:.7f}", text)
        calls = _calls(text.replace("\nG20\n", "\nG21\n"), table)
    here = 0j
    for name, words in re.findall(r"(STRAIGHT_\w+|ARC_FEED|COMMENT|PROGRAM_STOP)\((.*)\)", calls):
        if name == "PROGRAM_STOP":
            yield "M0"
        elif name == "COMMENT":
            yield words.strip('"').lower()
        else:
            n = [float(word) for word in words.split(",")]
            turn = (complex(*n[2:4]), int(n[4])) if name == "ARC_FEED" else (None, 0)
            if complex(*n[:2]) != here or name == "STRAIGHT_TRAVERSE":
                yield Move(name == "STRAIGHT_TRAVERSE", here, complex(*n[:2]), (0, 0), (0, 0), *turn)
            here = complex(*n[:2])


def erode(text, start_holes, part, reaches):
    """What is left of `part`'s stock, as a polygon. `reaches` gives each pass's wire radius plus spark gap.

    Asserts that the wire is threaded only in drilled holes, that rapids are made without it, and that
    nothing comes loose but the piece that the operator was last told to secure.
    """
    header, *rows = csv.reader(start_holes.splitlines())
    scale = 1 if header[1] == "x_mm" else 25.4
    holes = [
        shapely.Point(scale * float(x), scale * float(y)).buffer(scale * float(d) / 2) for _, x, y, d in rows
    ]
    stock = part.envelope.buffer(30, join_style="mitre").difference(shapely.union_all(holes))
    here, threaded, secured, said, reach, points, freed = 0j, False, False, "", None, [], None
    for event in events(text):
        if isinstance(event, Move):
            assert event.rapid != threaded and freed is None
            points += [] if event.rapid else [event.points(5e-5, 100)]
            here = event.end
            continue
        if event.startswith("interpreter"):
            continue
        if points:
            path = np.concatenate(points)
            line = shapely.LineString(np.c_[path.real, path.imag]).simplify(1e-5)
            # A buffer may simplify its line by a hundredth of the distance, so short pieces are swept alone.
            corners = shapely.get_coordinates(line)
            kerf = shapely.union_all(
                shapely.buffer(
                    shapely.linestrings(np.stack([corners[:-1], corners[1:]], 1)), reach, quad_segs=16
                )
            )
            pieces = [p for p in shapely.get_parts(stock.difference(kerf)) if p.area > 1e-4]
            stock, *loose = sorted(pieces, key=lambda piece: -piece.envelope.area)
            assert len(loose) <= secured, f"{len(loose)} pieces come loose"
            if loose and loose[0].intersection(part).area > part.area / 2:
                freed = loose[0]
            points, secured = [], False
        if event == "M0":
            secured = said.startswith("secure")
            if said.startswith("thread"):
                assert any(
                    hole.centroid.distance(shapely.Point(here.real, here.imag)) < 1e-3 for hole in holes
                )
            threaded = said.startswith("thread") or (threaded and not said.startswith("cut the wire"))
        else:
            said = event
            reach = reaches.get(said.removeprefix("power - "), reach)
    assert not threaded and freed is not None
    return freed
