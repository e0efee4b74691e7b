"""Builds the blocks for a vector set, and runs the cocotb bench on them."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import cocotb_tools.config
import find_libpython

from . import verilator
from .diagnosis import block_set, check_probe, probe_faults
from .harness import TOP, harness
from .probes import BoundProbe, bind, logging_hdl
from .project import BENCH_SIZES, IMPORT_ROOT, RTL, InputError, rtl_sources
from .selection import Selection, select_blocks
from .user_block import UserBlock
from .user_design import user_design
from .vector_set import VectorSet
from .vhdl_block import Pipes, VhdlBlock


@dataclass
class Options:
    blocks: Sequence[str] = ()
    user_block: UserBlock | None = None
    rtl: Path = RTL
    seed: int = 1
    timeout_cycles: int | None = None
    waves: bool = False
    coverage: bool = False
    # On the streams inside the reference. A run with a user's block has none.
    assertions: bool = True
    # Goes on after a wrong word, so that there are enough of them to explain.
    keeps_wrong_words: bool = False


@dataclass
class Report:
    folder: Path
    words: dict[str, int] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # For a block with a wrong word, the file of what it gave on each port and probe.
    dumps: dict[str, dict[str, Path]] = field(default_factory=dict)
    # For the user's block, the words of each bound probe that equal the model.
    probe_words: dict[str, int] = field(default_factory=dict)

    @property
    def log(self) -> Path:
        return self.folder / "simulation.log"


def check(vectors: VectorSet, options: Options) -> Report:
    selection = select_blocks(vectors, options.blocks, options.user_block)
    user = options.user_block
    if not user or not user.probes or user.block not in selection.blocks:
        if user and user.probes:
            selection.skipped["probes"] = f"they are checked when block {user.block} runs alone"
        return _check_ports(vectors, selection, options, [])
    with tempfile.TemporaryDirectory(prefix="blindrx-") as folder:
        try:
            probe_set = block_set(vectors, user.block, list(user.probes), Path(folder))
        except InputError as error:
            raise InputError(f"{user.path}: probes: {error}") from error
        probes = bind(user, probe_set)
        report = _check_ports(vectors, selection, options, probes)
        if user.block in report.words:
            _check_probes(report, user.block, probes, probe_set)
    return report


def _check_probes(report: Report, block: str, probes: Sequence[BoundProbe], probe_set: VectorSet) -> None:
    results = [check_probe(probe, probe_set, report.folder) for probe in probes]
    failure = report.failures.get(block)
    if faults := probe_faults(results, is_finished=not failure):
        report.failures[block] = "\n  ".join(
            [failure or f"a probe of block {block}, though not its ports", *faults]
        )
    if block in report.dumps or any(result.mismatch for result in results):
        dumps = {result.probe.port.full_name: result.dump for result in results if result.words}
        report.dumps.setdefault(block, {}).update(dumps)
    report.probe_words = {
        own.probe.port.full_name: len(own.words) for own in results if own.words and not own.mismatch
    }


def _check_ports(
    vectors: VectorSet, selection: Selection, options: Options, probes: Sequence[BoundProbe]
) -> Report:
    blocks = selection.blocks
    counts = {port: len(port.read()[0]) for block in blocks for port in vectors.ports(block)}
    with _compiled_vhdl(vectors, options.user_block) as vhdl:
        program = _build(vectors, blocks, options, vhdl, probes)
        report = Report(Path(tempfile.mkdtemp(prefix="run-", dir=program.parent)), skipped=selection.skipped)
        with _memory_files(vectors, options, report.folder), _pipes(vhdl, blocks, options) as pipes:
            status, output = _simulate(program, vectors, blocks, options, report.folder, pipes)
        output += vhdl.output() if vhdl else ""
    build_output = (program.parent / verilator.LOG_NAME).read_text()
    report.log.write_text(build_output + output)
    report.warnings = verilator.warnings(output) + verilator.warnings(build_output)

    for block in blocks:
        path = report.folder / f"{block}.result.json"
        if not path.exists():
            report.failures[block] = f"the simulation of {block} ended early:\n{output[-3000:]}"
            continue
        result = json.loads(path.read_text())
        report.words[block] = result["words"]
        if result["dumps"]:
            report.dumps[block] = {port: report.folder / name for port, name in result["dumps"].items()}
        faults = [result["failure"]] if result["failure"] else []
        for port in vectors.ports(block):
            if counts[port] != port.count:
                faults.append(f"{port.path} has {counts[port]} words, but the manifest says {port.count}")
            elif port.is_edited():
                note = f"{port.path} has been changed since the set was written"
                if faults:
                    faults.append(note)
                else:
                    report.warnings.insert(0, note)
        if faults:
            report.failures[block] = "\n  ".join(faults)
    if status and not report.failures:
        # An assertion in a `final` block, for one, fires after the last word.
        block = options.user_block.block if options.user_block else blocks[-1]
        report.failures[block] = f"the simulation of {block} ended with status {status}:\n{output[-3000:]}"
    return report


@contextlib.contextmanager
def _compiled_vhdl(vectors: VectorSet, user: UserBlock | None) -> Iterator[VhdlBlock | None]:
    if not user or not user.is_vhdl:
        yield None
        return
    with tempfile.TemporaryDirectory(prefix="blindrx-") as folder:
        yield VhdlBlock(user, vectors, Path(folder))


def _pipes(
    vhdl: VhdlBlock | None, blocks: Sequence[str], options: Options
) -> contextlib.AbstractContextManager[Pipes]:
    if not vhdl or not options.user_block:
        return contextlib.nullcontext(Pipes([], []))
    return vhdl.running(instances=len({options.user_block.block, "receiver"}.intersection(blocks)))


@contextlib.contextmanager
def _memory_files(vectors: VectorSet, options: Options, folder: Path) -> Iterator[None]:
    """Puts the set's ROMs and the user's data where `$readmemh` finds them by name."""
    files = [*vectors.roms(), *(options.user_block.data if options.user_block else [])]
    for file in files:
        try:
            shutil.copyfile(file, folder / file.name)
        except OSError as error:
            raise InputError(f"{file}: cannot be copied to {folder}: {error.strerror}") from error
    yield
    for file in files:
        (folder / file.name).unlink(missing_ok=True)


def _is_in_the_loop(user: UserBlock | None) -> bool:
    """Whether the receiver has the user's block only if it is wired from blocks."""
    outside = ("transmitter", "synchroniser", "demod", "level", "deframer", "lock", "receiver")
    return user is not None and user.block not in outside


