"""What is said when a library does not load. Each test installs its own small packages."""

import sys

import pytest

from camcog.inputs.errors import OutputError, needing_packages

MISMATCH = "from OCP import TColgp_HArray1OfPnt"


@pytest.fixture
def message(tmp_path, monkeypatch):
    def of_import(module, sources, installed):
        for name, source in sources.items():
            (tmp_path / f"{name}.py").write_text(source)
        for name, version in installed.items():
            folder = tmp_path / f"{name.replace('-', '_')}-{version}.dist-info"
            folder.mkdir()
            (folder / "METADATA").write_text(f"Name: {name}\nVersion: {version}\n")
        with monkeypatch.context() as patch:
            patch.setattr(sys, "path", [str(tmp_path), *(p for p in sys.path if "-packages" not in p)])
            for name in ("cadquery", "OCP", "trimesh"):
                patch.setitem(sys.modules, name, None)  # so that the real one is put back, or none
                del sys.modules[name]
            with pytest.raises(OutputError) as caught, needing_packages("The job"):
                __import__(module)
        return str(caught.value)

    return of_import


@pytest.mark.parametrize(("module", "package"), [("OCP", "cadquery-ocp"), ("trimesh", "trimesh")])
def test_a_missing_package_is_named_as_pip_knows_it(message, module, package):
    assert f"(pip install {package})" in message(module, {}, {})


def test_a_mismatched_kernel_gives_both_versions_and_the_cause(message):
    said = message("cadquery", {"cadquery": MISMATCH, "OCP": ""}, {"cadquery": "2.8", "cadquery-ocp": "8.0"})
    assert "cadquery 2.8 with cadquery-ocp 8.0 does not load" in said
    assert "TColgp_HArray1OfPnt" in said and "pip uninstall cadquery-ocp," in said


def test_a_missing_dependency_is_not_blamed_on_the_kernel(message):
    said = message("cadquery", {"cadquery": "import nlopt2"}, {"cadquery": "2.8", "cadquery-ocp": "7.9"})
    assert "nlopt2" in said and said.endswith("run: pip install cadquery") and "uninstall" not in said


def test_two_kernels_in_one_environment_are_both_named(message):
    installed = {"cadquery-ocp": "7.9", "cadquery-ocp-novtk": "8.0"}
    said = message("OCP", {"OCP": "import sys; sys.no_such_name"}, installed)
    assert "pip uninstall cadquery-ocp cadquery-ocp-novtk" in said


def test_a_missing_system_library_is_not_blamed_on_a_package(message):
    source = "raise ImportError('libGL.so.1: cannot open shared object file')"
    said = message("OCP", {"OCP": source}, {"cadquery-ocp": "7.9"})
    assert "libGL.so.1" in said and "system's package manager" in said and "pip" not in said


@pytest.mark.parametrize("error", [ValueError("a bug"), ModuleNotFoundError(name="camcog.lost")])
def test_other_errors_pass(error):
    with pytest.raises(type(error)), needing_packages("The job"):
        raise error
