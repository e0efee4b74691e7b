"""Runs an export's benches for all of a set's blocks in one simulation. That is much quicker than cocotb, but
has no reset in mid-frame."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from blindrx_tb import verilator
from blindrx_tb.model import blindrx
from blindrx_tb.project import RTL, rtl_sources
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
    vectors: VectorSet, folder: Path, rtl: Path = RTL, flags: Sequence[str] = verilator.ASSERTION_FLAGS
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
    program = verilator.build("together", generated, sources, ["--main", *flags], "-Og")
    return ExportedBenches(program, folder, blocks)
