"""Runs `verilator --lint-only -Wall` on the receiver with every committed set that it serves."""

from .project import rtl_sources, run_main
from .vector_set import golden_sets
from .verilator import lint


def main() -> bool:
    served = [vectors for vectors in golden_sets() if not vectors.refusal()]
    complaints = "".join(lint([vectors.package, *rtl_sources()], "blindrx_receiver") for vectors in served)
    print(complaints or f"Verilator's lint is clean with {len(served)} sets of parameters")
    return not complaints


if __name__ == "__main__":
    run_main(main)
