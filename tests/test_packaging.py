"""The wheel holds the whole package, and works away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from camcog.plugins.freecad.bundle import addon_files

ROOT = Path(__file__).parent.parent
PACKAGES = [marker.parent.name for marker in ROOT.glob("*/__init__.py")]


def files(root):
    found = (path for package in PACKAGES for path in (root / package).rglob("*"))
    return {path.relative_to(root) for path in found if path.is_file() and path.suffix != ".pyc"}


def test_the_installed_wheel_builds_a_template_and_installs_the_addon(tmp_path):
    source, site = tmp_path / "checkout", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "demo", "out", "*.egg-info"))
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, source], check=True)
    assert files(site / "camcog") == files(ROOT)
    program = (
        "import camcog.cli.main as m; print(m.__file__); m.main(['build', 'spur-gear', '--formats', 'stl']);"
        "m.main(['freecad', 'install', '--into', 'Mod'])"
    )
    run = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert run.stdout.startswith(str(site)), run.stderr
    assert (tmp_path / "out" / "gear.stl").exists()
    addon = tmp_path / "Mod" / "camcog"
    installed = {path.relative_to(addon).as_posix() for path in addon.rglob("*") if path.is_file()}
    assert installed == set(addon_files())
