"""Writes the plain bench from its parts. It is one file, since that is all that users' scripts compile."""

import argparse
import re

from blindrx_tb.project import BENCH_SIZES, HDL, PLAIN_BENCH, run_main

PARTS = [
    BENCH_SIZES,
    *(HDL / "portable" / f"blindrx_bench_{part}.v" for part in ("control", "source", "sink")),
    *(HDL / "plain" / "parts" / f"blindrx_plain_{part}.sv" for part in ("streams", "top")),
]
HEADER = """\
// Checks blindrx_receiver against a vector set, with nothing but $readmemh. Compile it after the
// set's blindrx_pkg.sv and rtl/files.f, and run it in the set's folder. It ends with PASS or $fatal.
//
//   +vectors=DIR       where the set is
//   +stall=PERCENT     random idle and backpressure
//   +sample_cycles=N   a sample every N cycles, as from an ADC, which must never have to wait
//   +reset_cycles=N    how many cycles of reset the receiver needs; 1 by default
//
// Written by `scripts/maintain plain-bench`. Edit the files named below, and not this one.
"""


def bundle() -> str:
    text = "".join(f"\n// ---- {part.relative_to(HDL)}\n\n{part.read_text()}" for part in PARTS)
    # Under other names, the parts may share a simulation with an export's.
    return HEADER + re.sub(r"(?<!/)blindrx_bench_", "blindrx_plain_bench_", text)


def main() -> bool:
    argparse.ArgumentParser(prog="scripts/maintain plain-bench", description=__doc__).parse_args()
    PLAIN_BENCH.write_text(bundle())
    return True


if __name__ == "__main__":
    run_main(main)
