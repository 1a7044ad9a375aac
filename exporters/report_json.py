"""report.json: the figures and the checks."""

import json

from ..model.design import Design
from .files import File


def report_text(design: Design) -> str:
    return json.dumps(design.report(), indent=2, allow_nan=False) + "\n"


def report_file(design: Design) -> File:
    return File("report.json", report_text(design).encode())
