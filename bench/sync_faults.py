"""Measures `decode --sync` on streams that invite a wrong start, on interference, and on long frames.

It runs the program in BLINDRX, or `blindrx` on PATH.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from synchroniser import FRAME, PROGRAM, Samples, Stream, decode, offsets, over_streams, report, run, transmit

SIZE, USED, SYMBOLS, SYMBOL = 256, 200, 10, 288
FRAMES = 8
# A frame is at its right start if it is nearer to it than this, in samples.
NEAR = SYMBOL // 2

Interferer = Callable[[int, int], NDArray[np.complex128]]


def per_symbol_interleaver() -> list[str]:
    """Sixteen columns within each OFDM symbol, as in IEEE 802.11."""
    table = np.arange(2 * USED * SYMBOLS).reshape(SYMBOLS, -1, 16).transpose(0, 2, 1).ravel()
    return ["--set", f"link.interleaver_table={table.tolist()}"]


def padded_stream(seed: int, snr_db: float, *flags: object) -> Stream:
    """Each payload has up to 400 bits of data, and then zeros."""
    random = np.random.default_rng([seed, 2])
    payloads = random.integers(2, size=(FRAMES, USED * SYMBOLS - 2))
    for payload in payloads:
        payload[int(400 ** random.uniform(0.5, 1)) :] = 0
    with tempfile.NamedTemporaryFile("w") as file:
        np.savetxt(file.name, payloads, "%d", delimiter="")
        return transmit(seed, snr_db, None, "--payload", file.name, *flags)


def wrong_starts() -> Iterator[bool]:
    """Streams that begin anywhere in a frame, and bursts of one frame amid noise."""
    interleaver = per_symbol_interleaver()
    kinds = {
        "zero-padded payloads": ([], padded_stream),
        "an interleaver within each symbol": (interleaver, None),
        "the same with (133,171)": ([*interleaver, "--set", "link.generators=133,171"], None),
    }
    for name, (link, send) in kinds.items():
        for snr_db in [6, 12, 30]:

            def measure(
                seed: int,
                link: list[str] = link,
                send: Callable[..., Stream] | None = send,
                snr_db: int = snr_db,
            ) -> list[int]:
                is_burst = seed % 4 == 0
                place = int(np.random.default_rng(seed).integers(1, FRAME))
                flags = [*link, *offsets(seed), "--lead" if is_burst else "--skip", place]
                count = 1 if is_burst else FRAMES
                stream = send(seed, snr_db, *flags) if send else transmit(seed, snr_db, count, *flags)
                frames = [frame for frame in decode(stream.samples, "--sync", *link) if frame["locked"]]
                first = place if is_burst else -place
                wrong = sum((frame["first_sample"] - first + NEAR) % FRAME > 2 * NEAR for frame in frames)
                # A frame that lacks only some of its first prefix may lock too, but was not sent whole.
                return [wrong, min(len(frames) - wrong, len(stream.payloads)), len(stream.payloads)]

            wrong, right, sent = over_streams(measure).sum(axis=0)
            text = f"{wrong} frames lock at a wrong start, and {right / sent:.1%} at the right one"
            yield report(f"{name}, {snr_db} dB: {text}", wrong == 0)


def tone(frequency: float, seed: int, count: int) -> NDArray[np.complex128]:
    """Of unit power, at so many subcarrier spacings."""
    phase = np.random.default_rng([seed, 3]).random()
    return np.exp(2j * np.pi * (phase + frequency / SIZE * np.arange(count)))


def carrier_of(seed: int) -> float:
    return float(offsets(seed)[1].partition("=")[2])


def ramp(frequencies: NDArray[np.float64], passed: float, stopped: float) -> NDArray[np.float64]:
    """A low-pass filter's gain."""
    return np.asarray(
        np.sin(np.pi / 2 * np.clip((stopped - abs(frequencies)) / (stopped - passed), 0, 1)) ** 2
    )


