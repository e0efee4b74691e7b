"""Writes the HDL that stands between cocotb and the blocks under test.

Clocks are made here, so that Python sleeps while a block computes. One build holds every block,
each with a clock of its own that runs only while it is tested.

Verilator calls cocotb only after a clock edge has taken effect. So what a block drives is sampled
here at its clock edge, and cocotb reads those samples on a clock that follows 1 ns later.
"""

from collections.abc import Sequence

from .vector_set import Port, VectorSet

TOP = "harness"
PERIOD_NS = 10
PUBLIC = "/*verilator public_flat_rw*/"


def signal_prefix(port: Port) -> str:
    return f"{port.block}_{port.name}"


def harness(vectors: VectorSet, blocks: Sequence[str]) -> str:
    lines = [
        f"module {TOP};",
        f"  logic tick = 0, late_tick {PUBLIC} = 0;",
        f"  always begin #{PERIOD_NS // 2 - 1} tick = !tick; #1 late_tick = tick; end",
    ]
    for block in blocks:
        lines += [
            f"  logic {block}_on {PUBLIC} = 0, {block}_rst {PUBLIC} = 0, {block}_late_clk {PUBLIC} = 0;",
            f"  logic {block}_clk = 0;",
            f"  always @(tick) {block}_clk = tick && {block}_on;",
            f"  always @(late_tick) {block}_late_clk = late_tick && {block}_on;",
        ]
        connections = [f".clk({block}_clk)", f".rst({block}_rst)"]
        for port in vectors.ports(block):
            name = signal_prefix(port)
            if port.is_input:
                lines += _input(port)
                wires = {"tdata": f"{name}_tdata", "tvalid": f"{name}_tvalid", "tready": f"{name}_ready"}
            else:
                lines += _output(port)
                wires = {"tready": f"{name}_tready", "tvalid": f"{name}_valid"}
                wires |= {"tdata": f"{name}_data", "tlast": f"{name}_last"}
            connections += [f".{port.prefix}_{signal}({wire})" for signal, wire in wires.items()]
        lines.append(f"  blindrx_{block} {block} (\n    " + ",\n    ".join(connections) + "\n  );")
    return "\n".join([*lines, "endmodule", ""])


def _input(port: Port) -> list[str]:
    name = signal_prefix(port)
    return [
        f"  logic [{port.width - 1}:0] {name}_tdata {PUBLIC};",
        f"  logic {name}_tvalid {PUBLIC}, {name}_tready {PUBLIC}, {name}_ready;",
        f"  always @(posedge {port.block}_clk) {name}_tready <= {name}_ready;",
    ]


def _output(port: Port) -> list[str]:
    """tlast rides above the data, so that the sink hands over each word at once."""
    name, reset = signal_prefix(port), f"{port.block}_rst"
    return [
        f"  logic [{port.width - 1}:0] {name}_data;",
        f"  logic [{port.width}:0] {name}_tdata {PUBLIC};",
        f"  logic {name}_tvalid {PUBLIC}, {name}_tready {PUBLIC}, {name}_withdrawn {PUBLIC} = 0;",
        f"  logic {name}_valid, {name}_last, {name}_waiting = 0;",
        f"  always @(posedge {port.block}_clk) begin",
        f"    {{{name}_tvalid, {name}_tdata}} <= {{{name}_valid, {name}_last, {name}_data}};",
        f"    {name}_waiting <= !{reset} && {name}_valid && !{name}_tready;",
        f"    {name}_withdrawn <= !{reset} && {name}_waiting"
        f" && {{{name}_valid, {name}_last, {name}_data}} != {{1'b1, {name}_tdata}};",
        "  end",
    ]
