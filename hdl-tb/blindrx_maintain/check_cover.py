"""Writes cover sets for the default config, each preset and random configs, and lists what is not found."""

import argparse
import random
import time
from typing import Any

from blindrx_tb.model import blindrx, set_flags
from blindrx_tb.project import BUILD, ROOT, run_main

from .soak import random_config

# As `random_config` takes them in turn.
FORMATS = ("near-default", "narrow", "any")
CONSTELLATIONS = ((4, "gray"), (4, "gray"), (2, "gray"), (4, "natural"), (8, "gray"))


def random_receiver(seed: int, index: int) -> dict[str, Any]:
    """A config of the soak test, with any constellation and either start."""
    config = random_config(seed, index)
    draw = random.Random(f"air {seed} {index}")
    order, labelling = draw.choice(CONSTELLATIONS)
    config["link"] |= {"order": order, "labelling": labelling}
    if draw.random() < 0.3:
        config["receiver"] |= {"init": "walk", "walks": draw.choice([1, 2, 3, 4, 8])}
    return config


def is_covered(name: str, flags: list[str]) -> bool:
    folder = BUILD / "cover" / name
    began = time.monotonic()
    grade = blindrx("vectors", "--stimulus", "cover", "--out", folder, *flags)["grade"]
    seconds = time.monotonic() - began
    megabytes = sum(file.stat().st_size for file in folder.iterdir()) / 1e6
    counts = f"{grade['shown']} shown, {grade['cannot_show']} cannot show, {grade['not_found']} not found"
    print(f"{name}: {counts}; {seconds:.0f} s, {megabytes:.1f} MB", flush=True)
    for case in grade["cases"]:
        if case["status"] == "not-found":
            print(f"  {case['block']} {case['subject']}: {case['choice']}", flush=True)
    return not grade["not_found"]


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain cover", description=__doc__)
    parser.add_argument("--configs", type=int, default=20, help="random configurations")
    parser.add_argument("--formats", choices=FORMATS, default=FORMATS[0], help="how those draw their formats")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--only-random", action="store_true", help="leave out the default config and the presets"
    )
    args = parser.parse_args()

    jobs: dict[str, list[str]] = {}
    if not args.only_random:
        presets = sorted(file.stem for file in (ROOT / "src" / "config" / "presets").glob("*.json"))
        jobs = {"default": [], **{preset: ["--preset", preset] for preset in presets}}
    for count in range(args.configs):
        index = len(FORMATS) * count + FORMATS.index(args.formats)
        jobs[f"config-{args.seed}-{index}"] = set_flags(random_receiver(args.seed, index))
    covered = sum(is_covered(name, flags) for name, flags in jobs.items())
    print(f"{covered} of {len(jobs)} sets leave nothing not found")
    return covered == len(jobs)


if __name__ == "__main__":
    run_main(main)
