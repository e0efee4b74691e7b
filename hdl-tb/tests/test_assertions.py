"""The assertions catch a broken stream inside a block, and name it."""

import pytest
from blindrx_maintain.faults import Fault, plant
from blindrx_tb.project import GOLDEN
from blindrx_tb.run import Options, check
from blindrx_tb.vector_set import VectorSet

# Each breaks the stream `results`, between the BCJR's core and its reversal, only while the reversal is not
# ready. So no word that leaves the block is wrong.
FAULTS = {
    "valid_holds_until_ready": "(has_word && (m.ready || !has_waited)), word",
    "data_holds_until_ready": "has_word, (m.ready ? word : ~word)",
}


@pytest.mark.parametrize("assertion", FAULTS)
def test_a_fault_inside_a_block_trips_an_assertion(assertion, tmp_path):
    right = ".m_tdata(m.data), .m_tlast(m.last), .m_tvalid(m.valid), .m_tready(m.ready)\n  );"
    wrong = f""".m_tdata(word), .m_tlast(m.last), .m_tvalid(has_word), .m_tready(m.ready));
        logic has_word, has_waited;
        logic [WIDTH-1:0] word;
        always_ff @(posedge clk) has_waited <= m.valid && !m.ready;
        assign {{m.valid, m.data}} = {{{FAULTS[assertion]}}};"""
    plant(Fault(assertion, "stream_output", right, wrong, "bcjr", "rotations"), tmp_path / "rtl")
    report = check(VectorSet(GOLDEN / "rotations"), Options(["bcjr"], rtl=tmp_path / "rtl"))
    assert f"bcjr.results.{assertion}" in report.failures["bcjr"], report
