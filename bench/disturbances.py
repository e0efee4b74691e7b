"""How many packets survive a step or a ramp within their frame. Run it where the package is installed."""

import sys
from collections.abc import Callable
from typing import Any

import blindrx
import numpy as np
from numpy.typing import NDArray

FRAMES = 2000
SNR_DB = 20
SEED = 7010

# From each sample's time, its frame's random place and sign, and the length of an OFDM symbol.
Gains = Callable[[NDArray[np.int_], NDArray[np.int_], NDArray[np.int_], int], NDArray[Any]]
# Each with the share of the packets that must survive it, and whether it comes after the noise.
DISTURBANCES: dict[str, tuple[Gains, float, bool]] = {
    "6 dB gain step": (lambda time, place, sign, _: 2.0 ** (sign * (time >= place)), 0.9, True),
    "45 degree phase step": (lambda time, place, sign, _: 1j ** (sign * (time >= place) / 2), 0.9, True),
    "ramp over the first symbol": (
        lambda time, _place, _sign, symbol: np.minimum(time / symbol, 1),
        0.95,
        False,
    ),
}


def measure(link: str, order: int) -> bool:
    config = blindrx.Config.from_link(link).with_keys(f"link.order={order}")
    noisy, clean = (blindrx.Transmitter(config).frames(FRAMES, snr_db, seed=SEED) for snr_db in (SNR_DB, 150))
    length = config.sizes.frame_samples
    random = np.random.default_rng(SEED)
    places, signs = random.integers(length, size=(FRAMES, 1)), random.choice([-1, 1], (FRAMES, 1))

    is_met = True
    for name, (gains_of, least, is_after_the_noise) in DISTURBANCES.items():
        gains = gains_of(np.arange(length), places, signs, length // config.to_dict()["link"]["symbols"])
        changed = noisy.samples if is_after_the_noise else clean.samples
        decoded = blindrx.Receiver(config).decode(noisy.samples + changed * gains - changed)
        share = (decoded.bits == noisy.payload).all(axis=1).mean()
        print(f"{link}, {order} points, {name}: {share:.1%} survive; the target is {least:.0%}")
        is_met &= bool(share >= least)
    return is_met


if __name__ == "__main__":
    results = [measure(link, order) for link in ("packet-64", "packet-256") for order in (4, 16)]
    sys.exit(0 if all(results) else 1)
