"""Writes the HDL that gives a user's module the name and ports of a reference block."""

import re
from dataclasses import dataclass

from .bus import Lane, bus_width, lanes
from .project import InputError
from .user_block import HDL_NAME, Text, UserBlock, Value, suggestion
from .vector_set import Port, VectorSet
from .vhdl_bridge import PROXY

INSTANCE = "user"
# The receiver sets this on its estimator.
LANES = "E_STEP_LANES"


@dataclass(frozen=True)
class Pin:
    """A port that the user's module must have."""

    name: str
    is_input: bool
    width: int
    # The adapter's side of the connection, as HDL and as a message names it.
    wire: str
    meaning: str
    # For a whole tdata.
    port: Port | None = None


class Adapter:
    def __init__(self, user: UserBlock, vectors: VectorSet) -> None:
        self._user = user
        self._ports = vectors.ports(user.block)
        self._body: list[str] = []
        self.pins: list[Pin] = []

        signals = ["clk", "rst"]
        for port in self._ports:
            signals += [f"{port.prefix}_{signal}" for signal in ("tdata", "tlast", "tvalid", "tready")]
        # Each marker signal, and whether it is an input.
        is_marked = user.block == "receiver" and vectors.has_frame_marker
        self._markers = {"s_adc_tuser": True, "m_bits_tuser": False} if is_marked else {}
        signals += self._markers
        user.refuse_unknown(user.port_map, signals, "port")
        package = re.sub("//.*", "", vectors.package.read_text(errors="replace"))
        package_names = [*HDL_NAME.findall(package), LANES]
        # GHDL sets a VHDL entity's generics.
        self._parameters = self._assignments(
            "parameters", {} if user.is_vhdl else user.parameters, package_names
        )
        self._constants = self._assignments("constants", user.constants, package_names + signals)

        self._connect_clock_and_reset()
        for port in self._ports:
            self._connect_data(port)
            self._connect_handshake(port)
            self._connect_last(port)
        for marker, is_input in self._markers.items():
            self._add(self._theirs(marker), marker, is_input)

    @property
    def clock(self) -> str:
        return next(pin.name for pin in self.pins if pin.meaning == "clk")

    def module(self) -> str:
        """The module `blindrx_<block>`."""
        header = ["input logic clk", "input logic rst"]
        for port in self._ports:
            header += _declarations(port)
        for marker, is_input in self._markers.items():
            header.append(f"{'input' if is_input else 'output'} logic {marker}")
        connections = [*(_connection(pin.name, pin.wire) for pin in self.pins), *self._constants]
        return self._wrap(f"blindrx_{self._user.block}", header, self._body, connections)

    def probe(self, name: str) -> str:
        """A module that holds the user's with its parameters set and nothing connected, to read its ports."""
        return self._wrap(name, [], [], [])

    def _wrap(self, name: str, header: list[str], body: list[str], connections: list[str]) -> str:
        separator = ",\n    "
        lines = [
            f"module {name} import blindrx_pkg::*; #(parameter int {LANES} = 0) (",
            f"    {separator.join(header)}",
            ");",
            *(f"  {line}" for line in body),
            f"  {PROXY if self._user.is_vhdl else self._user.top} #(",
            f"    {separator.join(self._parameters)}",
            f"  ) {INSTANCE} (",
            f"    {separator.join(connections)}",
            "  );",
            "endmodule",
        ]
        return "\n".join([*lines, ""])

    def _assignments(self, key: str, values: dict[str, Value], names: list[str]) -> list[str]:
        for name, value in values.items():
            # Verilog would take an unknown name for a new wire that nothing drives.
            if isinstance(value, str) and value not in names:
                raise InputError(
                    f"{self._user.path}: {key}.{name} is {value!r:.60}, which blindrx_pkg does not define"
                    f'{suggestion(value, names)} Write text as {{"string": "..."}}'
                )
        return [_connection(name, _literal(value)) for name, value in values.items()]

    def _theirs(self, signal: str) -> object:
        return self._user.port_map.get(signal, signal)

    def _add(
        self,
        name: object,
        meaning: str,
        is_input: bool,
        width: int = 1,
        wire: str | None = None,
        port: Port | None = None,
    ) -> None:
        path = self._user.path
        if name is None:
            raise InputError(f"{path}: {meaning} is null in ports, but the bench needs it; name your port")
        pin = Pin(self._user.port_name(name), is_input, width, wire or meaning, meaning, port)
        if pin.name in [*(other.name for other in self.pins), *self._user.constants]:
            raise InputError(f"{path}: {pin.name} is connected twice; give {meaning} a port of its own")
        self.pins.append(pin)

    def _connect_clock_and_reset(self) -> None:
        self._add(self._theirs("clk"), "clk", is_input=True)
        reset = self._theirs("rst")
        if isinstance(reset, str) and reset.startswith("!"):
            self._add(reset[1:], "rst", is_input=True, wire="!rst")
        else:
            self._add(reset, "rst", is_input=True)

    def _connect_data(self, port: Port) -> None:
        data = f"{port.prefix}_tdata"
        names = self._theirs(data)
        if not isinstance(names, list):
            layout = self._user.layout
            wire = data if layout == "packed" else f"{port.prefix}_bus"
            if layout != "packed":
                self._body += _conversion(port, layout, wire)
            self._add(names, data, port.is_input, bus_width(port, layout), wire, port)
            return
        if len(names) != len(port.fields):
            fields = ", ".join(field.name for field in port.fields)
            raise InputError(f"{self._user.path}: ports.{data} needs one name, or one for each of {fields}")
        below = port.width
        for name, field in zip(names, port.fields, strict=True):
            below -= field.width
            wire = f"{data}[{below}+:{field.width}]"
            self._add(name, f"field {field.name} of {data}", port.is_input, field.width, wire)

    def _connect_handshake(self, port: Port) -> None:
        valid = f"{port.prefix}_tvalid"
        ready = f"{port.prefix}_tready"
        self._add(self._theirs(valid), valid, port.is_input)
        if port.is_input and self._theirs(ready) is None:
            self._body.append(f"assign {ready} = 1'b1;")
        else:
            self._add(self._theirs(ready), ready, not port.is_input)

    def _connect_last(self, port: Port) -> None:
        last = f"{port.prefix}_tlast"
        counted = f"{port.prefix}_end"
        self._body += _packet_end(port, counted)
        if port.is_input:
            if (name := self._user.port_map.get(last)) is not None:
                self._add(name, last, is_input=True, wire=counted)
        elif self._theirs(last) is None:
            self._body.append(f"assign {last} = {counted};")
        else:
            self._add(self._theirs(last), last, is_input=False)


