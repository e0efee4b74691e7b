"""`diff` reads the waveforms that each simulator writes of an exported bench."""

import json

import pytest
from blindrx_tb import model, verilator
from blindrx_tb.project import GOLDEN
from blindrx_tb.vector_set import VectorSet
from export_steps import export, listed, run
from user_steps import replace

SET = VectorSet(GOLDEN / "cover")
DUMPER = 'module dumper; rx_demapper_tb tb (); initial begin $dumpfile("%s"); $dumpvars; end endmodule\n'


def icarus(folder, wave):
    (folder / "dumper.v").write_text(DUMPER % wave)
    sources = ["dumper.v", "examples/rx_demapper.v", "-c", "rx_bench.f"]
    assert run(folder, "iverilog", "-Irtl", "-s", "dumper", "-o", "sim", *sources)[0] == 0
    run(folder, "vvp", "-n", "sim", *["-fst"] * wave.endswith("fst"))


def ghdl(folder, wave):
    assert (
        run(folder, "ghdl", "-a", "--std=08", *listed(folder, "rx_bench_vhdl.f"), "examples/rx_demapper.vhd")[
            0
        ]
        == 0
    )
    run(folder, "ghdl", "--elab-run", "--std=08", "rx_demapper_tb", f"--{wave[-3:]}={wave}")


def verilated(folder, wave):
    sources = [folder / "examples" / "rx_demapper.v", *listed(folder, "rx_bench.f")]
    generated = {"dumper.sv": (DUMPER % wave).encode()}
    program = verilator.build("dumper", generated, sources, ["--main", "--trace"], "-O0", [folder / "rtl"])
    run(folder, program, *verilator.random_start(1))


@pytest.mark.parametrize(
    ("simulate", "wave"),
    [
        (icarus, "wave.vcd"),
        (icarus, "wave.fst"),
        (ghdl, "wave.vcd"),
        (ghdl, "wave.fst"),
        (verilated, "wave.vcd"),
    ],
)
def test_a_waveform_is_equal_and_one_flipped_bit_is_found(tmp_path, simulate, wave):
    def diff(port):
        return json.loads(model.comparison(SET, port, folder / wave, "--json"))

    folder = export(tmp_path, "rx", "cover")
    simulate(folder, wave)
    for port in SET.ports("demapper"):
        assert diff(port.full_name)["ok"] and diff(port.full_name)["dump_words"] == port.count

    # The lowest bit of y_im, as the bench sends it.
    words = folder / "vectors" / "demapper.symbol.hex"
    word = words.read_text().split("\n")[1 + 20]
    replace(words, f"\n{word}\n", f"\n{int(word, 16) ^ 1:0{len(word)}x}\n")
    simulate(folder, wave)
    result = diff("demapper.symbol")
    assert (result["mismatches"], result["first_mismatch"]["word"]) == (1, 20), result
