"""Exports a set, and runs its benches in each simulator."""

import os
import subprocess

from blindrx_tb import verilator
from blindrx_tb.model import blindrx
from blindrx_tb.project import GOLDEN

# Each with a fault for its example demapper.
EXAMPLE_FAULTS = {
    "icarus": ("examples/rx_demapper.v", "narrow(re - im)", "narrow(im - re)"),
    "ghdl": ("examples/rx_demapper.vhd", "narrow(re - im", "narrow(im - re"),
}


def run(folder, *command, **environment):
    result = subprocess.run(
        list(map(str, command)), cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )
    return result.returncode, result.stdout + result.stderr


def listed(folder, *lists):
    return [folder / name for own in lists for name in (folder / own).read_text().split()]


def export(folder, prefix, vectors, *flags):
    blindrx("export", "--out", folder, "--prefix", prefix, "--vectors", GOLDEN / vectors, *flags)
    return folder


def icarus(folder, top, *sources):
    status, text = run(
        folder, "iverilog", "-g2001", "-Irtl", "-s", top, "-o", "sim", *sources, "-c", "rx_bench.f"
    )
    assert status == 0 and not text, text
    return run(folder, "vvp", "-n", "sim")


def ghdl(folder, top, *sources):
    status, text = run(folder, "ghdl", "-a", "--std=08", *listed(folder, "rx_bench_vhdl.f"), *sources)
    assert status == 0 and not text, text
    return run(folder, "ghdl", "--elab-run", "--std=08", top)


SIMULATORS = {"icarus": icarus, "ghdl": ghdl}


def verilate(folder, instances, sources):
    """One simulation of several benches."""
    top = "module together;\n" + "".join(f"  {line};\n" for line in instances) + "endmodule\n"
    program = verilator.build("together", {"together.sv": top.encode()}, sources, ["--main"], "-O0")
    return run(folder, program, *verilator.random_start(1))
