"""Mistakes that an RTL designer might make. The committed vectors must catch each one."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from blindrx_tb.project import BUILD, GOLDEN, RTL, InputError
from blindrx_tb.run import Options, check
from blindrx_tb.vector_set import VectorSet, golden_sets


@dataclass(frozen=True)
class Fault:
    name: str
    module: str
    right: str
    wrong: str
    block: str
    # The set to try first, which saves building the others.
    likely_set: str


FAULTS = (
    Fault("floor for half-up", "narrow", "up = half;", "up = 1'b0;", "demod", "corners"),
    Fault("half-up for half-even", "narrow", "(sticky || floored[0])", "(sticky || 1'b1)", "demod", "corners-saturate"),
    Fault("half-up for half-away", "narrow", "(sticky || !negative)", "(sticky || 1'b1)", "demod", "corners-wrap"),
    Fault("toward-zero misses small rests", "narrow", "negative && (half || sticky)", "negative && half", "demod", "narrow"),
    Fault("dropped saturation", "narrow", "OVERFLOW == WRAP", "OVERFLOW != SYMMETRIC", "demod", "corners"),
    Fault("saturation for wrap", "narrow", "fits || OVERFLOW == WRAP", "fits", "demod", "corners-wrap"),
    Fault("symmetric keeps the most negative word", "narrow", "== ~MOST)", "== ~MOST && 1'b0)", "demod", "narrow"),
    Fault("subtraction without its carry", "radix2", "upper - twiddled", "upper + ~twiddled", "demod", "corners"),
    Fault("nearest point: > for >=", "nearest", "if (!sum[WIDTH] &&", "if (sum > 0 &&", "estimator", "corners-saturate"),
    Fault("nearest point: < for <=", "nearest", " || difference == '0", "", "estimator", "corners-saturate"),
    Fault("table index floored", "lookup", "(WIDTH'(1) << SHIFT >> 1)", "WIDTH'(0)", "estimator", "wide"),
    Fault("H rotated the wrong way", "turn", "quarters[1] ? -re : re, ^quarters ?", "^quarters ? -re : re, quarters[1] ?", "estimator", "rotations"),
    Fault("negating the most negative H wraps", "turn", "quarters[1] ? -re : re", "quarters[1] ? (WIDTH + 1)'(signed'(WIDTH'(-re))) : re", "estimator", "clipped-channel"),
    Fault("priors never used", "fetch", ".enable(prior_place.uses_priors)", ".enable(1'b0)", "estimator", "rotations"),
    Fault("phase candidates 1 and 3 swapped", "axis_llrs", "rotation_late + point_t'(place)", "point_t'(place) - rotation_late", "demapper", "rotations"),
    Fault("unreachable states compete", "trellis", "unreached == '0 && ", "", "bcjr", "rotations"),
    Fault("a beat keeps the labels of the first", "trellis", "flips = beat_label(weighed_beat)", "flips = beat_label(weighed_beat & '0)", "bcjr", "folded"),
    Fault("a tied bit decides 1", "step_output", "signed'(best[2][1]) > ", "signed'(best[2][1]) >= ", "bcjr", "corners"),
    Fault("a certain bit is quantised", "step_output", "never_one[i] ? CERTAIN", "never_one[i] && 1'b0 ? CERTAIN", "bcjr", "ties"),
    Fault("generators swapped", "math_pkg", "GENERATOR_0), ^(register & blindrx_pkg::GENERATOR_1", "GENERATOR_1), ^(register & blindrx_pkg::GENERATOR_0", "bcjr", "rotations"),
    Fault("tied evidence takes the later candidate", "decision", "evidence > best", "evidence >= best", "phase_select", "corners"),
    Fault("threshold: > for >=", "decision", ">= PHASE_MARGIN", "> PHASE_MARGIN", "phase_select", "corners"),
    Fault("an unresolved phase still derotates", "decision", "resolved ? winner_late : rotation_t'(0)", "winner_late", "phase_select", "low-snr"),
    Fault("a FIFO overfills", "fifo", "DEPTH - SLACK - 2", "DEPTH - 2", "demapper", "rotations"),
    Fault("buffers are not reset", "buffers", "{full, write_buffer, read_buffer, since_emptied}", "{full, since_emptied}", "deinterleaver", "rotations"),
)  # fmt: skip


def plant(fault: Fault, rtl: Path) -> None:
    """Makes a copy of the RTL in the folder `rtl`, with the fault in it."""
    shutil.rmtree(rtl, ignore_errors=True)
    shutil.copytree(RTL, rtl)
    path = next(rtl.rglob(f"blindrx_{fault.module}.sv"))
    if (source := path.read_text()).count(fault.right) != 1:
        raise InputError(
            f"{path.name} does not hold {fault.right!r} exactly once; update the fault {fault.name!r}"
        )
    path.write_text(source.replace(fault.right, fault.wrong))


def is_caught(fault: Fault, vectors: VectorSet) -> bool:
    rtl = BUILD / "faults" / str(FAULTS.index(fault))
    plant(fault, rtl)
    # The vectors must catch it, as they must in a design that has no assertions.
    report = check(vectors, Options([fault.block], rtl=rtl, assertions=False))
    # A simulator that crashed has caught nothing.
    if fault.block not in report.words:
        raise InputError(report.failures[fault.block])
    return bool(report.failures)


def catching_set(fault: Fault) -> str | None:
    """Names the first committed set that fails on the fault."""
    sets = [VectorSet(GOLDEN / fault.likely_set), *golden_sets()]
    return next((vectors.folder.name for vectors in sets if is_caught(fault, vectors)), None)
