"""No caller tests a body's class, so a new body needs no change to any of them."""

import ast
import math
import re
import warnings
import zipfile
from pathlib import Path

import cadquery as cq
import numpy as np
import pytest
import trimesh
from shapely import Polygon

import camcog
from camcog.exporters.export import design_files
from camcog.geometry import bodies
from camcog.geometry.bodies import BaseBody, Stack
from camcog.geometry.meshes.mesh import Mesh
from camcog.geometry.meshes.sections import section_loops
from camcog.geometry.outlines import polygon
from camcog.geometry.walls import Wall
from camcog.inputs.errors import CamcogWarning
from camcog.machining.planning import plan
from camcog.model.builder import DesignBuilder

ROOT = Path(camcog.__file__).parent
CALLERS = ["model", "machining", "generators", "exporters", "plugins", "cli"]


def class_tests(source, classes):
    """The lines that test for one of `classes`, or that probe a body's class or attributes."""
    for node in ast.walk(ast.parse(source)):
        called = getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""
        if isinstance(node, ast.MatchClass) or called in ("isinstance", "issubclass"):
            if classes & set(re.findall(r"\w+", ast.unparse(node))):
                yield node.lineno
        elif called in ("type", "hasattr", "getattr") and ast.unparse(node.args[0]).endswith("body"):
            yield node.lineno


def test_no_caller_tests_the_class_of_a_body():
    classes = set(bodies.__all__)
    for path in (ROOT / "geometry").rglob("*.py"):
        classes |= set(re.findall(r"class (\w+)\(BaseBody\)", path.read_text(encoding="utf-8")))
    wrong = (
        "isinstance(a, b.Stack | C)\ntype(p.body)\nhasattr(body, 'groove')\nmatch a:\n case Barrel(): pass"
    )
    assert sorted(class_tests(wrong, classes)) == [1, 2, 3, 5]
    for path in (path for folder in CALLERS for path in (ROOT / folder).rglob("*.py")):
        assert not list(class_tests(path.read_text(encoding="utf-8"), classes)), path


class Block(BaseBody):
    """A new body with the least that one needs: 8 by 6 millimetres, and `height` high."""

    def __init__(self, height):
        self.height, self.meshed = height, []

    def brep(self):
        return Stack((Wall(polygon([-4 - 3j, 4 - 3j, 4 + 3j, -4 + 3j]), (0, self.height)),)).brep()

    def mesh(self, tolerance):
        self.meshed.append(tolerance)
        box = trimesh.creation.box(bounds=[[-4, -3, 0], [4, 3, self.height]])
        return Mesh(np.array(box.vertices), np.array(box.faces))


def design_of(body, **machining):
    spec = camcog.Gear(module=1, teeth=20, width=5, machining={"tool_diameter": 0.25, **machining})
    builder = DesignBuilder(spec)
    builder.add_part("block", body)
    builder.position = 0.0
    plan(builder, spec.machining)
    return builder.design()


def test_a_new_body_gets_solids_and_meshes_and_is_meshed_once(tmp_path):
    design = design_of(body := Block(5))
    camcog.export(design, tmp_path, "step,stl,3mf,glb")
    for name in ("block.step", "assembly.step"):
        assert cq.importers.importStep(str(tmp_path / name)).val().Volume() == pytest.approx(240)
    assert trimesh.load_mesh(tmp_path / "block.stl").volume == pytest.approx(240)
    assert trimesh.load_mesh(tmp_path / "block.glb").volume == pytest.approx(240e-9)
    assert zipfile.ZipFile(tmp_path / "block.3mf").read("3D/3dmodel.model").count(b"<triangle ") == 12
    assert body.meshed.count(design.tolerances.mesh) == 1


@pytest.mark.parametrize(("height", "seen"), [(5, "mm<"), (40, "mm, seen from +X")])
def test_a_new_body_gets_a_picture_and_says_what_it_lacks(height, seen):
    with warnings.catch_warnings():
        warnings.simplefilter("error", CamcogWarning)
        files = {file.name: file for file in design_files(design_of(Block(height)))}
    assert set(files) == {"block.step", "assembly.step", "block.stl", "report.json", "report.html"}
    assert files["block.step"].deviation is None and files["block.stl"].deviation is None
    page = files["report.html"].content.decode()
    assert f"about 8 \N{MULTIPLICATION SIGN} 6 \N{MULTIPLICATION SIGN} {height} {seen}" in page
    assert 'class="face"' in page and "gets no DXF, SVG or point file" in page
    assert "The block is not a flat part, so it gets no G-code" in page


@pytest.mark.parametrize("name", ["dxf", "svg", "points", "xyz"])
def test_asking_for_a_flat_file_of_a_new_body_warns(name):
    with pytest.warns(CamcogWarning, match="The block is not a flat part"):
        assert design_files(design_of(Block(5)), name) == []


def test_a_wire_cannot_cut_a_new_body():
    design = design_of(Block(5), process="wire")
    assert not design.toolpaths and any("block is not a flat part" in c.message for c in design.checks)


def test_a_section_of_a_torus_is_an_annulus():
    torus = trimesh.creation.torus(10, 3, major_sections=128, minor_sections=64)
    loops = section_loops(Mesh(np.array(torus.vertices), np.array(torus.faces)), 1.8)
    areas = sorted(Polygon(np.c_[loop.real, loop.imag]).area for loop in loops)
    assert areas == pytest.approx([math.pi * 7.6**2, math.pi * 12.4**2], rel=2e-3)


def test_the_set_up_table_shows_both_cutters():
    keys = {"tool_diameter": 3, "finish_tool_diameter": 1}
    page = design_files(camcog.Gear(module=3, teeth=9, width=1, machining=keys).generate(), "report")[-1]
    text = re.sub(r"(<[^>]*>)+", "|", page.content.decode())
    assert "|Roughing|Finishing|Tool diameter|3 mm|1 mm|" in text
