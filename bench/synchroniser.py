"""Measures `decode --sync` on the radio link. It runs the program in BLINDRX, or `blindrx` on PATH."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

PROGRAM = os.environ.get("BLINDRX", "blindrx")
LINK = ["--set", "link.used_subcarriers=200", "--set", "link.prefix=32"]
CHANNEL = ["--set", "channel.kind=multipath", "--set", "channel.length=6"]
FRAME = 2880
STREAMS = 300
FIRST_SEED = int(os.environ.get("FIRST_SEED", 1000))
SAMPLE_RATE = 2.048e6
# A frame with more of its bits wrong than this is not decoded, whatever its verdict.
MOST_WRONG = 0.1

Samples = NDArray[np.complex64]


@dataclass
class Stream:
    samples: Samples
    payloads: list[str]

    def bit_errors(self, *flags: str) -> list[int | None]:
        """Of each payload; None for one that no locked frame has."""
        frames = [frame for frame in decode(self.samples, *flags) if frame["locked"]]
        errors: list[int | None] = []
        for payload in self.payloads:
            least = min((distance(payload, frame["bits"]) for frame in frames), default=len(payload))
            errors.append(least if least <= MOST_WRONG * len(payload) else None)
        return errors

    def is_decoded(self) -> list[bool]:
        return [errors is not None for errors in self.bit_errors("--sync")]


def distance(first: str, second: str) -> int:
    return (int(first, 2) ^ int(second, 2)).bit_count()


def transmit(seed: int, snr_db: float, frames: int | None, *flags: object) -> Stream:
    """With no count of `frames`, the flags must give a payload."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "air.cf32"
        options = ["--stream", "--seed", seed, "--snr", snr_db, "--out", path, *flags]
        options += ["--frames", frames] if frames else []
        subprocess.run(
            [PROGRAM, "transmit", *LINK, *CHANNEL, *map(str, options)], check=True, capture_output=True
        )
        return Stream(np.fromfile(path, np.complex64), Path(f"{path}.bits").read_text().split())


def offsets(seed: int) -> list[str]:
    """Up to 8 subcarriers, and up to 50 ppm."""
    carrier, clock = np.random.default_rng([seed, 1]).uniform(-1, 1, 2) * [8, 50]
    return ["--set", f"channel.carrier_offset={carrier}", "--set", f"channel.clock_offset_ppm={clock}"]


def decode(samples: Samples, *flags: str) -> list[Any]:
    with tempfile.NamedTemporaryFile(suffix=".cf32") as file:
        samples.tofile(file.name)
        result = subprocess.run(
            [PROGRAM, "decode", file.name, *LINK, "--json", *flags], check=True, capture_output=True
        )
    return list(json.loads(result.stdout)["frames"])


def over_streams(measure: Callable[[int], Any], count: int = STREAMS) -> NDArray[Any]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return np.array(list(pool.map(measure, range(FIRST_SEED, FIRST_SEED + count))))


def report(text: str, passed: bool | np.bool_) -> bool:
    print(f"{text}: {'ok' if passed else 'MISSED'}", flush=True)
    return bool(passed)


def acquisition() -> Iterator[bool]:
    """Streams that begin anywhere in a frame."""
    for snr_db in [6, 9, 12, 20]:

        def measure(seed: int, snr_db: int = snr_db) -> list[bool]:
            skip = np.random.default_rng(seed).integers(1, FRAME)
            return transmit(seed, snr_db, 4, "--skip", skip, *offsets(seed)).is_decoded()

        decoded = over_streams(measure)
        first, one_of_three = decoded[:, 0].mean(), decoded.any(axis=1).mean()
        text = (
            f"{snr_db} dB: the first whole frame in {first:.1%}, one of the first three in {one_of_three:.1%}"
        )
        yield report(text, first >= 0.99 if snr_db >= 12 else one_of_three >= 0.97)


def bursts() -> Iterator[bool]:
    """One frame between stretches of noise."""
    for snr_db in [6, 12, 20]:

        def measure(seed: int, snr_db: int = snr_db) -> bool:
            lead = np.random.default_rng(seed).integers(3 * FRAME)
            return transmit(seed, snr_db, 1, "--lead", lead, *offsets(seed)).is_decoded()[0]

        share = over_streams(measure).mean()
        yield report(f"{snr_db} dB: a single frame in {share:.1%}", share >= (0.99 if snr_db >= 12 else 0.97))


def loss() -> Iterator[bool]:
    """Against plain `decode` of the same channels without offsets, on the frames that both decode."""
    step_db = 0.5
    for snr_db, frames in [(6, 16), (9, 32)]:

        def measure(seed: int, snr_db: int = snr_db, frames: int = frames) -> list[int]:
            found = transmit(seed, snr_db, frames, "--lead", 1000, *offsets(seed)).bit_errors("--sync")
            aligned = transmit(seed, snr_db, frames).bit_errors()
            noisier = transmit(seed, snr_db - step_db, frames).bit_errors()
            common = [own for own in zip(found, aligned, noisier, strict=True) if None not in own]
            totals = [sum(own[place] or 0 for own in common) for place in range(3)]
            return [*totals, found.count(None), aligned.count(None)]

        def loss_db(counts: NDArray[Any]) -> float:
            found, aligned, noisier = counts.sum(axis=0)[:3]
            return float(step_db * np.log(found / aligned) / np.log(noisier / aligned))

        counts = over_streams(measure)
        random = np.random.default_rng(1)
        low, high = np.percentile([loss_db(random.choice(counts, STREAMS)) for _ in range(2000)], [2.5, 97.5])
        lost, lost_aligned = counts.sum(axis=0)[3:]
        text = f"{snr_db} dB: costs {loss_db(counts):.3f} dB [{low:.3f}, {high:.3f}]"
        yield report(
            f"{text}; of {STREAMS * frames} frames {lost} are lost, and {lost_aligned} aligned", high <= 0.2
        )


