"""The blocks of the reference RTL. Block NAME is the module blindrx_NAME, in rtl/NAME/blindrx_NAME.sv."""

import functools
import re
from pathlib import Path

from .project import RTL, rtl_sources
from .vector_set import VectorSet


@functools.cache
def reference_blocks() -> list[str]:
    """In the order of files.f."""
    return [source.parent.name for source in rtl_sources() if source == _top_file(source.parent.name)]


def checked_blocks() -> list[str]:
    """Those with vectors of their own. The modem has its blocks'."""
    return [block for block in reference_blocks() if block != "modem"]


def is_in_config(block: str, vectors: VectorSet) -> bool:
    """An optional block is written under `ifdef BLINDRX_NAME, and a config that has it defines that."""
    macro = f"BLINDRX_{block.upper()}"
    if block not in reference_blocks() or not re.search(rf"`ifdef {macro}\b", _top_file(block).read_text()):
        return True
    return bool(re.search(rf"`define {macro}\b".encode(), vectors.hdl_package()))


def config_blocks(vectors: VectorSet) -> list[str]:
    """The blocks that the set's config has, whether or not the set has words for them."""
    return [block for block in reference_blocks() if is_in_config(block, vectors)]


def is_in_receiver(block: str) -> bool:
    """Whether the block is the receiver, or is instantiated in it."""
    instance = re.compile(rf"^\s*(module )?blindrx_{block}\b", re.MULTILINE)
    return any(instance.search(source.read_text()) for source in (RTL / "receiver").rglob("*.sv"))


def _top_file(block: str) -> Path:
    return RTL / block / f"blindrx_{block}.sv"
