"""What the fixed-point front end loses, and how its verdict fares. Run it where the package is installed."""

import sys

import blindrx
import numpy as np
from numpy.typing import NDArray

# The walk keeps rare failed frames from hiding the difference, and a short schedule saves time.
TOLD = blindrx.Config(
    {
        "receiver": {
            "init": "walk",
            "walks": 8,
            "initial_iterations": 3,
            "turbo_iterations": 2,
            "em_per_turbo": 2,
        }
    }
)
BLIND: dict[str, object] = {"front_end": "fixed", "lock": "fixed"}
LEVELS_DB = (-15, 0, 15)
BATCH = 1000
# Bit errors get rare, so the higher SNRs take more batches.
BATCHES = {4: 2, 8: 2, 12: 2, 16: 8, 20: 100}
MOST_LOSS_DB = 0.1
LEAST_AGREEMENT = 0.99
VERDICT_FRAMES = 2000


def changed(config: blindrx.Config, **sections: dict[str, object]) -> blindrx.Config:
    keys = config.to_dict()
    # The formats that follow the front end must be left to follow it.
    del keys["formats"]
    return blindrx.Config(keys | {name: keys[name] | own for name, own in sections.items()})


def bit_errors(receiver: blindrx.Receiver, frames: blindrx.Frames, level_db: float = 0) -> int:
    gain = 10 ** (level_db / 20)
    decoded = receiver.decode(frames.samples * gain, frames.noise_variance * gain**2)
    return int((decoded.bits != frames.payload).sum())


def check_loss(snr_db: float) -> bool:
    """Against the bit-true receiver that is told the gain and the noise, on the same frames."""
    transmitter = blindrx.Transmitter(TOLD)
    told, blind = blindrx.Receiver(TOLD), blindrx.Receiver(changed(TOLD, receiver=BLIND))
    counts = np.zeros(2 + len(LEVELS_DB), dtype=np.int64)
    for batch in range(BATCHES[int(snr_db)]):
        frames, noisier = (
            transmitter.frames(BATCH, own_db, seed=31, first_frame=batch * BATCH)
            for own_db in (snr_db, snr_db - MOST_LOSS_DB)
        )
        counts[:2] += [bit_errors(told, frames), bit_errors(told, noisier)]
        counts[2:] += [bit_errors(blind, frames, level_db) for level_db in LEVELS_DB]
    losses = MOST_LOSS_DB * np.log(counts[2:] / counts[0]) / np.log(counts[1] / counts[0])
    shown = ", ".join(f"{loss:.3f}" for loss in losses)
    print(
        f"{snr_db} dB: loses {shown} dB at levels of {LEVELS_DB} dB; bit errors {counts.tolist()}", flush=True
    )
    return bool(counts[1] > counts[0] and (losses <= MOST_LOSS_DB).all())


def locks(config: blindrx.Config, samples: NDArray[np.complex128]) -> NDArray[np.bool_]:
    locked = blindrx.Receiver(changed(config, receiver=BLIND), lock=True).decode(samples, 1.0).locked
    assert locked is not None
    return locked


def check_agreement(name: str, config: blindrx.Config, snr_db: float) -> bool:
    frames = blindrx.Transmitter(config).frames(VERDICT_FRAMES, snr_db, seed=32)
    ideal = blindrx.Receiver(config, "float", lock=True).decode(frames.samples, frames.noise_variance)
    errors = (abs(ideal.channel - frames.channel) ** 2).mean(axis=1)
    is_sound = errors <= 0.1 * (abs(frames.channel) ** 2).mean(axis=1)
    agreement = (locks(config, frames.samples) == ideal.locked)[is_sound].mean()
    print(
        f"{name}, {snr_db} dB: the verdicts agree on {agreement:.2%} of {is_sound.sum()} sound frames",
        flush=True,
    )
    return bool(agreement >= LEAST_AGREEMENT)


def check_false_locks(name: str, config: blindrx.Config) -> bool:
    shape = (VERDICT_FRAMES, config.sizes.frame_samples)
    noise = np.random.default_rng(33).normal(scale=0.5**0.5, size=(2, *shape))
    inputs = {"noise": noise[0] + 1j * noise[1]}
    wrong: dict[str, dict[str, object]] = {
        "code": {"generators": ["7", "5"]},
        "interleaver": {"interleaver_seed": 2},
    }
    for what, link in wrong.items():
        for snr_db in (6, 20):
            frames = blindrx.Transmitter(changed(config, link=link)).frames(VERDICT_FRAMES, snr_db, seed=34)
            inputs[f"the wrong {what} at {snr_db} dB"] = frames.samples
    counts = {what: int(locks(config, samples).sum()) for what, samples in inputs.items()}
    print(f"{name}: locked of {VERDICT_FRAMES} frames: {counts}", flush=True)
    return not any(counts.values())


def main() -> bool:
    links = {
        "The paper's link": blindrx.Config({}),
        "3 Rayleigh taps": changed(TOLD, channel={"kind": "rayleigh"}),
        "The radio link": blindrx.Config(
            {"link": {"used_subcarriers": 200, "prefix": 32}, "channel": {"kind": "multipath", "length": 6}}
        ),
    }
    verdicts = [check_loss(snr_db) for snr_db in BATCHES]
    for name, config in links.items():
        verdicts += [check_agreement(name, config, snr_db) for snr_db in (4, 12, 20)]
        verdicts.append(check_false_locks(name, config))
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
