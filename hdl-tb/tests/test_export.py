"""An export works on its own, outside the checkout, in each tool."""

import os
import re
import sys
from pathlib import Path

import pyslang
import pytest
from blindrx_maintain import link_sets
from blindrx_tb import verilator
from blindrx_tb.model import blindrx, write_vectors
from blindrx_tb.project import GOLDEN
from blindrx_tb.vector_set import VectorSet
from export_steps import EXAMPLE_FAULTS, SIMULATORS, export, listed, run, verilate
from user_steps import replace

BLOCKS = VectorSet(GOLDEN / "cover").blocks


@pytest.fixture
def folder(tmp_path):
    return export(tmp_path / "rx", "rx", "cover")


def slang_errors(sources):
    """Each file is a compilation unit of its own, as in some vendors' tools."""
    compilation = pyslang.ast.Compilation()
    for source in sources:
        compilation.addSyntaxTree(pyslang.syntax.SyntaxTree.fromFile(str(source)))
    # Yosys takes this warning as an error, as the standard does.
    mismatch = pyslang.Diags.ImplicitNamedPortTypeMismatch
    errors = [own for own in compilation.getAllDiagnostics() if own.isError() or own.code == mismatch]
    return pyslang.DiagnosticEngine.reportAll(compilation.sourceManager, errors)


def test_two_exports_pass_in_one_simulation(folder):
    other = export(folder.with_name("other"), "other", "parallel-8psk")
    modules = [*BLOCKS, "receiver_axis"]
    benches = [f'rx_{module}_tb #(.VECTORS("rx/vectors")) u_{module} ()' for module in modules]
    benches.append('other_receiver_axis_tb #(.VECTORS("other/vectors")) u_other ()')
    sources = listed(folder, "rx_rtl.f", "rx_bench.f") + listed(other, "other_rtl.f", "other_bench.f")
    assert not slang_errors(sources)

    status, text = verilate(folder.parent, benches, sources)
    passed = re.findall(r"^PASS (\w+): [1-9]\d* words", text, re.MULTILINE)
    assert status == 0 and sorted(passed) == sorted([f"rx_{m}" for m in modules] + ["other_receiver_axis"]), (
        text
    )


@pytest.mark.parametrize("name", ["packets", "qam16", "modem"])
def test_an_export_of_a_packet_link_elaborates(tmp_path, name):
    folder = export(tmp_path / "rx", "rx", link_sets.link_set(name, tmp_path / "set").folder)
    modem_bench = [folder / "bench" / "rx_modem_tb.sv"] * (name == "modem")
    assert not slang_errors([*listed(folder, "rx_rtl.f", "rx_bench.f"), *modem_bench])
    assert run(folder, "ghdl", "-a", "--std=08", *listed(folder, "rx_bench_vhdl.f")) == (0, "")


def test_the_blocks_that_only_some_configs_have_get_benches(tmp_path):
    folder = export(tmp_path, "rx", "front-end")
    modules = ["level", "lock", "receiver"]
    sources = listed(folder, "rx_rtl.f", "rx_bench.f")
    assert not slang_errors(sources)
    assert run(folder, "ghdl", "-a", "--std=08", *listed(folder, "rx_bench_vhdl.f")) == (0, "")
    status, text = verilate(folder, [f"rx_{module}_tb u_{module} ()" for module in modules], sources)
    assert status == 0 and sorted(re.findall(r"^PASS rx_(\w+):", text, re.MULTILINE)) == modules, text


@pytest.mark.parametrize("tool", SIMULATORS)
def test_an_example_passes_and_a_fault_in_it_fails(folder, tool):
    example, right, wrong = EXAMPLE_FAULTS[tool]
    status, text = SIMULATORS[tool](folder, "rx_demapper_tb", example)
    assert status == 0 and re.fullmatch(r"PASS rx_demapper: \d+ words equal the model\n", text), text

    replace(folder / example, right, wrong)
    status, text = SIMULATORS[tool](folder, "rx_demapper_tb", example)
    llr = first_llr1(folder / "vectors" / "demapper.llr.hex")
    assert status != 0 and "PASS" not in text, text
    for part in (
        "FAIL mismatch, at packet 0, index 0",
        "demapper.llr.hex:2",
        f"expected {llr}, actual {-llr}",
    ):
        assert part in text, text


def first_llr1(path):
    """The second LLR of the first word."""
    field = VectorSet(GOLDEN / "cover").ports("demapper")[-1].fields[1]
    raw = int(path.read_text().splitlines()[1], 16) % 2**field.width
    return raw - (raw >> (field.width - 1) << field.width)


