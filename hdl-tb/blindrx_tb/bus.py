"""Where a word's fields lie in a user's tdata."""

from dataclasses import dataclass

from .vector_set import Field, Port


@dataclass(frozen=True)
class Lane:
    field: Field
    # The field's lowest bit in the reference's tdata, and in the user's.
    ours: int
    theirs: int
    # With the padding above the field.
    width: int


def lanes(port: Port, layout: str) -> list[Lane]:
    """In the order of the port's fields."""
    result = []
    ours, lowest_free = port.width, 0
    for field in port.fields:
        ours -= field.width
        if layout == "amd":
            result.append(Lane(field, ours, lowest_free, _whole_bytes(field.width)))
            lowest_free += result[-1].width
        else:
            result.append(Lane(field, ours, ours, field.width))
    return result


def bus_width(port: Port, layout: str) -> int:
    width = sum(lane.width for lane in lanes(port, layout))
    return width if layout == "packed" else _whole_bytes(width)


def _whole_bytes(bits: int) -> int:
    return -(-bits // 8) * 8
