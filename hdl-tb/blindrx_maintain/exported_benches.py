"""Runs an export's benches for all of a set's blocks in one simulation. That is much quicker than cocotb, but
has no reset in mid-frame."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from blindrx_tb import verilator
from blindrx_tb.model import blindrx
from blindrx_tb.project import RTL, InputError, rtl_sources
from blindrx_tb.vector_set import VectorSet


@dataclass(frozen=True)
class ExportedBenches:
    program: Path
    folder: Path
    blocks: list[str]

    def run(self) -> str:
        return verilator.simulate(self.program, self.folder, []).stdout

    def words_passed(self, output: str) -> int | None:
        """None unless every block passed."""
        passes = dict(re.findall(r"^PASS blindrx_(\w+): (\d+) words", output, re.MULTILINE))
        return sum(map(int, passes.values())) if set(passes) == set(self.blocks) else None


def build_benches(
    vectors: VectorSet,
    folder: Path,
    rtl: Path = RTL,
    flags: Sequence[str] = verilator.ASSERTION_FLAGS,
    from_blocks: bool = False,
) -> ExportedBenches:
    """Exports to `folder`, and builds the benches on `rtl` instead of the export's own copy."""
    benches = blindrx("export", "--out", folder, "--vectors", vectors.folder)["benches"]
    blocks = [block for block in vectors.blocks if block in benches]
    instances = "".join(f"  blindrx_{block}_tb {block} ();\n" for block in blocks)
    generated = {
        "blindrx_pkg.sv": vectors.hdl_package(),
        "together.sv": f"module together;\n{instances}endmodule\n".encode(),
    }
    sources = [
        *rtl_sources(rtl),
        *(folder / name for name in (folder / "blindrx_bench.f").read_text().split()),
    ]
    if from_blocks:
        bench = next(source for source in sources if source.stem == "blindrx_receiver_tb")
        sources.remove(bench)
        generated[bench.name] = _wired_from_blocks(bench)
    program = verilator.build("together", generated, sources, ["--main", *flags], "-Og")
    return ExportedBenches(program, folder, blocks)


def _wired_from_blocks(bench: Path) -> bytes:
    instance = re.compile(r"^ *blindrx_receiver(?= \w+ \()", re.MULTILINE)
    text, count = instance.subn(r"\g<0> #(.FROM_BLOCKS(1'b1))", bench.read_text())
    if count != 1:
        raise InputError(f"{bench} does not instantiate blindrx_receiver once")
    return text.encode()
