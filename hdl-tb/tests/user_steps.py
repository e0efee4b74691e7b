"""What a user does: runs the bench, and edits files."""

import json
import subprocess
import sys

from blindrx_tb.project import HDL


def hdl_test(*arguments):
    command = [sys.executable, "-m", "blindrx_tb.hdl_test", "--pair-seconds=0", *map(str, arguments)]
    result = subprocess.run(command, cwd=HDL, capture_output=True, text=True)
    return result.returncode, result.stdout + result.stderr


def replace(path, right, wrong):
    text = path.read_text()
    assert right in text
    path.write_text(text.replace(right, wrong))


def set_keys(path, keys):
    path.write_text(json.dumps(json.loads(path.read_text()) | keys))


def write_dut(folder, **keys):
    (folder / "dut.json").write_text(json.dumps(keys, default=str))
    return folder / "dut.json"
