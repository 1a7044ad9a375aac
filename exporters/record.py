"""The record of what camcog wrote in a folder, by which a build tells its own files from the user's."""

import hashlib
import os
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

from .files import File

RECORD = ".camcog.sha256"
"""A line for each file: its SHA-256 and its name, as `sha256sum` writes them."""

KEPT, STALE = ".kept", ".stale"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    """None for a link, and for anything else that is not a readable file."""
    with suppress(OSError):
        if path.is_file() and not path.is_symlink():
            return digest(path.read_bytes())
    return None


def other_names(path: Path, suffix: str) -> Iterator[Path]:
    """`cam.dxf.kept`, `cam.dxf.2.kept`, and so on without end."""
    yield path.with_name(path.name + suffix)
    yield from (path.with_name(f"{path.name}.{number}{suffix}") for number in count(2))


def kept_name(path: Path) -> Path:
    """A name for the user's file that no other file has."""
    return next(name for name in other_names(path, KEPT) if not os.path.lexists(name))


class Record:
    """A missing or damaged record lists nothing, so that every file is then taken as the user's."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.digests: dict[str, set[str]] = {}
        with suppress(OSError):
            text = (folder / RECORD).read_text("utf-8", "replace") if (folder / RECORD).is_file() else ""
            for value, name in re.findall(r"^([0-9a-f]{64})  ([^/\\\0\n]+)$", text, re.MULTILINE):
                self.digests.setdefault(name, set()).add(value)

    def wrote(self, name: str, path: Path) -> bool:
        """Whether the file at `path` is, byte for byte, one that camcog wrote as `name`."""
        return name in self.digests and file_digest(path) in self.digests[name]

    def after(self, files: Sequence[File], dropped: Collection[Path]) -> File:
        """The record once `files` are written and the stale files in `dropped` are removed."""
        lines = {(file.name, digest(file.content)) for file in files}
        written = {file.name for file in files}
        stale = [path for path in self.folder.glob(f"*{STALE}") if path not in dropped]
        for name, values in self.digests.items():
            copies = {file_digest(path) for path in stale if path.name.startswith(f"{name}.")}
            stays = name not in written and (copies or os.path.lexists(self.folder / name))
            lines |= {(name, value) for value in values if stays or value in copies}
        return File(RECORD, "".join(f"{value}  {name}\n" for name, value in sorted(lines)).encode())
