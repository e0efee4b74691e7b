"""Times, synthesises and routes the receivers of hdl-tb/designs, for the table in docs/performance.md."""

import argparse
import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from blindrx_tb.model import blindrx
from blindrx_tb.project import BUILD, DESIGNS, run_main
from blindrx_tb.synth import routed_mhz, synthesise, top_of

from .speed import measure_cycles, timing_set


@dataclass(frozen=True)
class Target:
    # In MS/s.
    least_rate: float
    device: str = "85F"
    most_luts: float = math.inf


TARGETS = {
    # That of 91092 cycles at 100.1 MHz, in at most 5% more than 8340 LUTs.
    "paper": Target(2.901, most_luts=8757),
    "paper-fast": Target(10.0),
    "walk": Target(20.0),
    "searched": Target(20.0),
    "radio": Target(2.048),
    "packet-small": Target(2.0, "45F", 16000),
    "packet-fast": Target(10.0),
    "modem": Target(2.0, "45F"),
}
HEADER = (
    "| Design | Cycles a frame | Latency | LUTs | Flip-flops | DSPs | RAMs | Fmax, MHz | MS/s |\n"
    "|---|---|---|---|---|---|---|---|---|"
)


def measure(name: str) -> tuple[bool, str]:
    """Whether the design meets its target, and its row."""
    target = TARGETS[name]
    vectors = timing_set(BUILD / "designs" / name, "--config", DESIGNS / f"{name}.json")
    cycles = measure_cycles(vectors)
    size = synthesise(vectors, top_of(vectors), "ecp5")
    mhz = routed_mhz(vectors, target.device, top_of(vectors))
    # The modem's receiver may get a frame for each so many samples.
    samples = vectors.integers().get("SYNC_GUESS_COST", vectors.ports("receiver")[0].packet_words)
    rate = mhz * samples / cycles.frame
    cells = [cycles.frame, cycles.latency, size.luts, size.flip_flops, size.dsps, size.rams]
    row = f"| `{name}` | {' | '.join(map(str, cells))} | {mhz:.1f} | {rate:.2f} |"
    if rate < target.least_rate:
        return False, f"{row} FAIL: below {target.least_rate} MS/s"
    if size.luts > target.most_luts:
        return False, f"{row} FAIL: above {target.most_luts} LUTs"
    return True, row


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain designs", description=__doc__)
    parser.add_argument("--only", action="append", choices=TARGETS, help="only this design; may be repeated")
    names = dict.fromkeys(parser.parse_args().only or TARGETS)
    blindrx("config")
    print(HEADER, flush=True)
    passed = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for is_met, row in pool.map(measure, names):
            print(row, flush=True)
            passed &= is_met
    return passed


if __name__ == "__main__":
    run_main(main)
