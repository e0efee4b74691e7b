"""The transmitter and the receiver. Every array has a row for each frame."""

import re
import warnings
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._batches import in_batches
from ._block import Block
from ._config import Config, as_bits, native_config
from ._native import InputError
from ._port import Words

Algorithm = Literal["phase-aware", "code-aided", "conventional", "known-channel", "pilots"]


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
        ports = Block(self.config, "receiver").ports.values()
        return {
            port.name: np.array([words[port.name] for words in frames], np.int64).reshape(
                -1, len(port.fields)
            )
            for port in ports
            if port.direction == "input"
        }


@dataclass(frozen=True, eq=False)
class Decoded:
    """What the receiver made of some frames.

    `locked` and `expected_bit_errors` are None unless it was made with `lock=True`. `packets` is None without
    packet framing. With it, each frame has its bytes, or None if they failed their CRC.
    """

    bits: NDArray[np.uint8]
    channel: NDArray[np.complex128]
    rotation: NDArray[np.int64]
    resolved: NDArray[np.bool_]
    locked: NDArray[np.bool_] | None
    expected_bit_errors: NDArray[np.float64] | None
    decodes: NDArray[np.int64] | None = None
    packets: list[bytes | None] | None = None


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
        if max(seed, first_frame + count - 1) >= 2**64:
            raise InputError("seed and each frame's index must be below 2**64")
        sizes = self.config.sizes
        bits = None if payload is None else _payload_bits(payload, (count, sizes.payload_bits))

        def send(rows: slice) -> dict[str, NDArray[Any]]:
            indices = list(range(first_frame + rows.start, first_frame + rows.stop))
            return self._native.frames(seed, indices, snr_db, None if bits is None else bits[rows].tobytes())

        widths = {
            "samples": sizes.frame_samples,
            "payload": sizes.payload_bits,
            "channel": sizes.used_subcarriers,
        }
        return Frames(config=self.config, **in_batches(send, count, sizes.frame_samples, widths))


def _payload_bits(payload: ArrayLike, shape: tuple[int, int]) -> NDArray[np.uint8]:
    bits = np.atleast_2d(payload)
    if bits.shape != shape:
        raise InputError(f"the payload has the shape {bits.shape}; give {shape}")
    return as_bits(bits)


class Receiver:
    """Decodes batches of aligned frames on every core. With `lock`, it also judges whether each is data."""

    def __init__(
        self,
        config: Config,
        model: Literal["fixed", "float"] = "fixed",
        algorithm: Algorithm = "phase-aware",
        *,
        lock: bool = False,
    ) -> None:
        self._native = _native.Receiver(native_config(config), model, algorithm, lock)
        self._lock = lock
        self.config = config
        if product := self._native.too_wide_for_lanes():
            warnings.warn(
                f"{product} is too wide for the fast engine; using the slower readable model for that stage",
                stacklevel=2,
            )

    def decode(
        self, samples: ArrayLike, noise_variance: ArrayLike | None = None, *, channel: ArrayLike | None = None
    ) -> Decoded:
        """`samples` has a row for each frame, or the frames one after another.

        `noise_variance` is one value, or one for each frame. Without it, level and noise are estimated.
        A reference receiver needs it, and a row of `channel` for each frame: the true H for `known-channel`,
        and the known symbol's Y/X for `pilots`.
        """
        sizes = self.config.sizes
        array = np.asarray(samples)
        if array.dtype.kind != "c":
            raise InputError(f"the samples have the type {array.dtype}; give complex baseband samples")
        if array.ndim != 1 and array.shape[1:] != (sizes.frame_samples,):
            raise InputError(
                f"the samples have the shape {array.shape}; give (frames, {sizes.frame_samples})"
            )
        if array.size % sizes.frame_samples:
            raise InputError(f"got {array.size} samples; pass whole frames of {sizes.frame_samples}")
        frames = array.reshape(-1, sizes.frame_samples)
        variances = None if noise_variance is None else np.asarray(noise_variance, dtype=float).ravel()
        if variances is not None and variances.size not in (1, len(frames)):
            raise InputError(
                f"got {variances.size} noise variances for {len(frames)} frames; give one, or one for each"
            )

        channels = None if channel is None else np.atleast_2d(np.asarray(channel, np.complex128))
        if channels is not None and channels.shape != (shape := (len(frames), sizes.used_subcarriers)):
            raise InputError(f"the channel has the shape {channels.shape}; give {shape}")
        if channels is not None and variances is None:
            raise InputError("a channel needs its noise_variance; give that too")

        def decode(rows: slice) -> dict[str, NDArray[Any]]:
            flat = np.require(frames[rows], np.complex128, ["C", "ALIGNED"]).ravel()
            own = None if variances is None else np.broadcast_to(variances, len(frames))[rows].tolist()
            given = None if channels is None else channels[rows].flatten()
            try:
                return self._native.decode(flat, own, given)
            except InputError as error:
                text = re.sub(
                    r"^frame (\d+)", lambda found: f"frame {int(found[1]) + rows.start}", str(error)
                )
                raise InputError(text) from None

        widths = {
            "bits": sizes.payload_bits,
            "channel": sizes.used_subcarriers,
            "bytes": sizes.packet_bytes or 0,
        }
        columns = in_batches(decode, len(frames), sizes.frame_samples, widths)
        return Decoded(
            bits=columns["bits"],
            channel=columns["channel"],
            rotation=columns["rotation"],
            resolved=columns["resolved"],
            locked=columns["locked"] if self._lock else None,
            expected_bit_errors=columns["expected_bit_errors"] if self._lock else None,
            decodes=columns["decodes"],
            packets=_packets(columns["bytes"], columns["crc_ok"]) if "bytes" in columns else None,
        )


def _packets(rows: NDArray[np.uint8], crc_ok: NDArray[np.bool_]) -> list[bytes | None]:
    return [row.tobytes() if passes else None for row, passes in zip(rows, crc_ok, strict=True)]
