"""Compares `optimize` with every design of three signals, judged on frames of its own."""

import itertools

from .model import blindrx
from .project import run_main

BOUND_DB = 0.1
FAILURE_RISE = 0.005
TOLERANCE = 0.02
GRID = {
    "adc": {"width": "5:7", "int_bits": "2:3"},
    "spectrum": {"width": "5:7", "int_bits": "2:3", "rounding": "half-up,floor"},
    "llr": {"width": "4:6", "int_bits": "3:4"},
}


def main() -> bool:
    limits = [flag for signal, keys in GRID.items() for flag in ("--widths", f"{signal}={keys['width']}")]
    found = blindrx("optimize", "--snr", 6, "--max-loss-db", BOUND_DB, "--only", ",".join(GRID), *limits)

    axes = [f"{signal}.{key}={values}" for signal, keys in GRID.items() for key, values in keys.items()]
    flags = itertools.chain.from_iterable(("--vary", axis) for axis in axes)
    points = blindrx("sweep", "--snr", 6, "--frames", 5000, "--seed", 77, *flags)["points"]
    holding = [
        point
        for point in points
        if point["loss_db_interval"]
        and point["loss_db_interval"][1] <= BOUND_DB
        and point["failure_rise_interval"][1] <= FAILURE_RISE
    ]
    best = min(holding, key=lambda point: point["cost"])
    print(
        f"{len(holding)} of {len(points)} designs hold; the cheapest costs {best['cost']:.0f}:", *best["set"]
    )
    print(
        f"optimize's costs {found['cost']:.0f}:",
        {signal: found["config"]["formats"][signal] for signal in GRID},
    )
    print(f"Difference: {found['cost'] / best['cost'] - 1:+.2%} (at most {TOLERANCE:.0%})")
    return bool(abs(found["cost"] / best["cost"] - 1) <= TOLERANCE)


if __name__ == "__main__":
    run_main(main)
