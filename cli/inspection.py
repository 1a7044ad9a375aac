"""`camcog inspect`: points measured on a made part, against its design."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from ..exporters.files import File, write_files
from ..generators.inspection.inspecting import inspect_part
from ..generators.kinds import load
from ..inputs.design_file import parse_setting
from ..inputs.errors import CamcogError, InputError, needing_packages, within
from ..inputs.parameters import Number
from ..inputs.units import LENGTH
from .complaints import complain
from .display import describe, describe_files

_PROBE = Number(quantity=LENGTH, least=0, most=200, help="Diameter of the probe's ball.")


def inspect(arguments: Namespace) -> int:
    """Run `camcog inspect`. Exit status 1 means that a gear misses the design's accuracy grade."""
    page = arguments.output or (None if arguments.json else Path(f"{arguments.points.stem}.inspection.html"))
    if page and page.suffix.lower() not in (".html", ".htm"):
        raise InputError("-o", f"must name an HTML file, such as inspection.html, not {page}.")
    settings = dict(map(parse_setting, arguments.set))
    keys = {key.partition(".")[2]: settings.pop(key) for key in list(settings) if key.startswith("points.")}
    try:
        design = load(arguments.design, settings).generate()
    except CamcogError as error:
        return complain(error, arguments.design)
    units = design.spec.unit_system
    with within("--probe"):
        probe = _PROBE.parse(arguments.probe or 0, units) * units.scale() / 2
    found = inspect_part(design, arguments.points, arguments.part, probe, arguments.datum, keys)
    result = replace(design, figure_list=tuple(found.figures), checks=tuple(found.checks))
    written = []
    if page:
        from ..exporters.report.inspection import inspection_page

        with needing_packages("The page of plots"):
            content = inspection_page(
                found, f"{design.spec.name or arguments.design}: {arguments.points.name}"
            )
        written = write_files([File(page.name, content)], page.parent)
    if arguments.json:
        print(json.dumps({**result.report(), "part": found.part, **found.details}, indent=2, allow_nan=False))
    else:
        print(describe(result, arguments.design), describe_files(written), sep="\n")
    return int(bool(result.failures))