STREAM_FAULTS = {
    "icarus": {
        "hold until tready": ("!m_llr_tvalid || m_llr_tready", "1'b1"),
        "low in reset": ("      m_llr_tvalid <= 1'b0;\n", ""),
        "time-out": ("!m_llr_tvalid || m_llr_tready", "1'b0"),
        "extra word": ("m_llr_tvalid <= s_symbol_tvalid", "m_llr_tvalid <= s_symbol_tvalid || m_llr_tvalid"),
        "tlast": ("m_llr_tlast <= is_last", "m_llr_tlast <= 1'b0"),
    },
    "ghdl": {
        "hold until tready": ("not m_llr_tvalid or m_llr_tready", "'1'"),
        "low in reset": ("        m_llr_tvalid <= '0';\n", ""),
        "time-out": ("not m_llr_tvalid or m_llr_tready", "'0'"),
        "extra word": ("m_llr_tvalid <= s_symbol_tvalid", "m_llr_tvalid <= s_symbol_tvalid or m_llr_tvalid"),
        "tlast": ("m_llr_tlast <= '1' when", "m_llr_tlast <= '0' when"),
    },
}


@pytest.mark.parametrize("symptom", STREAM_FAULTS["icarus"])
@pytest.mark.parametrize("tool", SIMULATORS)
def test_a_broken_stream_is_named(folder, tool, symptom):
    example = EXAMPLE_FAULTS[tool][0]
    replace(folder / example, *STREAM_FAULTS[tool][symptom])
    status, text = SIMULATORS[tool](folder, "rx_demapper_tb", example)
    assert status != 0 and symptom in text and "PASS" not in text, text


def stand_in(folder, module, tool, spoilt):
    """A module that takes all input and gives the set's words. One output's last word may be spoilt."""
    bench = (folder / "bench" / f"rx_{module}_tb.vhd").read_text()
    ports = re.findall(r"^      (\w+) : (in|out) (.*?);?$", bench, re.MULTILINE)
    (clock, _, _), (reset, _, _) = ports[:2]
    files = re.findall(
        r'u_m_(\w+) :.*?PATH => VECTORS & "(.*?)".*?COUNT => (\d+).*?PACKET => (\d+)', bench, re.S
    )
    widths = {name: int(kind.split("(")[1].split()[0]) + 1 for name, _, kind in ports if "(" in kind}
    ready = [name for name, direction, _ in ports if direction == "out" and name.endswith("tready")]
    verilog = [f"module rx_{module} ({', '.join(name for name, _, _ in ports)});"]
    verilog += [f"{direction}put [{widths.get(name, 1) - 1}:0] {name};" for name, direction, _ in ports]
    verilog += [f"assign {name} = 1'b1;" for name in ready]
    vhdl = [f"library ieee; use ieee.std_logic_1164.all; entity rx_{module} is port ("]
    vhdl += ["; ".join(f"{name} : {direction} {kind}" for name, direction, kind in ports), "); end;"]
    vhdl += [f"architecture a of rx_{module} is begin", *(f"{name} <= '1';" for name in ready)]
    for name, file, count, packet in files:
        words = [int(word, 16) for word in (folder / f"vectors{file}").read_text().splitlines()[1:]]
        words[-1] ^= name == spoilt
        m, width = f"m_{name}", widths[f"m_{name}_tdata"]
        (folder / f"{name}.hex").write_text("".join(f"{word:x}\n" for word in words))
        verilog.append(f"""reg [{width - 1}:0] {m}_words[0:{count}-1];
            integer {m}_at = {count}; reg {m}_on = 0;
            initial $readmemh("{name}.hex", {m}_words);
            assign {m}_tvalid = {m}_on && {m}_at < {count}, {m}_tdata = {m}_words[{m}_at];
            assign {m}_tlast = ({m}_at + 1) % {packet} == 0;
            always @(posedge {clock}) begin
              {m}_on <= {reset} == {int(reset != "rst")};
              {m}_at <= {m}_on ? {m}_at + ({m}_tvalid && {m}_tready) : 0;
            end""")
        table = ", ".join(f'{place} => {width}x"{word:x}"' for place, word in enumerate(words))
        vhdl.append(f"""process ({clock})
              type words_t is array (0 to {count} - 1) of std_logic_vector({width - 1} downto 0);
              constant WORDS : words_t := ({table});
              variable at : natural := 0;
            begin if rising_edge({clock}) then
              if {m}_tvalid and {m}_tready then at := at + 1; end if;
              {m}_tvalid <= '1' when at < {count} else '0';
              {m}_tdata <= WORDS(at mod {count});
              {m}_tlast <= '1' when (at + 1) mod {packet} = 0 else '0';
              if {reset} = '{int(reset == "rst")}' then at := 0; {m}_tvalid <= '0'; end if;
            end if; end process;""")
    path = folder / ("stand_in.v" if tool == "icarus" else "stand_in.vhd")
    path.write_text("\n".join([*verilog, "endmodule\n"] if tool == "icarus" else [*vhdl, "end;\n"]))
    return path


