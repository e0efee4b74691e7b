"""A user's RTL finds its files, and the report shows what the simulator said."""

import re
import shutil
from pathlib import Path

import pytest
from blindrx_tb.project import GOLDEN
from user_steps import hdl_test, replace, set_keys, write_dut

AWKWARD_TEXT = 'a"); $finish; // \\n `define %s $(x) ${HOME} ??/ é\nb'


@pytest.fixture
def dut(tmp_path):
    sources = [Path(__file__).with_name("rom_interleaver.sv")]
    parameters = {"ROM": {"string": "rom.interleaver.hex"}, "NOTE": {"string": AWKWARD_TEXT}}
    return write_dut(
        tmp_path, block="interleaver", top="rom_interleaver", sources=sources, parameters=parameters
    )


def run_alone(vectors, dut):
    code, text = hdl_test("--vectors", vectors, "--dut", dut, "--block", "interleaver")
    log = re.search("^Log: (.*)", text, re.MULTILINE)
    assert log, text
    return code, text, Path(log[1]).read_text()


def test_a_rom_loads_by_name_and_text_stays_text(dut):
    code, text, log = run_alone(GOLDEN / "low-snr", dut)
    assert code == 0 and "PASS interleaver" in text and "Warning" not in text, text
    assert f"note: {AWKWARD_TEXT}\n" in log


def test_a_missing_file_is_reported_and_can_be_given_as_data(vectors, dut):
    shutil.move(vectors / "rom.interleaver.hex", dut.parent)
    code, text, _ = run_alone(vectors, dut)
    assert code == 1 and re.search(r"rom\.interleaver\.hex.*file not found", text), text
    set_keys(dut, {"data": ["rom.interleaver.hex"]})
    code, text, _ = run_alone(vectors, dut)
    assert code == 0, text


def test_files_found_in_an_include_folder_are_watched_for_edits(example):
    folder = example.parent
    (folder / "gate.sv").write_text(
        '`include "gate.txt"\nmodule gate (input a, output b); assign b = `GATE; endmodule\n'
    )
    (folder / "gate.txt").write_text("`define GATE a && 2'b01\n")
    replace(example.with_suffix(".sv"), "assign in_ready = enable && advance;", "gate g (advance, in_ready);")
    set_keys(example, {"includes": ["."]})
    arguments = ("--vectors", GOLDEN / "low-snr", "--dut", example, "--block", "demapper")
    for _ in ("built", "cached"):
        code, text = hdl_test(*arguments)
        assert code == 0 and "%Warning-WIDTH" in text, text
    replace(folder / "gate.txt", "a &&", "1'b1 &&")
    code, text = hdl_test(*arguments)
    assert code == 1 and "mismatch" in text, text


def test_a_path_that_verilator_would_expand_is_refused(example):
    shutil.copyfile(example.with_suffix(".sv"), example.with_name("$HOME.sv"))
    set_keys(example, {"sources": ["$HOME.sv"]})
    code, text = hdl_test("--vectors", GOLDEN / "low-snr", "--dut", example)
    assert code == 2 and "$HOME.sv: Verilator takes $" in text, text
