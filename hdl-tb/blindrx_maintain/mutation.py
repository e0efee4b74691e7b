"""Finds the RTL's one-operator mutants, and writes a copy in which a plusarg switches any of them on."""

import hashlib
import re
import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyslang
from blindrx_tb.project import RTL, rtl_sources

SWAPS = {
    "+": "-",
    "-": "+",
    "&&": "||",
    "||": "&&",
    "&": "|",
    "|": "&",
    "==": "!=",
    "!=": "==",
    "<": "<=",
    "<=": "<",
    ">": ">=",
    ">=": ">",
    "<<": ">>",
    ">>": "<<",
}
DROPPED = ("!", "~", "-")
# These macros select no hardware. Each file is read with all of its others, and with none.
OTHER_MACROS = re.compile(r"ASSERTIONS|LONGEST_SEARCH|\w+_BITS|\w+_FILE")
# Functions of the packages that only ever take constants.
CONSTANT_FUNCTIONS = ("bits", "branch_label", "label_bit", "llr_place", "lane_label")
SWITCH = """package blindrx_mutant_pkg;
  function automatic int chosen();
    int number;
    return $value$plusargs("mutant=%d", number) != 0 ? number : -1;
  endfunction
  int active = chosen();
endpackage
"""

Node = Any


@dataclass(frozen=True)
class Mutant:
    file: Path
    start: int
    end: int
    right: str
    wrong: str
    # Holds no line number, so that it outlives edits elsewhere.
    name: str

    def overlaps(self, other: "Mutant") -> bool:
        return self.file == other.file and self.start < other.end and other.start < self.end


def all_mutants() -> list[Mutant]:
    """Of the operators that hardware is made of: not those on constants alone, nor those of the packages."""
    return [
        mutant for file in rtl_sources() if not file.stem.endswith("_pkg") for mutant in _mutants_of(file)
    ]


def sample(mutants: Sequence[Mutant], count: int, seed: int) -> list[Mutant]:
    """Drawn by name, so that an edit changes few of them. No two overlap."""
    drawn: list[Mutant] = []
    for mutant in sorted(mutants, key=lambda own: hashlib.sha256(f"{seed} {own.name}".encode()).digest()):
        if len(drawn) < count and not any(mutant.overlaps(other) for other in drawn):
            drawn.append(mutant)
    return drawn


def write_switchable(mutants: Sequence[Mutant], folder: Path) -> None:
    """A copy of the RTL that has mutant N in it under `+mutant=N`."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(RTL, folder)
    (folder / "blindrx_mutant_pkg.sv").write_text(SWITCH)
    (folder / "files.f").write_text("blindrx_mutant_pkg.sv\n" + (RTL / "files.f").read_text())
    for number, mutant in sorted(enumerate(mutants), key=lambda pair: -pair[1].start):
        path = folder / mutant.file.relative_to(RTL)
        text = path.read_text()
        choice = f"(blindrx_mutant_pkg::active == {number} ? ({mutant.wrong}) : ({mutant.right}))"
        path.write_text(text[: mutant.start] + choice + text[mutant.end :])


def _mutants_of(file: Path) -> Iterator[Mutant]:
    text = file.read_text()
    genvars = re.findall(r"\w+", " ".join(re.findall(r"genvar ([^;]*);", text)))
    constants = {*genvars, *re.findall(r"for \(int (\w+)", text), *CONSTANT_FUNCTIONS}
    changes = set()
    tested = set(re.findall(r"`ifn?def BLINDRX_(\w+)", text))
    options = [macro for macro in sorted(tested) if not OTHER_MACROS.fullmatch(macro)]
    for macros in ([], options):
        # Definitions are padded to one length, so that both readings agree on every place.
        head = "".join(f"`define BLINDRX_{macro}\n" for macro in macros).ljust(40 * len(options))
        tree = pyslang.syntax.SyntaxTree.fromText(head + text)
        for node in _hardware(tree.root, is_inside=False):
            for start, end, wrong in _changes(node, head + text):
                if _has_signal((head + text)[start:end], constants):
                    changes.add((start - len(head), end - len(head), wrong))

    seen: Counter[str] = Counter()
    for start, end, wrong in sorted(changes):
        name = " ".join(f"{file.stem.removeprefix('blindrx_')}: {text[start:end]} => {wrong}".split())
        seen[name] += 1
        yield Mutant(file, start, end, text[start:end], wrong, name + f" #{seen[name]}" * (seen[name] > 1))


def _hardware(node: Node, is_inside: bool) -> Iterator[Node]:
    """The nodes that are evaluated while the clock runs."""
    kind = node.kind.name
    if kind in ("InitialBlock", "SimpleRangeSelect", "ParameterDeclaration") or kind.endswith("Type"):
        return
    if kind == "FunctionDeclaration":
        # Those that give an `int` run at elaboration.
        is_inside = node.prototype.returnType.kind.name != "IntType"
    is_inside |= kind in ("AlwaysFFBlock", "AlwaysCombBlock", "ContinuousAssign", "NamedPortConnection")
    if is_inside:
        yield node
    children = [node.right] if kind.endswith("AssignmentExpression") or kind == "CastExpression" else node
    for child in children:
        if isinstance(child, pyslang.syntax.SyntaxNode):
            yield from _hardware(child, is_inside)


def _changes(node: Node, text: str) -> Iterator[tuple[int, int, str]]:
    def span(part: Node) -> tuple[int, int]:
        return part.sourceRange.start.offset, part.sourceRange.end.offset

    def source(part: Node) -> str:
        return text[slice(*span(part))]

    if isinstance(node, pyslang.syntax.BinaryExpressionSyntax) and "Assignment" not in node.kind.name:
        if swapped := SWAPS.get(node.operatorToken.valueText):
            # The new operator may bind more tightly than one inside an operand.
            sides = [
                f"({source(side)})"
                if isinstance(side, pyslang.syntax.BinaryExpressionSyntax)
                else source(side)
                for side in (node.left, node.right)
            ]
            yield *span(node), f" {swapped} ".join(sides)
    elif isinstance(node, pyslang.syntax.PrefixUnaryExpressionSyntax):
        if node.operatorToken.valueText in DROPPED:
            yield *span(node), source(node.operand)
    elif isinstance(node, pyslang.syntax.ConditionalStatementSyntax):
        yield *span(node.predicate), "1'b0"


def _has_signal(expression: str, constants: set[str]) -> bool:
    """Parameters are in capitals, and types end in _t or _e."""
    names = re.findall(r"(?<![\w'$.])[a-z]\w*\b(?!')", re.sub(r"\$bits\(\w+\)", "", expression))
    return any(name not in constants and not name.endswith(("_t", "_e")) for name in names)
