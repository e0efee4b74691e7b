"""Reading a set of golden vectors."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from . import _native
from ._config import Config
from ._port import Words, parse_ports


class VectorSet:
    """A folder that `blindrx vectors` wrote. `vectors["bcjr.llr"]` gives a port's words."""

    def __init__(self, folder: str | PathLike[str]) -> None:
        self._native = _native.VectorSet(folder)
        self.folder = Path(folder)
        self.config = Config._wrap(self._native.config())
        self.ports = {port.full_name: port for port in parse_ports(self._native.ports_json())}

    def __getitem__(self, name: str) -> Words:
        fields, values = self._native.words(name)
        return values.reshape(-1, fields)

    def __iter__(self) -> Iterator[str]:
        return iter(self.ports)

    def inputs(self, block: str) -> dict[str, Words]:
        """One block's stimulus, as `Block.run` takes it."""
        return self._of_block(block, "input")

    def outputs(self, block: str) -> dict[str, Words]:
        """One block's response, as `Block.run` gives it."""
        return self._of_block(block, "output")

    def check(self) -> None:
        """Computes the whole set again, and raises `CheckError` at the first line that differs."""
        self._native.check()

    def _of_block(self, block: str, direction: str) -> dict[str, Words]:
        ports = [port for port in self.ports.values() if port.block == block and port.direction == direction]
        if not ports:
            blocks = ", ".join(dict.fromkeys(port.block for port in self.ports.values()))
            raise _native.InputError(f"{self.folder}: has no block {block!r}; use one of {blocks}")
        return {port.name: self[port.full_name] for port in ports}
