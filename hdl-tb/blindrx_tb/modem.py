"""Runs the whole modem's bench under Verilator."""

import re
from collections.abc import Sequence
from pathlib import Path

from . import verilator
from .model import blindrx
from .project import MODEM_BENCH, RTL, InputError, rtl_sources
from .vector_set import VectorSet

PLUSARG = re.compile(r"\+(stall|sample_cycles)=[0-9]{1,9}")
LONG_STREAM_SAMPLES = 50_000
OUTER_BLOCKS = ("transmitter", "synchroniser", "receiver")


def is_of_the_whole_modem(vectors: VectorSet) -> bool:
    return vectors.is_stream and all(block in vectors.blocks for block in OUTER_BLOCKS)


def generated_files(vectors: VectorSet) -> dict[str, bytes]:
    """The package, and the pace that the cost model allows."""
    if not is_of_the_whole_modem(vectors):
        raise InputError(
            f"{vectors.folder}: is not a stream through the whole modem; "
            "write the set with receiver.sync=fixed, and without --blocks, --stimulus and --input"
        )
    cycles = int(blindrx("cost", "--config", vectors.folder / "manifest.json")["cycles_per_sample"])
    return {"blindrx_pkg.sv": vectors.hdl_package() + f"`define BLINDRX_SAMPLE_CYCLES {cycles}\n".encode()}


def optimisation(vectors: VectorSet) -> str:
    """The compiler's flag. A short stream runs in less time than optimising takes."""
    return "-O2" if vectors.ports("synchroniser")[0].count > LONG_STREAM_SAMPLES else "-Og"


def build_modem(
    vectors: VectorSet, rtl: Path = RTL, flags: Sequence[str] = verilator.ASSERTION_FLAGS
) -> Path:
    sources = [*rtl_sources(rtl), MODEM_BENCH]
    generated = generated_files(vectors)
    return verilator.build(MODEM_BENCH.stem, generated, sources, ["--main", *flags], optimisation(vectors))


def run_modem(program: Path, vectors: VectorSet, plusargs: Sequence[str], seed: int = 1) -> tuple[bool, str]:
    """Whether the modem equals the set, and what the bench printed."""
    result = verilator.simulate(program, vectors.folder, plusargs, seed)
    lines = re.findall(r"^(?:PASS|FAIL) .*", result.stdout, re.MULTILINE)
    passed = result.returncode == 0 and len(lines) == 1 and lines[0].startswith("PASS")
    if not passed and not any(line.startswith("FAIL") for line in lines):
        lines = [
            f"FAIL the simulation ended before the bench did:\n{(result.stdout + result.stderr)[-3000:]}"
        ]
    return passed, "\n".join(lines)


def check_plusargs(plusargs: Sequence[str]) -> None:
    """A simulator ignores any other, and the run would pass without the check that was asked for."""
    for plusarg in plusargs:
        if not PLUSARG.fullmatch(plusarg):
            raise InputError(f"--modem does not take {plusarg!r:.60}; use +sample_cycles=N or +stall=PERCENT")


def check_modem(vectors: VectorSet, plusargs: Sequence[str] = (), seed: int = 1) -> tuple[bool, str]:
    check_plusargs(plusargs)
    return run_modem(build_modem(vectors), vectors, plusargs, seed)
