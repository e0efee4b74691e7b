"""Runs `verilator --lint-only -Wall` on the receiver with every committed set."""

import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .project import rtl_sources, run_main
from .vector_set import VectorSet, golden_sets
from .verilator import lint


def lint_receiver(vectors: VectorSet) -> str:
    with tempfile.TemporaryDirectory(prefix="blindrx-") as folder:
        package = Path(folder) / vectors.package.name
        package.write_bytes(vectors.hdl_package())
        complaints = lint([package, *rtl_sources()], "blindrx_receiver")
    return f"With {vectors.folder}:\n{complaints}" if complaints else ""


def main() -> bool:
    sets = golden_sets()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        complaints = "".join(pool.map(lint_receiver, sets))
    print(complaints or f"Verilator's lint is clean with {len(sets)} sets of parameters")
    return not complaints


if __name__ == "__main__":
    run_main(main)
