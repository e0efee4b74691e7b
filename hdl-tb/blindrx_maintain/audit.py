"""Checks that the committed vectors catch every planted fault, and cover the RTL's lines; and that cover sets
catch the arithmetic faults at other widths."""

import argparse
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from blindrx_tb.project import RTL, InputError, run_main
from blindrx_tb.run import Options, check
from blindrx_tb.vector_set import VectorSet

from . import cover_audit
from .faults import FAULTS, catching_set, is_caught
from .link_sets import committed_sets

LEAST_COVERAGE = 0.95


def line_hits(vectors: VectorSet) -> Counter[tuple[str, int, str]]:
    """How often each of Verilator's line and branch points ran, over all instances."""
    report = check(vectors, Options(coverage=True, assertions=False))
    if report.failures:
        raise InputError(f"{vectors.folder} fails; mend that first")
    hits: Counter[tuple[str, int, str]] = Counter()
    for line in (report.folder / "coverage.dat").read_text().splitlines():
        if line.startswith("C '"):
            point, _, count = line[3:].rpartition("' ")
            keys = dict(item.split("\x02") for item in point.split("\x01") if item)
            if Path(keys["f"]).is_relative_to(RTL):
                hits[Path(keys["f"]).name, int(keys["l"]), f"{keys['o']} at column {keys['n']}"] += int(count)
    return hits


def audit_faults(pool: ThreadPoolExecutor) -> bool:
    passed = True
    for fault, name in zip(FAULTS, pool.map(catching_set, FAULTS), strict=True):
        print(f"{fault.name}: {f'caught by {name}' if name else 'MISSED'}", flush=True)
        passed &= name is not None
    return passed


def audit_coverage(pool: ThreadPoolExecutor) -> bool:
    hits: Counter[tuple[str, int, str]] = Counter()
    for own in pool.map(line_hits, committed_sets()):
        hits.update(own)
    missed = sorted(point for point, count in hits.items() if not count)
    for file, line, kind in missed:
        print(f"not covered: {file}:{line} ({kind})")
    share = 1 - len(missed) / len(hits)
    print(f"Line coverage: {len(hits) - len(missed)} of {len(hits)} points, {share:.1%}")
    return share >= LEAST_COVERAGE


def audit_cover_sets(pool: ThreadPoolExecutor) -> bool:
    passed = True
    for name in cover_audit.CONFIGS:
        vectors = cover_audit.cover_set(name)
        faults = cover_audit.expressible_faults(vectors)
        # A set that failed correct RTL would catch everything.
        if failures := check(vectors, Options()).failures:
            raise InputError("\n".join(failures.values()))
        verdicts = pool.map(is_caught, faults, [vectors] * len(faults))
        missed = [fault.name for fault, caught in zip(faults, verdicts, strict=True) if not caught]
        print(f"Cover set {name}: caught {len(faults) - len(missed)} of {len(faults)}", flush=True)
        for fault in missed:
            print(f"  MISSED {fault}")
        passed &= not missed
    return passed


def main() -> bool:
    audits = {"faults": audit_faults, "coverage": audit_coverage, "cover-sets": audit_cover_sets}
    parser = argparse.ArgumentParser(prog="scripts/maintain audit", description=__doc__)
    parser.add_argument("--only", choices=audits)
    only = parser.parse_args().only
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all([audit(pool) for name, audit in audits.items() if only in (None, name)])


if __name__ == "__main__":
    run_main(main)
