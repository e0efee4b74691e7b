"""Reads the `--dut` file, which puts a user's own RTL in place of one block."""

import difflib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .blocks import reference_blocks
from .project import InputError, read_json

KEYS = (
    "version",
    "block",
    "top",
    "sources",
    "includes",
    "data",
    "parameters",
    "ports",
    "constants",
    "reset_cycles",
    "layout",
    "probes",
)
LAYOUTS = ("packed", "padded", "amd")
NEWEST_VERSION = 1
HDL_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_$]*")
_STEP = rf"{HDL_NAME.pattern}(\[[0-9]{{1,9}}\])*"
SIGNAL_PATH = re.compile(rf"{_STEP}(\.{_STEP})*(\[[0-9]{{1,9}}:[0-9]{{1,9}}\])?")


@dataclass(frozen=True)
class Text:
    """A string for the HDL, where a bare `str` is a name from the package."""

    utf8: bytes


Value = int | str | Text


@dataclass(frozen=True)
class ProbeLane:
    """Signals inside the user's top that give some of a probe's words."""

    # The whole word, or each of its fields.
    data: list[str]
    # A word is there when all are high, or low for those that begin with "!".
    valid: list[str]
    # The word's place in its packet. Without it, words come in the model's order.
    index: str | None

    @property
    def signals(self) -> list[str]:
        return [*self.data, *(name.removeprefix("!") for name in self.valid), *filter(None, [self.index])]


