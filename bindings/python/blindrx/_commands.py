"""Long jobs. They run as the command line does, in a process of their own, so Ctrl-C stops them."""

import json
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ._config import Config, native_config
from ._native import InputError
from ._vector_set import VectorSet

# Finds the package where this process found it, which may not be on a new one's path.
_LAUNCHER = "import sys; sys.path[0] = sys.argv.pop(1); from blindrx.__main__ import main; main()"
_BAD_INPUT = 2


def compare(
    config: Config,
    snr_db: float | Sequence[float] = (2, 6, 12),
    *,
    frames: int = 5000,
    seed: int = 1,
    algorithm: str = "phase-aware",
) -> dict[str, Any]:
    """Fixed point beside float: the document of `blindrx compare --json`."""
    return _run("compare", config, snr=_listed(snr_db), frames=frames, seed=seed, algorithm=algorithm)


def write_vectors(
    folder: str | PathLike[str],
    config: Config,
    snr_db: float | Sequence[float] = 12,
    *,
    frames: int | None = None,
    seed: int = 1,
    stimulus: str = "link",
    blocks: Sequence[str] | None = None,
) -> VectorSet:
    """Writes a set of golden vectors, as `blindrx vectors` does."""
    options = {"snr": _listed(snr_db), "frames": frames, "seed": seed, "stimulus": stimulus}
    _run("vectors", config, out=Path(folder), blocks=_listed(blocks) if blocks else None, **options)
    return VectorSet(folder)


def _listed(values: Any) -> str:
    return ",".join(map(str, np.atleast_1d(values)))


def _run(command: str, config: Config, **options: object) -> dict[str, Any]:
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    home = str(Path(__file__).parents[1])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "config.json"
        path.write_text(native_config(config).json())
        arguments = [sys.executable, "-c", _LAUNCHER, home, command, f"--config={path}", "--json", *flags]
        result = subprocess.run(arguments, capture_output=True, encoding="utf-8")
    if result.returncode == _BAD_INPUT:
        raise InputError(result.stderr.rpartition("error: ")[2].partition("\n\n")[0].strip())
    if result.returncode:
        raise RuntimeError(f"blindrx {command} ended with status {result.returncode}: {result.stderr}")
    for line in result.stderr.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=3)
    document: dict[str, Any] = json.loads(result.stdout)
    return document
