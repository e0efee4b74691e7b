"""The benches can fail, say why, and take users' RTL."""

import json
import shutil
from pathlib import Path

import pytest
from blindrx_maintain.faults import FAULTS, catching_set
from blindrx_maintain.plain_bench import bundle
from blindrx_tb.model import write_vectors
from blindrx_tb.project import GOLDEN, PLAIN_BENCH, RTL
from user_steps import hdl_test, replace, set_keys


def edit(path, change):
    path.write_text("".join(f"{line}\n" for line in change(path.read_text().splitlines())))


def flip(lines):
    return [*lines[:5], f"{int(lines[5], 16) ^ 1:0{len(lines[5])}x}", *lines[6:]]


DAMAGE = {
    "mismatch": flip,
    "extra word": lambda lines: lines[:-1],
    "time-out": lambda lines: [*lines, lines[-1]],
}


@pytest.mark.parametrize("symptom", DAMAGE)
def test_a_damaged_expectation_fails_both_benches(vectors, symptom):
    edit(vectors / "receiver.bits.hex", DAMAGE[symptom])
    code, text = hdl_test("--vectors", vectors, "--block", "receiver")
    assert code == 1 and f"FAIL {symptom} at block receiver, port bits" in text, text
    code, text = hdl_test("--vectors", vectors, "--plain")
    assert code == 1 and "receiver.bits.hex" in text, text


def test_the_plain_bench_is_its_parts():
    assert PLAIN_BENCH.read_text() == bundle(), "run scripts/maintain plain-bench"


def test_a_mismatch_says_where_and_what(vectors):
    word = (vectors / "demapper.llr.hex").read_text().splitlines()[5]
    edit(vectors / "demapper.llr.hex", flip)
    code, text = hdl_test("--vectors", vectors, "--block", "demapper", "--waves")
    first = int.from_bytes(bytes.fromhex(word[:2]), signed=True) / 4
    for part in (
        "frame 0, packet 0, index 4",
        "demapper.llr.hex:6",
        f"actual   {word}  (llr0={first:g},",
        "--waves",
    ):
        assert code == 1 and part in text, text
    with open(text.split("Waveform: ")[1].split(" (")[0]) as waveform:
        assert "s_symbol_tdata" in waveform.read()


@pytest.mark.parametrize("name", ["threshold: > for >=", "phase candidates 1 and 3 swapped"])
def test_a_planted_fault_is_caught(name):
    assert catching_set(next(fault for fault in FAULTS if fault.name == name))


def test_a_second_demapper_passes_alone_and_in_the_receiver(example):
    code, text = hdl_test("--vectors", GOLDEN / "narrow", "--dut", example)
    assert code == 0 and "PASS demapper" in text and "PASS receiver" in text, text
    assert "Warning" not in text


@pytest.mark.parametrize(
    ("right", "wrong", "symptom"),
    [
        ("advance ? {a + b, a - b} : held", "{a + b, a - b}", "before tready"),
        ("{in_valid && enable, in_last}", "{in_valid || middle_last, in_valid && in_last}", "extra word"),
        ("{middle_valid, middle_last};", "{middle_valid, 1'b0};", "tlast is 0"),
    ],
)
def test_a_users_faulty_block_fails(example, right, wrong, symptom):
    replace(example.with_suffix(".sv"), right, wrong)
    code, text = hdl_test("--vectors", GOLDEN / "low-snr", "--dut", example, "--block", "demapper")
    assert code == 1 and symptom in text, text


