"""One block of the bit-true receiver, on your own words."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from . import _native
from ._config import Config, native_config
from ._port import Port, Words, parse_ports


class Block:
    """One of `Block.names(config)`, with the sizes and formats of a config.

    `probes` adds to what `trace` gives. Each is a probe's name, a signal's, a block's, or "all".
    """

    def __init__(self, config: Config, name: str, probes: str | Iterable[str] = ()) -> None:
        names = [probes] if isinstance(probes, str) else list(probes)
        self._native = _native.Block(native_config(config), name, names)
        self.config = config
        self.name = name
        self._ports = {port.full_name: port for port in parse_ports(self._native.ports_json())}
        self.ports = {port.name: port for port in self._ports.values() if port.block == name}

    @staticmethod
    def names(config: Config | None = None) -> list[str]:
        """In signal order. The last is `receiver`, which is all the others wired together.

        Without a config, those that every config has. `level`, `lock`, `deframer`, `transmitter` and
        `synchroniser` are only in some. The last two are not inside `receiver`.
        """
        return _native.Block.names() if config is None else _native.Block.names_in(native_config(config))

    def port(self, name: str) -> Port:
        return self._ports[self._native.port_name(name)]

    def probes(self) -> dict[str, Port]:
        """Every probe that it can have, by full name. For `receiver`, those of every block."""
        return {port.full_name: port for port in parse_ports(self._native.probes_json())}

    def coordinates(self, port: str, word: int) -> dict[str, int]:
        """Where a word stands in its run, such as {"iteration": 3, "subcarrier": 17}."""
        return dict(self._native.coordinates(port, word))

    def packets_after(self, port: str, decodes: int) -> int:
        """A port's packets in a frame that passes its CRC at that decode, counted from 1."""
        if decodes < 1:
            raise _native.InputError(f"decodes is {decodes}; a frame takes 1 or more")
        return self._native.packets_after(port, decodes)

    def run(self, **inputs: ArrayLike) -> dict[str, Words]:
        """The outputs by port name. Every port is an integer array of shape (words, fields)."""
        return {name.partition(".")[2]: words for name, words in self._run(inputs, traces=False).items()}

    def trace(self, **inputs: ArrayLike) -> dict[str, Words]:
        """The inputs and probes too, by names such as "bcjr.llr". For `receiver`, those of every block."""
        return self._run(inputs, traces=True)

    def start(self) -> "RunningBlock":
        """The block as it is after a reset, for inputs that come piece by piece."""
        return RunningBlock(self)

    def _run(self, inputs: dict[str, ArrayLike], traces: bool) -> dict[str, Words]:
        entries = self._native.run(self._flat(inputs), traces)
        return {name: values.reshape(-1, fields) for name, fields, values in entries}

    def _flat(self, inputs: dict[str, ArrayLike]) -> dict[str, Words]:
        return {name: self.port(name).as_words(words).ravel() for name, words in inputs.items()}


class RunningBlock:
    """A block that keeps its state. How the synchroniser's stream is cut into pieces changes no word."""

    def __init__(self, block: Block) -> None:
        self.block = block
        self._native = block._native.start()

    def push(self, **inputs: ArrayLike) -> dict[str, Words]:
        """The outputs that these further inputs bring, as from `Block.run`."""
        entries = self._native.push(self.block._flat(inputs))
        return {
            name.partition(".")[2]: values.reshape(-1, fields)
            for name, fields, values in entries
            if self.block.port(name).direction == "output"
        }
