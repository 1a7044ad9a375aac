"""Drawings, read back from their DXF."""

import io
import itertools
import math
import re
import sys

import ezdxf
import ezdxf.bbox
import pytest
from shapely import MultiPoint, Polygon, box

import camcog
from camcog.exporters.drawings.files import CONTENTS
from camcog.exporters.drawings.page import draw_page
from camcog.exporters.drawings.saving import dxf_bytes
from camcog.exporters.export import design_files
from samples import cam, gear, rise_and_return

HUB = {"bore": 12, "keyway": True, "hub": {"diameter": 24, "height": 8}}


def sheet(spec, part):
    """The model space of a part's drawing, without the time that its PDF takes."""
    design = spec.generate()
    content = dxf_bytes(draw_page(design, part, CONTENTS[spec.kind](design)[part]))
    return ezdxf.read(io.StringIO(content.decode())).modelspace()


def texts(space):
    return [text.dxf.text for text in space.query("TEXT")]


def after(space, label):
    return texts(space)[texts(space).index(label) + 1]


def limits(space, label):
    return [float(size) for size in after(space, f"{label}, max / min").split("/")]


def sizes(space):
    return sorted(round(each.get_measurement(), 4) for each in space.query("DIMENSION"))


def hatched_area(space):
    (hatch,) = space.query("HATCH")
    return sum(Polygon([corner[:2] for corner in path.vertices]).area for path in hatch.paths)


def assert_tidy(space):
    """No lettering overlaps other lettering, and nothing leaves the frame."""
    lettering = [*space.query("TEXT")]
    lettering += [e for d in space.query("DIMENSION") for e in d.virtual_entities() if e.dxftype() == "MTEXT"]
    frame, *boxes = (
        box(*bounds.extmin.vec2, *bounds.extmax.vec2)
        for bounds in (ezdxf.bbox.extents([each], fast=True) for each in [space[0], *lettering])
    )
    assert all(frame.contains(each) for each in boxes)
    assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))
    for line in space.query("LWPOLYLINE"):
        assert frame.buffer(1e-6).covers(MultiPoint([*line.vertices()]))


def test_a_gear_has_true_dimensions_and_limits():
    space = sheet(gear(grade=6, thickness_tolerance=0.05, **HUB), "gear")
    assert sizes(space) == [4, 10, 12, 13.8, 18, 24, 40, 44]
    assert hatched_area(space) == pytest.approx((35 - 13.8) * 10 + (24 - 13.8) * 8, abs=0.02)
    alpha = math.radians(20)
    span = 2 * math.cos(alpha) * (2.5 * math.pi + 20 * (math.tan(alpha) - alpha))
    assert limits(space, "Span") == pytest.approx([span, span - 0.05 * math.cos(alpha)], abs=5e-4)
    # Twice the tolerance as backlash thins a gear to the lower limit.
    pin = float(after(space, "Pin diameter"))
    ends = [
        gear(backlash=play, pin_diameter=pin).generate().figures["gear"]["over_pins"] for play in (0, 0.1)
    ]
    assert limits(space, "Over 2 pins") == pytest.approx(ends, abs=5e-4)
    assert (after(space, "Single pitch fpT"), after(space, "Scale")) == ("8.5", "2:1")
    assert not space.doc.audit().has_errors
    assert_tidy(space)


def test_an_inch_ring_says_that_its_class_is_assumed():
    bolts = {"diameter": 5, "holes": 6, "hole_diameter": 0.25}
    keys = {"diametral_pitch": 10, "teeth": 40, "width": 0.5, "rim_diameter": 5.5, "bolt_circle": bolts}
    space = sheet(camcog.Gear(units="inch", internal=True, **keys), "gear")
    assert space.doc.units == 1
    assert {0.25, 0.5, 4, 5, 5.5} < set(sizes(space))
    assert hatched_area(space) == pytest.approx((5.5 - 4.25 - 2 * 0.25) * 0.5, abs=1e-3)
    most, least = limits(space, "Between 2 pins")
    assert least < most < 4
    assert "ISO 1328-1:2013 class 7 (assumed), in µm" in texts(space)


