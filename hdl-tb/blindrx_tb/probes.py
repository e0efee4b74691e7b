"""Signals inside a user's RTL, bound to the model's probes: the HDL that logs them, and its log."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .adapter import INSTANCE
from .project import InputError
from .user_block import ProbeLane, UserBlock
from .vector_set import Port, VectorSet

RESET_MARK = "reset"


@dataclass(frozen=True)
class BoundProbe:
    port: Port
    lanes: Sequence[ProbeLane]

    @property
    def has_whole_words(self) -> bool:
        return len(self.lanes[0].data) == 1 and len(self.port.fields) > 1

    @property
    def log_name(self) -> str:
        return f"{self.port.full_name}.log"


@dataclass(frozen=True)
class LoggedWord:
    cycle: int
    # In hex, or each field in decimal.
    text: str


def bind(user: UserBlock, vectors: VectorSet) -> list[BoundProbe]:
    """`vectors` has the probes that `user` names. They come in signal order."""
    ports = {port.full_name: port for port in vectors.probes}
    user.refuse_unknown(user.probes, ports, "probe")
    bound = [BoundProbe(port, user.probes[name]) for name, port in ports.items() if name in user.probes]
    for probe in bound:
        counts = {len(lane.data) for lane in probe.lanes}
        if counts not in ({1}, {len(probe.port.fields)}):
            fields = ", ".join(field.name for field in probe.port.fields)
            raise InputError(
                f"{user.path}: probes.{probe.port.name}.data needs one name, or one for each of {fields}"
            )
    return bound


def logging_hdl(user: UserBlock, probes: Sequence[BoundProbe]) -> list[str]:
    """Lines for the harness. Each word goes to the probe's log with its cycle and its index."""
    block = user.block
    top = f"{block}.{INSTANCE}" if user.needs_adapter else block
    lines = []
    for number, probe in enumerate(probes):
        log = f"probe_log_{number}"
        lines += [
            f'  integer {log} = $fopen("{probe.log_name}", "w");',
            f"  final $fclose({log});",
            f"  always @(posedge {block}_clk)",
            f'    if ({block}_rst) $fdisplay({log}, "{RESET_MARK}");',
            "    else begin",
            *(f"      {_log_statement(log, top, probe, lane)}" for lane in probe.lanes),
            "    end",
        ]
    return lines


def _log_statement(log: str, top: str, probe: BoundProbe, lane: ProbeLane) -> str:
    flags = [f"!{top}.{name[1:]}" if name.startswith("!") else f"{top}.{name}" for name in lane.valid]
    if probe.has_whole_words:
        formats, values = ["%h"], [f"{top}.{lane.data[0]}"]
    else:
        formats = ["%0d"] * len(lane.data)
        casts = ["$signed" if field.signed else "$unsigned" for field in probe.port.fields]
        values = [f"longint'({cast}({top}.{name}))" for cast, name in zip(casts, lane.data, strict=True)]
    index = f"longint'($unsigned({top}.{lane.index}))" if lane.index else "-1"
    arguments = ", ".join(["cycle", index, *values])
    return f'if ({" && ".join(flags)}) $fdisplay({log}, "%0d %0d {" ".join(formats)}", {arguments});'


def logged_runs(probe: BoundProbe, folder: Path) -> Iterator[list[LoggedWord]]:
    """Each time that the bench played the set from its beginning, the probe's words in the model's order."""
    text = (folder / probe.log_name).read_text()
    for between_resets in re.split(f"(?:{RESET_MARK}\n)+", text):
        words = _in_order(between_resets.splitlines(), probe.port.packet_words)
        for first in range(0, len(words), probe.port.count):
            yield words[first : first + probe.port.count]


def _in_order(lines: Sequence[str], packet_words: int) -> list[LoggedWord]:
    """The n-th word with an index belongs to packet n. The result ends at the first word that never came."""
    placed = {}
    packets: Counter[int] = Counter()
    for arrival, line in enumerate(lines):
        cycle, index_text, text = line.split(" ", 2)
        index = int(index_text)
        place = arrival if index < 0 else packets[index] * packet_words + index
        packets[index] += 1
        if index < packet_words:
            placed[place] = LoggedWord(int(cycle), text)
    count = next(place for place in range(len(placed) + 1) if place not in placed)
    return [placed[place] for place in range(count)]
