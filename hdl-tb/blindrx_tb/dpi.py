"""Checks the reference RTL against the C model on constrained-random words, through DPI-C."""

import argparse
import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import verilator
from .cargo import built_file
from .project import GOLDEN, ROOT, RTL, rtl_sources, run_main
from .vector_set import BLOCKS, VectorSet

DPI = ROOT / "bindings" / "c" / "dpi"
PACKAGE = DPI / "blindrx_dpi_pkg.sv"
RANDOM_BENCH = [DPI / "random" / f"blindrx_random_{part}.sv" for part in ("pkg", "source", "sink", "tb")]


def build_with_model(top: str, generated: dict[str, bytes], sources: Sequence[Path]) -> Path:
    """Builds a simulation that imports the DPI-C package."""
    folder = built_file("libblindrx_c.so").parent
    flags = ["--main", "-LDFLAGS", f"-Wl,-rpath,{folder} -L{folder} -lblindrx_c"]
    classes = sorted(DPI.glob("*.svh"))
    return verilator.build(top, generated, [PACKAGE, *sources], flags, "-O1", [DPI], classes)


def check_random(
    vectors: VectorSet, block: str, words: int, seed: int = 1, rtl: Path = RTL
) -> tuple[bool, str]:
    """Whether the block equals the model, and what the bench printed. Only the set's parameters are used."""
    package = {"blindrx_pkg.sv": vectors.hdl_package()}
    program = build_with_model("blindrx_random_tb", package, [*rtl_sources(rtl), *RANDOM_BENCH])
    plusargs = [f"+config={vectors.folder / 'manifest.json'}", f"+block={block}", f"+words={words}"]
    result = subprocess.run(
        [program, *verilator.random_start(seed), *plusargs], capture_output=True, text=True
    )
    lines = [line for line in (result.stdout + result.stderr).splitlines() if not line.startswith("- ")]
    return result.returncode == 0 and f"PASS {block}:" in result.stdout, "\n".join(lines)


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/dpi-test", description=__doc__)
    parser.add_argument(
        "--vectors", type=Path, default=GOLDEN / "paper", metavar="DIR", help="a set, for its config"
    )
    parser.add_argument("--block", action="append", choices=BLOCKS, help="only this block; may be repeated")
    parser.add_argument("--words", type=int, default=100_000, help="input words for each block")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    vectors = VectorSet(args.vectors)
    verdicts = []
    for block in args.block or vectors.config_blocks():
        passed, text = check_random(vectors, block, args.words, args.seed)
        print(text, flush=True)
        verdicts.append(passed)
    return all(verdicts)


if __name__ == "__main__":
    run_main(main)