def test_a_groove_cam_has_its_lifts_and_its_groove():
    space = sheet(cam(closure="groove", groove_depth=6, outer_radius=90, bore=10), "cam")
    assert sizes(space) == [4, 10, 10, 70, 180]
    cycloid = 20 * (35 / 120 - math.sin(math.tau * 35 / 120) / math.tau)
    assert float(after(space, "35")) == pytest.approx(cycloid, abs=5e-4)
    assert hatched_area(space) == pytest.approx(170 * 10 - 2 * 20 * 6, abs=10)
    assert_tidy(space)


def test_a_barrel_is_cut_where_its_groove_lies():
    keys = {"mean_radius": 40, "groove_depth": 8, "length": 50, "follower": {"roller_radius": 5}}
    motion = [{"law": "cycloidal", "angle": 80, "to": 10}, {"law": "dwell", "angle": 20}]
    motion += [{"law": "cycloidal", "angle": 80, "to": 0}, {"law": "dwell", "angle": 180}]
    (path,) = sheet(camcog.BarrelCam(motion=motion, **keys), "cam").query("HATCH")[0].paths
    left, bottom, *_ = Polygon([corner[:2] for corner in path.vertices]).bounds
    corners = {(round(x - left, 2), round(y - bottom - 44, 2)) for x, y, _ in path.vertices}
    # The top of the plan passes the roller at cam angle 270, at no lift, and the bottom at 90, at full lift.
    assert {(15, 36), (25, 36), (25, -36), (35, -36)} < corners


@pytest.mark.parametrize(
    ("template", "parts"),
    [("planetary", ["sun", "planet", "ring"]), ("compound-gear", ["gear"]), ("rack", ["rack"])],
)
def test_each_toothed_part_has_a_drawing(template, parts):
    design = camcog.load(template).generate()
    contents = CONTENTS[design.spec.kind](design)
    assert sorted(contents) == sorted(parts)
    for name, content in contents.items():
        assert content.tables[0].rows[0][1].split()[0] == str(design.figures[name]["teeth"])


def test_a_rocker_has_its_lift_in_degrees_in_an_inch_design():
    follower = {"motion": "oscillating", "roller_radius": 0.4, "pivot_distance": 4, "arm_length": 3.5}
    design = cam(units="inch", base_radius=1.5, thickness=0.4, follower=follower, motion=rise_and_return())
    rows = CONTENTS["disc-cam"](design.generate())["cam"].tables[1].rows
    assert (rows[0][1], rows[13][:2]) == ("Lift (deg)", ("60", "10.0000"))


def test_the_files_are_repeatable_and_print_to_scale():
    design = gear(teeth=8, shift=0.4).generate()
    pdf, dxf = design_files(design, "drawing")
    assert (pdf.name, dxf.name) == ("gear.drawing.pdf", "gear.drawing.dxf")
    page = re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", pdf.content)
    assert [float(points) * 25.4 / 72 for points in page.groups()] == pytest.approx([420, 297])
    assert design_files(design, "drawing") == [pdf, dxf]


def test_another_kind_has_no_drawing():
    with pytest.raises(camcog.InputError, match="geneva has no drawing"):
        design_files(camcog.load("geneva").generate(), "drawing")


@pytest.mark.parametrize("package", ["ezdxf", "matplotlib"])
def test_a_missing_package_is_named(monkeypatch, package):
    for name in list(sys.modules):
        if name.partition(".")[0] == package:
            monkeypatch.setitem(sys.modules, name, None)
    for name in ("page", "paper", "chart"):
        monkeypatch.delitem(sys.modules, f"camcog.exporters.drawings.{name}")
    with pytest.raises(camcog.OutputError, match=f"pip install {package}"):
        design_files(gear().generate(), "drawing")
