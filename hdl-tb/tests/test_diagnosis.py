"""A failing run names its cause, and bound probes locate it."""

import re
import shutil
from pathlib import Path

import pytest
from blindrx_tb.project import GOLDEN, RTL
from user_steps import hdl_test, replace, set_keys, write_dut

SET = GOLDEN / "low-snr"
UPDATE = {"data": "u_core.update", "valid": "u_core.update_valid"}


@pytest.fixture
def estimator(tmp_path):
    """The reference estimator as a user's own, with the file that rounds `update`."""
    names = ["blindrx_estimator.sv", "blindrx_maximisation.sv"]
    sources = [shutil.copy(RTL / "estimator" / name, tmp_path) for name in names]
    return write_dut(
        tmp_path, block="estimator", top="blindrx_estimator", sources=sources, probes={"update": UPDATE}
    )


def test_a_wrong_rounding_is_named_and_a_probe_locates_it(estimator):
    floored = "{UPDATE_WIDTH, UPDATE_FRAC, FLOOR, SATURATE}"
    replace(
        estimator.with_name("blindrx_maximisation.sv"),
        "FORMAT(UPDATE_FORMAT)",
        f"FORMAT({floored})",
    )
    code, text = hdl_test("--vectors", SET, "--dut", estimator, "--block", "estimator")
    assert code == 1 and "FAIL mismatch at block estimator, port symbol" in text, text
    assert re.search(
        r"estimator.update is the first to differ, at frame 0, iteration 0, subcarrier \d", text
    ), text
    assert re.search(r"Explanation: this reproduces .*\n.*\(--set formats.update.rounding=floor\)\n", text), (
        text
    )


def test_probes_pass_only_with_all_their_words(estimator):
    sweeper = shutil.copy(RTL / "estimator" / "blindrx_sweeper.sv", estimator.parent)
    counter = "blindrx_counter #(USED) u (.clk, .rst, .step(update_valid), .value(update_index), .last());"
    replace(Path(sweeper), "endmodule", f"subcarrier_t update_index;\n{counter}\nendmodule")
    set_keys(estimator, {"sources": [str(estimator.with_name("blindrx_estimator.sv")), sweeper]})
    fields = ["u_core.update[23:12]", "u_core.update[11:0]"]
    by_index = {
        "data": fields,
        "valid": ["u_core.update_valid", "!rst"],
        "index": "u_core.g_mean.u_sweeper.update_index",
    }
    set_keys(
        estimator, {"probes": {"update": by_index, "response": {"data": "m_channel_tdata", "valid": "rst"}}}
    )
    code, text = hdl_test("--vectors", SET, "--dut", estimator, "--block", "estimator")
    assert code == 1 and re.search(r"probe estimator.update: \d+ words equal the model", text), text
    assert "estimator.response gave 0 of its" in text and "PASS" not in text, text


def test_a_vhdl_entitys_probe_is_one_of_its_outputs(tmp_path):
    source = tmp_path / "echo.vhd"
    source.write_text("""
        library ieee; use ieee.std_logic_1164.all;
        entity echo is port (
          clk, rst, s_llr_tvalid, m_extrinsic_tready, m_bits_tready : in std_logic;
          s_llr_tdata : in std_logic_vector(15 downto 0);
          s_llr_tready, m_extrinsic_tvalid, m_extrinsic_tlast, m_bits_tvalid, m_bits_tlast
            : out std_logic := '0';
          m_extrinsic_tdata : out std_logic_vector(15 downto 0) := x"0000";
          m_bits_tdata : out std_logic_vector(0 downto 0) := "0";
          Metrics : out std_logic_vector(39 downto 0) := x"0000000000";
          seen : out std_logic := '0');
        end;
        architecture a of echo is begin seen <= s_llr_tvalid when rising_edge(clk); end;
    """)
    probes = {"alpha": {"data": "Metrics", "valid": "seen"}}
    dut = write_dut(tmp_path, block="bcjr", top="echo", sources=[source], probes=probes)
    code, text = hdl_test("--vectors", SET, "--dut", dut, "--block", "bcjr", "--timeout-cycles", 50)
    assert code == 1 and "bcjr.alpha is the first to differ, at frame 0, step 0" in text, text


@pytest.mark.parametrize(
    ("probes", "complaint"),
    [
        ({"updat": UPDATE}, "estimator.update"),
        ({"update": {"data": "u_core.update"}}, "must be like"),
        ({"update": UPDATE | {"data": "$system(1)"}}, "give a signal's name"),
        ({"update": UPDATE | {"data": ["a", "b", "c"]}}, "one for each of re, im"),
    ],
)
def test_a_wrong_binding_is_refused(estimator, probes, complaint):
    set_keys(estimator, {"probes": probes})
    code, text = hdl_test("--vectors", SET, "--dut", estimator)
    assert code == 2 and str(estimator) in text and complaint in text, text


AMD_DEMOD = """
module mine (
    input logic clk, rst, s_adc_tvalid, m_spectrum_tready,
    input logic [31:0] s_adc_tdata,
    output logic [31:0] m_spectrum_tdata,
    output logic s_adc_tready, m_spectrum_tvalid, m_spectrum_tlast
);
  logic signed [11:0] re, im;
  inner u (.*, .s_adc_tdata({s_adc_tdata[11:0], s_adc_tdata[27:16]}), .m_spectrum_tdata({re, im}));
  assign m_spectrum_tdata = {16'(im), 16'(re)};
endmodule
"""


def test_a_module_with_amds_lanes_passes_with_that_layout_only(tmp_path):
    inner = shutil.copyfile(RTL / "demod" / "blindrx_demod.sv", tmp_path / "mine.sv")
    replace(inner, "module blindrx_demod", f"{AMD_DEMOD}module inner")
    dut = write_dut(tmp_path, block="demod", top="mine", sources=[inner])
    run = ["--vectors", SET, "--dut", dut, "--block", "demod"]
    code, text = hdl_test(*run)
    assert code == 1 and 'set "layout" to "amd"' in text, text

    set_keys(dut, {"layout": "amd"})
    code, text = hdl_test(*run)
    assert code == 0 and "PASS demod" in text, text

    replace(inner, "16'(re)", "4'd0, re")
    code, text = hdl_test(*run)
    assert code == 1 and "the lane of re is not sign-extended" in text, text


def test_a_port_padded_to_whole_bytes_passes_with_that_layout(tmp_path):
    source = shutil.copyfile(RTL / "demapper" / "blindrx_demapper.sv", tmp_path / "mine.sv")
    replace(source, "module blindrx_demapper", "module mine")
    source.write_text(re.sub(r"\[[^\]]*:0\] s_symbol_tdata", "[63:0] s_symbol_tdata", source.read_text()))
    dut = write_dut(tmp_path, block="demapper", top="mine", sources=[source], layout="padded")
    code, text = hdl_test("--vectors", SET, "--dut", dut, "--block", "demapper")
    assert code == 0 and "PASS demapper" in text, text
