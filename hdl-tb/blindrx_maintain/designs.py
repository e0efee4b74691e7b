"""Times, synthesises and routes the receivers of hdl-tb/designs, for the table in docs/performance.md."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from blindrx_tb.model import blindrx
from blindrx_tb.project import BUILD, DESIGNS, run_main
from blindrx_tb.synth import routed_mhz, synthesise
from blindrx_tb.vector_set import VectorSet

from .speed import FRAMES, measure_cycles

# The least rate of each, in MS/s. The paper's is that of 91092 cycles at 100.1 MHz.
LEAST_RATES = {"paper": 2.901, "paper-fast": 10.0, "walk": 20.0, "searched": 20.0, "radio": 2.048}
HEADER = (
    "| Design | Cycles a frame | Latency | LUTs | Flip-flops | DSPs | RAMs | Fmax, MHz | MS/s |\n"
    "|---|---|---|---|---|---|---|---|---|"
)


def design_vectors(name: str, folder: Path, *flags: object) -> VectorSet:
    blindrx("vectors", "--out", folder, "--config", DESIGNS / f"{name}.json", "--blocks", "receiver", *flags)
    return VectorSet(folder)


def measure(name: str) -> tuple[bool, str]:
    """Whether the design reaches its rate, and its row."""
    vectors = design_vectors(name, BUILD / "designs" / name, "--frames", FRAMES, "--snr", 8)
    cycles = measure_cycles(vectors)
    size = synthesise(vectors, "receiver", "ecp5")
    mhz = routed_mhz(vectors)
    rate = mhz * vectors.ports("receiver")[0].packet_words / cycles.frame
    cells = [cycles.frame, cycles.latency, size.luts, size.flip_flops, size.dsps, size.rams]
    row = f"| `{name}` | {' | '.join(map(str, cells))} | {mhz:.1f} | {rate:.2f} |"
    is_fast_enough = rate >= LEAST_RATES[name]
    return is_fast_enough, row if is_fast_enough else f"{row} FAIL: below {LEAST_RATES[name]} MS/s"


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain designs", description=__doc__)
    parser.add_argument(
        "--only", action="append", choices=LEAST_RATES, help="only this design; may be repeated"
    )
    names = dict.fromkeys(parser.parse_args().only or LEAST_RATES)
    blindrx("config")
    print(HEADER, flush=True)
    passed = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for is_fast_enough, row in pool.map(measure, names):
            print(row, flush=True)
            passed &= is_fast_enough
    return passed


if __name__ == "__main__":
    run_main(main)
