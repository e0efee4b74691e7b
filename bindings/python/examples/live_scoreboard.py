"""A cocotb test of your own, with the model as a live scoreboard. Run this file; it needs no checkout."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import blindrx
import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, ReadOnly

CONFIG = blindrx.Config({"link": {"subcarriers": 32, "symbols": 2}, "formats": {"llr": {"width": 6}}})


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def bcjr_equals_the_model(dut: Any) -> None:
    model = blindrx.Block(CONFIG, "bcjr")
    scoreboard = blindrx.Scoreboard(model)
    llr = model.port("llr")
    least, most = llr.fields[0].min, llr.fields[0].max
    words = llr.pack(np.random.default_rng(1).integers(least, most, (5 * llr.run_words, 2), endpoint=True))

    Clock(dut.clk, 10, "ns").start()
    dut.rst.value = 1
    dut.s_llr_tvalid.value = 0
    dut.m_extrinsic_tready.value = 1
    dut.m_bits_tready.value = 1
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0

    while words or not scoreboard.is_idle:
        await FallingEdge(dut.clk)
        dut.s_llr_tvalid.value = bool(words)
        dut.s_llr_tdata.value = words[0] if words else 0
        # What is valid and ready now moves at the next rising edge.
        await ReadOnly()
        if words and dut.s_llr_tready.value:
            scoreboard.put("llr", words.pop(0))
        if dut.m_extrinsic_tvalid.value:
            scoreboard.check("extrinsic", dut.m_extrinsic_tdata.value)
        if dut.m_bits_tvalid.value:
            scoreboard.check("bits", dut.m_bits_tdata.value)
    scoreboard.finish()


def main() -> None:
    """Builds the reference decoder with cocotb's own runner. Put your sources and your top in its place."""
    from blindrx_tb.project import rtl_sources
    from blindrx_tb.verilator import find_verilator
    from cocotb_tools.check_results import get_results
    from cocotb_tools.runner import get_runner

    verilator, make_flags = find_verilator()
    os.environ["PATH"] = f"{Path(verilator).parent}{os.pathsep}{os.environ['PATH']}"
    # Verilator's folder may hold another Python, which fails on the PYTHONPATH that cocotb sets.
    make_flags = [*make_flags, f"PYTHON3={sys.executable}", "OPT_FAST=-O0", "OPT_GLOBAL=-O0"]
    os.environ["MAKEFLAGS"] = " ".join(make_flags)
    with tempfile.TemporaryDirectory() as folder:
        package = blindrx.write_vectors(Path(folder) / "set", CONFIG).folder / "blindrx_pkg.sv"
        runner = get_runner("verilator")
        sources = [package, *rtl_sources()]
        runner.build(sources=sources, hdl_toplevel="blindrx_bcjr", build_dir=folder, timescale=("1ns", "1ps"))
        _, failures = get_results(runner.test(Path(__file__).stem, "blindrx_bcjr"))
    raise SystemExit(failures)


if __name__ == "__main__":
    main()
