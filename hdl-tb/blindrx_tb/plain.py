"""Runs the plain SystemVerilog bench under Verilator."""

import re
from collections.abc import Sequence
from pathlib import Path

from . import verilator
from .project import PLAIN_BENCH, InputError, rtl_sources
from .selection import select_blocks
from .vector_set import VectorSet

# A simulator ignores any other, and the run would pass without the check that was asked for.
PLUSARG = re.compile(r"\+(stall|sample_cycles|reset_cycles)=[0-9]{1,9}|\+vectors=.+|\+verilator\+.+")


def build_plain(vectors: VectorSet, receiver: Sequence[Path], flags: Sequence[str], optimise: str) -> Path:
    package = {"blindrx_pkg.sv": vectors.hdl_package()}
    return verilator.build(PLAIN_BENCH.stem, package, [*receiver, PLAIN_BENCH], ["--main", *flags], optimise)


def check_plain(
    vectors: VectorSet,
    plusargs: Sequence[str] = (),
    seed: int = 1,
    receiver: Sequence[Path] = (),
    macros: Sequence[str] = (),
) -> tuple[bool, str]:
    """Whether the receiver equals the set, and what the bench printed.

    `receiver` lists the sources to check, if not the reference's.
    """
    select_blocks(vectors, ["receiver"], user=None)
    for plusarg in plusargs:
        if not PLUSARG.fullmatch(plusarg):
            raise InputError(
                f"--plain does not take {plusarg!r:.60}; "
                "use +stall=PERCENT, +sample_cycles=N, +reset_cycles=N or +vectors=DIR"
            )
    flags = [*(f"-D{macro}" for macro in macros), *([] if receiver else verilator.ASSERTION_FLAGS)]
    program = build_plain(vectors, receiver or rtl_sources(), flags, "-O2")
    result = verilator.simulate(program, vectors.folder, plusargs, seed)

    lines = [line for line in (result.stdout + result.stderr).splitlines() if not line.startswith("- ")]
    passed = result.returncode == 0 and bool(
        re.search(r"^PASS \d+ frames equal", result.stdout, re.MULTILINE)
    )
    if not passed and not any("FAIL" in line for line in lines):
        lines.append("FAIL the simulation ended before the bench did")
    return passed, "\n".join(lines)
