"""A vector set: its manifest, and its words."""

import bisect
import hashlib
import itertools
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .project import GOLDEN, InputError, read_json

NEWEST_VERSION = 6


@dataclass(frozen=True)
class Field:
    name: str
    width: int
    int_bits: int
    signed: bool


@dataclass(frozen=True)
class Port:
    block: str
    name: str
    is_input: bool
    path: Path
    fields: tuple[Field, ...]
    count: int
    packet_words: int
    # The words before each frame, and then all of them.
    frame_starts: tuple[int, ...]
    sha256: str

    @property
    def full_name(self) -> str:
        return f"{self.block}.{self.name}"

    @property
    def width(self) -> int:
        return sum(field.width for field in self.fields)

    @property
    def prefix(self) -> str:
        """What the names of the block's signals for this port begin with."""
        return f"{'s' if self.is_input else 'm'}_{self.name}"

    def words_in(self, frames: int) -> int:
        """In so many frames, going round the set."""
        rounds, rest = divmod(frames, len(self.frame_starts) - 1)
        return rounds * self.count + self.frame_starts[rest]

    def frame_of(self, word: int) -> int:
        """A word beyond the set's end belongs to a later round of it."""
        rounds, rest = divmod(word, max(self.count, 1))
        return rounds * (len(self.frame_starts) - 1) + bisect.bisect_right(self.frame_starts[1:-1], rest)

    def read(self) -> tuple[list[int], list[int]]:
        """The words, and the line that each is on."""
        try:
            text = self.path.read_text(encoding="utf-8-sig", errors="replace")
        except OSError as error:
            raise InputError(f"{self.path}: {error.strerror}; write the set again") from error
        words, lines = [], []
        for number, line in enumerate(text.split("\n"), start=1):
            if digits := line.partition("//")[0].strip():
                if not re.fullmatch("[0-9a-fA-F]+", digits) or int(digits, 16) >> self.width:
                    raise InputError(
                        f"{self.path}:{number}: {digits[:40]!r} is not a {self.width}-bit hex word"
                    )
                words.append(int(digits, 16))
                lines.append(number)
        return words, lines

    def is_edited(self) -> bool:
        return hashlib.sha256(self.path.read_bytes().replace(b"\r\n", b"\n")).hexdigest() != self.sha256

    def unpack(self, word: int) -> list[int]:
        """Each field's integer."""
        integers, below = [], self.width
        for field in self.fields:
            below -= field.width
            raw = word >> below & ((1 << field.width) - 1)
            integers.append(raw - (raw >> (field.width - 1) << field.width) * field.signed)
        return integers

    def describe(self, word: int) -> str:
        """A word in hex, and each of its fields as a real value."""
        fields = zip(self.fields, self.unpack(word), strict=True)
        values = [f"{field.name}={raw * 2.0 ** (field.int_bits - field.width):.12g}" for field, raw in fields]
        return f"{word:0{-(-self.width // 4)}x}  ({', '.join(values)})"


class VectorSet:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.package = folder / "blindrx_pkg.sv"
        path = folder / "manifest.json"
        if not path.is_file() or not self.package.is_file():
            raise InputError(
                f"{folder}: lacks manifest.json or blindrx_pkg.sv; make a set with `blindrx vectors --out`"
            )
        manifest = read_json(path)
        try:
            if manifest["version"] > NEWEST_VERSION:
                raise InputError(
                    f"{path}: format version {manifest['version']} is newer than this bench; upgrade it"
                )
            self.config: dict[str, Any] = manifest["config"]
            # Where a block was given words of its own, a run of it stands for a frame.
            driven = [manifest["driven"]] if "driven" in manifest else manifest.get("covered", [])
            self._runs = {own["block"]: int(own["runs"]) for own in driven}
            self.frames = int(driven[-1]["runs"]) if driven else len(manifest["frames"])
            self._decodes: dict[str, list[int]] = manifest.get("decodes", {})
            self.is_stream = manifest["stimulus"] == "stream"
            # These blocks keep their state, so their words make sense only once, from a reset on.
            self.streaming_blocks = {port.partition(".")[0] for port in manifest.get("stream_packets", {})}
            self._ports = [
                self._port(file) for file in manifest["files"] if file["role"] in ("input", "output")
            ]
            self.probes = [self._port(file) for file in manifest["files"] if file["role"] == "probe"]
        except (IndexError, KeyError, TypeError, ValueError, ZeroDivisionError) as error:
            raise InputError(
                f"{path}: not a whole blindrx manifest ({error!r}); write the set again"
            ) from error
        self.blocks = list(dict.fromkeys(port.block for port in self._ports))

    def _port(self, file: dict[str, Any]) -> Port:
        # These names become HDL.
        if not all(re.fullmatch("[a-z][a-z0-9_]*", file[key]) for key in ("block", "signal")):
            raise ValueError(f"{file['block']}.{file['signal']} is not a port")
        fields = tuple(
            Field(f["name"], int(f["width"]), int(f["int_bits"]), f["signed"]) for f in file["fields"]
        )
        count = int(file["count"])
        if by_decodes := file.get("words_by_decodes"):
            fed = file["block"] if file["block"] in self._runs else "receiver"
            lengths = [int(by_decodes[decodes - 1]) for decodes in self._decodes[fed]]
        else:
            frames = self.frames_of(file["block"])
            lengths = [count // frames] * frames
        return Port(
            block=file["block"],
            name=file["signal"],
            is_input=file["role"] == "input",
            path=self.folder / file["name"],
            fields=fields,
            count=count,
            packet_words=int(file["packet_words"]),
            frame_starts=(0, *itertools.accumulate(lengths)),
            sha256=file["sha256"],
        )

    def frames_of(self, block: str) -> int:
        return self._runs.get(block, self.frames)

    def integers(self) -> dict[str, int]:
        """The package's whole numbers."""
        bases = {"": 10, "'o": 8, "'b": 2, "64'sd": 10}
        declarations = re.findall(
            r"int (\w+) = ('o|'b|64'sd|)(-?\d+);", self.package.read_text(errors="replace")
        )
        return {name: int(digits, bases[base]) for name, base, digits in declarations}

    def ports(self, block: str) -> list[Port]:
        return [port for port in self._ports if port.block == block]

    def roms(self) -> list[Path]:
        return sorted(self.folder.glob("rom.*.hex"))

    @property
    def has_frame_marker(self) -> bool:
        return bool(self.config.get("hardware", {}).get("frame_marker"))

    @property
    def has_packets(self) -> bool:
        return bool(self.config["link"].get("framing") == "packet")

    def hdl_package(self) -> bytes:
        """The package, and the macros that give blocks the ports that only some configs have."""
        link = self.config["link"]
        needs = {
            "BLINDRX_PRIOR_PORT": link["order"] >= 8 or (link["order"], link["labelling"]) == (4, "natural"),
            "BLINDRX_SEGMENT_PORTS": self.config["receiver"].get("segments", 1) > 1,
        }
        macros = "".join(f"\n`define {name}\n" for name, is_needed in needs.items() if is_needed)
        return self.package.read_bytes() + macros.encode()


def golden_sets() -> list[VectorSet]:
    return [VectorSet(manifest.parent) for manifest in sorted(GOLDEN.glob("*/manifest.json"))]
