"""A live scoreboard, for a cocotb test or any other bench that sees one word at a time."""

from collections import Counter, deque
from itertools import islice
from typing import SupportsInt

from ._block import Block
from ._native import CheckError, InputError
from ._port import Port


class Scoreboard:
    """Holds a block's outputs to the model's, for whatever words the block is given.

    Call `put` for each word that the block accepts, `check` for each that it sends, and `finish` at the end.
    Words are bus values, as in `Port.pack`. The model answers once it has a whole run, so a word that comes
    out earlier waits here until then. A mismatch raises `CheckError`.
    """

    def __init__(self, block: Block) -> None:
        self.block = block
        self._compared: Counter[str] = Counter()
        self._inputs = [port for port in block.ports.values() if port.direction == "input"]
        self.reset()

    @property
    def checked(self) -> int:
        """How many output words have been compared."""
        return self._compared.total()

    @property
    def is_idle(self) -> bool:
        """Whether every word that was put has had its answer, and nothing more has come."""
        return not any(self._seen.values()) and not any(self._expected.values())

    def reset(self) -> None:
        """Forgets every word that is on its way. Call it when the block is reset."""
        self._model = self.block.start()
        self._seen: dict[str, deque[int]] = {name: deque() for name in self.block.ports}
        self._expected: dict[str, deque[int]] = {name: deque() for name in self.block.ports}

    def put(self, port: str, word: SupportsInt) -> None:
        self._note(port, "input", word)
        if self.block.port(port).streams:
            self._run_model({own.name: len(self._seen[own.name]) for own in self._inputs})
        while lengths := self._whole_run():
            self._run_model(lengths)

    def check(self, port: str, word: SupportsInt) -> None:
        self._compare(self._note(port, "output", word))

    def finish(self) -> None:
        """Raises unless some words were compared and none is left over."""
        for name, port in self.block.ports.items():
            if self._expected[name]:
                raise CheckError(f"{port.full_name}: {len(self._expected[name])} word(s) never came")
            if self._seen[name]:
                fault = "are only part of a run" if port.direction == "input" else "too many"
                raise CheckError(f"{port.full_name}: {len(self._seen[name])} word(s) {fault}")
        if not self.checked:
            raise CheckError(f"{self.block.name}: no word was compared")

    def _note(self, name: str, direction: str, word: SupportsInt) -> Port:
        port = self.block.port(name)
        if port.direction != direction:
            raise InputError(
                f"{port.full_name} is not an {direction}; use put for inputs and check for outputs"
            )
        if isinstance(word, float) or not 0 <= int(word) < 1 << port.width:
            raise InputError(f"{word} is not a {port.width}-bit word of {port.full_name}; see Port.pack")
        self._seen[port.name].append(int(word))
        return port

    def _whole_run(self) -> dict[str, int] | None:
        lengths = self._next_run()
        return lengths if all(len(self._seen[name]) >= length for name, length in lengths.items()) else None

    def _next_run(self) -> dict[str, int]:
        """The words of each input. The estimator's run ends early, once its input `crc` has a 1."""
        crc = self.block.ports.get("crc")
        flags = [*islice(self._seen["crc"], crc.run_words)] if crc and crc.direction == "input" else []
        if 1 not in flags:
            return {port.name: port.run_words for port in self._inputs}
        decodes = flags.index(1) + 1
        return {
            port.name: self.block.packets_after(port.name, decodes) * port.packet_words
            for port in self._inputs
        }

    def _run_model(self, lengths: dict[str, int]) -> None:
        inputs = {
            port.name: port.unpack([self._seen[port.name].popleft() for _ in range(lengths[port.name])])
            for port in self._inputs
        }
        for name, words in self._model.push(**inputs).items():
            port = self.block.ports[name]
            self._expected[name].extend(port.pack(words))
            self._compare(port)

    def _compare(self, port: Port) -> None:
        seen, expected = self._seen[port.name], self._expected[port.name]
        while seen and expected:
            wanted, actual = expected.popleft(), seen.popleft()
            self._compared[port.name] += 1
            if actual != wanted:
                raise CheckError(
                    f"{port.full_name}, word {self._compared[port.name] - 1}: "
                    f"expected {_describe(port, wanted)}, but got {_describe(port, actual)}"
                )


def _describe(port: Port, word: int) -> str:
    values = zip(port.fields, port.unpack([word])[0], strict=True)
    return f"{word:#x} ({', '.join(f'{field.name}={value}' for field, value in values)})"
