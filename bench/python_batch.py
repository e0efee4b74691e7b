"""A batch from Python beside `blindrx simulate`. Run it where the package is installed."""

import subprocess
import sys
import time
from collections.abc import Callable

import blindrx

FRAMES = 4000
SNR_DB = 6
ROUNDS = 5
LEAST_SHARE = 0.8


def seconds(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def simulate(frames: int, lock: bool) -> None:
    flags = ["--snr", str(SNR_DB), "--frames", str(frames), "--model", "fixed", *["--lock"] * lock]
    subprocess.run([sys.executable, "-m", "blindrx", "simulate", *flags], capture_output=True, check=True)


def share_of_simulate(frames: blindrx.Frames, lock: bool) -> float:
    receiver = blindrx.Receiver(frames.config, lock=lock)
    jobs: list[Callable[[], object]] = [
        lambda: receiver.decode(frames.samples, frames.noise_variance),
        lambda: simulate(FRAMES, lock),
        lambda: simulate(1, lock),
    ]
    rounds = [[seconds(job) for job in jobs] for _ in range(ROUNDS)]
    batch, command, start_up = map(min, zip(*rounds, strict=True))
    share: float = (command - start_up) / batch
    print(
        f"lock={lock}: {FRAMES / batch:.0f} frames a second from Python, which is {share:.0%} of simulate's"
    )
    return share


if __name__ == "__main__":
    simulated = blindrx.Transmitter(blindrx.Config()).frames(FRAMES, SNR_DB)
    sys.exit(min(share_of_simulate(simulated, lock) for lock in (False, True)) < LEAST_SHARE)
