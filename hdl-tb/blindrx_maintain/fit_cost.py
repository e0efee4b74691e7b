"""Fits blindrx's cost model to ECP5 synthesis, and tests its sizes and cycles on other configurations."""

import argparse
import json
import os
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from blindrx_tb.model import blindrx, set_flags, write_vectors
from blindrx_tb.project import BUILD, HDL, ROOT, read_json, run_main
from blindrx_tb.synth import Size, synthesise, top_of
from blindrx_tb.vector_set import VectorSet
from scipy.optimize import nnls

from .speed import measure_cycles, timing_set

COEFFICIENTS = ROOT / "src" / "explore" / "coefficients.json"
# The configs are stored, so that the same RTL always gives the same fit. If the held-out ones guide a
# change to the counts, move them to the fitted ones, and take new ones from `blindrx random-config`.
SAMPLES = read_json(HDL / "cost_samples.json")
FITTED, HELD_OUT = SAMPLES["fitted"], SAMPLES["held_out"]
TOLERANCES = {"luts": 0.15, "flip_flops": 0.15, "ram_blocks": 0.2, "cycles": 0.05}
# How hard each coefficient is pulled towards 1. These did best with each fitted sample left out in turn.
PULLS = {"luts": 0.1, "flip_flops": 0.4}
RESOURCES = ("luts", "flip_flops")


def write_set(index: str) -> VectorSet:
    folder, config = BUILD / "cost" / index, (FITTED | HELD_OUT)[index]
    if index in HELD_OUT:
        return timing_set(folder, *set_flags(config))
    return write_vectors(folder, config, "--blocks", "receiver")


def size_of(vectors: VectorSet) -> Size:
    return synthesise(vectors, top_of(vectors), "ecp5")


def modelled(vectors: VectorSet, *flags: str) -> Any:
    return blindrx("cost", "--config", vectors.folder / "manifest.json", *flags)


def fit(rows: list[dict[str, float]], targets: list[int], strength: float) -> dict[str, float]:
    """Least relative error, with no negative coefficient: more of a part must never look cheaper."""
    matrix = np.array([[*row.values()] for row in rows]) / np.array(targets)[:, None]
    # The counts are in units of about one LUT or flip-flop. A weak pull towards 1 settles those that the
    # samples cannot tell apart.
    pull = strength * np.diag([name != "constant" for name in rows[0]])
    solution, _ = nnls(np.vstack([matrix, pull]), np.concatenate([np.ones(len(rows)), pull.sum(axis=1)]))
    return {name: round(float(value), 4) for name, value in zip(rows[0], solution, strict=True)}


def size_ranges(sizes: list[dict[str, int]]) -> dict[str, list[int]]:
    """`blindrx cost` warns outside these."""
    return {name: [pick(own[name] for own in sizes) for pick in (min, max)] for name in sizes[0]}


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain fit-cost", description=__doc__)
    parser.add_argument(
        "--write", action="store_true", help=f"fit anew, and replace {COEFFICIENTS.relative_to(ROOT)}"
    )
    write = parser.parse_args().write
    indices = [*FITTED, *HELD_OUT] if write else [*HELD_OUT]
    sets = {index: write_set(index) for index in indices}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sizes = dict(zip(indices, pool.map(size_of, sets.values()), strict=True))
        cycles = dict(zip(HELD_OUT, pool.map(measure_cycles, [sets[i] for i in HELD_OUT]), strict=True))
    models = {index: modelled(sets[index]) for index in indices}
    if write:
        fitted = {
            r: fit(
                [models[i]["structure"][r] for i in FITTED], [getattr(sizes[i], r) for i in FITTED], PULLS[r]
            )
            for r in RESOURCES
        }
        ranges = size_ranges([models[i]["sizes"] for i in FITTED])
        COEFFICIENTS.write_text(json.dumps({**fitted, "fitted_sizes": ranges}, indent=2) + "\n")

    coefficients = json.loads(COEFFICIENTS.read_text())
    worst = dict.fromkeys(TOLERANCES, 0.0)
    for index in indices:
        model, size = models[index], sizes[index]
        pairs = {
            r: (sum(coefficients[r][name] * n for name, n in model["structure"][r].items()), getattr(size, r))
            for r in RESOURCES
        }
        pairs["ram_blocks"] = (model["resources"]["ram_blocks"], size.rams)
        if index in HELD_OUT:
            # Only the receiver is timed. The soak checks the modem's pace.
            receiver = modelled(sets[index], "--set=receiver.sync=float")
            pairs["cycles"] = (receiver["cycles_per_frame"], cycles[index].frame)
            for name, (predicted, actual) in pairs.items():
                worst[name] = max(worst[name], abs(predicted / actual - 1))
        cells = [f"{name} {p:6.0f} for {a:6} ({p / a - 1:+6.1%})" for name, (p, a) in pairs.items()]
        cells.append(f"dsps {model['resources']['dsps']:3} for {size.dsps:3}")
        print(f"{'held out' if index in HELD_OUT else 'fitted':8} {index:>3}  {'  '.join(cells)}")
    for name, tolerance in TOLERANCES.items():
        print(f"Largest held-out error in {name}: {worst[name]:.1%} (at most {tolerance:.0%})")
    return all(worst[name] <= tolerance for name, tolerance in TOLERANCES.items())


if __name__ == "__main__":
    run_main(main)
