"""Runs `diff --explain` on single mistakes in the model, and on faults of other kinds in its words."""

import argparse
import json
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from blindrx_tb import model
from blindrx_tb.project import InputError, run_main
from blindrx_tb.vector_set import Port, VectorSet

# All have the default frame.
CONFIGS = {
    "default": [],
    "preset": ["--preset", "within-0.1db"],
    "8psk": ["--set", "link.order=8"],
    "k7-walk": ["--set", "link.generators=[133,171]", "--set", "receiver.init=walk"],
    "front-end": [
        "--set",
        "receiver.front_end=fixed",
        "--set",
        "receiver.lock=fixed",
        "--set",
        "link.order=2",
    ],
}
ROUNDINGS = ["floor", "toward-zero", "half-up", "half-away", "half-even"]
OVERFLOWS = ["wrap", "saturate", "symmetric"]
LEAST_SHARE_NAMED = 0.95
MOST_MEDIAN_CANDIDATES = 2

Rows = list[list[int]]


@dataclass(frozen=True)
class Outcome:
    title: str
    named: list[str | None]
    seconds: float


def rows_of(port: Port) -> Rows:
    return [port.unpack(word) for word in port.read()[0]]


def outputs(vectors: VectorSet, block: str) -> list[Port]:
    return [port for port in vectors.ports(block) if not port.is_input and port.count]


def on_port(right: Port, wrong: Port) -> Rows | None:
    """The words of `wrong` on a port with the fields of `right`. None if they do not fit it."""
    rows = rows_of(wrong)
    for place, (ours, theirs) in enumerate(zip(right.fields, wrong.fields, strict=True)):
        if ours.width == theirs.width:
            continue
        scale = 2.0 ** (theirs.int_bits - theirs.width - ours.int_bits + ours.width)
        for row in rows:
            value = row[place] * scale
            if not value.is_integer() or not -(2 ** (ours.width - 1)) <= value < 2 ** (ours.width - 1):
                return None
            row[place] = int(value)
    return rows


def explain(vectors: VectorSet, port: Port, rows: Rows, title: str) -> Outcome:
    dump = vectors.folder.with_name("dump.txt")
    lines: list[Sequence[object]] = [[field.name for field in port.fields], *rows]
    dump.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    started = time.monotonic()
    result = json.loads(model.comparison(vectors, port.full_name, dump, "--explain", "--json"))
    named = [explanation["set"] for explanation in result["explanations"]]
    return Outcome(f"{title} on {port.full_name}", named, time.monotonic() - started)


def random_mistake(vectors: VectorSet, signals: Sequence[str], dice: random.Random) -> str:
    signal = dice.choice(signals)
    own = vectors.config["formats"][signal]
    key, step = f"formats.{signal}", dice.choice([-1, 1])
    top = {"width": own["width"] + step, "int_bits": own["int_bits"] + step}
    choices = [
        f"{key}.rounding={dice.choice([mode for mode in ROUNDINGS if mode != own['rounding']])}",
        f"{key}.overflow={dice.choice([mode for mode in OVERFLOWS if mode != own['overflow']])}",
        f"{key}.width={own['width'] + step}",
        f"{key}={json.dumps(top, separators=(',', ':'))}",
    ]
    scalings = [f"receiver.fft_scaling={name}" for name in ("every-stage", "none")]
    return dice.choice(choices + scalings * (signal == "fft"))


def plant(
    vectors: VectorSet, stimulus: Sequence[object], mistake: str, dice: random.Random
) -> Outcome | None:
    """In a random block, alone or inside the receiver. None if no port of that block shows it."""
    block = dice.choice(vectors.blocks)
    is_alone = block != "receiver" and dice.random() < 0.5
    if is_alone:
        inputs = [port for port in vectors.ports(block) if port.is_input and port.count]
        stimulus = [part for port in inputs for part in ("--input", f"{port.full_name}={port.path}")]
    folder = vectors.folder.with_name("wrong")
    try:
        config = ["--config", vectors.folder / "manifest.json", "--set", mistake]
        model.blindrx("vectors", "--out", folder, "--blocks", block, *config, *stimulus)
    except InputError:
        return None
    pairs = list(zip(outputs(vectors, block), outputs(VectorSet(folder), block), strict=True))
    dice.shuffle(pairs)
    for right, wrong in pairs:
        if (rows := on_port(right, wrong)) and rows != rows_of(right):
            return explain(vectors, right, rows, f"{mistake}, {'alone' if is_alone else 'in the receiver'},")
    return None