def _build(
    vectors: VectorSet,
    blocks: Sequence[str],
    options: Options,
    vhdl: VhdlBlock | None,
    probes: Sequence[BoundProbe],
) -> Path:
    user = options.user_block
    logging = logging_hdl(user, probes) if user else []
    generated = {
        "blindrx_pkg.sv": vectors.hdl_package(),
        BENCH_SIZES.name: BENCH_SIZES.read_bytes(),
        "harness.sv": harness(vectors, blocks, _is_in_the_loop(user), logging).encode(),
    }
    sources = rtl_sources(options.rtl)
    library = cocotb_tools.config.libs_dir
    flags = [
        "--vpi",
        "--x-initial",
        "unique",
        "-LDFLAGS",
        f"-Wl,-rpath,{library} -L{library} -lcocotbvpi_verilator",
    ]
    flags.append(str(cocotb_tools.config.share_dir / "lib" / "verilator" / "verilator.cpp"))
    flags += ["--trace"] * options.waves + ["--coverage-line"] * options.coverage
    if not user:
        flags += verilator.ASSERTION_FLAGS * options.assertions
        return verilator.build(TOP, generated, sources, flags, "-Og")
    design = user_design(user, vectors, sources, vhdl)
    if design.adapter:
        generated["adapter.sv"] = design.adapter.encode()
    flags += verilator.USER_RTL_FLAGS
    return verilator.build(TOP, generated, design.sources, flags, "-Og", user.includes, design.files_read)


def _simulate(
    program: Path, vectors: VectorSet, blocks: Sequence[str], options: Options, folder: Path, pipes: Pipes
) -> tuple[int, str]:
    """The simulator's exit status, and what it printed."""
    if not (libpython := find_libpython.find_libpython()):
        raise InputError("cocotb needs Python's shared library; on Debian or Ubuntu, install libpython3-dev")
    job = {
        "vectors": str(vectors.folder.resolve()),
        "blocks": blocks,
        "seed": options.seed,
        "keeps_wrong_words": options.keeps_wrong_words,
        "timeout_cycles": options.timeout_cycles,
        "reset_cycles": options.user_block.reset_cycles if options.user_block else 1,
    }
    environment = os.environ | {
        "BLINDRX_JOB": json.dumps(job),
        "COCOTB_TOPLEVEL": TOP,
        "COCOTB_TEST_MODULES": "blindrx_tb.bench",
        "GPI_USERS": f"{libpython};{cocotb_tools.config.pygpi_entry_point()}",
        "PYGPI_PYTHON_BIN": sys.executable,
        # This package's folder comes last, since it may also hold the user's own cocotb.
        "PYTHONPATH": os.pathsep.join([*sys.path, str(IMPORT_ROOT)]),
    }
    command = [str(program), *verilator.random_start(options.seed), *pipes.plusargs]
    command += ["--trace"] * options.waves
    result = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        pass_fds=pipes.descriptors,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    return result.returncode, result.stdout.decode(errors="replace")
