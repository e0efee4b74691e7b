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


def harness(
    vectors: VectorSet, blocks: Sequence[str], from_blocks: bool = False, probe_lines: Sequence[str] = ()
) -> str:
    """`from_blocks` wires the receiver from the blocks, whatever its parallelism."""
    lines = [
        f"module {TOP};",
        f"  logic tick = 0, late_tick {PUBLIC} = 0;",
        f"  always begin #{PERIOD_NS // 2 - 1} tick = !tick; #1 late_tick = tick; end",
        "  longint cycle = 0;",
        "  always @(negedge tick) cycle <= cycle + 1;",
        f"  int reset_cycles {PUBLIC} = 1;",
        f"  longint timeout_cycles {PUBLIC} = blindrx_bench_sizes_pkg::TIMEOUT_CYCLES;",
    ]
    for block in blocks:
        lines += _clock_and_reset(block)
        connections = [f".clk({block}_clk)", f".rst({block}_rst)"]
        for port in vectors.ports(block):
            lines += _input(port) if port.is_input else _output(port) + _output_rules(port)
            signals = ["data", "valid", "ready"] if port.is_input else ["data", "valid", "ready", "last"]
            connections += [f".{port.prefix}_t{signal}({signal_prefix(port)}_{signal})" for signal in signals]
        parameters = ""
        if block == "receiver":
            parameters = "#(.FROM_BLOCKS(1'b1)) " if from_blocks else ""
            if vectors.has_frame_marker:
                lines += _marker(vectors.ports(block)[0])
                connections += [".s_adc_tuser(receiver_adc_count == 0)", ".m_bits_tuser()"]
            if vectors.has_packets:
                # The plain bench checks it.
                connections.append(".m_bytes_tuser()")
        lines.append(
            f"  blindrx_{block} {parameters}{block} (\n    " + ",\n    ".join(connections) + "\n  );"
        )
    return "\n".join([*lines, *probe_lines, "endmodule", ""])


def _clock_and_reset(block: str) -> list[str]:
    """A block's outputs mean nothing until it has had `reset_cycles` edges in reset."""
    return [
        f"  logic {block}_on {PUBLIC} = 0, {block}_rst {PUBLIC} = 0, {block}_late_clk {PUBLIC} = 0;",
        f"  logic {block}_clk = 0;",
        f"  always @(tick) {block}_clk = tick && {block}_on;",
        f"  always @(late_tick) {block}_late_clk = late_tick && {block}_on;",
        f"  int {block}_reset_edges = 0;",
        f"  always @(posedge {block}_clk) {block}_reset_edges <= {block}_rst ? {block}_reset_edges + 1 : 0;",
        f"  wire {block}_is_reset = {block}_reset_edges >= reset_cycles;",
    ]


def _marker(port: Port) -> list[str]:
    """Marks each frame's first sample. The plain bench tries frames that are not whole."""
    name = signal_prefix(port)
    return [
        f"  int {name}_count = 0;",
        f"  always @(posedge {port.block}_clk)",
        f"    if ({port.block}_rst) {name}_count <= 0;",
        f"    else if ({name}_valid && {name}_ready)",
        f"      {name}_count <= ({name}_count + 1) % {port.packet_words};",
    ]


def _input(port: Port) -> list[str]:
    """With `junk`, tdata is spoiled while tvalid is low, so that a block that reads it then fails."""
    name = signal_prefix(port)
    return [
        f"  logic [{port.width - 1}:0] {name}_tdata {PUBLIC}, {name}_data;",
        f"  logic {name}_tvalid {PUBLIC}, {name}_tready {PUBLIC}, {name}_junk {PUBLIC} = 0;",
        f"  logic {name}_valid, {name}_ready;",
        f"  assign {name}_valid = {name}_tvalid;",
        f"  assign {name}_data = {name}_junk && !{name}_valid ? ~{name}_tdata : {name}_tdata;",
        f"  always @(posedge {port.block}_clk) {name}_tready <= {name}_ready;",
    ]


def _output(port: Port) -> list[str]:
    """A gate before cocotb's sink. `shut` closes it, and `shy` opens it only to a word that has waited.

    tlast rides above the data, so that the sink hands over each word at once.
    """
    name = signal_prefix(port)
    return [
        f"  logic [{port.width - 1}:0] {name}_data;",
        f"  logic [{port.width}:0] {name}_tdata {PUBLIC};",
        f"  logic {name}_tvalid {PUBLIC}, {name}_tready {PUBLIC};",
        f"  logic {name}_shut {PUBLIC} = 0, {name}_shy {PUBLIC} = 0, {name}_waiting {PUBLIC} = 0;",
        f"  logic {name}_valid, {name}_last;",
        f"  wire {name}_open = !{name}_shut && (!{name}_shy || {name}_waiting);",
        f"  wire {name}_ready = {name}_tready && {name}_open;",
        f"  always @(posedge {port.block}_clk) begin",
        f"    {name}_tvalid <= {name}_valid && {name}_open;",
        f"    {name}_tdata <= {{{name}_last, {name}_data}};",
        f"    {name}_waiting <= !{port.block}_rst && {name}_valid && !{name}_ready;",
        "  end",
    ]


def _output_rules(port: Port) -> list[str]:
    """A flag for each rule that one clock edge can break."""
    name = signal_prefix(port)
    return [
        f"  logic {name}_withdrawn {PUBLIC} = 0, {name}_valid_in_reset {PUBLIC} = 0;",
        f"  always @(posedge {port.block}_clk) begin",
        f"    {name}_withdrawn <= !{port.block}_rst && {name}_waiting",
        f"        && {{{name}_valid, {name}_last, {name}_data}} != {{1'b1, {name}_tdata}};",
        f"    {name}_valid_in_reset <= {port.block}_is_reset && {name}_valid;",
        "  end",
    ]
