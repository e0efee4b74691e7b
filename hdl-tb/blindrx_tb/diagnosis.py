"""From a mismatch to its cause: the first probe that differs, and the changes that reproduce the words."""

import json
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import model
from .probes import BoundProbe, LoggedWord, logged_runs
from .vector_set import VectorSet


def block_set(vectors: VectorSet, block: str, probes: Sequence[str], parent: Path) -> VectorSet:
    """A set of just what `block` was given, with these probes."""
    folder = Path(tempfile.mkdtemp(prefix=f"{block}-", dir=parent))
    blocks = {block, *(name.partition(".")[0] for name in probes)}
    flags = ["--config", vectors.folder / "manifest.json", "--blocks", ",".join(sorted(blocks))]
    for port in vectors.ports(block):
        flags += ["--input", f"{port.full_name}={port.path}"] * (port.is_input and port.count > 0)
    flags += ["--probes", ",".join(probes)] * bool(probes)
    model.blindrx("vectors", "--out", folder, *flags)
    return VectorSet(folder)


@dataclass(frozen=True)
class ProbeResult:
    probe: BoundProbe
    # Of the first run that differs, or else of the longest.
    words: list[LoggedWord]
    dump: Path
    # As `blindrx diff` gives it.
    mismatch: dict[str, Any] | None = None

    @property
    def cycle(self) -> int:
        return self.words[self.mismatch["word"]].cycle if self.mismatch else -1


def check_probe(probe: BoundProbe, vectors: VectorSet, folder: Path) -> ProbeResult:
    port = probe.port
    dump = folder / f"{port.full_name}.{'hex' if probe.has_whole_words else 'txt'}"
    title = "data" if probe.has_whole_words else " ".join(field.name for field in port.fields)
    longest: list[LoggedWord] = []
    for words in logged_runs(probe, folder):
        texts = [word.text for word in words]
        if texts == [word.text for word in longest[: len(words)]]:
            continue
        dump.write_text("\n".join([title, *texts, ""]))
        diff = json.loads(model.comparison(vectors, port.full_name, dump, "--json"))
        if not diff["ok"]:
            return ProbeResult(probe, words, dump, diff["first_mismatch"])
        longest = words
    return ProbeResult(probe, longest, dump)


def probe_faults(results: Sequence[ProbeResult], is_finished: bool) -> list[str]:
    """`is_finished` if the block played every scenario, so that each probe owes all its words."""
    wrong = [result for result in results if result.mismatch]
    lines = [_describe(min(wrong, key=lambda result: result.cycle))] if wrong else []
    for result in results:
        port, count = result.probe.port, len(result.words)
        if not result.mismatch and count < (port.count if is_finished else 1):
            lines.append(
                f"probe    {port.full_name} gave {count} of its {port.count} words; check its valid and index"
            )
    return lines


def _describe(result: ProbeResult) -> str:
    mismatch = result.mismatch or {}
    coordinates = {"frame": mismatch["frame"], **mismatch["coordinates"], "cycle": result.cycle}
    place = ", ".join(f"{name} {index}" for name, index in coordinates.items())

    def values(key: str) -> str:
        return ", ".join(f"{field['name']}={field[key] * field['step']:.12g}" for field in mismatch["fields"])

    return (
        f"probe    {result.probe.port.full_name} is the first to differ, at {place}\n"
        f"           expected {values('expected')}\n"
        f"           actual   {values('actual')}"
    )


def explanation(vectors: VectorSet, dumps: dict[str, Path], pair_seconds: float) -> str:
    """What `blindrx diff --explain` says of `dumps`, which are by port."""
    (port, dump), *others = dumps.items()
    also = [part for other, path in others for part in ("--also", f"{other}={path}")]
    text = model.comparison(vectors, port, dump, "--explain", "--pair-seconds", pair_seconds, *also)
    found = re.search("^(Explanation|No explanation).*", text, re.MULTILINE | re.DOTALL)
    return found[0].rstrip() if found else "No explanation: every word that the set has is right"
