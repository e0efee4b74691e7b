"""The vector sets of hdl-tb/link_sets.toml."""

import tomllib
from pathlib import Path

from blindrx_tb.model import blindrx
from blindrx_tb.project import BUILD, HDL
from blindrx_tb.vector_set import VectorSet, golden_sets

RECIPES = tomllib.loads((HDL / "link_sets.toml").read_text())
NAMES = list(RECIPES["sets"])
FROM_BLOCKS = [name for name in NAMES if RECIPES["sets"][name].get("from_blocks")]


def config_flags(name: str) -> list[str]:
    return [f"--set={key}" for key in f"{RECIPES['common']} {RECIPES['sets'][name]['keys']}".split()]


def link_set(name: str, folder: Path) -> VectorSet:
    blindrx("vectors", "--out", folder, *RECIPES["sets"][name]["flags"].split(), *config_flags(name))
    return VectorSet(folder)


def committed_sets() -> list[VectorSet]:
    """Those of golden/, and those that are committed as their recipe."""
    return [*golden_sets(), *(link_set(name, BUILD / "sets" / name) for name in NAMES)]
