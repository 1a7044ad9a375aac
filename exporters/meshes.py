"""Meshes that carry a unit and a colour: 3MF in millimetres, and GLB in metres with Y up."""

import io
import json
import struct
import zipfile
from collections.abc import Iterator
from weakref import WeakKeyDictionary

from ..geometry.meshes.bodies import Mesh, mesh
from ..model.design import Design, Part
from .deviation import mesh_deviation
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

GL_FLOAT, GL_UNSIGNED_INT = 5126, 5125

_DEVIATIONS: WeakKeyDictionary[Design, dict[str, float]] = WeakKeyDictionary()


def measured_meshes(design: Design) -> Iterator[tuple[str, Part, Mesh, float]]:
    """Each part with its name, mesh and deviation. Measuring is slow, so it is done once a design."""
    check_meshes(design)
    deviations = _DEVIATIONS.setdefault(design, {})
    for name, part in design.parts.items():
        made = mesh(part.body, design.tolerances.mesh)
        if name not in deviations:
            deviations[name] = mesh_deviation(part.body, made)
        yield name, part, made, deviations[name]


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
    """Binary glTF 2.0: a header, a chunk of JSON, and a chunk with the points and then the triangles."""
    points = (made.vertices[:, [0, 2, 1]] * [1e-3, 1e-3, -1e-3]).astype("<f4")
    corners = made.faces.astype("<u4")
    linear = [((channel + 0.055) / 1.055) ** 2.4 for channel in part.rgb]
    surface = {"baseColorFactor": [*linear, 1.0], "metallicFactor": 0.3, "roughnessFactor": 0.6}
    box = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
    tree = {
        "asset": {"version": "2.0", "generator": "camcog"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": name, "mesh": 0}],
        "meshes": [
            {"name": name, "primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}
        ],
        "materials": [{"name": name, "pbrMetallicRoughness": surface}],
        "accessors": [
            {"bufferView": 0, "componentType": GL_FLOAT, "type": "VEC3", "count": len(points), **box},
            {"bufferView": 1, "componentType": GL_UNSIGNED_INT, "type": "SCALAR", "count": corners.size},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": points.nbytes},
            {"buffer": 0, "byteOffset": points.nbytes, "byteLength": corners.nbytes},
        ],
        "buffers": [{"byteLength": points.nbytes + corners.nbytes}],
    }
    text = json.dumps(tree).encode()
    chunks = {b"JSON": text + b" " * (-len(text) % 4), b"BIN\0": points.tobytes() + corners.tobytes()}
    body = b"".join(struct.pack("<I4s", len(chunk), kind) + chunk for kind, chunk in chunks.items())
    return struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body
