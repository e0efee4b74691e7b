"""Checks the RTL on fresh full-size frames, and every block of it on random configurations."""

import argparse
import os
import random
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .model import blindrx, write_vectors
from .plain import check_plain
from .project import BUILD, run_main
from .run import Options, check

SNRS = (0, 3, 6, 9, 12, 15, 18, 21, 23, 25)
ROUNDINGS = ("floor", "toward-zero", "half-up", "half-away", "half-even")
OVERFLOWS = ("wrap", "saturate", "symmetric")
CODES = (
    ("133", "171"),
    ("5", "7"),
    ("15", "17"),
    ("3", "1"),
    ("23", "35"),
    ("3", "7"),
    ("53", "75"),
    ("7", "6"),
)
# With these, wrapping would leave only noise, so most configurations saturate them.
OFTEN_CLIPPED = ("posterior", "llr", "extrinsic")


def random_config(seed: int, index: int) -> dict[str, Any]:
    """A third each: formats near the defaults, narrow ones that overflow, and any at all."""
    draw = random.Random(f"{seed} {index}")
    formats = {}
    for name, default in blindrx("config")["formats"].items():
        width = [default["width"] + draw.randint(-3, 4), draw.randint(4, 9), draw.randint(2, 28)][index % 3]
        int_bits = (
            default["int_bits"] + [draw.randint(0, 1), -draw.randint(0, 2), draw.randint(-4, 5)][index % 3]
        )
        if name in ("inv_noise", "weight") and index % 3 == 1:
            int_bits -= 5
        gentle = name in OFTEN_CLIPPED and draw.random() < 0.7
        modes = {"rounding": draw.choice(ROUNDINGS), "overflow": draw.choice(OVERFLOWS[gentle:])}
        formats[name] = (
            modes if name == "metric" else {"width": width, "int_bits": max(int_bits, width - 31), **modes}
        )
    size = draw.choice([16, 16, 32, 32, 64, 128, 512])
    return {
        "link": {
            "subcarriers": size,
            "symbols": draw.randint(1, max(2, min(13, 400 // size))),
            "prefix": draw.choice([0, 1, 2, 5, 16]),
            "generators": CODES[index % len(CODES)],
            "interleaver_seed": draw.getrandbits(64),
        },
        "receiver": {
            "taps": draw.choice([1, 2, 3, 3, 4, 7, 16, min(size, 31)]),
            "initial_iterations": draw.randint(1, 8),
            "turbo_iterations": draw.randint(1, 4),
            "em_per_turbo": draw.randint(1, 3),
            "phase_threshold": draw.choice([1, 10, 1000]),
            "fft_scaling": draw.choice(
                ["alternate", "alternate", [draw.randint(0, 1) for _ in range(size.bit_length() - 1)]]
            ),
        },
        "formats": formats,
    }


def check_config(seed: int, index: int) -> tuple[bool, str]:
    config = random_config(seed, index)
    stimulus = (
        ["--stimulus", "corners", "--only", "1,5,7,8", "--snr", 8] if index % 4 == 3 else ["--snr", "3,9,18"]
    )
    vectors = write_vectors(BUILD / "soak" / f"config-{seed}-{index}", config, "--seed", seed, *stimulus)
    report = check(vectors, Options(seed=seed))
    link = config["link"]
    sizes = f"M={link['subcarriers']} N={link['symbols']} L={config['receiver']['taps']}"
    summary = f"{sizes}, code {','.join(link['generators'])}"
    verdict = (
        "\n".join(f"FAIL {failure}" for failure in report.failures.values())
        or f"PASS {sum(report.words.values())} words"
    )
    return not report.failures, f"{vectors.folder.name} ({summary}): {verdict}"


def check_frames(seed: int, frames: int) -> tuple[bool, str]:
    flags = [
        "--seed",
        seed,
        "--snr",
        ",".join(map(str, SNRS)),
        "--frames",
        -(-frames // len(SNRS)),
        "--blocks",
        "receiver",
    ]
    return check_plain(write_vectors(BUILD / "soak" / f"frames-{seed}", {}, *flags))


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/hdl-soak", description=__doc__)
    parser.add_argument(
        "--frames", type=int, default=1000, help="default frames from 0 to 25 dB, up to 10000"
    )
    parser.add_argument("--configs", type=int, default=24, help="random configurations")
    parser.add_argument("--seed", type=int, default=2)
    args = parser.parse_args()
    passed = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [pool.submit(check_config, args.seed, index) for index in range(args.configs)]
        jobs += [pool.submit(check_frames, args.seed, args.frames)] if args.frames else []
        for job in jobs:
            ok, text = job.result()
            print(text, flush=True)
            passed &= ok
    return passed


if __name__ == "__main__":
    run_main(main)