def drift() -> Iterator[bool]:
    """700 frames at 50 ppm drift by 101 samples."""

    def measure(seed: int) -> list[bool]:
        clock = f"channel.clock_offset_ppm={50 if seed % 2 else -50}"
        return transmit(seed, 12, 700, "--lead", 500, *offsets(seed), "--set", clock).is_decoded()

    decoded = over_streams(measure, 10)
    yield report(
        f"12 dB: {decoded.size - decoded.sum()} of {decoded.size} drifting frames are lost", decoded.all()
    )


def gaps() -> Iterator[bool]:
    """1 to 5000 samples are dropped from a stream of 8 frames."""

    def measure(seed: int) -> int:
        random = np.random.default_rng(seed)
        start, length = random.integers(FRAME, 4 * FRAME), int(5000 ** random.random())
        stream = transmit(seed, 12, 8, *offsets(seed))
        stream.samples = np.delete(stream.samples, slice(start, start + length))
        is_touched = [index * FRAME < start + length and start < (index + 1) * FRAME for index in range(8)]
        return sum(
            not (decoded or touched) for decoded, touched in zip(stream.is_decoded(), is_touched, strict=True)
        )

    lost = over_streams(measure).sum()
    yield report(f"12 dB: {STREAMS} gaps lose {lost} frames that they do not touch", lost == 0)


def other_signals(length: int) -> dict[str, Callable[[int], Samples]]:
    """Each gives its piece of that number."""

    def noise(piece: int) -> Samples:
        return np.random.default_rng(piece).standard_normal(2 * length, np.float32).view(np.complex64)

    def tone(piece: int) -> Samples:
        """Of another frequency in each piece, and in every other piece under noise."""
        turns = np.random.default_rng(piece).random() * np.arange(length) % 1
        return np.asarray(
            np.exp(2j * np.pi * turns.astype(np.float32)) + piece % 2 * noise(piece) / 10, np.complex64
        )

    def other_size(piece: int) -> Samples:
        size = [64, 128, 512, 1024][piece % 4]
        keys = {"subcarriers": size, "used_subcarriers": size * 25 // 32, "prefix": size // 8}
        frames = length // (size * 10)
        return transmit(piece, 25, frames, "--set", f"link={json.dumps(keys)}").samples[:length]

    return {
        "noise": noise,
        "silence": lambda _: np.zeros(length, np.complex64),
        "a tone": tone,
        "OFDM of another size": other_size,
    }


def decode_pipe(pieces: Iterable[Samples], flags: list[str]) -> Any:
    with tempfile.TemporaryFile() as output:
        command = [PROGRAM, "decode", "-", "--format", "cf32", "--sync", "--json", *flags]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=output, stderr=subprocess.DEVNULL
        ) as child:
            assert child.stdin
            for piece in pieces:
                child.stdin.write(piece.tobytes())
        output.seek(0)
        return json.load(output)


def false_locks() -> Iterator[bool]:
    """10^8 samples of each, through a pipe."""
    for name, signal in other_signals(10**6).items():
        result = decode_pipe(map(signal, range(100)), LINK)
        locked = sum(frame["locked"] for frame in result["frames"])
        text = (
            f"{name}: {result['frame_count']} frames found and {locked} locked in {result['samples']} samples"
        )
        yield report(text, locked == 0)


def keeps_up(name: str, samples: Samples, flags: list[str]) -> bool:
    """On one core, from a pipe. Use an idle machine."""
    command = ["taskset", "-c", "0", PROGRAM, "decode", "-", "--format", "cf32", "--sync", *flags]
    silent = subprocess.DEVNULL
    began = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=silent, stderr=silent) as child:
        assert child.stdin
        child.stdin.write(samples.data.cast("B"))
        peak = next(
            line for line in Path(f"/proc/{child.pid}/status").read_text().splitlines() if "VmHWM" in line
        )
    rate = len(samples) / (time.perf_counter() - began)
    megabytes = int(peak.split()[1]) / 1000
    passed = child.returncode == 0 and rate >= SAMPLE_RATE and megabytes < 100
    return report(f"{name}: {rate / 1e6:.2f} MS/s in {megabytes:.0f} MB", passed)


def speed() -> Iterator[bool]:
    for snr_db in [6, 20]:
        yield keeps_up(f"signal at {snr_db} dB", transmit(1, snr_db, 3000, *offsets(1)).samples, LINK)
    yield keeps_up("noise", other_signals(3000 * FRAME)["noise"](0), LINK)


def run(listed: list[Callable[[], Iterator[bool]]], description: str) -> bool:
    checks = {check.__name__: check for check in listed}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", choices=checks, nargs="+", default=list(checks))
    return all([passed for name in parser.parse_args().only for passed in checks[name]()])


if __name__ == "__main__":
    sys.exit(0 if run([acquisition, bursts, loss, drift, gaps, false_locks, speed], __doc__) else 1)
