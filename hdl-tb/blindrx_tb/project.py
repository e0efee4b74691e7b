"""Where things are, and how the tools here report bad input."""

import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

# In a checkout this is hdl-tb/. Installed from the wheel, it is site-packages.
IMPORT_ROOT = Path(__file__).resolve().parents[1]
IS_INSTALLED = not (IMPORT_ROOT / "rtl" / "files.f").is_file()
HDL = IMPORT_ROOT / "blindrx" / "hdl" if IS_INSTALLED else IMPORT_ROOT
RTL = HDL / "rtl"
PLAIN_BENCH = HDL / "plain" / "blindrx_plain_tb.sv"
MODEM_BENCH = HDL / "portable" / "blindrx_modem_tb.sv"
BENCH_SIZES = HDL / "portable" / "blindrx_bench_sizes_pkg.sv"
HDL_TEST_COMMAND = ["blindrx", "hdl-test"] if IS_INSTALLED else ["scripts/hdl-test"]

# These exist only in a checkout.
ROOT = HDL.parent
GOLDEN = ROOT / "golden"
DESIGNS = HDL / "designs"

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "blindrx"
BUILD = CACHE / "build" if IS_INSTALLED else ROOT / "build"


class InputError(Exception):
    """A file, an option or a missing tool that the user has to mend."""


def rtl_sources(folder: Path = RTL) -> list[Path]:
    return [folder / name for name in (folder / "files.f").read_text().split()]


def read_json(path: Path) -> Any:
    """Reads UTF-8 or UTF-16, with or without a byte-order mark."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        keys = [key for key, _ in pairs]
        if repeated := [key for key in keys if keys.count(key) > 1]:
            raise ValueError(f"the key {repeated[0]!r} appears twice; keep one")
        return dict(pairs)

    try:
        return json.loads(path.read_bytes(), object_pairs_hook=unique)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"{path}: not valid JSON: {error}") from error


def run_main(main: Callable[[], bool]) -> NoReturn:
    """Exits 0 if `main` succeeds, 1 if its check fails, and 2 on bad input."""
    try:
        sys.exit(0 if main() else 1)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
