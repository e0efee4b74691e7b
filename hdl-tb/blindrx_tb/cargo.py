"""Builds this checkout's Rust programs and libraries."""

import functools
import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

from .project import ROOT, InputError

# Always the whole workspace: a part of it would unify other features, and so be compiled again.
RELEASE = ("--release", "--workspace")


@functools.cache
def build(*flags: str) -> list[dict[str, Any]]:
    """Runs `cargo build` with these flags, and gives its messages."""
    if not shutil.which("cargo"):
        raise InputError("cargo is missing; install Rust with rustup")
    command = ["cargo", "build", "--locked", "--message-format=json-render-diagnostics", *flags]
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if result.returncode:
        raise InputError("blindrx did not build; see cargo's message above")
    return [json.loads(line) for line in result.stdout.splitlines()]


def build_executable(*flags: str, name: str = "blindrx") -> str:
    """The path of a program that `cargo build` makes with these flags."""
    programs = [message for message in build(*flags) if message.get("executable")]
    return next(str(program["executable"]) for program in programs if program["target"]["name"] == name)


def built_file(name: str) -> Path:
    """A library of the release build."""
    paths = (Path(path) for message in build(*RELEASE) for path in message.get("filenames", []))
    if not (found := next((path for path in paths if path.name == name), None)):
        raise InputError(f"cargo did not make {name}; the bindings' tests run only on Linux")
    return found
