"""A user's ports must be there, point the right way, and be exactly as wide as the words."""

import json
import re
import shutil
from pathlib import Path

import pytest
from blindrx_tb import rules
from blindrx_tb.elaborate import PROBE, elaborate
from blindrx_tb.plain import check_plain
from blindrx_tb.project import GOLDEN, ROOT, RTL
from blindrx_tb.vector_set import VectorSet
from user_steps import hdl_test, replace, set_keys, write_dut

SET = GOLDEN / "low-snr"
RECEIVER_ONLY = ROOT / "tests" / "stored" / "v1" / "vectors"


def resize(source, port, change):
    """Moves the top bit in a port's declaration."""
    text, count = re.subn(rf":0\] {port}\b", f"{change:+}:0] {port}", source.read_text(), count=1)
    assert count == 1
    source.write_text(text)


def assert_wrong_width(result, port, actual, wanted):
    code, text = result
    assert code == 1 and rules.EXACT_WIDTH in text and "PASS" not in text, text
    assert re.search(rf"{port} has width {actual}, but .* has width {wanted}\n", text), text


@pytest.fixture
def copy(tmp_path):
    return shutil.copyfile(RTL / "demapper" / "blindrx_demapper.sv", tmp_path / "copy.sv")


@pytest.mark.parametrize("change", [-1, 1])
@pytest.mark.parametrize(("port", "width"), [("s_symbol_tdata", 62), ("m_llr_tdata", 16)])
@pytest.mark.parametrize(
    ("top", "ports"), [("blindrx_demapper", {}), ("mine", {}), ("mine", {"m_llr_tlast": None})]
)
def test_a_whole_tdata_of_the_wrong_width_fails(copy, top, ports, port, width, change):
    replace(copy, "module blindrx_demapper", f"module {top}")
    resize(copy, port, change)
    dut = write_dut(copy.parent, block="demapper", top=top, sources=[copy], ports=ports)
    assert_wrong_width(hdl_test("--vectors", SET, "--dut", dut), port, width + change, width)


@pytest.mark.parametrize("change", [-1, 1])
@pytest.mark.parametrize(("port", "width"), [("y_q", 12), ("llr_first", 8)])
def test_a_field_of_the_wrong_width_fails(example, port, width, change):
    resize(example.with_suffix(".sv"), port, change)
    assert_wrong_width(hdl_test("--vectors", SET, "--dut", example), port, width + change, width)


def test_widths_are_checked_in_a_set_without_the_block(copy):
    resize(copy, "m_llr_tdata", 1)
    dut = write_dut(copy.parent, block="demapper", top="blindrx_demapper", sources=[copy])
    result = hdl_test("--vectors", RECEIVER_ONLY, "--dut", dut, "--block", "receiver")
    assert_wrong_width(result, "m_llr_tdata", 17, 16)


def test_the_plain_bench_names_each_wrong_width(tmp_path):
    header = Path(__file__).with_name("faulty_receiver.sv").read_text().partition("\n);\n")[0]
    source = tmp_path / "ports_only.sv"
    source.write_text(f"{header}\n);\nendmodule\n")
    widths = {"s_adc": 24, "s_inv_noise": 16, "m_phase": 3, "m_channel": 28, "m_bits": 1}
    changes = dict(zip(widths, [-1, 1, 1, -1, 1], strict=True))
    for port, change in changes.items():
        resize(source, f"{port}_tdata", change)
    passed, text = check_plain(VectorSet(SET), receiver=[source])
    assert not passed and rules.EXACT_WIDTH in text, text
    for port, width in widths.items():
        assert f"{port}_tdata has width {width + changes[port]}, but its word has width {width}\n" in text, (
            text
        )


def test_the_width_of_every_packed_type_is_read(tmp_path):
    (tmp_path / "types.sv").write_text("""
        typedef struct packed {logic [3:0] a; logic signed [4:0] b;} pair_t;
        typedef union packed {logic [8:0] raw; pair_t pair;} either_t;
        typedef enum logic [2:0] {A, B} state_e;
        module types #(parameter W = 1) (
            input one, input [0:W-1] rising, input [3:-2] fraction, input byte octet,
            input pair_t [1:0] pairs, input either_t either, input state_e state, output [2:0][W-1:0] grid
        );
        endmodule
    """)
    module = elaborate(
        f"module {PROBE}; types #(.W(5)) user (); endmodule\n", VectorSet(SET), [tmp_path / "types.sv"]
    )
    widths = {name: port.width for name, port in module.ports.items()}
    assert widths == dict(one=1, rising=5, fraction=6, octet=8, pairs=18, either=9, state=3, grid=15)


@pytest.mark.parametrize(
    ("ports", "message"),
    [
        ({"m_llr_tlast": "out_lst"}, "has no port out_lst for m_llr_tlast"),
        ({"s_symbol_tvalid": "in_ready", "s_symbol_tready": "in_valid"}, "in_ready is an output"),
    ],
)
def test_a_port_that_is_missing_or_turned_round_is_refused(example, ports, message):
    set_keys(example, {"ports": json.loads(example.read_text())["ports"] | ports})
    code, text = hdl_test("--vectors", SET, "--dut", example)
    assert code == 2 and message in text, text


def test_a_module_that_the_reference_would_hide_is_refused(example):
    replace(example.with_suffix(".sv"), "endmodule", "endmodule\nmodule blindrx_narrow; endmodule")
    code, text = hdl_test("--vectors", SET, "--dut", example)
    assert code == 2 and "Duplicate declaration of module: 'blindrx_narrow'" in text, text
