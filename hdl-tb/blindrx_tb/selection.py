"""Chooses the blocks to check, so that none is passed without a word compared."""

from collections.abc import Sequence
from dataclasses import dataclass

from .blocks import is_in_config, is_in_receiver, reference_blocks
from .project import InputError
from .user_block import UserBlock
from .vector_set import VectorSet

# What turns each optional block on.
ENABLING_SETTINGS = {
    "level": "receiver.front_end=fixed",
    "lock": "receiver.lock=fixed",
    "deframer": "link.framing=packet",
    "synchroniser": "receiver.sync=fixed",
    "transmitter": "receiver.sync=fixed",
}


@dataclass(frozen=True)
class Selection:
    blocks: list[str]
    # Blocks that the user may take to be checked, each with the reason that it is not.
    skipped: dict[str, str]


def select_blocks(vectors: VectorSet, named: Sequence[str], user: UserBlock | None) -> Selection:
    for block in named:
        _require_words(vectors, block)
    if user:
        _require_use(vectors, named, user)

    if named:
        selection = Selection(list(dict.fromkeys(named)), {})
    elif user:
        selection = _alone_and_in_receiver(vectors, user.block)
    else:
        skipped = {block: reason for block in vectors.blocks if (reason := _lack_of_words(vectors, block))}
        selection = Selection([block for block in vectors.blocks if block not in skipped], skipped)

    if not selection.blocks:
        raise InputError(f"{vectors.folder}: has no output words to check; write the set with other --blocks")
    for block in selection.blocks:
        if block not in reference_blocks():
            raise InputError(
                f"{vectors.folder}: the reference RTL has no {block}; upgrade it, or name others with --block"
            )
    return selection


def _alone_and_in_receiver(vectors: VectorSet, block: str) -> Selection:
    if block == "receiver" or not is_in_receiver(block):
        return Selection([block], {})
    if reason := _lack_of_words(vectors, "receiver"):
        return Selection([block], {"receiver": reason})
    return Selection([block, "receiver"], {})


def _require_use(vectors: VectorSet, named: Sequence[str], user: UserBlock) -> None:
    """Refuses a run in which no word would pass through the user's module."""
    if named and user.block not in named and not ("receiver" in named and is_in_receiver(user.block)):
        raise InputError(f"{user.path}: --block leaves out your {user.block}; add --block {user.block}")
    # A Verilog module with the reference's ports fits in the receiver even if the set does not describe them.
    is_absent = not is_in_config(user.block, vectors)
    if not named or is_absent or user.needs_adapter or user.block in vectors.blocks:
        _require_words(vectors, user.block)


def _require_words(vectors: VectorSet, block: str) -> None:
    if reason := _lack_of_words(vectors, block):
        raise InputError(reason)


def _lack_of_words(vectors: VectorSet, block: str) -> str | None:
    if not is_in_config(block, vectors):
        setting = ENABLING_SETTINGS.get(block, f"receiver.{block}=fixed")
        return f"{vectors.folder}: its receiver has no {block}; set {setting}"
    if block not in vectors.blocks:
        return f"{vectors.folder}: has no vectors for {block}; write the set without --blocks"
    if not any(port.count for port in vectors.ports(block) if not port.is_input):
        return f"{vectors.folder}: has no output words for {block}; use a config in which that block runs"
    return None
