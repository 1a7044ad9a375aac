import json

import ezdxf
import numpy as np
import pytest
import trimesh

import camcog
from gauges import reading
from samples import cam, gear

SPECS = {
    "cam": cam(bore=12),
    "gear": gear(teeth=9, bore=4),
    "inch": gear(units="inch", module=0.1, teeth=12, width=0.5, bore=0.25),
}


@pytest.fixture(scope="module", params=SPECS)
def built(request, tmp_path_factory):
    """A design, its one part's files without their suffix, and the loops of the STEP's bottom face."""
    design, folder = SPECS[request.param].generate(), tmp_path_factory.mktemp("out")
    camcog.export(design, folder)
    stem = folder / next(iter(design.parts))
    return design, stem, reading.end_face(reading.solid(stem.with_suffix(".step")))


def scale(design):
    return 25.4 if design.spec.units == "inch" else 1


def test_step_has_the_name_the_unit_and_the_size(built):
    design, stem, (_, bore) = built
    text = stem.with_suffix(".step").read_text()
    assert f"PRODUCT('{stem.name}'" in text
    assert ("'INCH'" in text) == (design.spec.units == "inch")
    assert 2 * abs(bore) == pytest.approx(design.spec.bore * scale(design))


def test_stl_is_closed_and_close(built):
    _, stem, loops = built
    mesh = trimesh.load_mesh(stem.with_suffix(".stl"))
    assert mesh.is_volume
    assert mesh.volume == pytest.approx(reading.region(loops).area * mesh.extents[2], rel=2e-3)
    middles = mesh.triangles[abs(mesh.face_normals[:, 2]) < 0.5]
    middles = (middles + np.roll(middles, 1, axis=1)).reshape(-1, 3) / 2
    assert reading.distance(middles[:, 0] + 1j * middles[:, 1], *loops).max() <= 0.005


def test_dxf_is_a_closed_polyline_and_a_circle_within_a_micron(built):
    design, stem, loops = built
    document = ezdxf.readfile(stem.with_suffix(".dxf"))
    polyline, circle = document.modelspace()
    assert polyline.closed
    assert circle.dxftype() == "CIRCLE"
    assert document.units == (1 if design.spec.units == "inch" else 4)
    assert not document.audit().errors
    for drawn, exact in zip(reading.dxf_contours(stem.with_suffix(".dxf"), 1e-6), loops, strict=True):
        assert reading.apart(drawn * scale(design), exact) <= 9e-4


def test_points_are_within_a_micron(built):
    design, stem, loops = built
    assert reading.apart(reading.csv_points(stem.with_suffix(".csv")) * scale(design), loops[0]) <= 9e-4


def test_the_report_holds_the_figures_and_checks(built):
    design, stem, _ = built
    report = json.loads(stem.with_name("report.json").read_text())
    assert (report["format"], report["kind"], report["figures"]) == (1, design.spec.kind, design.figures)
    assert [check["name"] for check in report["checks"]] == [check.name for check in design.checks]


def test_a_looser_tolerance_gives_fewer_points(tmp_path):
    fine, coarse = (
        reading.csv_points(*camcog.export(cam(tolerance={"path": path}).generate(), tmp_path, "points"))
        for path in (0.001, 0.05)
    )
    assert len(coarse) < len(fine) / 5
    assert reading.apart(fine, coarse) < 0.05


def test_no_file_appears_when_one_cannot(tmp_path):
    (tmp_path / "report.json").mkdir()
    with pytest.raises(camcog.OutputError):
        camcog.export(gear().generate(), tmp_path, "stl,report")
    assert [path.name for path in tmp_path.glob("[!.]*")] == ["report.json"]
