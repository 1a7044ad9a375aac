import json
import os
from functools import partial
from pathlib import Path

import pytest
from slow import QUICK_TEMPLATES, slow_but

from camcog.cli.parallel import in_order
from camcog.templates import templates


@pytest.mark.parametrize("name", slow_but(templates(), (*QUICK_TEMPLATES, "planetary", "wire-ring")))
def test_every_template_is_listed_and_builds_with_no_warning(name, command):
    assert name in command("templates")[1]
    assert command("new", name, "mine.toml")[0] == 0
    status, output, _ = command("build", "mine.toml", "-o", "parts")
    assert status == 0
    assert "WARN" not in output
    assert all(str(path) in output for path in Path("parts").glob("[!.]*"))
    assert list(Path("parts").glob("*.step"))


def test_new_does_not_overwrite(command):
    Path("spur-gear.toml").write_text("mine")
    assert command("new", "spur-gear")[0] == 2
    assert Path("spur-gear.toml").read_text() == "mine"
    assert command("new", "spur-gear", "--force")[0] == 0


def test_set_overrides_keys(command):
    settings = ["--set", "follower.offset=5", "--set", "motion[1].to=12", "--set", "rotation=cw"]
    figures = json.loads(command("check", "disc-cam", "--json", *settings)[1])["figures"]
    assert (figures["offset"], figures["stroke"]) == (5, 12)
    assert not list(Path().iterdir())


def test_a_failing_design_gives_figures_but_no_files_unless_forced(command):
    pointed = ["spur-gear", "--set", "shift=1.4"]
    status, output, _ = command("check", "--json", *pointed)
    assert (status, json.loads(output)["figures"]["gear"]["tip_diameter"]) == (1, 49.6)
    assert command("build", *pointed)[0] == 1
    assert not list(Path().glob("out/*"))
    assert command("build", *pointed, "--force", "--formats", "stl")[0] == 1
    assert Path("out/gear.stl").exists()


@pytest.mark.parametrize(
    ("words", "says"),
    [
        (["build", "spur-gear", "--set", "teth=3"], "teeth"),
        (["build", "spur-gear", "--set", "teeth"], "KEY=VALUE"),
        (["build", "spur-gear", "--set", "teeth.x=1"], "not a table"),
        (["build", "disc-cam", "--set", "motion.9.angle=1"], "from 1 to 4"),
        (["build", "spur-gear", "--set", "format=2"], "format"),
        (["build", "spur-gear", "--set", "kind=gaer"], "gear"),
        (["build", "spur-gear", "--formats", "stpe"], "step"),
        (["build", "spur-gear", "--formats", "gcode"], "[machining]"),
        (["check", "spur-gaer"], "spur-gear"),
        (["check", "missing.toml"], "missing.toml"),
        (["new", "disk-cam"], "disc-cam"),
    ],
)
def test_bad_input_exits_2(words, says, command):
    status, _, errors = command(*words)
    assert status == 2
    assert says in errors
    assert not list(Path().iterdir())


def test_several_designs_get_a_folder_each_and_a_bad_one_stops_nothing(command):
    Path("bad.toml").write_text("kind = ")
    status, _, errors = command("build", "bad.toml", "spur-gear", "spur-gear", "--formats", "points")
    assert (status, "bad.toml" in errors) == (2, True)
    assert sorted(path.parent.name for path in Path("out").glob("*/gear.csv")) == ["spur-gear", "spur-gear-2"]


def test_a_crash_loses_only_its_own_job():
    jobs = [partial(abs, -1), partial(os._exit, 3), partial(os._exit, 3), partial(abs, -4)]
    assert list(in_order(jobs)) == [1, None, None, 4]


def test_reports_keep_their_order_and_no_bar_shows_off_a_terminal(command):
    status, output, errors = command("check", "--json", "planetary", "spur-gear", "disc-cam")
    assert [report["kind"] for report in json.loads(output)] == ["planetary", "gear", "disc-cam"]
    assert (status, errors) == (0, "")


def test_a_file_name_cannot_lead_out_of_the_folder(command):
    command("new", "spur-gear", "...toml")
    assert command("build", "...toml", "spur-gear", "--formats", "points")[0] == 0
    assert Path("out/design/gear.csv").exists()
