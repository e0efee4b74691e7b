"""Runs this export's benches under VUnit, on each block that --sources defines."""

import re
import sys
from pathlib import Path

from vunit import VUnit, VUnitCLI

EXPORT = Path(__file__).resolve().parents[1]


def defined_units(source: Path) -> set[str]:
    """Its entities and modules."""
    return set(
        re.findall(r"^\s*(?:entity|module)\s+(\w+)", source.read_text(errors="replace").lower(), re.MULTILINE)
    )


def main() -> None:
    cli = VUnitCLI()
    cli.parser.add_argument(
        "--sources",
        type=Path,
        nargs="+",
        metavar="FILE",
        default=sorted(EXPORT.glob("examples/*.vhd")),
        help="your blocks, and all that they use [default: the VHDL example]",
    )
    arguments = cli.parse_args()
    for source in arguments.sources:
        if not source.is_file():
            sys.exit(f"error: --sources names {source}, which is not a file")
    units = set().union(*map(defined_units, arguments.sources))
    blocks = {
        test.name.removesuffix("_vunit_tb.vhd"): test for test in sorted(EXPORT.glob("vunit/*_vunit_tb.vhd"))
    }
    tests = [test for block, test in blocks.items() if block.lower() in units]
    if not tests:
        sys.exit(f"error: give --sources that define one of {', '.join(blocks)}")

    project = VUnit.from_args(arguments, compile_builtins=False)
    project.add_vhdl_builtins()
    library = project.add_library("blindrx_lib")
    benches = [EXPORT / name for name in (EXPORT / "blindrx_bench_vhdl.f").read_text().split()]
    for file in [*benches, *arguments.sources, *tests]:
        library.add_source_file(file)
    project.main()


if __name__ == "__main__":
    main()