class UserBlock:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._keys = read_json(path)
        if not isinstance(self._keys, dict):
            raise InputError(f"{path}: must hold a JSON object with block, top and sources")
        self.refuse_unknown(self._keys, KEYS, "key")
        if self._get("version", int, 1) > NEWEST_VERSION:
            raise InputError(f"{path}: its format version is newer than this bench; upgrade the bench")
        self.block: str = self._get("block", str)
        self.refuse_unknown([self.block], reference_blocks(), "block")
        self.top = self.identifier(self._get("top", str))
        self.sources = self._files("sources")
        if not self.sources:
            raise InputError(f"{path}: sources must list one or more files")
        languages = {source.suffix.lower() in (".vhd", ".vhdl") for source in self.sources}
        if len(languages) > 1:
            raise InputError(f"{path}: sources mixes VHDL and Verilog; give the block in one language")
        self.is_vhdl = languages.pop()
        self.includes = self._paths("includes")
        self.data = self._files("data")
        if len({file.name for file in self.data}) < len(self.data):
            raise InputError(f"{path}: data lists two files of the same name; rename one")
        self.parameters = self._values("parameters")
        self.constants = {self.port_name(name): value for name, value in self._values("constants").items()}
        self.port_map: dict[str, Any] = self._get("ports", dict, {})
        self.reset_cycles: int = self._get("reset_cycles", int, 1)
        if not 1 <= self.reset_cycles <= 10_000:
            raise InputError(f"{path}: reset_cycles is {self.reset_cycles}; use 1 to 10000")
        self.layout: str = self._get("layout", str, "packed")
        self.refuse_unknown([self.layout], LAYOUTS, "layout")
        self.probes = self._probes()
        is_adapted = self.port_map or self.parameters or self.constants or self.layout != "packed"
        if is_adapted and not self.needs_adapter:
            raise InputError(
                f"{path}: a top named {self.top} is used as it is; "
                "rename it to give it ports, parameters, constants or a layout"
            )

    @property
    def needs_adapter(self) -> bool:
        return self.is_vhdl or self.top != f"blindrx_{self.block}"

    def refuse_unknown(self, given: Iterable[str], known: Iterable[str], what: str) -> None:
        known = list(known)
        for name in given:
            if name not in known:
                raise InputError(f"{self.path}: unknown {what} {name!r:.60}{suggestion(name, known)}")

    def identifier(self, name: Any) -> str:
        if not isinstance(name, str) or not HDL_NAME.fullmatch(name):
            raise InputError(
                f"{self.path}: {name!r:.60} is not an HDL name; put expressions in a wrapper of your own"
            )
        return name

    def port_name(self, name: Any) -> str:
        """VHDL ignores case, and GHDL gives names in lower case."""
        return self.identifier(name).lower() if self.is_vhdl else self.identifier(name)

    def _get(self, key: str, kind: type, default: Any = None) -> Any:
        value = self._keys.get(key, default)
        if type(value) is not kind:
            wanted = {str: "a string", int: "a whole number", list: "a list", dict: "an object"}[kind]
            raise InputError(f"{self.path}: {key} must be {wanted}")
        return value

    def _probes(self) -> dict[str, list[ProbeLane]]:
        """By their full names."""
        probes = {}
        for name, given in self._get("probes", dict, {}).items():
            full_name = name if "." in name else f"{self.block}.{name}"
            if not re.fullmatch(r"[a-z_]+\.[a-z0-9_]+", full_name) or full_name in probes:
                raise InputError(
                    f"{self.path}: probes has {name!r:.60}; name each probe once, such as update"
                )
            lanes = given if isinstance(given, list) and given else [given]
            probes[full_name] = [self._lane(f"probes.{name}", lane) for lane in lanes]
        return probes

    def _lane(self, key: str, given: Any) -> ProbeLane:
        if not isinstance(given, dict) or not given.get("data") or not given.get("valid"):
            raise InputError(
                f'{self.path}: {key} must be like {{"data": "u_core.sum", "valid": "u_core.sum_valid"}}'
            )
        self.refuse_unknown(given, ("data", "valid", "index"), f"key of {key}")
        data, valid = (
            given[own] if isinstance(given[own], list) else [given[own]] for own in ("data", "valid")
        )
        return ProbeLane(
            data=[self._signal(f"{key}.data", name) for name in data],
            valid=[self._signal(f"{key}.valid", name, may_be_negated=True) for name in valid],
            index=self._signal(f"{key}.index", given["index"]) if "index" in given else None,
        )

    def _signal(self, key: str, name: Any, may_be_negated: bool = False) -> str:
        pattern, example = (
            (HDL_NAME, "an output of the entity") if self.is_vhdl else (SIGNAL_PATH, "u_core.sum[0]")
        )
        if not isinstance(name, str) or not pattern.fullmatch(name.removeprefix("!" * may_be_negated)):
            raise InputError(f"{self.path}: {key} has {name!r:.60}; give a signal's name, such as {example}")
        return name.lower() if self.is_vhdl else name

    def _values(self, key: str) -> dict[str, Value]:
        given = self._get(key, dict, {})
        return {self.identifier(name): self._value(f"{key}.{name}", value) for name, value in given.items()}

    def _value(self, key: str, value: Any) -> Value:
        if type(value) is int or (isinstance(value, str) and HDL_NAME.fullmatch(value)):
            return value
        if isinstance(value, dict) and list(value) == ["string"] and isinstance(value["string"], str):
            # HDL strings cannot hold NUL, and UTF-8 cannot hold half a surrogate pair.
            if unfit := re.search("[\0\ud800-\udfff]", value["string"]):
                raise InputError(f"{self.path}: {key} holds the character {unfit[0]!r}; remove it")
            return Text(value["string"].encode())
        raise InputError(
            f"{self.path}: {key} is {value!r:.60}, which is not an HDL name or a whole number; "
            'write text as {"string": "..."}, and put expressions in a wrapper of your own'
        )

    def _paths(self, key: str) -> list[Path]:
        paths = [self.path.parent / str(name) for name in self._get(key, list, [])]
        for path in paths:
            if not os.path.exists(path):
                raise InputError(f"{self.path}: {key} names {path!s:.200}, which does not exist")
        return list(dict.fromkeys(paths))

    def _files(self, key: str) -> list[Path]:
        paths = self._paths(key)
        for path in paths:
            if not path.is_file():
                raise InputError(f"{self.path}: {key} names {path}, which is not a file; list each file")
        return paths


def suggestion(name: str, known: Iterable[str]) -> str:
    spellings = {other.lower(): other for other in known}
    nearest = difflib.get_close_matches(name.lower(), spellings, n=1, cutoff=0)
    return f"; did you mean {spellings[nearest[0]]!r}?" if nearest else ""
