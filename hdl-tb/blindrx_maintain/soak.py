"""Checks the RTL on fresh full-size frames, and every block of it on random configurations."""

import argparse
import os
import random
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from blindrx_tb.model import blindrx, set_flags, write_vectors
from blindrx_tb.plain import check_plain
from blindrx_tb.project import BUILD, DESIGNS, run_main
from blindrx_tb.run import Options, check

from .designs import design_vectors
from .exported_benches import build_benches

# The other configurations go through an export's benches, which are quicker.
COCOTB_EVERY = 11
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
CONSTELLATIONS = (
    (4, "gray"),
    (2, "gray"),
    (4, "gray"),
    (4, "natural"),
    (4, "gray"),
    (8, "gray"),
    (8, "natural"),
)


def random_config(seed: int, index: int) -> dict[str, Any]:
    """A third each: formats near the defaults, narrow ones that overflow, and any at all."""
    draw = random.Random(f"{seed} {index}")
    config = _random_link(draw, index)
    defaults = blindrx("config", *set_flags(config))["formats"]
    return config | {"formats": _random_formats(draw, index, defaults)}


def _random_formats(draw: random.Random, index: int, defaults: dict[str, Any]) -> dict[str, Any]:
    formats = {}
    for name, default in defaults.items():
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
    return formats


def _random_link(draw: random.Random, index: int) -> dict[str, Any]:
    """Every section but the formats."""
    order, labelling = CONSTELLATIONS[index % len(CONSTELLATIONS)]
    generators = CODES[index % len(CODES)]
    segments = draw.choice([1, 1, 1, 2, 3, 5 if order < 8 else 2])
    # A search by segment, and a recursion for each hypothesis, would make the largest of them slow to check.
    size = draw.choice([16, 16, 32, 32, 64, 128, 512] if segments == 1 else [16, 32])
    most_trellises = 2 if len(generators[0]) > 1 else 16
    used = draw.choice([None, None, 2 * draw.randint(4, size // 2 - 1)])
    has_lock = draw.random() < 0.3
    return {
        "link": {
            "subcarriers": size,
            "used_subcarriers": used,
            "symbols": draw.randint(1 if order > 2 else 2, max(2, min(13, 400 // size // segments))),
            "prefix": draw.choice([0, 1, 2, 5, 16]),
            "order": order,
            "labelling": labelling,
            "generators": generators,
            "interleaver_seed": draw.getrandbits(64),
        },
        "receiver": {
            "taps": draw.choice([1, 2, 3, 3, 4, 7, 16, min(size, 31)]),
            "delay_span": draw.choice([0, 1.5, 4]) if draw.random() < (0.8 if used else 0.15) else None,
            "init": draw.choice(["paper", "walk"]),
            "walks": draw.choice([1, 2, 3, 8, 21 if size < 128 else 2]),
            "segments": segments,
            "front_end": draw.choice(["float", "float", "fixed"]),
            "lock": "fixed" if has_lock else "float",
            "initial_iterations": draw.randint(1, 8),
            "turbo_iterations": draw.randint(1, 4),
            "em_per_turbo": draw.randint(1, 3),
            "phase_threshold": 1000 if has_lock else draw.choice([1, 10, 1000]),
            "fft_scaling": draw.choice(
                ["alternate", "alternate", [draw.randint(0, 1) for _ in range(size.bit_length() - 1)]]
            ),
        },
        "hardware": {
            "lanes": draw.choice([1, 2, 3, 4, 7]),
            "tap_lanes": draw.choice([1, 1, 2, 3, 5]),
            "trellises": min(draw.choice([1, 1, 2, 4, 8, 16]), most_trellises),
            "fft_units": draw.choice([1, 1, 2, 3]),
            "frames": draw.choice([1, 1, 2, 3, 4, 8]),
            "frame_marker": draw.random() < 0.3,
        },
    }


def check_config(seed: int, index: int) -> tuple[bool, str]:
    config = random_config(seed, index)
    stimulus = (
        ["--stimulus", "corners", "--only", "1,5,7,8", "--snr", 8]
        if index % 4 == 3
        else ["--snr", "3,9,18", "--frames", 1 + (config["hardware"]["frames"] > 2)]
    )
    vectors = write_vectors(BUILD / "soak" / f"config-{seed}-{index}", config, "--seed", seed, *stimulus)
    if index % COCOTB_EVERY == 0:
        report = check(vectors, Options(seed=seed))
        failures = "\n".join(f"FAIL {failure}" for failure in report.failures.values())
        words = None if failures else sum(report.words.values())
    else:
        benches = build_benches(vectors, vectors.folder.with_name(f"export-{seed}-{index}"))
        failures = benches.run()
        words = benches.words_passed(failures)
    sizes = vectors.integers()
    summary = " ".join(
        f"{name}={sizes[name]}" for name in ("SUBCARRIERS", "SYMBOLS", "TAPS", "ORDER", "INIT")
    )
    verdict = f"FAIL\n{failures}" if words is None else f"PASS {words} words"
    return words is not None, f"{vectors.folder.name} ({summary}): {verdict}"


def check_frames(seed: int, design: str, frames: int) -> tuple[bool, str]:
    folder = BUILD / "soak" / f"frames-{design}-{seed}"
    flags = ["--seed", seed, "--snr", ",".join(map(str, SNRS)), "--frames", -(-frames // len(SNRS))]
    passed, text = check_plain(design_vectors(design, folder, *flags))
    return passed, f"{design}: {text.splitlines()[0] if passed else text}"


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain soak", description=__doc__)
    parser.add_argument(
        "--frames", type=int, default=1000, help="frames from 0 to 25 dB, shared among hdl-tb/designs"
    )
    parser.add_argument("--configs", type=int, default=24, help="random configurations")
    parser.add_argument("--first-config", type=int, default=0, metavar="I", help="to replay one, or to go on")
    parser.add_argument("--seed", type=int, default=2)
    args = parser.parse_args()
    passed = True
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        indices = range(args.first_config, args.first_config + args.configs)
        jobs = [pool.submit(check_config, args.seed, index) for index in indices]
        designs = [path.stem for path in sorted(DESIGNS.glob("*.json")) if args.frames]
        jobs += [
            pool.submit(check_frames, args.seed, name, -(-args.frames // len(designs))) for name in designs
        ]
        for job in jobs:
            ok, text = job.result()
            print(text, flush=True)
            passed &= ok
    return passed


if __name__ == "__main__":
    run_main(main)