@pytest.mark.parametrize("module", [*BLOCKS, "receiver_axis"])
@pytest.mark.parametrize("tool", SIMULATORS)
def test_each_bench_checks_each_output_to_its_last_bit(tmp_path, tool, module):
    folder = export(tmp_path, "rx", "clipped-channel")
    ports = VectorSet(GOLDEN / "clipped-channel").ports(module.removesuffix("_axis"))
    for spoilt in [None, *(port.name for port in ports if not port.is_input)]:
        status, text = SIMULATORS[tool](folder, f"rx_{module}_tb", stand_in(folder, module, tool, spoilt))
        if spoilt:
            assert status != 0 and "FAIL mismatch" in text and f".{spoilt}.hex" in text, text
        else:
            assert status == 0 and "PASS" in text, text


def fusesoc(folder, target):
    program, make_flags = verilator.find_verilator()
    path = os.pathsep.join([str(Path(program).parent), os.environ["PATH"]])
    command = [
        sys.executable,
        "-m",
        "fusesoc.main",
        "--cores-root",
        ".",
        "run",
        "--target",
        target,
        "rx_receiver",
    ]
    # The C++ is only built to be run once.
    make_flags = " ".join([*make_flags, "OPT_FAST=-O0", "OPT_GLOBAL=-O0"])
    return run(folder, *command, PATH=path, MAKEFLAGS=make_flags, XDG_CACHE_HOME=str(folder / "cache"))


@pytest.mark.parametrize("target", ["lint", "example_icarus", "sim"])
def test_fusesoc_runs_the_core(folder, target):
    status, text = fusesoc(folder, target)
    assert status == 0 and (target == "lint" or "PASS rx_" in text), text


def test_vunit_passes_the_example_and_fails_a_fault_in_its_last_word(folder):
    def vunit():
        return run(
            folder.parent, sys.executable, folder / "vunit" / "run.py", "--no-color", VUNIT_SIMULATOR="ghdl"
        )

    status, text = vunit()
    assert status == 0 and "pass 1 of 1" in text, text
    words = folder / "vectors" / "demapper.llr.hex"
    words.write_text(words.read_text()[:-5] + "0123\n")
    status, text = vunit()
    assert status == 1 and "FAIL mismatch" in text and "fail 1 of 1" in text, text


def test_the_wrapper_has_amds_lanes_on_request(tmp_path):
    folder = export(tmp_path, "rx", "low-snr", "--layout", "amd")
    port = VectorSet(GOLDEN / "low-snr").ports("receiver")[0]
    lanes = [f"{im & 0xFFFF:04x}{re & 0xFFFF:04x}" for re, im in map(port.unpack, port.read()[0])]
    assert (folder / "vectors" / "receiver_axis.adc.hex").read_text().split("\n")[1:-1] == lanes

    sources = listed(folder, "rx_rtl.f", "rx_bench.f")
    assert not slang_errors(sources)
    waiting = 'initial begin wait (u.passed); $display("done"); end logic unused'
    status, text = verilate(folder, ["rx_receiver_axis_tb u ()", waiting], sources)
    assert status == 0 and re.search("PASS rx_receiver_axis.*\ndone", text), text


def test_a_fault_in_the_rtl_fails_under_verilator(folder):
    replace(folder / "rtl" / "rx_narrow.sv", "up = half;", "up = half && sticky;")
    status, text = verilate(folder, ["rx_demapper_tb u ()"], listed(folder, "rx_rtl.f", "rx_bench.f"))
    assert status != 0 and "FAIL mismatch" in text and "PASS" not in text, text


def test_large_tables_load_from_files(tmp_path):
    config = {
        "link": {"subcarriers": 4096, "symbols": 8},
        "receiver": {"initial_iterations": 1, "turbo_iterations": 2, "em_per_turbo": 1},
    }
    vectors = write_vectors(tmp_path / "set", config, "--blocks", "interleaver")
    assert vectors.package.stat().st_size < 200_000
    folder = tmp_path / "rx"
    blindrx("export", "--out", folder, "--prefix", "rx", "--vectors", vectors.folder)
    sources = listed(folder, "rx_rtl.f", "rx_bench.f")
    assert not slang_errors(sources)
    status, text = verilate(folder, ["rx_interleaver_tb u ()"], sources)
    assert status == 0 and "PASS rx_interleaver: 32768 words" in text, text
    assert run(folder, "ghdl", "-a", "--std=08", "rtl/rx_pkg.vhd") == (0, "")
