"""Lints the receiver, or the modem round it, with Verilator's -Wall and every committed set."""

import argparse
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from blindrx_tb.project import rtl_sources, run_main
from blindrx_tb.synth import top_of
from blindrx_tb.vector_set import VectorSet
from blindrx_tb.verilator import lint

from .link_sets import committed_sets


def lint_blocks(vectors: VectorSet) -> str:
    with tempfile.TemporaryDirectory(prefix="blindrx-") as folder:
        package = Path(folder) / vectors.package.name
        package.write_bytes(vectors.hdl_package())
        complaints = lint([package, *rtl_sources()], f"blindrx_{top_of(vectors)}")
    return f"With {vectors.folder}:\n{complaints}" if complaints else ""


def main() -> bool:
    argparse.ArgumentParser(prog="scripts/maintain lint", description=__doc__).parse_args()
    sets = committed_sets()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        complaints = "".join(pool.map(lint_blocks, sets))
    print(complaints or f"Verilator's lint is clean with {len(sets)} sets of parameters")
    return not complaints


if __name__ == "__main__":
    run_main(main)
