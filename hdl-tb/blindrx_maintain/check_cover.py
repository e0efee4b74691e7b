"""Writes cover sets for the default config, each preset and random configs, and lists what is not found."""

import argparse
import itertools
import time

from blindrx_tb.model import blindrx, set_flags
from blindrx_tb.project import BUILD, ROOT, run_main

from .random_configs import Config, random_configs

FORMATS = ("near-default", "narrow", "any")
# A format is near its default if neither its width nor its integer bits are further from it than this.
NEAR_BITS = 3
# Each kind is far more common than one in this many.
DRAWS_PER_CONFIG = 50


def has_formats(config: Config, kind: str) -> bool:
    """`narrow` formats are not all near their defaults, and have fewer bits in total."""
    if kind == "any":
        return True
    defaults = blindrx("config", *set_flags({key: config[key] for key in ("link", "receiver")}))["formats"]
    # The metric follows the LLRs.
    pairs = [
        (config["formats"][signal], default) for signal, default in defaults.items() if signal != "metric"
    ]
    is_near = all(
        abs(own[key] - default[key]) <= NEAR_BITS for own, default in pairs for key in ("width", "int_bits")
    )
    is_shorter = sum(own["width"] - default["width"] for own, default in pairs) < 0
    return is_near if kind == "near-default" else is_shorter and not is_near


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
    parser.add_argument("--formats", choices=FORMATS, default=FORMATS[0], help="which formats those have")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--only-random", action="store_true", help="leave out the default config and the presets"
    )
    args = parser.parse_args()

    jobs: dict[str, list[str]] = {}
    if not args.only_random:
        presets = sorted(file.stem for file in (ROOT / "src" / "config" / "presets").glob("*.json"))
        jobs = {"default": [], **{preset: ["--preset", preset] for preset in presets}}
    drawn = enumerate(random_configs(args.seed, DRAWS_PER_CONFIG * args.configs))
    suitable = ((index, config) for index, config in drawn if has_formats(config, args.formats))
    for index, config in itertools.islice(suitable, args.configs):
        jobs[f"config-{args.seed}-{index}"] = set_flags(config)
    covered = sum(is_covered(name, flags) for name, flags in jobs.items())
    print(f"{covered} of {len(jobs)} sets leave nothing not found")
    return covered == len(jobs)


if __name__ == "__main__":
    run_main(main)
