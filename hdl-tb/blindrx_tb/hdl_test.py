"""Checks RTL against a vector set. In a checkout, with no options, runs every HDL test of the project."""

import argparse
import shlex
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from .blocks import checked_blocks
from .diagnosis import block_set, explanation
from .modem import check_modem
from .plain import check_plain
from .project import HDL, HDL_TEST_COMMAND, IS_INSTALLED, InputError, run_main
from .tools import use_cocotb
from .user_block import UserBlock
from .user_design import WrongWidths
from .vector_set import VectorSet
from .verilator import find_verilator

if TYPE_CHECKING:
    from .run import Report

WARNINGS_SHOWN = 10


def main() -> bool:
    if len(sys.argv) == 1 and not IS_INSTALLED:
        find_verilator()
        return (
            subprocess.run([sys.executable, "-m", "pytest", "-q", "-n", "auto", HDL / "tests"]).returncode
            == 0
        )

    parser = argparse.ArgumentParser(prog=" ".join(HDL_TEST_COMMAND), description=__doc__)
    parser.add_argument(
        "--vectors", type=Path, required=True, metavar="DIR", help="a set from `blindrx vectors`"
    )
    parser.add_argument(
        "--block",
        action="append",
        choices=checked_blocks(),
        default=[],
        help="only this block; may be repeated",
    )
    parser.add_argument(
        "--dut", type=Path, metavar="FILE", help="a JSON file that swaps in your RTL for one block"
    )
    parser.add_argument("--waves", action="store_true", help="write a VCD waveform")
    parser.add_argument("--seed", type=int, default=1, help="for the stalls and the moment of reset")
    parser.add_argument("--timeout-cycles", type=int, metavar="N", help="fail after this long without output")
    parser.add_argument(
        "--pair-seconds",
        type=float,
        default=3,
        metavar="S",
        help="how long to try pairs of changes that might explain a wrong word, if no single one does",
    )
    parser.add_argument(
        "--plain", nargs="*", metavar="+ARG", help="use the plain SystemVerilog bench, with these plusargs"
    )
    parser.add_argument(
        "--modem",
        nargs="*",
        metavar="+ARG",
        help="run the whole modem at a radio's pace, such as +sample_cycles=40",
    )
    args = parser.parse_args()
    if args.timeout_cycles is not None and args.timeout_cycles < 1:
        raise InputError(f"--timeout-cycles is {args.timeout_cycles}; use 1 or more")
    if not 0 <= args.pair_seconds <= 86400:
        raise InputError(f"--pair-seconds is {args.pair_seconds}; use 0 to 86400")
    vectors = VectorSet(args.vectors)

    if args.plain is not None and args.modem is not None:
        raise InputError("--plain and --modem are two benches; give one")
    if args.plain is not None or args.modem is not None:
        flag, top, run = (
            ("plain", "receiver", check_plain) if args.modem is None else ("modem", "modem", check_modem)
        )
        if args.block or args.dut or args.waves:
            raise InputError(f"--{flag} runs the whole reference {top}; leave out --block, --dut and --waves")
        passed, output = run(vectors, getattr(args, flag), args.seed)
        print(output)
        return passed

    user_block = UserBlock(args.dut) if args.dut else None
    use_cocotb()
    from .run import Options, check

    options = Options(
        args.block,
        user_block,
        seed=args.seed,
        timeout_cycles=args.timeout_cycles,
        waves=args.waves,
        keeps_wrong_words=True,
    )
    try:
        report = check(vectors, options)
    except WrongWidths as wrong:
        for failure in wrong.failures:
            print(f"FAIL {failure}")
        return False
    _print_report(report, vectors, args)
    return not report.failures


def _print_report(report: "Report", vectors: VectorSet, args: argparse.Namespace) -> None:
    for block, words in report.words.items():
        if block not in report.failures:
            print(f"PASS {block}: {words} words equal the model")
    for probe, words in report.probe_words.items():
        print(f"{'Same' if report.failures else 'PASS'} probe {probe}: {words} words equal the model")
    for block, reason in report.skipped.items():
        print(f"SKIP {block}: {reason}")
    for block, failure in report.failures.items():
        print(f"FAIL {failure}\n  waveform {_waveform_command(block, args)}", flush=True)
        # A wrong block makes the receiver wrong too, and is quicker to explain.
        if block in report.dumps and (block != "receiver" or len(report.dumps) == 1):
            print(textwrap.indent(_explanation(vectors, block, report.dumps[block], args.pair_seconds), "  "))
    if report.warnings:
        print("Warnings:")
        for warning in report.warnings[:WARNINGS_SHOWN]:
            print(f"  {warning}")
        if len(report.warnings) > WARNINGS_SHOWN:
            print(f"  and {len(report.warnings) - WARNINGS_SHOWN} more in the log")
    print(f"Log: {report.log}")
    if args.waves:
        print(f"Waveform: {report.folder / 'dump.vcd'} (a cycle is 10 ns)")


def _explanation(vectors: VectorSet, block: str, dumps: dict[str, Path], pair_seconds: float) -> str:
    probes = [name for name in dumps if name not in [port.full_name for port in vectors.ports(block)]]
    try:
        with tempfile.TemporaryDirectory(prefix="blindrx-") as folder:
            return explanation(block_set(vectors, block, probes, Path(folder)), dumps, pair_seconds)
    except InputError as error:
        return f"No explanation: {error}"


def _waveform_command(block: str, args: argparse.Namespace) -> str:
    words = [*HDL_TEST_COMMAND, "--vectors", args.vectors, "--block", block, "--seed", args.seed, "--waves"]
    if args.dut:
        words += ["--dut", args.dut]
    if args.timeout_cycles:
        words += ["--timeout-cycles", args.timeout_cycles]
    return shlex.join(map(str, words))


if __name__ == "__main__":
    run_main(main)
