"""One stream of a block as the cocotb bench sees it, and the bench's time in cycles."""

from pathlib import Path
from typing import Any

from cocotb.simtime import get_sim_time
from cocotb.triggers import Timer
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource

from .harness import PERIOD_NS, signal_prefix
from .vector_set import Port


def cycles(count: int) -> Timer:
    return Timer(count * PERIOD_NS, "ns")


def now() -> int:
    return int(get_sim_time("ns")) // PERIOD_NS


class Stream:
    """One port's words, and its driver."""

    def __init__(self, dut: Any, port: Port, clock: Any, reset: Any) -> None:
        self.dut = dut
        self.port = port
        self.words, self.lines = port.read()
        # An output's words since the last reset.
        self.received: list[int] = []
        self.wanted = 0
        bus = AxiStreamBus.from_prefix(dut, signal_prefix(port))
        self.driver = (AxiStreamSource if port.is_input else AxiStreamSink)(bus, clock, reset, byte_lanes=1)

    @property
    def seen(self) -> int:
        return len(self.received)

    def signal(self, name: str) -> Any:
        """One of the harness's controls or flags for this port."""
        return getattr(self.dut, f"{signal_prefix(self.port)}_{name}")

    def gate(self, shut: bool, shy: bool) -> None:
        """Keeps an output's tready low: always if `shut`, and until a word has waited if `shy`."""
        self.signal("shut").value = shut
        self.signal("shy").value = shy

    def name(self) -> str:
        return f"block {self.port.block}, port {self.port.name}"

    def place(self) -> str:
        """Where the next output word belongs."""
        port, total = self.port, len(self.words)
        past_end = self.seen >= self.wanted == total
        position = self.seen if past_end or not total else self.seen % total
        frame = port.frame_of(position)
        packet, index = divmod(position - port.words_in(frame), port.packet_words)
        line = self.lines[position] if position < total else (self.lines or [1])[-1] + 1
        return (
            f"{self.name()}, frame {frame}, packet {packet}, index {index}, "
            f"cycle {now()}\n  file     {port.path}:{line}"
        )

    def word_of(self, beat: int) -> int:
        """A beat has tlast above the word."""
        return beat % (1 << self.port.width)

    def is_wrong_word(self, beat: int) -> bool:
        return self.seen < self.wanted and self.word_of(beat) != self.words[self.seen % len(self.words)]

    def write_received(self) -> str:
        """As far as the set goes. Gives the file's name."""
        path, digits = Path(f"{self.port.full_name}.hex"), -(-self.port.width // 4)
        path.write_text("".join(f"{word:0{digits}x}\n" for word in self.received[: len(self.words)]))
        return path.name

    def judge(self, beat: int) -> str | None:
        """What is wrong with the next output word, if anything."""
        port = self.port
        last, word = divmod(beat, 1 << port.width)
        if self.seen >= self.wanted:
            return f"extra word at {self.place()}\n  expected no more words\n  actual   {port.describe(word)}"
        if self.is_wrong_word(beat):
            expected = self.words[self.seen % len(self.words)]
            values = f"  expected {port.describe(expected)}\n  actual   {port.describe(word)}"
            return f"mismatch at {self.place()}\n{values}"
        if last != ((self.seen + 1) % port.packet_words == 0):
            return f"tlast is {last} at {self.place()}\n  it marks the last of each {port.packet_words} words"
        return None
