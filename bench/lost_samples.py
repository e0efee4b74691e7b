"""How often a frame that lost samples is locked all the same. Run it where the package is installed."""

import sys

import blindrx
import numpy as np

FRAMES = 2000
MOST_LOST = 100
WRONG_SHARE = 0.02


def measure(receiver: blindrx.Receiver, snr_db: float) -> bool:
    frames = blindrx.Transmitter(receiver.config).frames(FRAMES + 1, snr_db, seed=11)
    length = receiver.config.sizes.frame_samples
    random = np.random.default_rng(12)
    spoilt = []
    for index in range(FRAMES):
        # The next frame's samples move up to fill the gap, as in a stream.
        stream = frames.samples[index : index + 2].ravel()
        place = random.integers(length)
        lost = random.integers(1, MOST_LOST, endpoint=True)
        spoilt.append(np.delete(stream, slice(place, place + lost))[:length])

    decoded = receiver.decode(np.array(spoilt))
    whole = receiver.decode(frames.samples[:FRAMES])
    assert decoded.locked is not None and whole.locked is not None
    is_wrong = (decoded.bits != frames.payload[:FRAMES]).mean(axis=1) > WRONG_SHARE
    errors = (abs(whole.channel - frames.channel[:FRAMES]) ** 2).mean(axis=1)
    is_sound = errors <= 0.1 * (abs(frames.channel[:FRAMES]) ** 2).mean(axis=1)
    wrongly_locked = int((decoded.locked & is_wrong).sum())
    print(
        f"{snr_db:2} dB: with samples lost, {decoded.locked.sum()} lock, {wrongly_locked} of them wrong; "
        f"whole, {whole.locked[is_sound].sum()} of {is_sound.sum()} sound frames lock"
    )
    # At 6 dB every frame has 3% of its bits wrong.
    return (snr_db < 12 or wrongly_locked <= FRAMES / 100) and bool(whole.locked[is_sound].mean() >= 0.99)


if __name__ == "__main__":
    fixed = blindrx.Receiver(blindrx.Config(), lock=True)
    sys.exit(not all([measure(fixed, snr_db) for snr_db in (6, 12, 20, 30)]))
