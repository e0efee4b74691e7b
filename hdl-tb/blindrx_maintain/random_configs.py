"""Random configs, from the generator that the model's own property tests use."""

import json
import subprocess
from typing import Any

from blindrx_tb.model import program
from blindrx_tb.project import InputError

Config = dict[str, Any]


def random_configs(seed: int, count: int) -> list[Config]:
    """A longer list starts with the shorter one."""
    command = [*program(), "random-config", f"--seed={seed}", f"--count={count}"]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise InputError(f"blindrx random-config: {result.stderr.strip()}")
    return [json.loads(line) for line in result.stdout.splitlines()]
