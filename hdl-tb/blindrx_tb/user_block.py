"""A user's own RTL in place of one block, behind an adapter with the reference block's ports."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .project import InputError, read_json
from .vector_set import BLOCKS, Port, VectorSet

KEYS = ("version", "block", "top", "sources", "includes", "parameters", "ports", "constants", "reset_cycles")
NEWEST_VERSION = 1


class UserBlock:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._keys = read_json(path)
        if not isinstance(self._keys, dict):
            raise InputError(f"{path}: must hold a JSON object with block, top and sources")
        self._only(self._keys, KEYS, "key")
        if self._get("version", int, 1) > NEWEST_VERSION:
            raise InputError(f"{path}: its format version is newer than this bench; upgrade the bench")
        self.block: str = self._get("block", str)
        self._only([self.block], BLOCKS, "block")
        self.top = self._identifier(self._get("top", str))
        self.sources = self._paths("sources", self._get("sources", list))
        self.includes = self._paths("includes", self._get("includes", list, []))
        self.reset_cycles: int = self._get("reset_cycles", int, 1)
        if not 1 <= self.reset_cycles <= 10_000:
            raise InputError(f"{path}: reset_cycles is {self.reset_cycles}; use 1 to 10000")
        if not self.sources or not all(source.is_file() for source in self.sources):
            raise InputError(f"{path}: sources must list one or more files")

    def adapter(self, vectors: VectorSet) -> str | None:
        """The module `blindrx_<block>`, unless the user's top is that already."""
        port_map, name = self._get("ports", dict, {}), f"blindrx_{self.block}"
        parameters, constants = self._connections("parameters"), self._connections("constants")
        if self.top == name:
            if port_map or parameters or constants:
                raise InputError(
                    f"{self.path}: a top named {name} is used as it is; rename it to map its ports"
                )
            return None
        ports = vectors.ports(self.block)
        signals = [
            f"{port.prefix}_{signal}" for port in ports for signal in ("tdata", "tlast", "tvalid", "tready")
        ]
        self._only(port_map, ["clk", "rst", *signals], "port")

        reset = port_map.get("rst", "rst")
        active_low = isinstance(reset, str) and reset.startswith("!")
        connections = [
            f".{self._identifier(port_map.get('clk', 'clk'))}(clk)",
            f".{self._identifier(reset[1:] if active_low else reset)}({'!' * active_low}rst)",
            *constants,
        ]
        header, body = ["input logic clk", "input logic rst"], []
        for port in ports:
            header += _declarations(port)
            body += _packet_end(port)
            connections += self._connect(port, port_map, body)
        separator = ",\n    "
        return (
            f"module {name} import blindrx_pkg::*; #(parameter int E_STEP_LANES = 0) (\n"
            f"    {separator.join(header)}\n);\n"
            + "".join(f"  {line}\n" for line in body)
            + f"  {self.top} #({', '.join(parameters)}) user (\n"
            + f"    {separator.join(connections)}\n  );\nendmodule\n"
        )

    def _connect(self, port: Port, port_map: dict[str, Any], body: list[str]) -> list[str]:
        """Connections for one stream. Signals that the user's module lacks are made in `body`."""
        data, last, valid, ready = (
            f"{port.prefix}_{signal}" for signal in ("tdata", "tlast", "tvalid", "tready")
        )
        pairs: list[tuple[Any, str]] = [(port_map.get(valid, valid), valid)]

        if isinstance(names := port_map.get(data, data), list):
            if len(names) != len(port.fields):
                fields = ", ".join(field.name for field in port.fields)
                raise InputError(f"{self.path}: ports.{data} needs one name, or one for each of {fields}")
            below = port.width
            for theirs, field in zip(names, port.fields, strict=True):
                below -= field.width
                pairs.append((theirs, f"{data}[{below}+:{field.width}]"))
        else:
            pairs.append((names, data))

        if port.is_input and port_map.get(ready, ready) is None:
            body.append(f"assign {ready} = 1'b1;")
        else:
            pairs.append((port_map.get(ready, ready), ready))

        if (theirs := port_map.get(last, None if port.is_input else last)) is not None:
            pairs.append((theirs, f"{port.prefix}_end" if port.is_input else last))
        elif not port.is_input:
            body.append(f"assign {last} = {port.prefix}_end;")
        return [f".{self._identifier(theirs)}({ours})" for theirs, ours in pairs]

    def _connections(self, key: str) -> list[str]:
        """Each value is a whole number, or a name from the package."""
        return [
            f".{self._identifier(name)}({value if type(value) is int else self._identifier(value)})"
            for name, value in self._get(key, dict, {}).items()
        ]

    def _get(self, key: str, kind: type, default: Any = None) -> Any:
        value = self._keys.get(key, default)
        if type(value) is not kind:
            wanted = {str: "a string", int: "a whole number", list: "a list", dict: "an object"}[kind]
            raise InputError(f"{self.path}: {key} must be {wanted}")
        return value

    def _only(self, given: Iterable[str], known: Iterable[str], what: str) -> None:
        known = list(known)
        for name in given:
            if name not in known:
                nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
                raise InputError(f"{self.path}: unknown {what} {name!r}; did you mean {nearest!r}?")

    def _identifier(self, name: Any) -> str:
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_$]*", name):
            raise InputError(
                f"{self.path}: {name!r} is not an HDL name; put expressions in a wrapper of your own"
            )
        return name

    def _paths(self, key: str, names: list[Any]) -> list[Path]:
        paths = [self.path.parent / str(name) for name in names]
        if missing := [path for path in paths if not path.exists()]:
            raise InputError(f"{self.path}: {key} names {missing[0]}, which does not exist")
        return paths


def _declarations(port: Port) -> list[str]:
    along, against = ("input", "output") if port.is_input else ("output", "input")
    return [
        f"{along} logic [{port.width - 1}:0] {port.prefix}_tdata",
        *([] if port.is_input else [f"output logic {port.prefix}_tlast"]),
        f"{along} logic {port.prefix}_tvalid",
        f"{against} logic {port.prefix}_tready",
    ]


def _packet_end(port: Port) -> list[str]:
    """A tlast made by counting, for whichever side lacks one."""
    name = port.prefix
    return [
        f"logic {name}_end;",
        f"blindrx_counter #(.COUNT({port.packet_words})) {name}_counter "
        f"(.clk, .rst, .step({name}_tvalid && {name}_tready), .value(), .last({name}_end));",
    ]
