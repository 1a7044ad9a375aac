"""Designs with a cutter, and their programs."""

import re

import camcog
from camcog.exporters.gcode import gcode_files
from gauges import rs274
from samples import cam

MICRON = 0.001


def milled(make=cam, keys=None, **machining):
    return make(machining={"tool_diameter": 6, "step_down": 20} | machining, **keys or {}).generate()


def template(name, **machining):
    return camcog.load(name, {f"machining.{key}": value for key, value in machining.items()}).generate()


def program(design):
    (file,) = gcode_files(design)
    return file.content.decode()


def cuts(design):
    return rs274.cuts(rs274.interpret(program(design)))


def assert_readable(text):
    assert max(map(len, text.splitlines())) < 80
    code = re.sub(r"\(.*\)", "", text)
    assert all("." in number for number in re.findall(r"[XYZIJAF]([-\d.]+)", code))
    assert not re.search(r"G4[12]", code)
