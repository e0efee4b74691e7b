"""Measures the reference receiver's cycles."""

import re
from dataclasses import dataclass
from pathlib import Path

from blindrx_tb.model import blindrx
from blindrx_tb.plain import check_plain
from blindrx_tb.project import InputError
from blindrx_tb.vector_set import VectorSet

# To time on. Their middle half is a multiple of most numbers of frames in flight.
FRAMES = 48
# Here every packet fails its CRC, and so takes every retry.
HOPELESS_SNR = -10


@dataclass(frozen=True)
class Cycles:
    # From one frame's end to the next's, on average, with frames back to back.
    frame: int
    # From the first frame's last sample to its last bit, while the next frames press in behind it.
    latency: int


def timing_set(folder: Path, *config_flags: object) -> VectorSet:
    has_packets = blindrx("config", *config_flags)["link"]["framing"] == "packet"
    stimulus = ["--frames", FRAMES, "--snr", HOPELESS_SNR if has_packets else 8]
    blindrx("vectors", "--out", folder, *config_flags, *stimulus, "--blocks", "receiver")
    return VectorSet(folder)


def measure_cycles(vectors: VectorSet) -> Cycles:
    """Every frame gets the longest search by segment, and every word is checked."""
    passed, text = check_plain(vectors, macros=["BLINDRX_LONGEST_SEARCH"])
    frame = re.search(r"(\d+) cycles a frame on average", text)
    latency = re.search(r"(\d+) cycles from the first frame's last sample", text)
    if not (passed and frame and latency):
        raise InputError(f"{vectors.folder} could not be timed:\n{text}")
    return Cycles(int(frame[1]), int(latency[1]))
