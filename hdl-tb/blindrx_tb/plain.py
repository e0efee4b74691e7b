"""Runs the plain SystemVerilog bench under Verilator."""

import subprocess
from collections.abc import Sequence

from . import verilator
from .project import HDL, InputError, rtl_sources
from .vector_set import VectorSet

TOP = "blindrx_plain_tb"


def check_plain(vectors: VectorSet, plusargs: Sequence[str] = ()) -> tuple[bool, str]:
    """Whether the receiver equals the set, and what the bench printed."""
    vectors.require_support()
    if "receiver" not in vectors.blocks:
        raise InputError(f"{vectors.folder}: has no vectors for receiver; write the set without --blocks")
    sources = [*rtl_sources(), HDL / "plain" / f"{TOP}.sv"]
    program = verilator.build(
        TOP, {"blindrx_pkg.sv": vectors.package.read_bytes()}, sources, ["--main"], "-O2"
    )
    result = subprocess.run(
        [program, *plusargs], cwd=vectors.folder, capture_output=True, text=True, errors="replace"
    )
    lines = [line for line in (result.stdout + result.stderr).splitlines() if not line.startswith("- ")]
    return result.returncode == 0 and "PASS" in result.stdout, "\n".join(lines)
