"""The reference RTL with a user's module in place of one block, once its ports are known to fit."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import rules
from .adapter import Adapter, Pin
from .bus import bus_width
from .elaborate import PROBE, Module, elaborate
from .project import InputError
from .user_block import LAYOUTS, UserBlock, suggestion
from .vector_set import VectorSet
from .vhdl_block import VhdlBlock

# Checksums of earlier releases' files that have since gained a port, a parameter or a function which the
# reference needs. A user's unedited copy of one is ignored, and today's file is used.
OUTGROWN = {
    "blindrx_math_pkg.sv": "d107533d3fd91af4",
    "blindrx_buffers.sv": "82419258f01de3ea",
    "blindrx_delay.sv": "3d38dbf25e6c872f",
    "blindrx_permute.sv": "448a1cd48b9a206e",
    "blindrx_stream.sv": "4a6121bf358d012e",
    "blindrx_trellis.sv": "6ccbe2c767e40ef4",
}


class WrongWidths(Exception):
    """The user's module fails before it is simulated."""

    def __init__(self, failures: list[str]) -> None:
        super().__init__("\n".join(failures))
        self.failures = failures


@dataclass(frozen=True)
class UserDesign:
    sources: list[Path]
    adapter: str | None
    files_read: list[Path]


def user_design(
    user: UserBlock, vectors: VectorSet, reference: Sequence[Path], vhdl: VhdlBlock | None
) -> UserDesign:
    adapter = Adapter(user, vectors)
    probed = {name for lanes in user.probes.values() for lane in lanes for name in lane.signals}
    used = {pin.name for pin in adapter.pins} | set(user.constants) | probed
    sources = [vhdl.proxy(adapter.clock, used)] if vhdl else user.sources
    # The set's package is the only one that fits its words.
    theirs = [
        source for source in sources if source.name != vectors.package.name and not _is_outgrown(source)
    ]
    # A user's own copy of one of our files takes its place.
    replaced = {f"blindrx_{user.block}.sv", *(source.name for source in theirs)}
    ours = [source for source in reference if source.name not in replaced]

    probe = adapter.probe(PROBE)
    module = elaborate(probe, vectors, [*ours, *theirs], user.includes)
    if module.file in [source.resolve() for source in ours]:
        raise InputError(f"{user.path}: top is {user.top}, a module of the reference; name your own")

    pins = adapter.pins
    if not vectors.ports(user.block):
        # The block is checked only inside the receiver, where it must fit as the reference's does.
        pins = _pins_of(elaborate(probe, vectors, reference))
    _require_ports(user, pins, module)
    _require_widths(user, pins, module)
    if vhdl:
        outputs = [name for name, port in module.ports.items() if port.direction == "output"]
        user.refuse_unknown(sorted(probed), outputs, "output in probes")
        vhdl.connect(adapter.clock, used)
    return UserDesign(ours + theirs, adapter.module() if user.needs_adapter else None, module.files_read)


def _is_outgrown(source: Path) -> bool:
    if source.name not in OUTGROWN:
        return False
    return (
        hashlib.sha256(source.read_bytes().replace(b"\r\n", b"\n"))
        .hexdigest()
        .startswith(OUTGROWN[source.name])
    )


def _pins_of(module: Module) -> list[Pin]:
    return [
        Pin(name, port.direction == "input", port.width, name, name) for name, port in module.ports.items()
    ]


def _require_ports(user: UserBlock, pins: list[Pin], module: Module) -> None:
    wanted = [(pin.name, pin.meaning, pin.is_input) for pin in pins]
    wanted += [(name, f"constants.{name}", True) for name in user.constants]
    spare = [name for name in module.ports if name not in [name for name, _, _ in wanted]]
    for name, meaning, is_input in wanted:
        if name not in module.ports:
            raise InputError(
                f"{user.path}: {user.top} has no port {name} for {meaning}; "
                f"add it, or name the right one in this file{suggestion(name, spare)}"
            )
        right, wrong = ("input", "output") if is_input else ("output", "input")
        if module.ports[name].direction == wrong:
            raise InputError(
                f"{user.path}: {name} is an {wrong} of {user.top}, but {meaning} needs an {right}; "
                "turn it round, or name the right port in this file"
            )


def _require_widths(user: UserBlock, pins: list[Pin], module: Module) -> None:
    """Verilog pads or cuts a connection of the wrong width, and the words may still match."""
    failures = []
    for pin in pins:
        if (width := module.ports[pin.name].width) != pin.width:
            place = f"block {user.block}, port {pin.name} of {user.top}"
            meaning = f"the {user.layout} word of {pin.port.full_name}" if pin.port else pin.meaning
            symptom = f"{pin.name} has width {width}, but {meaning} has width {pin.width}"
            fitting = [layout for layout in LAYOUTS if pin.port and bus_width(pin.port, layout) == width]
            if fitting:
                choices = " or ".join(f'"{layout}"' for layout in fitting)
                symptom += f'\n  remedy   for such a port, set "layout" to {choices} in {user.path}'
            failures.append(rules.broken(rules.EXACT_WIDTH, place, symptom))
    if failures:
        raise WrongWidths(failures)
