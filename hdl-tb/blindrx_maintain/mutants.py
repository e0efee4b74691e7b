"""Checks that the committed sets catch a sample of automatic mutants of the RTL."""

import argparse
import os
import re
import subprocess
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from blindrx_tb import verilator
from blindrx_tb.modem import build_modem, is_of_the_whole_modem
from blindrx_tb.plain import build_plain
from blindrx_tb.project import BUILD, HDL, RTL, InputError, rtl_sources, run_main
from blindrx_tb.vector_set import VectorSet

from .exported_benches import build_benches
from .link_sets import FROM_BLOCKS, committed_sets
from .mutation import Mutant, all_mutants, sample, write_switchable

LEAST_CAUGHT = 0.95
# Why each survivor changes no word.
EQUIVALENT = HDL / "equivalent_mutants.toml"
FOLDER = BUILD / "mutants"
# The switch leaves widths and loops as they were, but hides that from the lint.
FLAGS = ["-Wno-fatal", "-Wno-lint", "-Wno-style"]
# The benches end a run that makes no progress. This is for a loop that lets no simulated time pass.
MOST_SECONDS = 300
# Between them these use most of the RTL, so they leave the other sets few mutants to run.
FIRST_SETS = ("packets", "qam16", "front-end", "parallel", "radio", "8psk", "modem")
# A missing reset may hide behind a register's first value, so those mutants also get these.
POWER_UPS = (
    "+verilator+rand+reset+0",
    "+verilator+rand+reset+1",
    *(f"+verilator+seed+{seed}" for seed in range(3, 11)),
)


@dataclass(frozen=True)
class Bench:
    program: Path
    folder: Path
    plusargs: tuple[str, ...] = ()

    def run(self, mutant: int) -> str:
        """What it prints with one mutant switched on, or with none for -1."""
        plusargs = [*self.plusargs, f"+mutant={mutant}"]
        try:
            return verilator.simulate(self.program, self.folder, plusargs, seconds=MOST_SECONDS).stdout
        except subprocess.TimeoutExpired:
            return f"no verdict after {MOST_SECONDS} s"


def block_benches(vectors: VectorSet) -> Iterator[Bench]:
    name = vectors.folder.name
    benches = build_benches(vectors, FOLDER / "exports" / name, FOLDER / "rtl", FLAGS, name in FROM_BLOCKS)
    yield Bench(benches.program, benches.folder)


def plain_benches(vectors: VectorSet) -> Iterator[Bench]:
    """These add resets in mid-frame, long stalls, and frames that are not whole."""
    if "receiver" not in vectors.blocks:
        return
    if is_of_the_whole_modem(vectors):
        yield Bench(build_modem(vectors, FOLDER / "rtl", FLAGS), vectors.folder)
    program = build_plain(vectors, rtl_sources(FOLDER / "rtl"), FLAGS, "-Og")
    for stall in (0, 90):
        yield Bench(program, vectors.folder, (f"+stall={stall}",))


def is_left_out(mutant: Mutant, vectors: VectorSet) -> bool:
    """Whether a macro keeps its whole file out of this set's RTL."""
    guard = re.match(r"`ifdef (\w+)", mutant.file.read_text())
    return (
        guard is not None and f"`define {guard[1]}\n" not in (vectors.folder / "blindrx_pkg.sv").read_text()
    )


def survivors_of(bench: Bench, alive: list[int], pool: ThreadPoolExecutor) -> list[int]:
    """Only a bench's own FAIL counts. A simulator that crashed or hung has caught nothing."""
    if "FAIL" in (text := bench.run(-1)) or "PASS" not in text:
        raise InputError(f"the unmutated RTL does not pass; mend that first:\n{text}")
    outputs = pool.map(bench.run, alive)
    return [mutant for mutant, text in zip(alive, outputs, strict=True) if "FAIL" not in text]


def survivors_of_power_ups(
    bench: Bench, alive: list[int], mutants: list[Mutant], pool: ThreadPoolExecutor
) -> list[int]:
    resets = [mutant for mutant in alive if re.search(r"\brst\b", mutants[mutant].right)]
    others = [mutant for mutant in alive if mutant not in resets]
    for power_up in POWER_UPS:
        if resets:
            resets = survivors_of(replace(bench, plusargs=(*bench.plusargs, power_up)), resets, pool)
    return others + resets


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/maintain mutants", description=__doc__)
    parser.add_argument("--count", type=int, default=240)
    parser.add_argument("--seed", type=int, default=1)
    folders = sorted(path.name for path in RTL.iterdir() if path.is_dir())
    parser.add_argument("--folder", action="append", choices=folders, help="only of this; may be repeated")
    args = parser.parse_args()
    if args.count < 1:
        raise InputError(f"--count is {args.count}; use 1 or more")
    population = [
        own for own in all_mutants() if own.file.relative_to(RTL).parts[0] in (args.folder or folders)
    ]
    mutants = sample(population, args.count, args.seed)
    write_switchable(mutants, FOLDER / "rtl")

    alive = list(range(len(mutants)))
    # A full-size frame would take seconds for each mutant.
    sets = [vectors for vectors in committed_sets() if vectors.integers()["CODED_BITS"] < 1000]
    sets.sort(key=lambda vectors: vectors.folder.name not in FIRST_SETS)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for benches in (block_benches, plain_benches):
            for vectors in sets:
                left_out = [mutant for mutant in alive if is_left_out(mutants[mutant], vectors)]
                if left_out == alive:
                    continue
                for bench in benches(vectors):
                    left = survivors_of(bench, [mutant for mutant in alive if mutant not in left_out], pool)
                    if benches is block_benches:
                        left = survivors_of_power_ups(bench, left, mutants, pool)
                    alive = sorted(left_out + left)
                print(f"{len(alive)} left after the {benches.__name__} of {vectors.folder.name}", flush=True)

    reasons = tomllib.loads(EQUIVALENT.read_text())
    for name in sorted(mutants[mutant].name for mutant in alive):
        print(f"equivalent: {name}\n  {reasons[name]}" if name in reasons else f"SURVIVED: {name}")
    caught = len(mutants) - len(alive)
    print(f"Caught {caught} of {len(mutants)} ({caught / len(mutants):.1%}), drawn from {len(population)}")
    return caught >= LEAST_CAUGHT * len(mutants) and all(mutants[mutant].name in reasons for mutant in alive)


if __name__ == "__main__":
    run_main(main)
