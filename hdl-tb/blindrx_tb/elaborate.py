"""Asks Verilator what ports a module has once its parameters are set."""

import json
import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import verilator
from .adapter import INSTANCE
from .vector_set import VectorSet

PROBE = "blindrx_probe"
Node = dict[str, Any]


@dataclass(frozen=True)
class ModulePort:
    # input, output or inout
    direction: str
    width: int


@dataclass(frozen=True)
class Module:
    ports: dict[str, ModulePort]
    file: Path
    # With those that Verilator found for itself in the include folders.
    files_read: list[Path]


def elaborate(
    probe: str, vectors: VectorSet, sources: Sequence[Path], includes: Sequence[Path] = ()
) -> Module:
    """The module that `probe`, the text of a module named PROBE, holds as INSTANCE."""
    with tempfile.TemporaryDirectory(prefix="blindrx-") as name:
        folder = Path(name).resolve()
        (folder / "probe.sv").write_text(probe)
        package = folder / vectors.package.name
        package.write_bytes(vectors.hdl_package())
        flags = ["--json-only", "-Wno-lint", *verilator.USER_RTL_FLAGS]
        verilator.verilate(folder, PROBE, flags, [package, *sources, folder / "probe.sv"], includes)
        tree = _read(folder / "Vtop.tree.json")
        listed = _read(folder / "Vtop.tree.meta.json")["files"]
        files = {key: folder / file["realpath"] for key, file in listed.items()}
    nodes = {node["addr"]: node for node in _walk(tree)}
    top = next(module for module in tree["modulesp"] if module["name"] == PROBE)
    cell = next(node for node in top["stmtsp"] if node["name"] == INSTANCE)
    module = nodes[cell["modp"]]
    ports = {
        node["name"]: ModulePort(node["direction"].lower(), _width(nodes[node["dtypep"]], nodes))
        for node in module.get("stmtsp", [])
        if node["type"] == "VAR" and node.get("direction", "NONE") != "NONE"
    }
    file_key = module["loc"].split(",")[0]
    return Module(ports, files[file_key], sorted(file for file in files.values() if file.is_file()))


def _read(path: Path) -> Any:
    return json.loads(path.read_text(errors="replace"), strict=False)


def _walk(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        for children in node.values():
            if isinstance(children, list):
                pending += children


def _width(dtype: Node, nodes: dict[str, Node]) -> int:
    if "membersp" in dtype:
        members = [_width(member, nodes) for member in dtype["membersp"]]
        return max(members) if dtype["type"] == "UNIONDTYPE" else sum(members)
    element = _width(nodes[dtype["refDTypep"]], nodes) if dtype.get("refDTypep") in nodes else 1
    left, right = map(int, re.findall(r"-?\d+", dtype.get("declRange") or dtype.get("range") or "0:0"))
    return element * (abs(left - right) + 1)