def test_an_edited_copy_of_a_reference_block_needs_no_port_map(tmp_path):
    shutil.copyfile(RTL / "demapper" / "blindrx_demapper.sv", tmp_path / "copy.sv")
    inside = shutil.copy(RTL / "demapper" / "blindrx_axis_llrs.sv", tmp_path)
    replace(Path(inside), "re + im", "re - im")
    keys = {"block": "demapper", "top": "blindrx_demapper", "sources": ["copy.sv", "blindrx_axis_llrs.sv"]}
    (tmp_path / "dut.json").write_text(json.dumps(keys), encoding="utf-16")
    code, text = hdl_test(
        "--vectors", GOLDEN / "low-snr", "--dut", tmp_path / "dut.json", "--block", "demapper"
    )
    assert code == 1 and "mismatch" in text, text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"blok": 1}, "did you mean 'block'"),
        ({"block": "DEMAPPER"}, "did you mean 'demapper'"),
        ({"top": "x; $finish"}, "not an HDL name"),
        ({"ports": {"m_llr_data": "x"}}, "did you mean 'm_llr_tdata'"),
        ({"ports": {"m_llr_tdata": ["x"]}}, "llr0, llr1"),
        ({"sources": ["absent.sv"]}, "absent.sv"),
        ({"data": ["absent.hex"]}, "data names"),
        ({"data": ["."]}, "not a file"),
        ({"parameters": {"Y_BITS": "rom.tanh.hex"}}, 'write text as {"string": "..."}'),
        ({"parameters": {"Y_BITS": {"string": 1}}}, "parameters.Y_BITS"),
        ({"parameters": {"Y_BITS": {"string": "a\0"}}}, "holds the character"),
        ({"parameters": {"X_BITS": 1}}, "X_BITS"),
        ({"constants": {"enable": "GREY"}}, "did you mean 'GRAY'"),
        ({"constants": {"enabel": 1}}, "has no port enabel"),
        ({"constants": {"aclk": 1}}, "aclk is connected twice"),
        ({"ports": {"m_llr_tready": None}}, "m_llr_tready is null"),
        ({"top": "blindrx_demod", "parameters": {}}, "a module of the reference"),
    ],
)
def test_a_bad_port_map_is_refused(example, change, message):
    set_keys(example, change)
    code, text = hdl_test("--vectors", GOLDEN / "low-snr", "--dut", example)
    assert code == 2 and message in text, text


def test_a_broken_set_is_refused(vectors):
    edit(vectors / "demod.adc.hex", lambda lines: [*lines[:2], "xyz"])
    code, text = hdl_test("--vectors", vectors)
    assert code == 2 and "demod.adc.hex:3" in text, text
    (vectors / "manifest.json").write_text("{}")
    code, text = hdl_test("--vectors", vectors)
    assert code == 2 and "manifest.json" in text, text


def test_a_block_with_no_words_is_not_passed(tmp_path):
    """With one turbo iteration, nothing is fed back."""
    config = {"link": {"subcarriers": 16, "symbols": 2, "prefix": 2}, "receiver": {"turbo_iterations": 1}}
    write_vectors(tmp_path, config, "--blocks", "demapper,interleaver")
    code, text = hdl_test("--vectors", tmp_path)
    assert code == 0 and "SKIP interleaver" in text and "PASS interleaver" not in text, text
    code, text = hdl_test("--vectors", tmp_path, "--block", "interleaver")
    assert code == 2 and "no output words for interleaver" in text, text


def test_a_block_that_the_config_lacks_is_refused():
    code, text = hdl_test("--vectors", GOLDEN / "low-snr", "--block", "lock")
    assert code == 2 and "set receiver.lock=fixed" in text, text


def test_a_users_block_is_in_the_receiver_whatever_the_parallelism(example, tmp_path):
    config = {
        "link": {"subcarriers": 16, "symbols": 2, "prefix": 2},
        "hardware": {"frames": 2, "trellises": 4},
    }
    folder = write_vectors(tmp_path / "set", config, "--blocks", "demapper,receiver").folder
    replace(example.with_suffix(".sv"), "{a + b, a - b}", "{a - b, a + b}")
    code, text = hdl_test("--vectors", folder, "--dut", example, "--block", "receiver")
    assert code == 1 and "mismatch at block receiver" in text, text


def test_a_run_that_leaves_out_the_users_block_is_refused(example):
    code, text = hdl_test("--vectors", GOLDEN / "low-snr", "--dut", example, "--block", "demod")
    assert code == 2 and "leaves out your demapper" in text, text


def test_a_pass_on_an_edited_file_says_so(vectors):
    edit(vectors / "receiver.bits.hex", lambda lines: [*lines, "// mine"])
    code, text = hdl_test("--vectors", vectors, "--block", "receiver")
    assert code == 0 and "receiver.bits.hex has been changed" in text, text


@pytest.mark.parametrize("plusarg", ["+stal=50", "+stall=half"])
def test_a_plusarg_that_would_be_ignored_is_refused(plusarg):
    code, text = hdl_test("--vectors", GOLDEN / "low-snr", "--plain", plusarg)
    assert code == 2 and plusarg in text, text


def test_a_block_that_the_reference_lacks_is_refused(vectors):
    replace(vectors / "manifest.json", '"block": "bcjr"', '"block": "viterbi"')
    code, text = hdl_test("--vectors", vectors)
    assert code == 2 and "the reference RTL has no viterbi" in text, text
