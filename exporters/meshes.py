"""Meshes that carry a unit and a colour: 3MF in millimetres, and GLB in metres with Y up.

trimesh writes GLB. Its 3MF has no colour, differs at every run and needs lxml, so 3MF is written here.
"""

import io
import zipfile
from collections.abc import Iterator
from weakref import WeakKeyDictionary

from ..geometry.meshes.mesh import Mesh
from ..model.design import Design, Part
from .files import File
from .sizes import check_meshes

PACKAGE = "http://schemas.openxmlformats.org/package/2006"
MICROSOFT = "http://schemas.microsoft.com/3dmanufacturing"
WRAPPING = {
    "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>'
    "</Types>",
    "_rels/.rels": f'<Relationships xmlns="{PACKAGE}/relationships">'
    f'<Relationship Id="model" Target="/3D/3dmodel.model" Type="{MICROSOFT}/2013/01/3dmodel"/>'
    "</Relationships>",
}

_MESHES: WeakKeyDictionary[Design, dict[str, tuple[Mesh, float | None]]] = WeakKeyDictionary()


def measured_meshes(design: Design) -> Iterator[tuple[str, Part, Mesh, float | None]]:
    """Each part with its name, mesh and deviation. A part is meshed once, for all formats."""
    if design not in _MESHES:
        check_meshes(design)
    known = _MESHES.setdefault(design, {})
    for name, part in design.parts.items():
        if name not in known:
            made = part.body.mesh(design.tolerances.mesh)
            known[name] = made, part.body.mesh_deviation(made)
        yield name, part, *known[name]


def three_mf_files(design: Design) -> Iterator[File]:
    for name, part, made, deviation in measured_meshes(design):
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for path, text in {**WRAPPING, "3D/3dmodel.model": _model(part, made)}.items():
                entry = zipfile.ZipInfo(path)  # dated 1980
                entry.create_system = 0
                archive.writestr(
                    entry, f'<?xml version="1.0" encoding="UTF-8"?>\n{text}', zipfile.ZIP_DEFLATED
                )
        yield File(f"{name}.3mf", stream.getvalue(), "A mesh to print", deviation)


def _model(part: Part, made: Mesh) -> str:
    return "\n".join(
        [
            f'<model unit="millimeter" xmlns="{MICROSOFT}/core/2015/02"><resources><basematerials id="1">',
            f'<base name="{part.name}" displaycolor="{part.color.upper()}"/></basematerials>',
            f'<object id="2" name="{part.name}" type="model" pid="1" pindex="0"><mesh><vertices>',
            *(f'<vertex x="{x:.6f}" y="{y:.6f}" z="{z:.6f}"/>' for x, y, z in made.vertices.tolist()),
            "</vertices><triangles>",
            *(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in made.faces.tolist()),
            '</triangles></mesh></object></resources><build><item objectid="2"/></build></model>',
        ]
    )


def glb_files(design: Design) -> Iterator[File]:
    for name, part, made, deviation in measured_meshes(design):
        yield File(f"{name}.glb", _glb(name, part, made), "A mesh to view", deviation)


def _glb(name: str, part: Part, made: Mesh) -> bytes:
    from trimesh import Scene, Trimesh
    from trimesh.exchange.gltf import export_glb
    from trimesh.visual import TextureVisuals
    from trimesh.visual.material import PBRMaterial

    linear = [((channel + 0.055) / 1.055) ** 2.4 for channel in part.rgb]  # from sRGB
    material = PBRMaterial(name, baseColorFactor=[*linear, 1.0], metallicFactor=0.3, roughnessFactor=0.6)
    points = made.vertices[:, [0, 2, 1]] * [1e-3, 1e-3, -1e-3]
    shape = Trimesh(points, made.faces, visual=TextureVisuals(material=material), process=False)
    scene = Scene()
    scene.add_geometry(shape, node_name=name, geom_name=name)
    return export_glb(scene, include_normals=False)
