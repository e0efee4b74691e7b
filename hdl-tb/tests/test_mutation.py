"""The mutants are those of hardware, and the list of equivalent ones is up to date."""

import tomllib

from blindrx_maintain.mutants import EQUIVALENT
from blindrx_maintain.mutation import all_mutants


def test_operators_on_signals_are_mutated_and_those_on_constants_are_not():
    names = {mutant.name for mutant in all_mutants()}
    assert {"fifo: head - tail => head + tail", "fifo: rst => 1'b0"} <= names
    assert not [name for name in names if name.startswith("fifo: DEPTH - SLACK")]
    modules = {name.partition(":")[0] for name in names}
    assert {"level_sums", "framer", "flywheel", "modem"} <= modules, "these are behind macros"
    assert set(tomllib.loads(EQUIVALENT.read_text())) <= names
