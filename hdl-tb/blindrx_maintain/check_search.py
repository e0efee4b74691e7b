"""Compares `optimize` with every design of three signals, and judges its winner, on frames of its own."""

import argparse
from collections.abc import Iterable
from typing import Any

from blindrx_tb.model import blindrx
from blindrx_tb.project import run_main

SNR_DB = 6
BOUND_DB = 0.1
TOLERANCE = 0.02
SIFTING_FRAMES = 2000
FIRST_JUDGING_FRAMES = 8000
MOST_JUDGING_FRAMES = 80_000
GRID = {
    "adc": {"width": "5:7", "int_bits": "2:3"},
    "spectrum": {"width": "5:7", "int_bits": "2:3", "rounding": "half-up,floor"},
    "llr": {"width": "4:6", "int_bits": "3:4"},
}


def sweep(axes: Iterable[str], frames: int, seed: int) -> Any:
    flags = [flag for axis in axes for flag in ("--vary", axis)]
    run = ["--snr", SNR_DB, "--max-loss-db", BOUND_DB, "--frames", frames, "--seed", seed]
    return blindrx("sweep", *run, *flags)["points"]


def judge(assignments: list[str]) -> bool:
    (point,) = sweep(assignments, FIRST_JUDGING_FRAMES, seed=78)
    if point["verdict"] == "unknown":
        (point,) = sweep(assignments, min(3 * point["frames_to_settle"], MOST_JUDGING_FRAMES), seed=78)
    low, high = point["total_loss_db_interval"]
    print(f"  cost {point['cost']:.0f} loses {low:.3f} to {high:.3f} dB: {point['verdict']}", flush=True)
    return bool(point["verdict"] == "holds")


def main() -> bool:
    argparse.ArgumentParser(prog="scripts/maintain search", description=__doc__).parse_args()
    limits = [flag for signal, keys in GRID.items() for flag in ("--widths", f"{signal}={keys['width']}")]
    found = blindrx("optimize", "--snr", SNR_DB, "--max-loss-db", BOUND_DB, "--only", ",".join(GRID), *limits)
    formats = found["config"]["formats"]
    winner = [f"{signal}.{key}={value}" for signal in GRID for key, value in formats[signal].items()]
    print("optimize's winner:", *winner)
    winner_holds = judge(winner)

    axes = [f"{signal}.{key}={values}" for signal, keys in GRID.items() for key, values in keys.items()]
    points = sweep(axes, SIFTING_FRAMES, seed=77)
    # The loss on converged frames settles sooner, and misconverged ones only add to it.
    hopeful = [p for p in points if p["verdict"] != "fails" and p["loss_db_interval"][0] <= BOUND_DB]
    hopeful.sort(key=lambda point: point["cost"])
    print(f"{len(hopeful)} of {len(points)} designs may hold. From the cheapest up:")
    best = next((point for point in hopeful if judge(point["set"])), None)
    if best is None:
        print("None holds.")
        return False
    print("The cheapest that holds:", *best["set"])
    difference = found["cost"] / best["cost"] - 1
    print(f"Difference in cost: {difference:+.2%} (at most {TOLERANCE:.0%})")
    return winner_holds and abs(difference) <= TOLERANCE


if __name__ == "__main__":
    run_main(main)
