"""Configs, and the sizes and formats that follow from one."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native


@dataclass(frozen=True)
class Sizes:
    """How large a frame is."""

    fft_size: int
    used_subcarriers: int
    symbols: int
    prefix: int
    frame_samples: int
    cells: int
    bits_per_cell: int
    coded_bits: int
    payload_bits: int
    transmitted_bits: int = 0
    packet_bytes: int | None = None


@dataclass(frozen=True)
class Format:
    """A signed fixed-point format, as in `ap_fixed<width, int_bits>`."""

    width: int
    int_bits: int
    rounding: str
    overflow: str

    @property
    def frac_bits(self) -> int:
        return self.width - self.int_bits


class Config:
    """A valid config, which never changes. `keys` is like a config file, and may leave keys out."""

    def __init__(self, keys: Mapping[str, Any] | None = None) -> None:
        try:
            text = json.dumps({} if keys is None else keys, default=_plain, allow_nan=False)
        except ValueError as error:
            raise _native.InputError(f"the config has a value that it cannot hold: {error}") from None
        self._native = _native.Config(text)

    @classmethod
    def _wrap(cls, native: _native.Config) -> "Config":
        config = cls.__new__(cls)
        config._native = native
        return config

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> "Config":
        """Reads a config file, or the config of a manifest or a result file."""
        return cls._wrap(_native.Config.from_file(path))

    @classmethod
    def from_link(cls, name: str) -> "Config":
        """A built-in link, as `--link` gives it."""
        return cls._wrap(_native.Config.from_link(name))

    @staticmethod
    def presets() -> list[str]:
        return _native.Config.presets()

    def with_keys(self, *assignments: str) -> "Config":
        """A copy with assignments such as "formats.llr.width=6", as `--set` takes them."""
        return self._wrap(self._native.with_keys(list(assignments)))

    def with_preset(self, name: str) -> "Config":
        """A copy with the formats of a preset, and its schedule if it has one."""
        return self._wrap(self._native.with_preset(name))

    def payload_of(self, packet: bytes) -> NDArray[np.uint8]:
        """The payload bits that carry a packet: its bytes and their CRC, scrambled."""
        return np.frombuffer(self._native.payload_of(memoryview(packet).tobytes()), np.uint8).copy()

    def packet_of(self, payload: ArrayLike) -> bytes | None:
        """The bytes that one frame's payload bits carry, or None if their CRC fails."""
        return self._native.packet_of(as_bits(payload).tobytes())

    def to_dict(self) -> dict[str, Any]:
        """Every key and its value."""
        keys: dict[str, Any] = json.loads(self._native.json())
        return keys

    @property
    def sizes(self) -> Sizes:
        return Sizes(**json.loads(self._native.sizes_json()))

    @property
    def formats(self) -> dict[str, Format]:
        """The format of each signal that this receiver has."""
        return {name: Format(**keys) for name, keys in json.loads(self._native.formats_json()).items()}

    @property
    def warnings(self) -> list[str]:
        """Choices that are allowed but likely to hurt."""
        return self._native.warnings()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Config) and self._native.json() == other._native.json()

    def __hash__(self) -> int:
        return hash(self._native.json())

    def __reduce__(self) -> tuple[type["Config"], tuple[dict[str, Any]]]:
        return Config, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"Config({self.to_dict()})"


def native_config(config: Config) -> _native.Config:
    if not isinstance(config, Config):
        raise TypeError(f"the config is a {type(config).__name__}; make one with blindrx.Config")
    return config._native


def _plain(value: object) -> object:
    """NumPy's values, complex taps and paths, as JSON has them."""
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, PathLike):
        return str(value)
    raise _native.InputError(
        f"a config cannot hold a {type(value).__name__}; use numbers, text, lists and dicts"
    )


def as_bits(payload: ArrayLike) -> NDArray[np.uint8]:
    bits = np.asarray(payload)
    if not np.isin(bits, (0, 1)).all():
        raise _native.InputError("the payload has values other than 0 and 1; give one bit to an element")
    return bits.astype(np.uint8)
