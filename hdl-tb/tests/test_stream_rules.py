"""Both benches fail a block that breaks a rule of its streams, and pass one that only looks odd."""

import os
import shutil
from pathlib import Path

import pytest
from blindrx_tb import rules
from blindrx_tb.plain import check_plain
from blindrx_tb.project import BUILD, GOLDEN, RTL, rtl_sources
from blindrx_tb.vector_set import VectorSet
from user_steps import hdl_test, replace, write_dut

# In the order of faulty_receiver.sv, with what the failure must say. A legal quirk has nothing.
QUIRKS = {
    "ready waits for valid": [],
    "valid falls with reset": [],
    "valid waits for ready": [rules.NO_WAIT_FOR_READY, "port bits"],
    "last word waits for ready": [rules.NO_WAIT_FOR_READY, "port channel"],
    "valid waits for another ready": [rules.NO_WAIT_FOR_READY, "port channel"],
    "valid withdrawn": [rules.HOLD_UNTIL_READY, "port bits"],
    "data changes": [rules.HOLD_UNTIL_READY, "port channel"],
    "valid in reset": [rules.LOW_IN_RESET, "port phase"],
    "valid outlasts reset": [rules.LOW_IN_RESET, "port phase"],
    "data read without valid": ["expected"],
    "input left": ["without taking all", "inv_noise"],
    "finishes early": ["ended"],
    "fails at the end": ["a check of the user's own"],
}


@pytest.fixture(scope="module")
def faulty_sources():
    """Always at the same paths, so that all workers share one build."""
    renamed = BUILD / "tests" / "reference_receiver.sv"
    renamed.parent.mkdir(parents=True, exist_ok=True)
    staged = renamed.with_suffix(f".{os.getpid()}")
    shutil.copyfile(RTL / "receiver" / "blindrx_receiver.sv", staged)
    replace(staged, "module blindrx_receiver", "module reference_receiver")
    staged.replace(renamed)
    return [renamed, Path(__file__).with_name("faulty_receiver.sv")]


def set_with(quirk, tmp_path):
    # In a set of one frame, a stale inv_noise is the right one, so only junk can show that it is read.
    folder = shutil.copytree(GOLDEN / "high-snr", tmp_path / quirk)
    (folder / "quirk.hex").write_text(f"{list(QUIRKS).index(quirk):x}\n")
    return folder


def run_cocotb(folder, sources, reset_cycles=1):
    keys = {"block": "receiver", "top": "blindrx_receiver", "sources": sources, "data": ["quirk.hex"]}
    dut = write_dut(folder, **keys, reset_cycles=reset_cycles)
    # A little over a frame, so that a deadlock shows soon.
    code, text = hdl_test("--vectors", folder, "--dut", dut, "--timeout-cycles", 10_000)
    assert code in (0, 1), text
    return code == 0, text


def run_plain(folder, sources, reset_cycles=1):
    blocks = [source for source in rtl_sources() if source.stem != "blindrx_receiver"]
    return check_plain(VectorSet(folder), [f"+reset_cycles={reset_cycles}"], receiver=[*blocks, *sources])


@pytest.mark.parametrize("quirk", QUIRKS)
@pytest.mark.parametrize("run", [run_cocotb, run_plain])
def test_a_quirk_fails_only_if_it_breaks_a_rule(run, quirk, faulty_sources, tmp_path):
    passed, text = run(set_with(quirk, tmp_path), faulty_sources)
    assert passed == (not QUIRKS[quirk]), text
    for part in QUIRKS[quirk]:
        assert part in text, text


@pytest.mark.parametrize("run", [run_cocotb, run_plain])
def test_a_block_gets_the_reset_cycles_that_it_asks_for(run, faulty_sources, tmp_path):
    passed, text = run(set_with("valid outlasts reset", tmp_path), faulty_sources, reset_cycles=2)
    assert passed, text
    passed, text = run(set_with("valid in reset", tmp_path), faulty_sources, reset_cycles=2)
    assert not passed and rules.LOW_IN_RESET in text, text
