"""Tests the cycle model against the RTL, on random packet receivers."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor

from blindrx_tb.model import blindrx, set_flags
from blindrx_tb.project import BUILD, InputError, run_main

from .random_configs import Config, random_configs
from .speed import measure_cycles, timing_set

# The margin of the modem's pace.
MOST_RATIO = 1.1
# Larger ones take minutes to simulate.
MOST_SUBCARRIERS = 128
MOST_CYCLES = 150_000


def packet_receivers(seed: int, count: int) -> list[Config]:
    configs = [
        config
        for config in random_configs(seed, 20 * count)
        if config["link"]["framing"] == "packet" and config["link"]["subcarriers"] <= MOST_SUBCARRIERS
    ]
    for config in configs:
        del config["version"]
        config["receiver"]["sync"] = "float"
    return configs[:count]


def modelled_and_measured(name: str, config: Config) -> tuple[int, int] | None:
    modelled = int(blindrx("cost", *set_flags(config))["cycles_per_frame"])
    if modelled > MOST_CYCLES:
        return None
    return modelled, measure_cycles(timing_set(BUILD / "cycles" / name, *set_flags(config))).frame


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain cycles", description=__doc__)
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if args.count < 1:
        raise InputError(f"--count is {args.count}; use 1 or more")
    configs = packet_receivers(args.seed, args.count)
    names = [f"{args.seed}-{index}" for index in range(len(configs))]
    verdicts = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name, cycles in zip(names, pool.map(modelled_and_measured, names, configs), strict=True):
            if cycles is None:
                print(f"{name}: not timed, since a frame takes over {MOST_CYCLES} cycles", flush=True)
                continue
            modelled, measured = cycles
            verdicts.append(measured <= MOST_RATIO * modelled)
            text = f"{name}: {modelled} cycles for {measured} ({modelled / measured - 1:+.1%})"
            print(text if verdicts[-1] else f"{text} FAIL: beyond the modem's margin", flush=True)
    return bool(verdicts) and all(verdicts)


if __name__ == "__main__":
    run_main(main)
