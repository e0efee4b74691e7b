"""Measures the bit-true modem on `packet-64`. It runs the program in BLINDRX, or `blindrx` on PATH."""

import itertools
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
from synchroniser import (
    FIRST_SEED,
    PROGRAM,
    Samples,
    Stream,
    decode_pipe,
    keeps_up,
    other_signals,
    report,
    run,
)

MODEM = ["--link", "packet-64", "--set", "receiver.sync=fixed"]
# As in hardware, nothing adapts the level before the ADC.
RECEIVER = [*MODEM, "--gain", "1"]
FRAME = 1600
BURSTS = 300


def transmit(seed: int, snr_db: float, frames: int, *flags: object) -> Stream:
    """Bursts with the offsets and levels of the default `stream` section."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "air.cf32"
        options = ["--bursts", "--seed", seed, "--snr", snr_db, "--frames", frames, "--out", path, *flags]
        subprocess.run([PROGRAM, "transmit", *MODEM, *map(str, options)], check=True, capture_output=True)
        return Stream(np.fromfile(path, np.complex64), Path(f"{path}.packets").read_text().split())


def foreign_signals(length: int) -> dict[str, Callable[[int], Samples]]:
    def same_size(piece: int) -> Samples:
        """Only its interleaver differs, so every guess takes every retry."""
        other_link = ["--set", "link.interleaver_seed=2", "--set", f"stream.gap={piece % 2 * 2}"]
        return transmit(piece, 25, length // FRAME + 1, *other_link).samples[:length]

    return {**other_signals(length), "OFDM of the same size": same_size}


def delivered(pieces: Iterable[Samples]) -> list[str]:
    return [frame["bytes"] for frame in decode_pipe(pieces, RECEIVER)["frames"] if frame["crc_ok"]]


def false_packets() -> Iterator[bool]:
    """10^8 samples of each, and then a burst."""
    burst = transmit(FIRST_SEED, 15, 1)
    for name, signal in foreign_signals(10**6).items():
        packets = delivered(itertools.chain(map(signal, range(100)), [burst.samples]))
        false = sum(packet not in burst.payloads for packet in packets)
        text = f"{name}: {false} false packets, and {len(packets) - false} of the one burst after it"
        yield report(text, packets == burst.payloads)


def recovery() -> Iterator[bool]:
    """Each burst comes two symbols after about ten frames' worth of another signal, cut anywhere."""
    bursts = [transmit(FIRST_SEED + index, 15, 1) for index in range(BURSTS)]
    lengths = np.random.default_rng(FIRST_SEED).integers(9 * FRAME, 11 * FRAME, BURSTS)
    sent = {burst.payloads[0] for burst in bursts}
    for name, signal in foreign_signals(11 * FRAME).items():
        pairs = ((signal(index)[: lengths[index]], burst.samples) for index, burst in enumerate(bursts))
        packets = set(delivered(itertools.chain.from_iterable(pairs)))
        text = f"{name}: {len(sent - packets)} of {BURSTS} bursts after it are lost"
        yield report(text, packets <= sent and len(packets) >= 0.99 * BURSTS)


def long_streams() -> Iterator[bool]:
    """In one piece, where `simulate` gives each frame a short stream of its own."""
    for gap, frames, streams in [(2, 10_000, 2), (0, 50, 200)]:
        sent = [
            transmit(FIRST_SEED + own, 15, frames, "--set", f"stream.gap={gap}") for own in range(streams)
        ]
        packets = {packet for stream in sent for packet in stream.payloads}
        found = set(delivered(stream.samples for stream in sent))
        text = f"15 dB, gaps of {gap} symbols: {len(packets - found)} of {len(packets)} packets are lost"
        yield report(text, found <= packets and len(found) >= 0.997 * len(packets))


def speed() -> Iterator[bool]:
    for snr_db, gap in itertools.product([7, 15], [2, 0]):
        samples = transmit(FIRST_SEED, snr_db, 5000, "--set", f"stream.gap={gap}").samples
        yield keeps_up(f"{'bursts' if gap else 'a stream'} at {snr_db} dB", samples, MODEM)
    signals = foreign_signals(5000 * FRAME)
    for name in ["noise", "OFDM of the same size"]:
        yield keeps_up(name, signals[name](0), MODEM)


if __name__ == "__main__":
    sys.exit(0 if run([long_streams, false_packets, recovery, speed], __doc__) else 1)
