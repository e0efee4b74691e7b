"""Fits blindrx's cost model to ECP5 synthesis of the receiver, and tests it on other configurations."""

import argparse
import json
import os
import random
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy.optimize import nnls

from .model import blindrx, write_vectors
from .project import BUILD, ROOT, run_main
from .synth import Size, synthesise

COEFFICIENTS = ROOT / "src" / "explore" / "coefficients.json"
FITTED = range(26)
HELD_OUT = range(100, 105)
TOLERANCE = 0.15
RESOURCES = ("luts", "flip_flops")


def random_config(index: int) -> dict[str, Any]:
    """Widths around a level of its own, so that the samples span narrow and wide designs."""
    draw = random.Random(f"cost {index}")
    level = (5, 7, 10, 6, 14)[index % 5]
    roundings = draw.choice([["floor"], ["half-up"], ["floor", "half-up"], ["half-up", "half-even"]])
    formats = {}
    for name, default in blindrx("config")["formats"].items():
        if name.startswith("walk_"):
            continue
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
    if index % 4 != 2:
        return {"formats": formats}
    link = {
        "subcarriers": draw.choice([128, 256, 512]),
        "symbols": draw.choice([2, 3, 8, 14]),
        "generators": draw.choice([["5", "7"], ["15", "17"], ["23", "35"]]),
    }
    return {"formats": formats, "link": link, "receiver": {"taps": draw.choice([2, 4, 8])}}


def measure(index: int) -> Size:
    vectors = write_vectors(BUILD / "cost" / str(index), random_config(index), "--blocks", "receiver")
    return synthesise(vectors, "receiver", "ecp5")


def features(index: int) -> dict[str, dict[str, float]]:
    result: dict[str, dict[str, float]] = blindrx(
        "cost", "--config", BUILD / "cost" / str(index) / "manifest.json"
    )["structure"]
    return result


def fit(rows: list[dict[str, float]], targets: list[int]) -> dict[str, float]:
    """Least relative error, with no negative coefficient: a wider word must never look cheaper."""
    matrix = np.array([[*row.values()] for row in rows]) / np.array(targets)[:, None]
    solution, _ = nnls(matrix, np.ones(len(rows)))
    return {name: round(float(value), 4) for name, value in zip(rows[0], solution, strict=True)}


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/fit-cost", description=__doc__)
    parser.add_argument(
        "--write", action="store_true", help=f"fit anew, and replace {COEFFICIENTS.relative_to(ROOT)}"
    )
    write = parser.parse_args().write
    indices = [*FITTED, *HELD_OUT] if write else [*HELD_OUT]
    blindrx("config")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sizes = dict(zip(indices, pool.map(measure, indices), strict=True))
    structures = {index: features(index) for index in indices}
    if write:
        fitted = {
            r: fit([structures[i][r] for i in FITTED], [getattr(sizes[i], r) for i in FITTED])
            for r in RESOURCES
        }
        COEFFICIENTS.write_text(json.dumps(fitted, indent=2) + "\n")

    coefficients, worst = json.loads(COEFFICIENTS.read_text()), 0.0
    for index in indices:
        cells = []
        for resource in RESOURCES:
            predicted = sum(
                coefficients[resource][name] * count for name, count in structures[index][resource].items()
            )
            actual = getattr(sizes[index], resource)
            cells.append(f"{resource} {predicted:6.0f} for {actual:5} ({predicted / actual - 1:+6.1%})")
            worst = max(worst, abs(predicted / actual - 1) * (index in HELD_OUT))
        dsps = blindrx("cost", "--config", BUILD / "cost" / str(index) / "manifest.json")["resources"]["dsps"]
        role = "held out" if index in HELD_OUT else "fitted"
        print(f"{role:8} {index:3}  {'  '.join(cells)}  dsps {dsps:3} for {sizes[index].dsps:3}")
    print(f"Largest error on the held-out configurations: {worst:.1%} (at most {TOLERANCE:.0%})")
    return worst <= TOLERANCE


if __name__ == "__main__":
    run_main(main)
