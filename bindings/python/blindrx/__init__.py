"""A bit-true model of a pilot-free OFDM receiver, for FPGA work."""

from ._block import Block, RunningBlock
from ._commands import compare, write_vectors
from ._config import Config, Format, Sizes
from ._link import Decoded, Frames, Receiver, Transmitter
from ._native import CheckError, InputError
from ._port import Field, Port, Words
from ._scoreboard import Scoreboard
from ._sync import AlignedFrames, Synchroniser
from ._vector_set import VectorSet

__all__ = [
    "AlignedFrames",
    "Block",
    "CheckError",
    "Config",
    "Decoded",
    "Field",
    "Format",
    "Frames",
    "InputError",
    "Port",
    "Receiver",
    "RunningBlock",
    "Scoreboard",
    "Sizes",
    "Synchroniser",
    "Transmitter",
    "VectorSet",
    "Words",
    "compare",
    "write_vectors",
]
