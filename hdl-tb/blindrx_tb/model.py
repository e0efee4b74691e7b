"""Runs this checkout's `blindrx`."""

import functools
import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

from .project import ROOT, InputError
from .vector_set import VectorSet


@functools.cache
def program() -> str:
    if not shutil.which("cargo"):
        raise InputError("cargo is missing; install Rust with rustup")
    command = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if result.returncode:
        raise InputError("blindrx did not build; see cargo's message above")
    return str(
        next(path for line in result.stdout.splitlines() if (path := json.loads(line).get("executable")))
    )


def blindrx(*arguments: object) -> Any:
    """The JSON output of a subcommand."""
    result = subprocess.run([program(), *map(str, arguments), "--json"], capture_output=True, text=True)
    if result.returncode:
        raise InputError(f"blindrx {arguments[0]}: {result.stderr.strip()}")
    return json.loads(result.stdout)


def write_vectors(folder: Path, config: dict[str, Any], *flags: object) -> VectorSet:
    keys = [part for section, value in config.items() for part in ("--set", f"{section}={json.dumps(value)}")]
    blindrx("vectors", "--out", folder, *keys, *flags)
    return VectorSet(folder)
