"""Ports, and their words as arrays and as bus values."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, SupportsInt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import InputError

Words = NDArray[np.int64]
"""A row for each word, and a column for each of its fields."""


@dataclass(frozen=True)
class Field:
    """Some bits of a word. Their value is their integer times 2 ** -frac_bits."""

    name: str
    width: int
    int_bits: int
    signed: bool

    @property
    def frac_bits(self) -> int:
        return self.width - self.int_bits

    @property
    def min(self) -> int:
        return -(1 << (self.width - 1)) if self.signed else 0

    @property
    def max(self) -> int:
        return self.min + (1 << self.width) - 1


@dataclass(frozen=True)
class Port:
    """One stream of a block. A run is the least that the block can be given."""

    block: str
    name: str
    direction: Literal["input", "output", "probe"]
    fields: tuple[Field, ...]
    packet_words: int
    packets_per_run: int
    packets_per_frame: int
    # Whether it carries any number of packets, as the synchroniser's ports do.
    streams: bool = False

    @property
    def full_name(self) -> str:
        return f"{self.block}.{self.name}"

    @property
    def width(self) -> int:
        return sum(field.width for field in self.fields)

    @property
    def run_words(self) -> int:
        return self.packets_per_run * self.packet_words

    def as_words(self, words: ArrayLike) -> Words:
        """Checks the shape, the type and the range. A port with one field also takes a flat list."""
        count = len(self.fields)
        try:
            array = np.asarray(words)
        except ValueError as error:
            raise InputError(f"{self.full_name} is ragged; give the shape (words, {count})") from error
        if array.ndim == 1 and (count == 1 or array.size == 0):
            array = array.reshape(-1, count)
        if array.ndim != 2 or array.shape[1] != count:
            names = ", ".join(field.name for field in self.fields)
            raise InputError(
                f"{self.full_name} has the shape {array.shape}; give (words, {count}), for {names}"
            )
        if array.size and array.dtype.kind not in "iub":
            raise InputError(
                f"{self.full_name} has the type {array.dtype}; give each field's integer, of up to 64 bits"
            )
        for field, column in zip(self.fields, array.T, strict=True):
            if (outside := np.flatnonzero((column < field.min) | (column > field.max))).size:
                raise InputError(
                    f"{self.full_name}, word {outside[0]}: {field.name} is {column[outside[0]]}; "
                    f"its {field.width} bits hold {field.min} to {field.max}"
                )
        return array.astype(np.int64)

    def pack(self, words: ArrayLike) -> list[int]:
        """Each word as tdata carries it, with the first field on top."""
        packed = []
        for row in self.as_words(words).tolist():
            bus = 0
            for field, value in zip(self.fields, row, strict=True):
                bus = bus << field.width | value % (1 << field.width)
            packed.append(bus)
        return packed

    def unpack(self, packed: Iterable[SupportsInt]) -> Words:
        """The reverse of `pack`."""
        rows = []
        for bus in map(int, packed):
            if not 0 <= bus < 1 << self.width:
                raise InputError(f"{bus:#x} is not a {self.width}-bit word of {self.full_name}")
            below = self.width
            for field in self.fields:
                below -= field.width
                rows.append(((bus >> below) - field.min) % (1 << field.width) + field.min)
        return np.array(rows, dtype=np.int64).reshape(-1, len(self.fields))


def parse_ports(text: str) -> list[Port]:
    return [
        Port(**keys | {"fields": tuple(Field(**field) for field in keys["fields"])})
        for keys in json.loads(text)
    ]
