"""Runs `blindrx`: the one that the variable BLINDRX names, or else the installed one or this checkout's."""

import functools
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .cargo import RELEASE, build_executable
from .project import IS_INSTALLED, InputError
from .vector_set import VectorSet


@functools.cache
def program() -> list[str]:
    if not (named := os.environ.get("BLINDRX")):
        return [sys.executable, "-m", "blindrx"] if IS_INSTALLED else [build_executable(*RELEASE)]
    if not (found := shutil.which(named)):
        raise InputError(f"BLINDRX is {named!r}, which is not a program; unset it to build with cargo")
    return [found]


def _output(arguments: Sequence[object], statuses: Sequence[int]) -> str:
    result = subprocess.run([*program(), *map(str, arguments)], capture_output=True, text=True)
    if result.returncode not in statuses:
        raise InputError(f"blindrx {arguments[0]}: {result.stderr.strip()}")
    return result.stdout


def blindrx(*arguments: object) -> Any:
    """The JSON output of a subcommand."""
    return json.loads(_output([*arguments, "--json"], statuses=[0]))


def comparison(vectors: VectorSet, port: str, dump: Path, *flags: object) -> str:
    """What `blindrx diff` prints of a dump that begins with the set's first word, equal or not."""
    return _output(["diff", vectors.folder, dump, "--port", port, "--at", 0, *flags], statuses=[0, 1])


def set_flags(config: dict[str, Any]) -> list[str]:
    return [part for section, value in config.items() for part in ("--set", f"{section}={json.dumps(value)}")]


def write_vectors(folder: Path, config: dict[str, Any], *flags: object) -> VectorSet:
    blindrx("vectors", "--out", folder, *set_flags(config), *flags)
    return VectorSet(folder)
