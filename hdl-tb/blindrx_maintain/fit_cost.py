"""Fits blindrx's cost model to ECP5 synthesis, and tests its sizes and cycles on other configurations."""

import argparse
import json
import os
import random
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from blindrx_tb.model import blindrx, set_flags, write_vectors
from blindrx_tb.project import BUILD, ROOT, run_main
from blindrx_tb.synth import Size, synthesise
from blindrx_tb.vector_set import VectorSet
from scipy.optimize import nnls

from .speed import FRAMES, measure_cycles

COEFFICIENTS = ROOT / "src" / "explore" / "coefficients.json"
# Yosys crashes on 105. The weights of 203 are always zero, so synthesis removes much of it.
FITTED = [*range(14), *range(100, 105), 200, 201, 202, 204]
# If these guide a change to the counts, move them to the fitted ones, and hold out others.
HELD_OUT = range(300, 306)
TOLERANCES = {"luts": 0.15, "flip_flops": 0.15, "cycles": 0.05}
# How hard each coefficient is pulled towards 1. These did best with each fitted sample left out in turn.
PULLS = {"luts": 0.1, "flip_flops": 0.4}
RESOURCES = ("luts", "flip_flops")
CONSTELLATIONS = (
    (4, "gray"),
    (2, "gray"),
    (4, "gray"),
    (8, "gray"),
    (4, "gray"),
    (4, "natural"),
    (4, "gray"),
)


def random_design(draw: random.Random, index: int) -> dict[str, Any]:
    """Every section but the formats."""
    order, labelling = CONSTELLATIONS[index % len(CONSTELLATIONS)]
    size = draw.choice([64, 128, 256])
    link = {
        "subcarriers": size,
        "symbols": draw.choice([2, 3, 8, 10, 14]),
        "order": order,
        "labelling": labelling,
        "generators": draw.choice([["5", "7"], ["5", "7"], ["5", "7"], ["15", "17"], ["23", "35"]]),
    }
    receiver = {
        "taps": draw.choice([2, 3, 4, 8]),
        "init": draw.choice(["paper", "walk"]),
        "walks": draw.choice([2, 8, 32]),
        "front_end": draw.choice(["float", "float", "fixed"]),
        "lock": draw.choice(["float", "float", "fixed"]),
        "initial_iterations": draw.choice([3, 8, 20]),
        "turbo_iterations": draw.randint(1, 4),
        "em_per_turbo": draw.choice([1, 2, 5]),
    }
    if index % 4 == 2:
        link |= {"used_subcarriers": size * 25 // 32, "prefix": size // 8}
        receiver["segments"] = draw.choice([2, 3, 5])
    hardware = {
        "lanes": draw.choice([1, 2, 4, 5] if labelling == "gray" and order < 8 else [1, 2]),
        "tap_lanes": draw.choice([1, 1, 2, 3]),
        "trellises": draw.choice([1, 2, 4] if order < 8 else [1, 2]),
        "fft_units": draw.choice([1, 1, 2]),
        "frames": draw.choice([1, 1, 2, 3, 4]),
        "frame_marker": draw.random() < 0.3,
    }
    return {"link": link, "receiver": receiver, "hardware": hardware}


def random_config(index: int) -> dict[str, Any]:
    """Widths around a level of its own, so that the samples span narrow and wide designs."""
    draw = random.Random(f"cost {index}")
    # Most searches are on the paper's link, so it keeps a share.
    config = {} if index % 4 == 0 else random_design(draw, index)
    level = (5, 7, 10, 6, 14)[index % 5]
    roundings = draw.choice([["floor"], ["half-up"], ["floor", "half-up"], ["half-up", "half-even"]])
    formats = {}
    for name, default in blindrx("config", *set_flags(config))["formats"].items():
        narrow = name in ("posterior", "soft", "llr", "extrinsic")
        width = max(2, min(level + draw.randint(-3, 3) - 2 * narrow, 10 if narrow else 20))
        int_bits = default["int_bits"] - (draw.randint(0, 5) if name in ("inv_noise", "weight") else 0)
        overflow = "wrap" if draw.random() < 0.15 else "saturate"
        formats[name] = {
            "width": width,
            "int_bits": int_bits,
            "rounding": draw.choice(roundings),
            "overflow": overflow,
        }
    del formats["metric"]
    return config | {"formats": formats}


def write_set(index: int) -> VectorSet:
    frames = FRAMES if index in HELD_OUT else 1
    return write_vectors(
        BUILD / "cost" / str(index), random_config(index), "--frames", frames, "--blocks", "receiver"
    )


def size_of(vectors: VectorSet) -> Size:
    return synthesise(vectors, "receiver", "ecp5")


def modelled(vectors: VectorSet) -> Any:
    return blindrx("cost", "--config", vectors.folder / "manifest.json")


def fit(rows: list[dict[str, float]], targets: list[int], strength: float) -> dict[str, float]:
    """Least relative error, with no negative coefficient: more of a part must never look cheaper."""
    matrix = np.array([[*row.values()] for row in rows]) / np.array(targets)[:, None]
    # The counts are in units of about one LUT or flip-flop. A weak pull towards 1 settles those that the
    # samples cannot tell apart.
    pull = strength * np.diag([name != "constant" for name in rows[0]])
    solution, _ = nnls(np.vstack([matrix, pull]), np.concatenate([np.ones(len(rows)), pull.sum(axis=1)]))
    return {name: round(float(value), 4) for name, value in zip(rows[0], solution, strict=True)}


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
        COEFFICIENTS.write_text(json.dumps(fitted, indent=2) + "\n")

    coefficients = json.loads(COEFFICIENTS.read_text())
    worst = dict.fromkeys(TOLERANCES, 0.0)
    for index in indices:
        model, size = models[index], sizes[index]
        pairs = {
            r: (sum(coefficients[r][name] * n for name, n in model["structure"][r].items()), getattr(size, r))
            for r in RESOURCES
        }
        if index in HELD_OUT:
            pairs["cycles"] = (model["cycles_per_frame"], cycles[index].frame)
            for name, (predicted, actual) in pairs.items():
                worst[name] = max(worst[name], abs(predicted / actual - 1))
        cells = [f"{name} {p:6.0f} for {a:6} ({p / a - 1:+6.1%})" for name, (p, a) in pairs.items()]
        cells.append(f"dsps {model['resources']['dsps']:3} for {size.dsps:3}")
        cells.append(f"rams {model['resources']['ram_blocks']:3} for {size.rams:3}")
        print(f"{'held out' if index in HELD_OUT else 'fitted':8} {index:3}  {'  '.join(cells)}")
    for name, tolerance in TOLERANCES.items():
        print(f"Largest held-out error in {name}: {worst[name]:.1%} (at most {tolerance:.0%})")
    return all(worst[name] <= tolerance for name, tolerance in TOLERANCES.items())


if __name__ == "__main__":
    run_main(main)
