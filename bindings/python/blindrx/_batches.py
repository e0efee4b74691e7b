"""Cuts a long call into short ones. Python sees Ctrl-C between them, and only NumPy allocates much."""

import os
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

BATCH_SAMPLES = 2**18
# A batch grows while it takes less than this many seconds, up to so many samples.
_QUICK = 0.1
_MOST_SAMPLES = 2**22

Columns = dict[str, NDArray[Any]]


def in_batches(
    compute: Callable[[slice], Columns], frames: int, frame_samples: int, widths: dict[str, int]
) -> Columns:
    """The arrays that `compute` gives for some frames, over all of them.

    `widths` has the length of a row, for each array that has more than one value for a frame.
    """
    empty = compute(slice(0, 0))
    shapes = {name: (frames, widths[name]) if name in widths else (frames,) for name in empty}
    _check_memory(sum(frames * widths.get(name, 1) * own.itemsize for name, own in empty.items()), frames)
    columns = {name: np.empty(shapes[name], own.dtype) for name, own in empty.items()}

    first, step = 0, max(BATCH_SAMPLES // frame_samples, 1)
    while first < frames:
        rows, began = slice(first, min(first + step, frames)), time.monotonic()
        for name, values in compute(rows).items():
            columns[name][rows] = values.reshape(-1, *shapes[name][1:])
        if time.monotonic() - began < _QUICK and 2 * step * frame_samples <= _MOST_SAMPLES:
            step *= 2
        first = rows.stop
    return columns


def _check_memory(needed: int, frames: int) -> None:
    """The system may promise more than it has, and kill the process when that is used."""
    if hasattr(os, "sysconf") and needed > (
        memory := os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    ):
        raise MemoryError(
            f"{frames} frames need {needed / 1e9:.0f} GB, and this machine has {memory / 1e9:.0f}; "
            "take fewer at a time"
        )
