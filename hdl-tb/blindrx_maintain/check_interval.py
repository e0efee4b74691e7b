"""Counts how often the interval of `total_loss_db` covers the value of a much longer run."""

import argparse

from blindrx_tb.model import blindrx
from blindrx_tb.project import run_main

SEEDS = 40
# With true 95% coverage, fewer than this happens once in 70 tries.
LEAST_COVERED = 35
SMALL = [
    "link.subcarriers=64",
    "link.symbols=6",
    "receiver.turbo_iterations=2",
    "receiver.em_per_turbo=2",
    "formats.adc.width=5",
]
WALK = ["receiver.init=walk", "receiver.walks=4"]
# The keys, the SNR and the frames of one seed.
CASES = {
    "frequent failures": (["receiver.initial_iterations=8"], 6, 1000),
    "rare failures": (["receiver.initial_iterations=20"], 12, 400),
    "no failures": (["receiver.initial_iterations=8", *WALK], 8, 1000),
}


def covers_often_enough(name: str, keys: list[str], snr_db: int, frames: int) -> bool:
    flags = [flag for key in [*SMALL, *keys] for flag in ("--set", key)]
    run = ["compare", *flags, "--snr", snr_db]
    long_run = blindrx(*run, "--frames", 100 * frames, "--seed", 1000)["points"][0]
    truth = long_run["total_loss_db"]
    intervals = [
        blindrx(*run, "--frames", frames, "--seed", seed)["total_loss_db_interval"] for seed in range(SEEDS)
    ]
    covered = sum(low <= truth <= high for low, high in intervals)
    fixed, float_ = (long_run[model]["failure_rate"] * frames for model in ("fixed", "float"))
    print(
        f"{name} ({fixed:.1f} a run in fixed point, {float_:.1f} in float): "
        f"{covered} of {SEEDS} intervals cover {truth:.3f} dB",
        flush=True,
    )
    return covered >= LEAST_COVERED


def main() -> bool:
    argparse.ArgumentParser(prog="scripts/maintain interval", description=__doc__).parse_args()
    return all([covers_often_enough(name, *case) for name, case in CASES.items()])


if __name__ == "__main__":
    run_main(main)