def _connection(name: str, value: str) -> str:
    # Escaped, since a VHDL name may be a Verilog keyword.
    return f".\\{name} ({value})"


def _literal(value: Value) -> str:
    if not isinstance(value, Text):
        return str(value)
    # Escaped, no text can end the string or reach the preprocessor.
    escaped = re.sub(rb"[^A-Za-z0-9_. -]", lambda byte: b"\\%03o" % ord(byte[0]), value.utf8)
    return f'"{escaped.decode()}"'


def _declarations(port: Port) -> list[str]:
    along, against = ("input", "output") if port.is_input else ("output", "input")
    return [
        f"{along} logic [{port.width - 1}:0] {port.prefix}_tdata",
        *([] if port.is_input else [f"output logic {port.prefix}_tlast"]),
        f"{along} logic {port.prefix}_tvalid",
        f"{against} logic {port.prefix}_tready",
    ]


def _conversion(port: Port, layout: str, bus: str) -> list[str]:
    """Between the reference's tdata and the user's `bus`. In AMD's layout, an output's padding is checked."""
    data, width = f"{port.prefix}_tdata", bus_width(port, layout)
    lines = [f"logic [{width - 1}:0] {bus};"]
    if layout == "padded":
        assignment = f"{bus} = {width}'({data})" if port.is_input else f"{data} = {bus}[{port.width - 1}:0]"
        return [*lines, f"assign {assignment};"]
    for lane in lanes(port, layout):
        ours, theirs = f"{data}[{lane.ours}+:{lane.field.width}]", f"{bus}[{lane.theirs}+:{lane.width}]"
        if port.is_input:
            lines.append(f"assign {theirs} = {_extended(lane, ours)};")
            continue
        fault = (
            f"{data}: the lane of {lane.field.name} is not {'sign' if lane.field.signed else 'zero'}-extended"
        )
        lines += [
            f"assign {ours} = {bus}[{lane.theirs}+:{lane.field.width}];",
            f"always @(posedge clk) if (!rst && {port.prefix}_tvalid && {theirs} != {_extended(lane, ours)})",
            f'  $fatal(1, "{fault}");',
        ]
    return lines


def _extended(lane: Lane, bits: str) -> str:
    return f"$unsigned({lane.width}'({'$signed' if lane.field.signed else '$unsigned'}({bits})))"


def _packet_end(port: Port, wire: str) -> list[str]:
    """A tlast made by counting, for whichever side lacks one."""
    name = port.prefix
    return [
        f"logic {wire};",
        f"blindrx_counter #(.COUNT({port.packet_words})) {name}_counter "
        f"(.clk, .rst, .step({name}_tvalid && {name}_tready), .value(), .last({wire}));",
    ]
