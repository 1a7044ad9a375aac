"""Wire programs, run by rs274 with its cutter compensation on and simulated on the stock."""

import re

import numpy as np
import pytest
import shapely
from advice import proposals

import camcog
from camcog.exporters.export import design_files
from gauges import eroder

SMALL = {"module": 1, "teeth": 7, "width": 5}


def gear(keys=SMALL, **machining):
    return camcog.Gear(**keys, machining={"process": "wire", **machining}).generate()


def written(design, formats=("gcode",)):
    return {file.name: file for file in design_files(design, formats)}


def machining_check(design):
    return next(check for check in design.checks if check.name == "machining")


def section(design):
    walls = sorted(design.parts["gear"].body.contours(), key=lambda wall: wall.hole)
    rings = [np.c_[p.real, p.imag] for p in (wall.outline.polygon(3e-5) for wall in walls)]
    return shapely.Polygon(rings[0], rings[1:])


def assert_cut_true(design, reaches):
    """No gouge, and no more left than is stated. The gauge checks that nothing comes loose too soon."""
    files, part = written(design), section(design)
    program, holes = (files[name].content.decode() for name in ("gear.ngc", "gear.start-holes.csv"))
    made = eroder.erode(program, holes, part, reaches)
    assert len(made.interiors) == len(part.interiors)
    assert files["gear.ngc"].deviation <= 0.001
    corners = design.figures["machining"]["material_left"] * design.spec.unit_system.scale()
    points = shapely.points(shapely.get_coordinates(made.segmentize(0.1)))
    wall = shapely.get_parts(part.boundary)
    ends = [shapely.get_coordinates(ring) for ring in wall]
    sides = shapely.STRtree(shapely.linestrings(np.concatenate([np.stack([e[:-1], e[1:]], 1) for e in ends])))
    gaps = sides.query_nearest(points, return_distance=True, all_matches=False)[1]
    shapely.prepare(part)
    assert gaps[shapely.contains(part, points)].max() <= 0.001
    assert gaps.max() <= 0.001 + corners
    return program, gaps


def test_a_gear_with_a_keyway_under_compensation():
    design = gear({**SMALL, "teeth": 9, "bore": 3, "keyway": True, "keyway_width": 1, "keyway_depth": 0.5})
    program, gaps = assert_cut_true(design, {"first cut": 0.155, "skim 1": 0.14, "bridge": 0.155})
    assert {"G41 D1", "G42 D1", "G41 D2", "G41 D3"} <= set(re.findall(r"G4[12] D\d", program))
    assert np.quantile(gaps, 0.9) <= 0.001
    # A round wire leaves this much in a square corner, measured along the diagonal.
    assert design.figures["machining"]["material_left"] == pytest.approx(0.1462 * (2**0.5 - 1), rel=0.01)
    assert machining_check(design).status == "warn"


def test_a_ring_in_inches_with_the_machines_own_offsets():
    ring = {"internal": True, "module": 1, "teeth": 12, "width": 5, "rim_diameter": 18}
    design = gear(ring, offsets=[0.21, 0.15, 0.13], dialect="fanuc", units="inch")
    reaches = {"first cut": 0.155, "skim 1": 0.14, "skim 2": 0.13, "bridge": 0.155}
    program, _ = assert_cut_true(design, reaches)
    assert program.startswith("%\nO") and "\nG20\n" in program


def test_the_offset_path_in_straight_moves():
    design = gear({**SMALL, "bore": 1.5}, skims=0, dialect="grbl", arcs=False, spark_gap=0.02)
    program, _ = assert_cut_true(design, {"first cut": 0.145})
    assert not re.search(r"^(G4[12]|G[23] )", program, re.M) and max(map(len, program.splitlines())) < 80


def test_sharp_roots_fail_until_they_are_accepted():
    sharp = {**SMALL, "module": 0.3, "teeth": 8, "rack": {"root_radius": 0}}
    check = machining_check(gear(sharp))
    assert check.status == "fail" and proposals(check.message)["machining.partial"]
    design = gear(sharp, partial=True, skims=0)
    assert machining_check(design).status == "warn"
    assert_cut_true(design, {"first cut": 0.155})


def test_the_advised_wire_fits():
    fine = {**SMALL, "module": 0.25, "teeth": 20}
    advised = proposals(machining_check(gear(fine)).message)["machining.tool_diameter"]
    assert machining_check(gear(fine, tool_diameter=advised)).status == "pass"
    assert machining_check(gear(fine, tool_diameter=1.1 * advised)).status == "fail"


def test_the_gauge_sees_a_part_freed_without_a_stop():
    design = gear({**SMALL, "teeth": 5}, skims=0)
    files = written(design)
    program = re.sub(r"M0 \(Secure.*\n", "", files["gear.ngc"].content.decode())
    with pytest.raises(AssertionError, match="come loose"):
        eroder.erode(
            program, files["gear.start-holes.csv"].content.decode(), section(design), {"first cut": 0.155}
        )


def test_the_bridge_and_the_start_hole_have_their_sizes():
    design = gear({**SMALL, "module": 2, "bore": 8}, bridge=3, start_hole_diameter=1, skims=0)
    files = written(design, ["gcode", "report"])
    events = list(eroder.events(files["gear.ngc"].content.decode()))
    moves = [
        e for e in events[: events.index("secure the slug. the bridge is cut next")] if not isinstance(e, str)
    ]
    first_on_wall = next(move.end for move in moves if abs(abs(move.end) - (4 - 0.155)) < 1e-3)
    assert 3 <= abs(moves[-1].end - first_on_wall) - 2 * 0.155 < 4.5
    assert files["gear.start-holes.csv"].content.decode().splitlines()[1].endswith(",1.00000")
    assert b"Wire diameter" in files["report.html"].content


def test_the_default_wire_is_the_same_in_an_inch_design():
    design = gear({"units": "inch", "module": 1, "teeth": 7, "width": 0.2}, skims=0)
    assert "wire diameter 0.00984 inch" in written(design)["gear.ngc"].content.decode()


@pytest.mark.parametrize(
    ("template", "words", "programs"),
    [("groove-cam", "leaves out the groove", 1), ("helical-gear", "helical teeth", 0)],
)
def test_what_a_wire_cannot_cut_is_said(template, words, programs):
    design = camcog.load(template, {"machining": {"process": "wire"}}).generate()
    assert any(check.status == "warn" and words in check.message for check in design.checks)
    assert len(design.toolpaths) == programs


def test_a_hole_too_small_for_a_lead_in_fails():
    assert any("start hole" in check.message for check in gear({**SMALL, "bore": 0.8}).failures)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"tabs": 3}, "tabs"),
        ({"spindle_speed": 900}, "spindle_speed"),
        ({"process": "mill", "tool_diameter": 1, "skims": 2}, "skims"),
        ({"process": "mill"}, "tool_diameter"),
        ({"tool_diameter": 6}, "tool_diameter"),
        ({"offsets": [0.14, 0.2]}, "offsets"),
        ({"offsets": [0.1]}, "offsets"),
        ({"offsets": [0.2], "skims": 1}, "skims"),
        ({"start_hole_diameter": 0.2}, "start_hole_diameter"),
    ],
)
def test_keys_without_a_meaning_are_refused_by_name(keys, named):
    with pytest.raises(camcog.InputError) as refusal:
        gear(**keys)
    assert refusal.value.key == f"machining.{named}"
