"""A flat file or a program holds all of its part, or says what it leaves out."""

import io

import ezdxf
import numpy as np
import pytest

import camcog
from camcog.cli.main import main
from camcog.exporters.export import design_files
from gauges import rs274
from samples import cam, gear

HUB = {"bore": 8, "hub": {"diameter": 20, "height": 5}, "zero_mark": True}


def files(spec, formats):
    return {file.name: file for file in design_files(spec.generate(), formats, force=True)}


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (gear(**HUB), "the hub and the zero mark"),
        (gear(helix_angle=20), "the helix"),
        (gear(helix_angle=20, herringbone=True, gap=2), "groove"),
        (cam(closure="groove", groove_depth=6), "the depth of the groove (6 mm"),
        (camcog.Rack(module=2, teeth=5, width=10, helix_angle=20), "moves 3.64 mm"),
        (camcog.Geneva(slots=4, center_distance=60, pin_diameter=6, thickness=5), "locking disc"),
    ],
)
def test_flat_files_say_what_they_leave_out(spec, words):
    made = files(spec, "dxf,svg")
    said = [file for file in made.values() if words in file.left_out]
    assert len(said) == 2
    assert all(words.encode() in file.content for file in said)
    assert len(ezdxf.read(io.StringIO(said[0].content.decode())).modelspace())


def test_a_whole_drawing_says_nothing_and_points_lack_the_bore():
    made = files(gear(bore=8), "dxf,points")
    assert (made["gear.dxf"].left_out, made["gear.csv"].left_out) == ("", "the bore")


def test_the_carrier_s_program_cuts_holes_for_its_pins():
    teeth = {"sun": {"teeth": 18}, "planet": {"teeth": 18, "bore": 6}, "ring": {"teeth": 54}}
    spec = camcog.Planetary(module=2, width=8, planets=3, machining={"tool_diameter": 1}, **teeth)
    text = files(spec, "gcode")["carrier.ngc"].content.decode()
    assert "(Leaves out the pins" in text
    runs = rs274.cuts(rs274.interpret(text))
    deepest = min(run[0].heights[0] for run in runs)
    assert deepest == pytest.approx(-4 - spec.machining.breakthrough)
    points = np.concatenate([rs274.trace(run) for run in runs if run[0].heights[0] == deepest])
    for center in 36 * np.exp(2j * np.pi * np.arange(3) / 3):
        apart = abs(points - center)
        assert apart[apart < 5].max() == pytest.approx(2.5, abs=1e-3)


def test_the_build_says_it_too(tmp_path, capsys):
    assert main(["build", "stepped-camshaft", "-o", str(tmp_path), "--formats", "dxf,points"]) == 0
    assert "Left out of shaft.dxf, shaft.csv: the keyseats." in capsys.readouterr().out
