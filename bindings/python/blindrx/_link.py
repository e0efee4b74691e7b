"""The transmitter and the receiver. Every array has a row for each frame."""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._config import Config, native_config
from ._native import InputError
from ._port import Words


@dataclass(frozen=True, eq=False)
class Frames:
    """Simulated frames as they reach the receiver, with the truth behind them."""

    config: Config
    samples: NDArray[np.complex128]
    noise_variance: NDArray[np.float64]
    payload: NDArray[np.uint8]
    channel: NDArray[np.complex128]

    def input_words(self) -> dict[str, Words]:
        """What these frames put on the inputs of the block `receiver`."""
        transmitter = _native.Transmitter(native_config(self.config))
        frames = [
            transmitter.input_words(*frame) for frame in zip(self.samples, self.noise_variance, strict=True)
        ]
        return {
            "adc": np.array([adc for adc, _ in frames], dtype=np.int64).reshape(-1, 2),
            "inv_noise": np.array([inv_noise for _, inv_noise in frames], dtype=np.int64).reshape(-1, 1),
        }


@dataclass(frozen=True, eq=False)
class Decoded:
    """What the receiver made of some frames. The last two are None unless it was made with `lock=True`."""

    bits: NDArray[np.uint8]
    channel: NDArray[np.complex128]
    rotation: NDArray[np.int64]
    resolved: NDArray[np.bool_]
    locked: NDArray[np.bool_] | None
    expected_bit_errors: NDArray[np.float64] | None


class Transmitter:
    """The transmitter and the channel of a config."""

    def __init__(self, config: Config) -> None:
        self._native = _native.Transmitter(native_config(config))
        self.config = config

    def frames(
        self,
        count: int,
        snr_db: float,
        *,
        seed: int = 1,
        first_frame: int = 0,
        payload: ArrayLike | None = None,
    ) -> Frames:
        """The frames that the command line simulates. A `payload` has a row of bits for each of them."""
        if min(count, seed, first_frame) < 0:
            raise InputError("count, seed and first_frame must be 0 or more")
        sizes = self.config.sizes
        bits = None if payload is None else _payload_bytes(payload, (count, sizes.payload_bits))
        columns = self._native.frames(seed, list(range(first_frame, first_frame + count)), snr_db, bits)
        return Frames(
            config=self.config,
            samples=columns["samples"].reshape(-1, sizes.frame_samples),
            noise_variance=columns["noise_variance"],
            payload=columns["payload"].reshape(-1, sizes.payload_bits),
            channel=columns["channel"].reshape(-1, sizes.used_subcarriers),
        )


def _payload_bytes(payload: ArrayLike, shape: tuple[int, int]) -> bytes:
    bits = np.atleast_2d(payload)
    if bits.shape != shape:
        raise InputError(f"the payload has the shape {bits.shape}; give {shape}")
    if not np.isin(bits, (0, 1)).all():
        raise InputError("the payload has values other than 0 and 1; give one bit to an element")
    return bits.astype(np.uint8).tobytes()


class Receiver:
    """Decodes batches of aligned frames on every core. With `lock`, it also judges whether each is data."""

    def __init__(
        self,
        config: Config,
        model: Literal["fixed", "float"] = "fixed",
        algorithm: Literal["phase-aware", "code-aided", "conventional"] = "phase-aware",
        *,
        lock: bool = False,
    ) -> None:
        self._native = _native.Receiver(native_config(config), model, algorithm, lock)
        self._lock = lock
        self.config = config
        if product := self._native.too_wide_for_lanes():
            warnings.warn(
                f"{product} is too wide for the fast engine; using the slower readable model", stacklevel=2
            )

    def decode(self, samples: ArrayLike, noise_variance: ArrayLike | None = None) -> Decoded:
        """`samples` has a row for each frame, or the frames one after another.

        `noise_variance` is one value, or one for each frame. Without it, level and noise are estimated.
        """
        sizes = self.config.sizes
        array = np.asarray(samples)
        if array.dtype.kind != "c":
            raise InputError(f"the samples have the type {array.dtype}; give complex baseband samples")
        if array.ndim != 1 and array.shape[1:] != (sizes.frame_samples,):
            raise InputError(
                f"the samples have the shape {array.shape}; give (frames, {sizes.frame_samples})"
            )
        flat = np.require(array, np.complex128, ["C", "ALIGNED"]).ravel()
        variances = (
            None if noise_variance is None else np.asarray(noise_variance, dtype=float).ravel().tolist()
        )
        columns = self._native.decode(flat, variances)
        return Decoded(
            bits=columns["bits"].reshape(-1, sizes.payload_bits),
            channel=columns["channel"].reshape(-1, sizes.used_subcarriers),
            rotation=columns["rotation"],
            resolved=columns["resolved"],
            locked=columns["locked"] if self._lock else None,
            expected_bit_errors=columns["expected_bit_errors"] if self._lock else None,
        )
