import re
import subprocess
from pathlib import Path

import pytest
from blindrx_maintain.faults import FAULTS, plant
from blindrx_maintain.link_sets import link_set
from blindrx_tb.dpi import build_with_model, check_loopback, check_random
from blindrx_tb.project import GOLDEN
from blindrx_tb.vector_set import VectorSet

RANDOM_CASES = [("corners-saturate", block) for block in VectorSet(GOLDEN / "corners-saturate").blocks]
RANDOM_CASES += [("parallel-8psk", block) for block in ("level", "demapper", "lock")]


def replay(folder, block, *plusargs):
    program = build_with_model("replay_tb", {}, [Path(__file__).with_name("replay_tb.sv")])
    command = [program, f"+vectors={folder}", f"+block={block}", *plusargs]
    return subprocess.run(command, capture_output=True, text=True).stdout


def test_every_block_reproduces_the_set(committed_set):
    vectors = VectorSet(committed_set)
    for block in vectors.blocks:
        words = sum(port.count for port in vectors.ports(block) if not port.is_input)
        # With one turbo iteration the interleaver has no words, and no words are no pass.
        assert f"{'PASS' if words else 'FAIL'} after {words} words" in replay(committed_set, block)


def test_the_scoreboard_fails_a_wrong_word_and_a_missing_one():
    for plusarg, message in [("+spoil=5", "demod.spectrum, word 5"), ("+drop", "1 word(s) never came")]:
        output = replay(GOLDEN / "rotations", "demod", plusarg)
        assert message in output and "FAIL" in output
    assert "demod, level, estimator" in replay(GOLDEN / "rotations", "viterbi")


@pytest.mark.parametrize(("name", "block"), RANDOM_CASES)
def test_the_rtl_equals_the_model_on_random_words(name, block):
    passed, text = check_random(VectorSet(GOLDEN / name), block, 100_000)
    assert passed, text
    words, at_full_scale = map(int, re.search(r"(\d+) words in, of which (\d+)", text).groups())
    assert words >= 100_000 and at_full_scale > 1000


def test_a_planted_fault_is_caught(tmp_path):
    fault = next(fault for fault in FAULTS if fault.name == "a tied bit decides 1")
    plant(fault, tmp_path / "rtl")
    passed, text = check_random(VectorSet(GOLDEN / "corners-saturate"), "bcjr", 100_000, rtl=tmp_path / "rtl")
    assert not passed and "MISMATCH bcjr.bits" in text


def test_packets_loop_through_the_modem_and_too_fast_an_adc_overruns(tmp_path):
    vectors = link_set("modem", tmp_path / "set")
    passed, text = check_loopback(vectors)
    assert passed and "8 packet(s) sent, and 8 delivered" in text and "A flood set overrun" in text, text
    # The transmitter can still keep this pace.
    passed, text = check_loopback(vectors, ["+sample_cycles=7"])
    assert not passed and "an overrun" in text, text