def with_last_field(change: Callable[[int, int], int]) -> Callable[[Rows], Rows]:
    return lambda rows: [[*row[:-1], change(index, row[-1])] for index, row in enumerate(rows)]


OTHER_FAULTS: dict[str, Callable[[Rows], Rows]] = {
    "one flipped bit": with_last_field(lambda index, value: value ^ (index == 77)),
    "a stuck LSB": with_last_field(lambda _, value: value | 1),
    "an inverted field": with_last_field(lambda _, value: ~value),
    "a zero in every 64th word": with_last_field(lambda index, value: value * (index % 64 != 63)),
    "a lost word": lambda rows: rows[:50] + rows[51:],
    "a repeated word": lambda rows: rows[:50] + rows[49:-1],
    "swapped fields": lambda rows: [[*row[:-2], row[-1], row[-2]] for row in rows],
}


def spoil(vectors: VectorSet, dice: random.Random) -> Outcome:
    ports = [port for block in vectors.blocks for port in outputs(vectors, block)]
    while True:
        port = dice.choice([port for port in ports if port.count > 100 and len(port.fields) > 1])
        title, fault = dice.choice(list(OTHER_FAULTS.items()))
        if (rows := fault(rows_of(port))) != rows_of(port):
            return explain(vectors, port, rows, title)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mistakes", type=int, default=100, help="how many that show")
    parser.add_argument("--others", type=int, default=20, help="how many faults of other kinds")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    dice = random.Random(args.seed)
    planted: list[tuple[bool, Outcome]] = []
    others: list[Outcome] = []
    with tempfile.TemporaryDirectory(prefix="blindrx-") as scratch:
        for number, (name, flags) in enumerate(CONFIGS.items(), start=1):
            stimulus = ["--seed", args.seed, "--snr", dice.choice([6, 9, 12])]
            model.blindrx("vectors", "--out", Path(scratch, name), *flags, *stimulus)
            vectors = VectorSet(Path(scratch, name))
            ranges: Any = model.blindrx("ranges", *flags, "--frames", 1, "--snr", 9)
            signals = [signal["name"] for signal in ranges["signals"]]
            while len(planted) < args.mistakes * number // len(CONFIGS):
                mistake = random_mistake(vectors, signals, dice)
                if outcome := plant(vectors, stimulus, mistake, dice):
                    planted.append((mistake in outcome.named, outcome))
                    show(name, outcome, is_right=mistake in outcome.named)
            while len(others) < args.others * number // len(CONFIGS):
                others.append(spoil(vectors, dice))
                show(name, others[-1], is_right=not others[-1].named)
    return summarise(planted, others)


def show(config: str, outcome: Outcome, is_right: bool) -> None:
    verdict = "ok   " if is_right else "WRONG"
    print(
        f"{verdict} {config}: {outcome.title}: {len(outcome.named)} named in {outcome.seconds:.1f} s",
        flush=True,
    )


def summarise(planted: Sequence[tuple[bool, Outcome]], others: Sequence[Outcome]) -> bool:
    named = sum(is_named for is_named, _ in planted)
    counts = [len(outcome.named) for _, outcome in planted]
    seconds = [outcome.seconds for _, outcome in planted]
    blamed = sum(bool(outcome.named) for outcome in others)
    print(
        f"{named} of {len(planted)} mistakes are named, among a median of {statistics.median(counts):g} "
        f"and at most {max(counts)}, "
        f"in a median of {statistics.median(seconds):.1f} s and at most {max(seconds):.1f} s"
    )
    print(
        f"{blamed} of {len(others)} other faults get an explanation, "
        f"in at most {max((outcome.seconds for outcome in others), default=0):.1f} s"
    )
    is_precise = statistics.median(counts) <= MOST_MEDIAN_CANDIDATES
    return named >= LEAST_SHARE_NAMED * len(planted) and is_precise and not blamed


if __name__ == "__main__":
    run_main(main)
