"""Builds this checkout's Rust programs."""

import json
import shutil
import subprocess

from .project import ROOT, InputError


def build_executable(*flags: str) -> str:
    """Runs `cargo build` with these flags, and gives the path of the program that it made."""
    if not shutil.which("cargo"):
        raise InputError("cargo is missing; install Rust with rustup")
    command = ["cargo", "build", "--locked", "--message-format=json-render-diagnostics", *flags]
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if result.returncode:
        raise InputError("blindrx did not build; see cargo's message above")
    messages = [json.loads(line) for line in result.stdout.splitlines()]
    executables: list[str] = [message["executable"] for message in messages if message.get("executable")]
    return executables[-1]
