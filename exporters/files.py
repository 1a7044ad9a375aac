"""Putting files on disk whole or not at all."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..inputs.errors import OutputError


@dataclass(frozen=True)
class File:
    """`about` says what it holds. `deviation` is its measured distance from the part, in millimetres.

    `left_out` names what a flat file or a program does not hold of its part.
    """

    name: str
    content: bytes
    about: str = ""
    deviation: float | None = None
    left_out: str = ""


def write_files(files: Sequence[File], folder: Path, keep: Mapping[Path, Path] | None = None) -> list[Path]:
    """Write every file beside its place first, and move them in only when all are whole.

    `keep` gives new paths for files that are in the way and must not be lost.
    """
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".camcog-", dir=folder) as staging:
            # The staged files have no telling names, in case the process is killed and leaves them.
            moves = [(Path(staging, f"{index}.part"), folder / file.name) for index, file in enumerate(files)]
            for file, (staged, target) in zip(files, moves, strict=True):
                if target.is_dir():
                    raise OutputError(f"Cannot write {target}: a folder has that name.")
                with staged.open("wb") as stream:
                    stream.write(file.content)
                    stream.flush()
                    os.fsync(stream.fileno())
            _move_all(moves, keep or {})
    except OSError as error:
        raise OutputError(
            f"Cannot write {target}: {error.strerror}. Earlier files are as they were."
        ) from None
    return [folder / file.name for file in files]


def _move_all(moves: Sequence[tuple[Path, Path]], keep: Mapping[Path, Path]) -> None:
    """All of them, or else put back what was there, so that a folder never holds files of two builds."""
    begun = []
    try:
        for staged, target in moves:
            earlier = keep.get(target) or staged.with_suffix(".earlier")
            begun.append((staged, target, earlier))
            if target in keep:
                os.rename(target, earlier)
            elif os.path.lexists(target):
                _keep(target, earlier)
            os.replace(staged, target)
    except BaseException:
        for staged, target, earlier in reversed(begun):
            if os.path.lexists(earlier):
                os.replace(earlier, target)
            elif not staged.exists():
                target.unlink()
        raise


def _keep(target: Path, earlier: Path) -> None:
    """By a second link where the disk has links, so that the file never leaves its place."""
    try:
        os.link(target, earlier)
    except OSError:
        os.replace(target, earlier)