def neighbouring_channel(seed: int, count: int) -> NDArray[np.complex128]:
    """The same link 222 subcarriers away, out of step, through the radio's anti-aliasing filter.

    Its sidelobes fill one guard band, and reach some 25 subcarriers into the link's own.
    """
    random = np.random.default_rng([seed, 4])
    flags = ["--skip", random.integers(FRAME), "--set", "channel.kind=fixed", "--set", "channel.taps=[1]"]
    other = transmit(seed + 10**6, 60, count // FRAME + 2, *flags).samples[:count]
    spectrum = np.fft.fft(other / other.std())
    spacing = random.choice([-1, 1]) * 222 + carrier_of(seed)
    frequencies = np.fft.fftfreq(count) * SIZE
    lines = round(spacing * count / SIZE)
    shifted = np.roll(spectrum, lines) * ramp(frequencies - spacing, 104, 152) * ramp(frequencies, 112, 128)
    return np.fft.ifft(shifted)


def guard_band_signal(seed: int, count: int) -> NDArray[np.complex128]:
    """Noise of unit power, 12 subcarriers wide and 6 away from the link's band."""
    random = np.random.default_rng([seed, 5])
    lines = random.standard_normal(2 * count).view(np.complex128)
    narrow = np.fft.ifft(lines * ramp(np.fft.fftfreq(count) * SIZE, 5, 6))
    return np.asarray(
        narrow / narrow.std() * tone(carrier_of(seed) + random.choice([-112, 112]), seed, count)
    )


def tone_between(low: float, high: float) -> Interferer:
    """At so many subcarriers from the carrier, on either side."""

    def interferer(seed: int, count: int) -> NDArray[np.complex128]:
        random = np.random.default_rng([seed, 6])
        return tone(carrier_of(seed) + random.choice([-1, 1]) * random.uniform(low, high), seed, count)

    return interferer


def interference() -> Iterator[bool]:
    """At 20 dB. Levels are against the link's signal."""
    kinds: list[tuple[str, Interferer, list[float]]] = [
        ("no interference", tone_between(0, 0), [-np.inf]),
        ("a neighbouring channel", neighbouring_channel, [20]),
        ("a signal in the guard band", guard_band_signal, [0, 20]),
        ("a tone in the guard band", tone_between(101, 128), [0, 20]),
        ("carrier leak", tone_between(0, 0), [-10, 0]),
        ("an in-band spur", tone_between(0, 100), [-25, -20, -15, -10, 10]),
    ]
    for name, interferer, levels in kinds:
        for level_db in levels:

            def measure(
                seed: int, interferer: Interferer = interferer, level_db: float = level_db
            ) -> list[int]:
                skip = int(np.random.default_rng(seed).integers(1, FRAME))
                stream = transmit(seed, 20, FRAMES, "--skip", skip, *offsets(seed))
                gain = np.sqrt(USED / SIZE) * 10 ** (level_db / 20)
                samples: Samples = (stream.samples + gain * interferer(seed, len(stream.samples))).astype(
                    "c8"
                )
                frames = [frame for frame in decode(samples, "--sync") if frame["locked"]]
                wrong = sum((frame["first_sample"] + skip + NEAR) % FRAME > 2 * NEAR for frame in frames)
                return [
                    wrong,
                    len({frame["bits"] for frame in frames} & {*stream.payloads}),
                    len(stream.payloads),
                ]

            wrong, exact, sent = over_streams(measure).sum(axis=0)
            level = f" at {level_db:+} dB" if np.isfinite(level_db) else ""
            text = f"{exact / sent:.1%} of frames have no error, and {wrong} lock at a wrong start"
            yield report(f"{name}{level}: {text}", wrong == 0 and exact >= 0.95 * sent)


def model_for(symbols: int) -> str:
    """Longer frames get the readable model for the fast engine, and its time would hide the search's."""
    return "fixed" if symbols <= 4096 else "float"


def seconds_for(size: int, symbols: int, model: str, *flags: str, tries: int = 3) -> float:
    """The least time to decode three frames that follow a part of one. They must all come out right."""
    link = {
        "subcarriers": size,
        "used_subcarriers": size * 25 // 64 * 2,
        "prefix": size // 8,
        "symbols": symbols,
    }
    keys = ["--set", f"link={json.dumps(link)}", *flags]
    skip = str(symbols * size * 9 // 8 * 3 // 10)
    with tempfile.TemporaryDirectory() as folder:
        air = Path(folder) / "air.cf32"
        options = [
            "--stream",
            "--frames",
            "4",
            "--skip",
            skip,
            "--snr",
            "30",
            "--set",
            "channel.taps=[1,0.3]",
        ]
        subprocess.run([PROGRAM, "transmit", *keys, *options, "--out", air], check=True, capture_output=True)
        times = []
        for _ in range(tries):
            began = time.perf_counter()
            result = subprocess.run(
                [PROGRAM, "decode", air, "--sync", "--model", model, *keys], capture_output=True, text=True
            )
            times.append(time.perf_counter() - began)
        return min(times) if result.stdout == Path(f"{air}.bits").read_text() else np.inf


def long_frames() -> Iterator[bool]:
    """Use an idle machine."""
    for size, symbols in [(16, 163), (16, 1638), (64, 40), (64, 409), (256, 10), (256, 100), (4096, 6)]:
        model = model_for(10 * symbols)
        short, long = (seconds_for(size, count, model) for count in [symbols, 10 * symbols])
        text = f"{short:.3f} s at N={symbols}, and {long / short:.1f} times that at N={10 * symbols}"
        yield report(f"M={size}, {model}: {text}", long <= 15 * short < np.inf)
    heaviest = ["--set", "link.order=8", "--set", "link.generators=133,171"]
    for size in [16, 4096]:
        for name, flags in [("QPSK and (5,7)", []), ("8PSK and (133,171)", heaviest)]:
            symbols = 2**18 // size
            seconds = seconds_for(size, symbols, model_for(symbols), *flags, tries=1)
            yield report(
                f"M={size}, N={symbols}, {name}, {model_for(symbols)}: {seconds:.1f} s", seconds < np.inf
            )


if __name__ == "__main__":
    sys.exit(0 if run([wrong_starts, interference, long_frames], __doc__) else 1)
