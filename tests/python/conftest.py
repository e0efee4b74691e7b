import json
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def build(*flags):
    command = ["cargo", "build", "--locked", "--message-format=json", *flags]
    lines = subprocess.run(
        command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True
    ).stdout.splitlines()
    return next(path for line in reversed(lines) if (path := json.loads(line).get("executable")))


@pytest.fixture(scope="session")
def release():
    return build("--release")


@pytest.fixture(scope="session")
def debug():
    return build()


@pytest.fixture(scope="session")
def quantize_example():
    return build("--example", "quantize")
