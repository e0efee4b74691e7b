"""Finding frames in a stream."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._batches import BATCH_SAMPLES
from ._config import Config, native_config
from ._native import InputError


@dataclass(frozen=True, eq=False)
class AlignedFrames:
    """Frames out of a stream, a row for each. `Receiver.decode` takes their `samples`.

    Where another start fits as well, a frame is `ambiguous`, and its samples are zeros.
    """

    samples: NDArray[np.complex128]
    first_sample: NDArray[np.int64]
    carrier_offset: NDArray[np.float64]
    ambiguous: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(0, np.bool_))


class Synchroniser:
    """Finds the frames in one stream, and takes out its DC, carrier and clock offsets."""

    def __init__(self, config: Config) -> None:
        self._native = _native.Synchroniser(native_config(config))
        self.config = config
        self._taken = 0
        # The frames of a push that Ctrl-C broke off come with the next call's.
        self._pending: list[dict[str, NDArray[Any]]] = []

    def push(self, samples: ArrayLike) -> AlignedFrames:
        """Takes the stream's next samples, and gives the frames that they complete."""
        array = np.asarray(samples)
        if array.dtype.kind != "c":
            raise InputError(f"the samples have the type {array.dtype}; give complex baseband samples")
        if array.ndim != 1:
            raise InputError(f"the samples have the shape {array.shape}; give one row of them")
        pieces = np.split(array, range(BATCH_SAMPLES, len(array), BATCH_SAMPLES))
        # All are checked first, so that a bad one leaves the stream as it was.
        for number, piece in enumerate(pieces):
            if (bad := np.flatnonzero(~(np.abs(piece.real).astype(float) + np.abs(piece.imag) <= 1e50))).size:
                place = self._taken + number * BATCH_SAMPLES + bad[0]
                raise InputError(f"sample {place} is {piece[bad[0]]}; samples must be finite and below 1e50")
        for piece in pieces:
            self._taken += len(piece)
            self._pending.append(self._native.push(np.require(piece, np.complex128, ["C", "ALIGNED"])))
        return self._take_frames()

    def finish(self) -> AlignedFrames:
        """Ends the stream, and gives its last frames."""
        self._pending.append(self._native.finish())
        return self._take_frames()

    def _take_frames(self) -> AlignedFrames:
        columns = {name: np.concatenate([own[name] for own in self._pending]) for name in self._pending[0]}
        self._pending = []
        columns["samples"] = columns["samples"].reshape(-1, self.config.sizes.frame_samples)
        return AlignedFrames(**columns)
