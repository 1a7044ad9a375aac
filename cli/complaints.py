"""Errors as the terminal shows them, and the exit status of each."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..inputs.errors import CamcogError, CamcogWarning, DesignError, InputError


def refuse_existing(target: Path | None, force: bool) -> None:
    if target and os.path.lexists(target) and not force:
        raise InputError(str(target), "exists. Choose another name, or pass --force to overwrite it.")


def complain(error: CamcogError, source: str = "") -> int:
    """Print an error, and return the exit status that it stands for."""
    print(complaint(error, source), file=sys.stderr)
    return exit_status(error)


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Print camcog's own warnings as sentences, without a line of source."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, CamcogWarning):
            print(f"camcog: warning: {message}", file=sys.stderr)
        else:
            usual(message, category, *place, **more)

    with warnings.catch_warnings():
        warnings.simplefilter("default", CamcogWarning)
        warnings.showwarning = show
        yield


def complaint(error: CamcogError, source: str) -> str:
    named = not source or Path(source).name in str(error).partition(": ")[0]
    return f"camcog: {'' if named else f'{source}: '}{error}"


def exit_status(error: CamcogError) -> int:
    return 1 if isinstance(error, DesignError) else 2
